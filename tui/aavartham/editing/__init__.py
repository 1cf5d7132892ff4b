"""Edits as patches to the source text, undo, and saving that never loses work."""
