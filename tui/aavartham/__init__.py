"""Practise Carnatic music in the terminal."""
