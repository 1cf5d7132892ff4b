"""Puts a character's near reading in its place, in a line from a picture."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from aavartham.formats.containers.lines import NearReading, TextLine


class Change(NamedTuple):
    at: int
    reading: NearReading


def changes_in(line: TextLine) -> list[Change]:
    """The likeliest first."""
    found = (
        Change(at, each) for at, set_as in line.types.items() for each in set_as.near_readings if line.text[at] != " "
    )
    return sorted(found, key=lambda change: -change.reading.odds)


def end_of(line: TextLine, index: int) -> int:
    """Of the character at `index`, with its combining marks, or of a double bar."""
    end = index + 1
    while end < len(line.text) and (unicodedata.combining(line.text[end]) or line.xs[end] == line.xs[index]):
        end += 1
    return end


def changed(line: TextLine, changes: Sequence[Change]) -> TextLine:
    for index, reading in sorted(changes, reverse=True):
        end = end_of(line, index)
        grown = len(reading.text) - (end - index)
        set_as = line.type_at(index)._replace(underlines=reading.underlines, overlines=reading.overlines)
        types = {at + grown * (at >= end): each for at, each in line.types.items() if not index <= at < end}
        line = line._replace(
            text=line.text[:index] + reading.text + line.text[end:],
            xs=[*line.xs[:index], *[line.xs[index]] * len(reading.text), *line.xs[end:]],
            types=types | dict.fromkeys(range(index, end + grown), set_as),
        )
    return line
