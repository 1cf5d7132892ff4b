"""An aavartham that comes again with the same swaras and words is sung the same way, however it was spaced."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from aavartham.formats.reading.octaves import leap_cost, range_cost
from aavartham.formats.units import Unit
from aavartham.model.song import Mark
from aavartham.model.swara import step_of

_LEAST_SYLLABLES = 2  # in an aavartham, for its words to show that it is a repeat
Repeats = list[list[Unit]]
"""The swaras of each time that one aavartham comes."""


def repeats_in(units: Iterable[Unit], samam: Fraction, beats: int) -> list[Repeats]:
    aavarthams = defaultdict(list)
    for unit in units:
        if unit.is_swara:
            aavarthams[(unit.start - samam) // beats].append(unit)
    alike = defaultdict(list)
    for swaras in aavarthams.values():
        words = tuple(unit.syllable.lower() for unit in swaras if unit.syllable)
        if len(words) >= _LEAST_SYLLABLES:
            alike[words, tuple(((unit.start - samam) % beats, unit.sign) for unit in swaras)].append(swaras)
    return [repeats for repeats in alike.values() if len(repeats) > 1]


def agree_on_syllables(repeats: Repeats) -> None:
    """They go where most of the repeats have them."""
    placings = Counter(tuple(at for at, unit in enumerate(swaras) if unit.syllable) for swaras in repeats)
    usual = placings.most_common(1)[0][0]
    for swaras in repeats:
        syllables = dict(zip(usual, [unit.syllable for unit in swaras if unit.syllable], strict=True))
        for at, unit in enumerate(swaras):
            unit.syllable = syllables.get(at, "")


def agree_on_octaves(repeats: Repeats, written: set[Unit]) -> None:
    """Marks on any one of them hold for all. Otherwise the one that leaps least decides, then most, then what lies best."""
    votes = Counter(_octaves(swaras) for swaras in repeats)

    def support(swaras: list[Unit]) -> tuple[int, float, int, float]:
        ease = -sum(range_cost(step_of(unit.sign, unit.octave)) for unit in swaras)
        leaps = sum(leap_cost(a, b) for a, b in pairwise(step_of(unit.sign, unit.octave) for unit in swaras))
        return sum(unit in written for unit in swaras), -round(leaps, 3), votes[_octaves(swaras)], ease

    best = _octaves(max(repeats, key=support))
    for swaras in repeats:
        for unit, octave in zip(swaras, best, strict=True):
            if unit not in written:
                unit.octave = octave
                unit.marks = unit.marks | Mark.INFERRED if octave else unit.marks & ~Mark.INFERRED


def _octaves(swaras: Sequence[Unit]) -> tuple[int, ...]:
    return tuple(unit.octave for unit in swaras)
