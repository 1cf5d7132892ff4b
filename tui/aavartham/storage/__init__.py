"""What is kept on disk besides the songs themselves, and where."""
