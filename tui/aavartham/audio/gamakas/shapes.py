"""How singers usually sing a swara, given its raga, its length and the swaras on either side.

This is the one account that the player follows and the marks allow for. Its figures are in `shapes.txt`.
"""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from aavartham.model.names import fold
from aavartham.model.raga import Raga
from aavartham.model.song import Note, Song, index_from
from aavartham.model.swara import Swara
from aavartham.practice.lessons import KIND as LESSON

ANY = "any"
"""Stands for the raga in a row that holds for all, and for a neighbour that does not matter."""
# Each swara of the lower half of the octave is sung much like the one a fifth above it.
_ALIKE = ("S P", "R1 D1", "R2 D2", "G2 N2", "G3", "M1", "M2 N3", "S P", "R1 D1", "R2 D2", "G2 N2", "M2 N3")
_OCTAVES = (-12, 0, 12)


class Length(NamedTuple):
    name: str
    under: float
    usual: float
    """Seconds, as `under` is."""
    points: int


LENGTHS = (Length("short", 0.52, 0.34, 11), Length("medium", 1.0, 0.68, 18), Length("long", float("inf"), 1.3, 28))


class Context(NamedTuple):
    """A swara, with those that touch it. None is a rest."""

    raga: Raga
    before: Swara | None
    swara: Swara
    after: Swara | None


class Key(NamedTuple):
    raga: str
    before: str
    swara: str
    after: str
    length: str


class Shape(NamedTuple):
    cents: tuple[float, ...]
    """From the swara, at the middles of equal parts of the note."""
    seconds: float
    """How long it took the singers."""
    is_own: bool = False
    """It was measured in this raga."""


Table = dict[Key, tuple[int, ...]]


def is_sung_plain(song: Song) -> bool:
    """The point of a lesson is a plain note, and a nottuswaram is a Western tune."""
    return song.kind == LESSON or fold(song.kind).startswith(("nottu", "eksercise", "alankara"))


def is_for_beginners(song: Song) -> bool:
    return fold(song.kind).startswith(("gita", "svarajati", "jatisvara"))


def context_of(song: Song, note: Note) -> Context:
    at = index_from(song.notes, note.start)
    near = [each for each in song.notes[max(at - 4, 0) : at + 8] if each.duration]
    before = next((each.swara for each in near if each.end == note.start), None)
    after = next((each.swara for each in near if each.start == note.end), None)
    return Context(song.signature_at(note.start).raga, before, note.swara, after)


def length_of(seconds: float) -> Length:
    return next(length for length in LENGTHS if seconds < length.under)


@lru_cache(maxsize=4096)
def shape_of(context: Context, length: Length) -> Shape:
    """From the most particular row that there is. A long note with no row of its own is sung as a shorter one."""
    table = measured()
    for shorter in reversed(LENGTHS[: LENGTHS.index(length) + 1]):
        for key in keys_for(context, shorter):
            if row := table.get(key):
                if key.raga == ANY:
                    return Shape(tuple(_in_cents(context, steps / 100) for steps in row), shorter.usual)
                return Shape(tuple(map(float, row)), shorter.usual, is_own=True)
    return Shape((0.0,) * length.points, length.usual)


def keys_for(context: Context, length: Length) -> Iterator[Key]:
    raga, before, swara, after = context
    names = [str(each.in_octave(each.octave - swara.octave)) if each else "rest" for each in (before, after)]
    sides = [_side(each, swara) for each in (before, after)]
    for first, last in (names, sides, (ANY, sides[1]), (ANY, ANY)):
        yield Key(raga.name, first, swara.name, last, length.name)
    for first, last in (sides, (ANY, sides[1]), (ANY, ANY)):
        yield Key(ANY, first, _ALIKE[swara.semitone % 12], last, length.name)


def _side(other: Swara | None, swara: Swara) -> str:
    if other is None:
        return "rest"
    return "same" if other.semitone == swara.semitone else "below" if other.semitone < swara.semitone else "above"


def ladder(raga: Raga, swara: Swara) -> list[int]:
    """The cents from a swara to those of its raga's scale, itself among them, for an octave either way."""
    others = {
        each.semitone - swara.semitone for each in (*raga.arohana, *raga.avarohana) if each.letter != swara.letter
    }
    return sorted({100 * (other % 12 + octave) for other in others | {0} for octave in _OCTAVES})


def _in_cents(context: Context, steps: float) -> float:
    rungs = ladder(context.raga, context.swara)
    at = min(max(rungs.index(0) + steps, 0), len(rungs) - 1)
    below = min(bisect_right(range(len(rungs)), at), len(rungs) - 1) - 1
    return rungs[below] + (at - below) * (rungs[below + 1] - rungs[below])


@cache
def measured() -> Table:
    return parsed(Path(__file__).with_name("shapes.txt").read_text("utf-8"))


def parsed(text: str) -> Table:
    table = {}
    for line in text.splitlines():
        if line and not line.startswith("#"):
            *key, _, points = (cell.strip() for cell in line.split("|"))
            table[Key(*key)] = tuple(map(int, points.split()))
    return table


@cache
def measured_ragas() -> frozenset[str]:
    return frozenset(key.raga for key in measured()) - {ANY}
