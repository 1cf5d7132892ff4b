"""Swaras, ragas, talas and songs: immutable values, with time as an exact fraction of a beat."""
