"""Score to pitch curve to samples; the device; the clock. `sound` and `player` load without NumPy or PortAudio."""
