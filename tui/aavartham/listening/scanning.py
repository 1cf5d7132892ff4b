"""Looks again for the lines that the follower lost, now that the sruti and the pace are known.

The follower lets time bend, and so needs much proof before it believes a run of notes. A line held to steady time needs
far less, and is still found where the voice is faint or broken. A class goes in order, so only nearby lines are tried.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from aavartham.listening.beating import LEAD, RING
from aavartham.listening.following import notes_to_follow
from aavartham.listening.lattices import lattice_of
from aavartham.listening.pacing import Guess
from aavartham.listening.tracker import HOP, Track
from aavartham.listening.warping import Gains, kinds_of
from aavartham.model.song import ZERO, Passage, Song, between, index_at
from aavartham.model.sung_lines import sung_lines
from aavartham.practice.takes import Take

_CELLS = 6  # to a usual note
_FEWEST_NOTES, _MOST_NOTES = 12, 48
_STEP = 4  # frames between the starts that are tried
_PACE_STEP, _PACE_STEPS = 1.02, 8  # on either side of a neighbour's pace
_NEARBY = 1  # lines on either side
_OVERLAP = 0.7  # seconds by which a neighbour's edge may be out
_LEAST_FIT, _LEAST_PART_FIT = 0.25, 0.12
_JOIN = 0.25  # seconds


class _Sung(NamedTuple):
    """One singing of a line, by the line's index."""

    start: float
    end: float
    line: int
    pace: float
    """Seconds a beat."""
    fit: float


def with_lost_lines(song: Song, takes: Sequence[Take], heard: Track, guess: Guess) -> list[Take]:
    """A line that is found takes the place of any scraps that were there."""
    scanner = _Scanner(song, heard, guess)
    whole = sorted(each for take in takes for each in scanner.whole_in(take))
    if not whole:
        return list(takes)
    edges = [whole[0]._replace(end=0), *whole, whole[-1]._replace(start=float(heard.times[-1]))]
    found: list[Take] = []
    for before, after in pairwise(edges):
        scraps = [take for take in takes if take.seconds[0] < after.start and take.seconds[-1] > before.end]
        found += scanner.lines_between(before, after, scraps)
    kept = [part for take in takes for part in _outside(take, found)]
    return _joined(sorted(kept + found, key=lambda take: take.seconds[0]), found)


class _Scanner:
    def __init__(self, song: Song, heard: Track, guess: Guess) -> None:
        notes = notes_to_follow(song)
        lattice, _ = lattice_of(song, notes, [_CELLS], guess.pace)
        self._lines, self._gains = list(_lines_of(song)), Gains(lattice)
        self._frames, self._origin = kinds_of(heard.cents(guess.sa_hz)), float(heard.times[0])
        self._cells = np.flatnonzero(lattice.owners >= 0)
        owners = lattice.owners[self._cells]
        shares = (np.arange(len(owners)) - np.searchsorted(owners, owners) + 0.5) / np.bincount(owners)[owners]
        starts, lengths = np.array([(float(note.start), float(note.duration)) for note in notes]).T
        self._beats = starts[owners] + shares * lengths[owners]

    def whole_in(self, take: Take) -> Iterator[_Sung]:
        for index in range(max(index_at(self._lines, take.start), 0), index_at(self._lines, take.end) + 1):
            start, end = self._lines[index]
            if take.start <= start and end <= take.end:
                yield _Sung(take.second_at(start), take.second_at(end), index, take.seconds_a_beat, take.fit)

    def lines_between(self, before: _Sung, after: _Sung, scraps: Sequence[Take]) -> list[Take]:
        near = {before.line, after.line, *(index_at(self._lines, take.start) for take in scraps)}
        indexes = {index + step for index in near for step in range(-_NEARBY, _NEARBY + 1)}
        usual = np.round(np.log([before.pace, after.pace]) / np.log(_PACE_STEP))
        paces = _PACE_STEP ** np.unique(usual[:, None] + np.arange(-_PACE_STEPS, _PACE_STEPS + 1))
        matches = [
            match
            for index in sorted(indexes & set(range(len(self._lines))))
            for pace in paces.tolist()
            for match in self._matches(index, pace, before.end - _OVERLAP, after.start + _OVERLAP)
        ]
        chosen: list[_Sung] = []
        for match in sorted(matches, key=lambda match: -match.fit):
            if all(match.end - _OVERLAP < other.start or other.end - _OVERLAP < match.start for other in chosen):
                chosen.append(match)
        return [
            Take(tuple(self._lines[line]), (start, end), start - LEAD, end + RING, fit)
            for start, end, line, _, fit in chosen
        ]

    def _matches(self, index: int, pace: float, earliest: float, latest: float) -> Iterator[_Sung]:
        """Where a line at so many seconds a beat fits well, from its beginning to its end."""
        start, end = map(float, self._lines[index])
        inside = slice(*np.searchsorted(self._beats, (start, end)))
        seconds = (end - start) * pace
        first, last = ((time - self._origin) / HOP for time in (earliest, latest - seconds))
        starts = np.arange(max(round(first), 0), round(last), _STEP)
        offsets = ((self._beats[inside] - start) * pace / HOP).astype(int)
        for batch in np.array_split(starts, len(starts) // 2000 + 1) if len(starts) else ():
            gains = self._gains.of(self._frames.take(batch[:, None] + offsets, mode="clip"), self._cells[inside])
            fits = gains.mean(axis=1)
            weakest = np.min([part.mean(axis=1) for part in np.array_split(gains, 3, axis=1)], axis=0)
            for at in np.flatnonzero((fits > _LEAST_FIT) & (weakest > _LEAST_PART_FIT)):
                second = self._origin + float(batch[at]) * HOP
                yield _Sung(second, second + seconds, index, pace, float(fits[at]))


def _lines_of(song: Song) -> Iterator[Passage]:
    """A long line is cut, since nobody keeps steady for so long. A short one would fit by chance, and is left out."""
    for line in sung_lines(song, Passage(ZERO, song.end)):
        cuts = [line.start, line.end]
        if len(between(song.notes, line.start, line.end)) > _MOST_NOTES:
            beats = song.aavartham_at(line.start).tala.beats
            cuts = [line.start + beats * turn for turn in range(max((line.end - line.start) // beats, 1))] + [line.end]
        for start, end in pairwise(cuts):
            if len(notes := between(song.notes, start, end)) >= _FEWEST_NOTES:
                yield Passage(start, min(end, notes[-1].end))


def _outside(take: Take, found: Sequence[Take]) -> list[Take]:
    """The parts of a take that are not where a line was found."""
    parts = [take]
    for line in found:
        if line.seconds[0] + _OVERLAP < take.seconds[-1] and take.seconds[0] + _OVERLAP < line.seconds[-1]:
            parts = [piece for part in parts for piece in _around(part, line.seconds[0], line.seconds[-1])]
    return parts


def _around(take: Take, start: float, end: float) -> Iterator[Take]:
    before = [beat for beat, second in zip(take.beats, take.seconds, strict=True) if second < start + _OVERLAP]
    after = [beat for beat, second in zip(take.beats, take.seconds, strict=True) if second > end - _OVERLAP]
    for beats in (before, after):
        if len(beats) > 2:
            part = take.between(beats[0], beats[-1])
            yield part._replace(
                heard_from=max(take.heard_from, part.seconds[0] - LEAD),
                heard_until=min(take.heard_until, part.seconds[-1] + RING),
            )


def _joined(takes: Sequence[Take], found: Sequence[Take]) -> list[Take]:
    """A line that is sung straight on from the one before is part of the same take."""
    joined = list(takes[:1])
    for earlier, take in pairwise(takes):
        last = joined[-1]
        goes_on = last.end == take.start and abs(take.seconds[0] - last.seconds[-1]) < _JOIN
        if goes_on and (take in found or earlier in found) and take.seconds[1] > last.seconds[-1]:
            beats, seconds = last.beats + take.beats[1:], last.seconds + take.seconds[1:]
            joined[-1] = last._replace(beats=beats, seconds=seconds, heard_until=take.heard_until)
        else:
            joined.append(take)
    return joined
