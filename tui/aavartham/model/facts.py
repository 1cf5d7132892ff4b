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
