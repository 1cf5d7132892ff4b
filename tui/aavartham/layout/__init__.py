"""A song and a width in, rows of placed text out. Pure, so it serves the app and `show` alike."""
