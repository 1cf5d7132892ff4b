"""A line of a sheet, with what is already known about it."""

from enum import Enum, auto
from typing import NamedTuple

from aavartham.formats.containers.lines import TextLine


class Role(Enum):
    UNKNOWN = auto()
    SWARAS = auto()
    LYRICS = auto()
    COMMENT = auto()
    HEADING = auto()
    """It starts a section."""
    COUNTS = auto()
    """It shows the angas or the beats over the swaras."""


class Row(NamedTuple):
    line: TextLine
    role: Role = Role.UNKNOWN
    is_chosen: bool = False
    """The student has said what it is."""


def blanked(line: TextLine, end: int, start: int = 0) -> TextLine:
    return line._replace(text=line.text[:start] + " " * (end - start) + line.text[end:])


def reworded(line: TextLine, text: str) -> TextLine:
    return line._replace(text=text, xs=range(len(text)), types={}, cells=())
