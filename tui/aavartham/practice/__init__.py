"""What to play next, and when. Pure: nothing here knows of samples, files or screens."""
