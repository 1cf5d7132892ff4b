"""The song browser, and the pages that it and the practice screen can open."""
