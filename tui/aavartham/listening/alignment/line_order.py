"""Tells apart lines that have the same swaras and other words, which pitch cannot do.

A class goes in order. So a Viterbi search gives each take the line that makes the fewest beats be leapt over in all.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from aavartham.model.song import ZERO, Passage, Song, between
from aavartham.practice.takes import Take

_BACK = 0.5  # going back counts for this much of going on, since a teacher returns oftener than skips
# Beats for each of so many recent takes of the same place, so that like lines share evenly.
_AGAIN, _REMEMBERED = 0.1, 6


def in_song_order(song: Song, takes: Sequence[Take]) -> list[Take]:
    """Each moved to the place with its notes that makes the whole class leap about the least."""
    places = [list(_places(song, take)) for take in takes]
    routes: list[tuple[float, tuple[Passage, ...]]] = [(0.0, (Passage(ZERO, ZERO),))]
    for choices in places:
        routes = [min((cost + _cost(route, place), (*route, place)) for cost, route in routes) for place in choices]
    return [
        take._replace(beats=tuple(beat + place.start - take.start for beat in take.beats))
        for take, place in zip(takes, min(routes)[1][1:], strict=True)
    ]


def _cost(route: Sequence[Passage], place: Passage) -> float:
    """In beats that are leapt."""
    last = route[-1]
    leap = max(float(place.start - last.end), 0) + _BACK * max(float(last.start - place.start), 0)
    return leap + _AGAIN * route[-_REMEMBERED:].count(place)


def _places(song: Song, take: Take) -> Iterator[Passage]:
    def tune(shift: Fraction, end: Fraction) -> list[object]:
        return [(note.start - shift, note.swara) for note in between(song.notes, take.start + shift, end + shift)]

    home, opening = song.aavartham_at(take.start), min(take.start + 2, take.end)
    first, whole = tune(ZERO, opening), tune(ZERO, take.end)
    for aavartham in song.aavarthams:
        shift = aavartham.start - home.start
        if not shift or (
            aavartham.tala == home.tala
            and take.end + shift <= song.end
            and tune(shift, opening) == first
            and tune(shift, take.end) == whole
        ):
            yield Passage(take.start + shift, take.end + shift)
