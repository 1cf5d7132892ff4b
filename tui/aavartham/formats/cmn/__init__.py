"""`.cmn`, the notation of JRaaga and PyCarnatic: `#` commands, swaras, and `{` comments that often hold the lyrics."""
