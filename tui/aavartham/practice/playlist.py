"""A recording laid under a song: for each line, the take that is played."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from aavartham.model.song import ZERO, Passage, Song, between, index_at, sounding
from aavartham.model.sung_lines import sung_lines
from aavartham.practice.loops import has_music
from aavartham.practice.takes import Take
from aavartham.practice.unrolling import Regrouped

RATES = (0.25, 2.0)
_SAME_TAKE = 1.5  # seconds by which a chosen take may have moved, through a tap or a new lining up
_FIT_STEP = 0.2  # a later take must fit this much better to be preferred, since the teacher sings before the student
_MOSTLY = Fraction(9, 10)
_SHORTEST = Fraction(1, 3)  # of a line. Less is likelier a chance likeness than singing worth hearing

Choices = Mapping[Fraction, float]
"""For a line's start, the second at which the take that the student chose has it."""


class SungCycle(NamedTuple):
    start: float
    end: float
    """The seconds of its samam and the next."""
    aavartham: int
    """Its index."""
    fit: float
    take: Take


class Playlist(NamedTuple):
    sound: Path
    """A copy that can be opened at any sample."""
    sa_hz: float
    tempo: float
    """The plan's tempo at which it plays as it was sung."""
    takes: tuple[Take, ...]
    """In the order of the song, and never overlapping."""
    gain: float = 1.0
    """What brings it level with the app's voice."""

    def take_at(self, time: Fraction) -> Take | None:
        index = index_at(self.takes, time)
        return self.takes[index] if index >= 0 and time < self.takes[index].end else None

    def span_at(self, time: Fraction, within: Passage) -> Passage:
        """That of the take which has this moment, or else of the gap between two."""
        index = index_at(self.takes, time)
        if take := self.take_at(time):
            start, end = take.start, take.end
        else:
            start = self.takes[index].end if index >= 0 else within.start
            end = self.takes[index + 1].start if index + 1 < len(self.takes) else within.end
        return Passage(max(start, within.start), min(end, within.end))

    def lacking(self, song: Song) -> frozenset[int]:
        """The indexes of the aavarthams in which the app has to play most of the notes."""
        notes = {each.index: between(song.notes, each.start, each.end) for each in song.aavarthams}
        unsung = {index: sum(self.take_at(note.start) is None for note in notes[index]) for index in notes}
        return frozenset(index for index in notes if 2 * unsung[index] > len(notes[index]))


def takes_to_play(song: Song, takes: Sequence[Take], choices: Choices, view: Regrouped) -> tuple[Take, ...]:
    """At another speed, only what was sung at that speed is used."""
    if not view.pieces:
        return tuple(_joined(_take_for_each_line(song, takes, choices)))
    tilings, laid = {}, []
    for piece in view.pieces:
        if piece.factor not in tilings:
            usable = [take for take in takes if piece.factor in (1, take.speed)]
            tilings[piece.factor] = _joined(_take_for_each_line(song, usable, choices))
        for take in sounding(tilings[piece.factor], *piece.source):
            part = take.between(max(take.start, piece.source.start), min(take.end, piece.source.end))
            laid.append(part._replace(beats=tuple(map(piece.shown, part.beats))))
    return tuple(laid)


def takes_of(takes: Sequence[Take], line: Passage) -> list[Take]:
    """Those that have at least half of a line, in the order sung."""
    return [take for take in takes if 2 * _shared(take, line) >= line.end - line.start]


def cycles_in(song: Song, takes: Sequence[Take]) -> list[SungCycle]:
    """Each time that at least half of an aavartham is sung, in the order sung."""
    cycles = []
    for take in takes:
        for each in sounding(song.aavarthams, take.start, take.end):
            if takes_of([take], Passage(each.start, each.end)):
                start, end = take.second_at(each.start), take.second_at(each.end)
                cycles.append(SungCycle(start, end, each.index, take.fit_at((start + end) / 2), take))
    return sorted(cycles, key=lambda cycle: cycle.start)


def lines_of(song: Song) -> list[Passage]:
    return [Passage(line.start, line.end) for line in sung_lines(song, Passage(ZERO, song.end))]


def _shared(take: Take, passage: Passage) -> Fraction:
    return min(take.end, passage.end) - max(take.start, passage.start)


def _take_for_each_line(song: Song, takes: Sequence[Take], choices: Choices) -> list[Take]:
    """A line that was not sung borrows from one that is written just the same."""
    lines, found = lines_of(song), {}
    lenders: dict[object, Passage] = {}
    for line in lines:
        parts = list(_best_cover(line, [take for take in takes if _shared(take, line) > 0], choices.get(line.start)))
        if sum(part.end - part.start for part in parts) >= _SHORTEST * (line.end - line.start):
            found[line] = parts
            lenders.setdefault(_content(song, line), line)
    tiles = []
    for line in lines:
        if line in found:
            tiles += found[line]
        elif has_music(song, line) and (lender := lenders.get(_content(song, line))):
            shift = line.start - lender.start
            tiles += [part._replace(beats=tuple(beat + shift for beat in part.beats)) for part in found[lender]]
    return tiles


def _best_cover(line: Passage, takes: Sequence[Take], chosen: float | None) -> Iterator[Take]:
    """The best take, and others for any part of the line that it lacks."""
    if not takes or line.start >= line.end:
        return

    def rank(take: Take) -> tuple[bool, bool, bool, Fraction]:
        is_chosen = chosen is not None and abs(take.second_at(line.start) - chosen) < _SAME_TAKE
        return is_chosen, take.is_tapped, take.speed == 1, min(_shared(take, line) / (line.end - line.start), _MOSTLY)

    highest = max(map(rank, takes))
    equals = [take for take in takes if rank(take) == highest]
    best_fit = max(take.fit for take in equals)
    best = next(take for take in equals if take.fit > best_fit - _FIT_STEP)
    start, end = max(best.start, line.start), min(best.end, line.end)
    before, after = Passage(line.start, start), Passage(end, line.end)
    yield from _best_cover(before, [take for take in takes if _shared(take, before) > 0], None)
    yield best.between(start, end)
    yield from _best_cover(after, [take for take in takes if _shared(take, after) > 0], None)


def _content(song: Song, line: Passage) -> tuple[object, ...]:
    notes = tuple((note.start - line.start, note.swara) for note in between(song.notes, *line))
    words = tuple(syllable.text for syllable in between(song.sahitya, *line))
    return line.start - song.aavartham_at(line.start).start, line.end - line.start, notes, words


def _joined(tiles: Sequence[Take]) -> list[Take]:
    joined = list(tiles[:1])
    for tile in tiles[1:]:
        last = joined[-1]
        if (last.end, last.seconds[-1], last.heard_from) == (tile.start, tile.seconds[0], tile.heard_from):
            joined[-1] = last._replace(beats=last.beats + tile.beats[1:], seconds=last.seconds + tile.seconds[1:])
        else:
            joined.append(tile)
    return joined
