"""The Textual app. It shows state and sends commands, and decides nothing about music."""
