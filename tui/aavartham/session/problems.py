"""Ties what a reader complained of to places in the music."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, islice

from aavartham.formats.reading import limits
from aavartham.model.leaps import leap_warnings
from aavartham.model.song import Diagnostic, Place, Severity, Song
from aavartham.model.strays import stray_warnings


def findings(song: Song) -> list[Diagnostic]:
    """What the reader said, and the swaras that are outside the raga, and the leaps that come of inferred octaves."""
    strays = list(islice(chain(stray_warnings(song), leap_warnings(song)), limits.DIAGNOSTICS))
    if not strays:
        return list(song.diagnostics)
    return sorted([*song.diagnostics, *strays], key=lambda each: _order(each.place))


def _order(place: Place) -> tuple[int, int, int]:
    return place.row, place.page, place.line


def problems(song: Song) -> list[Diagnostic]:
    return [each for each in findings(song) if each.severity is not Severity.INFO]


def where(diagnostic: Diagnostic) -> str:
    place = diagnostic.place
    return f"page {place.page}, line {place.line}" if place.page else f"line {place.line}"


def located(song: Song, warnings: Sequence[Diagnostic] | None = None) -> list[tuple[Fraction, Diagnostic]]:
    """Each problem, or each of these warnings, with the start of the line it is in or the line before it."""
    places = [_order(line.place) for line in song.lines]
    found = (
        (bisect_right(places, _order(each.place)), each) for each in (problems(song) if warnings is None else warnings)
    )
    return [(song.lines[max(index - 1, 0)].start, each) for index, each in found]


def next_problem(song: Song, time: Fraction) -> tuple[Fraction, str] | None:
    """The first one after `time`, going round to the top if need be."""
    found = located(song)
    if song.is_from_a_picture:
        found = sorted(
            ((_at_its_sign(song, start, each.place), each) for start, each in found), key=lambda pair: pair[0]
        )
    if not found:
        return None
    start, diagnostic = next((pair for pair in found if pair[0] > time), found[0])
    more = sum(other == start for other, _ in found) - 1
    said = f"{where(diagnostic).capitalize()}: {diagnostic.message}"
    return start, f"{said} (and {more} more here)" if more else said


def _at_its_sign(song: Song, start: Fraction, place: Place) -> Fraction:
    """The swara that the place is at, or that it holds."""
    notes = (note for note in song.line_at(start).melody if note.place.row == place.row and place.length)
    return max((note.start for note in notes if note.place.column <= place.column), default=start)


def unplayed_row_at(song: Song, time: Fraction) -> int:
    """The row of a sheet that looks like swaras and is not played, if one is near the line at this time. Otherwise 0."""
    played, start = {line.place.row for line in song.lines}, song.line_at(time).start
    rows = (each.place.row for at, each in located(song) if at == start and "is not played" in each.message)
    return next((row for row in rows if row not in played), 0)
