"""A student at work on a song: the cursor, the options and the commands. It knows nothing of Textual."""
