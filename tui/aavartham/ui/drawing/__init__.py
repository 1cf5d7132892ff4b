"""What goes where on the screen, and in which pen. Nothing here imports Textual, so the first frame can come before it."""
