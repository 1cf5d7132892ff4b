"""Text or bytes to a song and back. No notation is ever converted straight to another."""
