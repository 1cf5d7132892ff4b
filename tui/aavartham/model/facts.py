"""How a file was read: each thing that its reader had to settle, and how sure it is of that."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

Corrections = Mapping[str, str]
"""What the student has said instead: a fact's key, and the value for it."""


class Basis(StrEnum):
    WRITTEN = "as written"
    GUESSED = "guessed"
    DOUBTFUL = "a weak guess"
    CHOSEN = "your choice"


class Fact(NamedTuple):
    key: str
    label: str
    words: str
    basis: Basis = Basis.WRITTEN
    why: str = ""
    """What a guess went by, such as “from the bars”."""
    choices: tuple[tuple[str, str], ...] = ()
    """Each value that it can be corrected to, with its words. Ragas and talas are too many to list."""

    @property
    def grounds(self) -> str:
        return f"{self.basis} {self.why}" if self.why else str(self.basis)

    def __str__(self) -> str:
        return f"{self.label}: {self.words} ({self.grounds})"


class Taken(StrEnum):
    """What a line of a sheet was taken for."""

    SWARAS = "swaras"
    WORDS = "words"
    HEADER = "header"
    HEADING = "heading"
    REMARK = "remark"
    SIGNS = "signs"
    """Octave dots, ornaments, a repeat or a label, which belong to a line beside it."""
    IGNORED = "ignored"


class LinePicture(NamedTuple):
    """A line as it is in a photo or a scan, straightened."""

    width: int
    height: int
    packed: bytes
    """A byte for each pixel, from 0 for paper to 255 for ink, compressed with zlib."""
    xs: tuple[int, ...]
    """The pixel at which each character of the line's text starts."""


class SheetRow(NamedTuple):
    """One line of a sheet's own text, and how it was taken."""

    row: int
    """Counted from 1 through the whole file, as in `Place.row`."""
    text: str
    taken: Taken
    key: str
    """What a correction to it is stored under. It goes by the text, so it outlasts edits to other lines."""
    is_chosen: bool = False
    line: int = 1
    page: int = 0
    picture: LinePicture | None = None


def section_key(fact: str, row: str) -> str:
    """The key of a correction to `fact` that holds only for the section whose first line of swaras has the key `row`."""
    return f"{fact}@{row}"
