"""The sixteen swaras, and the pitch each stands for."""

import math
import re
from dataclasses import dataclass
from enum import StrEnum

LETTERS = "SRGMPDN"
OCTAVES = range(-2, 3)

_SEMITONES = {
    "S": 0, "R1": 1, "R2": 2, "R3": 3, "G1": 2, "G2": 3, "G3": 4, "M1": 5,
    "M2": 6, "P": 7, "D1": 8, "D2": 9, "D3": 10, "N1": 9, "N2": 10, "N3": 11,
}  # fmt: skip
# Five-limit just intonation. Swaras that share a position (R2 and G1) share a pitch.
_RATIOS = (1, 16 / 15, 9 / 8, 6 / 5, 5 / 4, 4 / 3, 45 / 32, 3 / 2, 8 / 5, 5 / 3, 9 / 5, 15 / 8)
_JUST_CENTS = tuple(1200 * math.log2(ratio) for ratio in _RATIOS)
_WRITTEN = re.compile(r"([SRGMPDN])([123]?)('*|\.*)")


class Tuning(StrEnum):
    JUST = "just"
    EQUAL = "equal"

    def cents(self, semitone: int) -> float:
        """The height above middle Sa of one of the twelve positions, in any octave."""
        octave, position = divmod(semitone, 12)
        return 1200 * octave + (_JUST_CENTS[position] if self is Tuning.JUST else 100.0 * position)


def variants(letter: str) -> tuple[int, ...]:
    """The numbers a swara can carry. Sa and Pa have only 0."""
    return {"S": (0,), "P": (0,), "M": (1, 2)}.get(letter, (1, 2, 3))


def octave_marks(octave: int) -> str:
    return "'" * octave + "." * -octave


@dataclass(frozen=True, slots=True)
class Swara:
    letter: str
    variant: int = 0
    octave: int = 0

    @classmethod
    def parse(cls, text: str) -> "Swara":
        """Read `R2`, `S'` or `N3.`."""
        match = _WRITTEN.fullmatch(text)
        if not match or match[1] + match[2] not in _SEMITONES:
            raise ValueError(f"{text!r} is not a swara")
        return cls(match[1], int(match[2] or 0), match[3].count("'") - match[3].count("."))

    @property
    def name(self) -> str:
        return f"{self.letter}{self.variant or ''}"

    @property
    def semitone(self) -> int:
        return _SEMITONES[self.name] + 12 * self.octave

    @property
    def step(self) -> int:
        return step_of(self.letter, self.octave)

    def in_octave(self, octave: int) -> "Swara":
        return Swara(self.letter, self.variant, octave)

    def __str__(self) -> str:
        return self.name + octave_marks(self.octave)


def step_of(letter: str, octave: int) -> int:
    """Letters above middle Sa, which orders swaras before their variants are known."""
    return LETTERS.index(letter) + 7 * octave


POSITIONS = tuple(map(Swara.parse, ("S", "R1", "R2", "G2", "G3", "M1", "M2", "P", "D1", "D2", "N2", "N3")))
"""The usual name of each of the twelve semitones."""
