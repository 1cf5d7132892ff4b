"""A tala as angas of kriyas: what the hand does on every beat."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple


class Kriya(StrEnum):
    CLAP = "clap"
    WAVE = "wave"
    LITTLE = "little"
    RING = "ring"
    MIDDLE = "middle"
    INDEX = "index"
    THUMB = "thumb"
    REST = "rest"
    CIRCLE = "circle"
    LEFT = "left"
    RIGHT = "right"
    UP = "up"

    @property
    def description(self) -> str:
        if self in FINGERS[:4]:
            return f"{self} finger"
        return f"sweep {self}" if self in (Kriya.LEFT, Kriya.RIGHT, Kriya.UP) else str(self)


FINGERS = (Kriya.LITTLE, Kriya.RING, Kriya.MIDDLE, Kriya.INDEX, Kriya.THUMB)


class Anga(NamedTuple):
    name: str
    """One of the six angas, or empty for a plain group of beats such as those of a chapu."""
    kriyas: tuple[Kriya, ...]

    @property
    def beats(self) -> int:
        return len(self.kriyas)

    @property
    def symbol(self) -> str:
        return f"I{self.beats}" if self.name == "laghu" else _SYMBOLS.get(self.name, "")


def laghu(beats: int) -> Anga:
    return Anga("laghu", (Kriya.CLAP, *(FINGERS[count % 5] for count in range(beats - 1))))


ANUDRUTAM = Anga("anudrutam", (Kriya.CLAP,))
DRUTAM = Anga("drutam", (Kriya.CLAP, Kriya.WAVE))
GURU = Anga("guru", laghu(4).kriyas + (Kriya.CIRCLE,) * 4)
PLUTAM = Anga("plutam", laghu(4).kriyas + (Kriya.LEFT,) * 4 + (Kriya.RIGHT,) * 4)
KAKAPADAM = Anga("kakapadam", laghu(4).kriyas + (Kriya.UP,) * 4 + PLUTAM.kriyas[4:])
_SYMBOLS = {"anudrutam": "U", "drutam": "O", "guru": "8", "plutam": "^8", "kakapadam": "+"}


def anga_of(kriyas: tuple[Kriya, ...]) -> Anga:
    """The anga these gestures make, or a nameless group."""
    known = (ANUDRUTAM, DRUTAM, GURU, PLUTAM, KAKAPADAM, laghu(max(len(kriyas), 3)))
    return next((anga for anga in known if anga.kriyas == kriyas), Anga("", kriyas))


_FREE = "Free rhythm"


@dataclass(frozen=True)
class Tala:
    name: str
    angas: tuple[Anga, ...]
    kalai: int = 1
    """Counts to a beat: in 2 kalai each kriya is shown twice."""

    @cached_property
    def kriyas(self) -> tuple[Kriya, ...]:
        return tuple(kriya for anga in self.angas for kriya in anga.kriyas)

    @property
    def is_free(self) -> bool:
        return self.name == _FREE

    @property
    def beats(self) -> int:
        return len(self.kriyas)

    @property
    def counts(self) -> int:
        return self.beats * self.kalai

    @property
    def anga_beats(self) -> list[int]:
        return [anga.beats for anga in self.angas]

    @cached_property
    def anga_starts(self) -> tuple[int, ...]:
        return tuple(sum(self.anga_beats[:index]) for index in range(len(self.angas)))

    @property
    def label(self) -> str:
        return self.name if self.kalai == 1 else f"{self.name} ({self.kalai} kalai)"

    def kriya_at(self, beat: int) -> Kriya:
        """The gesture on a beat counted from samam, which is 0."""
        return self.kriyas[beat % self.beats]

    def anga_at(self, beat: int) -> Anga:
        return self.angas[sum(start <= beat % self.beats for start in self.anga_starts) - 1]


def free_rhythm(beats: int = 8) -> Tala:
    """No tala at all: the hands do nothing. `beats` is only the room that a phrase has on the page."""
    return Tala(_FREE, (Anga("", (Kriya.REST,) * beats),))
