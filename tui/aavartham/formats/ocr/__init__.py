"""Optical character recognition: a picture of a printed page, to placed characters."""
