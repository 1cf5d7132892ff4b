"""Practise Carnatic music in the terminal. Only the names in `__all__` are public."""

from aavartham.api import load, loads, render
from aavartham.formats.outputs import Conversion, convert
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Note, Song

__all__ = ["AavarthamError", "Conversion", "Note", "Song", "convert", "load", "loads", "render"]
