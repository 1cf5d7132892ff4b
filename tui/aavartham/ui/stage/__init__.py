"""The practice screen and its panes."""
