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


def cell(row: TextLine, column: int) -> str:
    return row.text[slice(*row.cells[column])].strip() if column < len(row.cells) else ""


def reworded(line: TextLine, text: str) -> TextLine:
    return line._replace(text=text, xs=range(len(text)), types={}, cells=())


def spread_under(line: TextLine, words: str, first: int, last: int) -> TextLine:
    """Evenly under the swaras, since nothing says which syllable goes with which."""
    left, width = line.xs[first], line.xs[last] - line.xs[first]
    return line._replace(
        text=words, xs=[left + width * at / len(words) for at in range(len(words))], types={}, cells=()
    )


def with_tabs(line: TextLine) -> str:
    """Its text, with a tab again wherever a typed one left a wide gap."""
    if line.page or isinstance(line.xs, range):
        return line.text
    xs, chars = line.xs, enumerate(line.text[:-1])
    return "".join("\t" if char == " " and xs[at + 1] - xs[at] > 1.5 else char for at, char in chars) + line.text[-1:]
