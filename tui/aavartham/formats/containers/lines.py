"""A line of placed text, which is what every container gives, and plain text as such lines."""

import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from aavartham.formats.reading.decode import LINE_END, lines_of, straighten
from aavartham.model.facts import LinePicture
from aavartham.model.song import Place

_RULES = {"\u0332": 1, "\u0331": 1, "\u0333": 2}
_TAB = 8


class NearReading(NamedTuple):
    """What a character in a picture might be instead: another, none, or itself and one more."""

    text: str
    underlines: int
    overlines: int
    odds: float
    """Its chance over that of the reading that was taken."""


class Type(NamedTuple):
    """How a character is set."""

    bold: bool = False
    underlines: int = 0
    overlines: int = 0
    dots: int = 0
    """Drawn over it, or under it if negative."""
    ornament: str = ""
    """A sign such as `~`, from a row of its own."""
    near_readings: tuple[NearReading, ...] = ()


PLAIN = Type()


class TextLine(NamedTuple):
    text: str
    number: int
    xs: Sequence[float]
    types: Mapping[int, Type] = {}
    """By index, for the characters that are not plain."""
    em: float = 1.0
    """The width of an ordinary character, in the units of `xs`."""
    page: int = 0
    is_heading: bool = False
    cells: Sequence[tuple[int, int]] = ()
    """In a row of a table: where each column's text starts and ends. An empty cell has one space."""
    is_in_column: bool = False
    """Of a page that has two."""
    row: int = 0
    baseline: float = 0.0
    height: float = 0.0
    """On a page: where it is, and the height of its type."""
    picture: LinePicture | None = None
    fault: str = ""
    """Why a page could not be read. This blank line stands for it."""

    def place(self, index: int = 0, length: int = 0) -> Place:
        return Place(self.number, index + 1, length, self.page, self.row)

    def type_at(self, index: int) -> Type:
        return self.types.get(index, PLAIN)


def read(text: str) -> list[TextLine]:
    """In typed text a character's place is its column, and an underline is a combining one."""
    lines = []
    for number, (line, raw) in enumerate(zip(lines_of(text), LINE_END.split(text), strict=True), 1):
        if "\t" in raw or not raw.isascii():
            lines.append(TextLine(straighten(line), number, *_columns(raw)))
        else:
            lines.append(TextLine(line, number, range(len(line))))
    return lines


def takes_room(char: str) -> bool:
    return unicodedata.category(char) not in ("Mn", "Me", "Cf")


def _columns(line: str) -> tuple[list[float], dict[int, Type]]:
    xs: list[float] = []
    types: dict[int, Type] = {}
    x = base = 0
    for index, char in enumerate(line):
        xs.append(x)
        if takes_room(char):
            base, x = index, x + (_TAB - x % _TAB if char == "\t" else 1)
        elif char in _RULES or char == "\u0305":
            before = types.get(base, PLAIN)
            if char in _RULES:
                types[base] = before._replace(underlines=before.underlines + _RULES[char])
            else:
                types[base] = before._replace(overlines=before.overlines + 1)
    return xs, types
