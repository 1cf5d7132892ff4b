"""The unit of notation that readers hand to the builder: a swara, a hold or a rest, with its written length."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from aavartham.model.song import ZERO, Mark, Place
from aavartham.model.text import counted

HOLD, REST, STROKE = ",", "-", "x"
DOTS = {"\u0307": 1, "\u0308": 2, "\u0323": -1, "\u0324": -2}
DOTTED_LETTERS = "ṠṘĠṀṖḊṄṢṚṂḌṆṡṙġṁṗḋṅṣṛṃḍṇ"
_ONE = Fraction(1)


@dataclass(slots=True, eq=False)
class Unit:
    sign: str
    """A swara's capital letter, or HOLD, REST, or STROKE for a syllable of konnakkol."""
    place: Place
    length: Fraction = _ONE
    variant: int = 0
    """0 leaves it to the raga."""
    octave: int = 0
    marks: Mark = Mark.NONE
    detune: float = 0.0
    loudness: float = 1.0
    transit: float | None = None
    syllable: str = ""
    start: Fraction = ZERO
    """Set by the builder."""

    @property
    def is_swara(self) -> bool:
        return self.sign not in (HOLD, REST, STROKE)


def letter_and_octave(written: str) -> tuple[str, int]:
    """Read a swara letter that may carry printed octave dots."""
    parts = unicodedata.normalize("NFKD", written)
    return parts[0], sum(DOTS.get(mark, 0) for mark in parts[1:])


def total(units: Iterable[Unit]) -> Fraction:
    # Adding fractions is slow, and most lines have only one or two different lengths.
    lengths = Counter(unit.length.as_integer_ratio() for unit in units)
    common = lcm(*(denominator for _, denominator in lengths))
    return Fraction(sum(top * count * (common // bottom) for (top, bottom), count in lengths.items()), common)


def scale(units: Iterable[Unit], factor: Fraction) -> None:
    for unit in units:
        unit.length *= factor


def usual_length(units: Sequence[Unit]) -> Fraction:
    """The unit length that fills most of the time."""
    counts = Counter(unit.length.as_integer_ratio() for unit in units if unit.length)
    return Fraction(*max(counts, key=lambda ratio: counts[ratio] * ratio[0] / ratio[1], default=(1, 1)))


def fit(units: list[Unit], length: Fraction, place: Place) -> None:
    """Make a faulty stretch last `length`, moving as few notes off their pulse as possible.

    A short one is held at its end. A long one hurries its last units at double speed.
    """
    excess = total(units) - length
    if excess < 0:
        units.append(Unit(HOLD, place._replace(length=0), -excess))
        return
    if excess > length / 3:
        scale(units, length / (length + excess))
        return
    for unit in reversed(units):
        cut = min(unit.length / 2, excess)
        unit.length, excess = unit.length - cut, excess - cut


def misfit(excess: Fraction, unit: Fraction) -> str:
    """Words for how far a stretch is from adding up: `short by 2 units`."""
    units = abs(excess) / unit
    amount = counted(units, "unit") if units.denominator <= 2 else counted(abs(excess), "beat")
    return f"{'over' if excess > 0 else 'short'} by {amount}"
