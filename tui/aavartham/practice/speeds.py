"""What is played at which speed: a song, its form, a speed and a loop, as the view that the grid and the player take.

Each section is taken at the new speed and repeated until it comes round to where it entered. A looped passage is taken
whole in the same way, so that it too finishes on the tala.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from aavartham.model.song import AS_WRITTEN, ZERO, Passage, Song, between
from aavartham.model.sung_lines import entry_of
from aavartham.practice.forms import joined, kind_of, order_of, refrain_part, visits
from aavartham.practice.unrolling import Pass, Regrouped, unrolled

SPEEDS = ("1", "2", "3", "4", "tisram", "trikaalam")
_TRIKAALAM = ("1", "2", "3")


def regroup(
    song: Song, speed: str, loop: Passage | None, form: str = "written", with_return: bool = False
) -> Regrouped:
    """At first speed the song is left as it is, and the form is an order of jumps through it."""
    if speed == "1" and not loop and _is_varnam_class(song, form):
        return unrolled(song, _varnam_class(song))
    order = order_of(song, form, loop, with_return)
    if speed == "1":
        return Regrouped(song, loop, order=order)
    return unrolled(song, _looped(song, speed, loop, order) if loop else _sections(song, speed, order))


def written_out(song: Song, speed: str, form: str, passage: Passage | None = None) -> Regrouped:
    """With every repeat and return in its place. Of a passage there is only that."""
    if passage:
        view = unrolled(song, _passage(song, speed, passage, order_of(song, form, passage, False)))
    else:
        view = regroup(song, speed, None, form)
        if len(view.order) > 1:
            view = unrolled(song, _sections(song, "1", view.order))
    if view.song is song or (form == "written" and not passage):
        return view
    return view._replace(song=replace(view.song, order=AS_WRITTEN))


def _sections(song: Song, speed: str, order: Sequence[Passage]) -> Iterator[Pass]:
    for piece in _pieces(song, order):
        for name in _TRIKAALAM if speed == "trikaalam" else (speed,):
            yield Pass((piece,), name, "" if name == speed else f"speed {name}")


def _looped(song: Song, speed: str, loop: Passage, order: Sequence[Passage]) -> Iterator[Pass]:
    around = "1" if speed == "trikaalam" else speed
    yield from _sections(song, around, [Passage(ZERO, loop.start)])
    yield from _passage(song, speed, loop, order)
    yield from _sections(song, around, [Passage(loop.end, song.end)])


def _passage(song: Song, speed: str, loop: Passage, order: Sequence[Passage]) -> Iterator[Pass]:
    pieces = list(_pieces(song, order, loop))
    for name in _TRIKAALAM if speed == "trikaalam" else (speed,):
        for _, alike in groupby(pieces, lambda piece: song.aavartham_at(piece.start).tala):
            yield Pass(tuple(alike), name, "" if name == speed else f"speed {name}", is_looped=True)


def _pieces(song: Song, order: Sequence[Passage], loop: Passage | None = None) -> Iterator[Passage]:
    """Cut at every section and change of tala, and without the silence before a section's entry."""
    samams = {signature.samam for signature in song.signatures}
    for run in order:
        for heading in song.headings:
            entry = entry_of(song, heading)
            start = run.start if loop and heading.start <= run.start < entry else max(entry, run.start)
            if start < (end := min(heading.end, run.end)):
                edges = sorted({start, end, *(cut for cut in samams if start < cut < end)})
                yield from (Passage(*pair) for pair in pairwise(edges))


def _is_varnam_class(song: Song, form: str) -> bool:
    return form == "class" and kind_of(song) == "varnam"


def _varnam_class(song: Song) -> Iterator[Pass]:
    """The purvanga line by line and then at second speed, and the rest likewise. Swaras always come before sahitya."""
    charanam, everything = refrain_part(song), list(visits(song, "class"))
    middle = charanam.start if charanam else song.end
    halves = ([each for each in everything if (each.line.start < middle) is is_first] for is_first in (True, False))
    for is_purvanga, half in zip((True, False), halves, strict=True):
        for line, after, _ in half:
            yield Pass((Passage(line.start, line.end),), "1", has_words=after is not None)
        lines = [Passage(line.start, line.end) for line, after, sign in half if after is None or sign]
        pieces = tuple(_pieces(song, joined(song, lines, Passage(lines[0].start, lines[-1].end)))) if lines else ()
        # The purvanga runs straight through. Later, each return must land on the charanam's eduppu.
        for group in [pieces] if is_purvanga and pieces else [(piece,) for piece in pieces]:
            is_sung = any(between(song.sahitya, *piece) for piece in group)
            is_refrain = not is_purvanga and charanam is not None and group[0].start < charanam.end
            if is_sung and not is_refrain:
                yield Pass(group, "2", "speed 2, swaras", has_words=False)
            yield Pass(group, "2", "speed 2")
