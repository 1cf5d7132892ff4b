"""Finds the lines that the DTW missed, by sliding each along the gaps at a steady tempo: a matched filter.

DTW lets time bend, so a wrong line can be made to fit, and only a good fit is trusted. A line at a steady tempo seldom fits
by chance, so a faint or broken voice is enough. A class goes in order, so only nearby lines are tried.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aavartham.listening.alignment.beat_times import LEAD, RING
from aavartham.listening.following import REST, Costs, FitTable, notes_to_follow, template_of
from aavartham.listening.pitch import HOP, PitchTrack, pitch_classes
from aavartham.listening.tonic import TonicAndPace
from aavartham.model.song import ZERO, Passage, Song, between, index_at
from aavartham.model.sung_lines import sung_lines
from aavartham.practice.takes import Take

_CELLS = 6  # to a usual note
_FEWEST_NOTES, _MOST_NOTES = 12, 48  # in a line. Fewer fit by chance, and nobody keeps steady for more
_STEP = 4  # frames between the starts that are tried
_PACE_STEP, _PACE_STEPS = 1.02, 8  # the ratio between the paces tried, and how many on either side of a neighbour's
_MOST_REACH = 5  # lines on either side. A longer gap has room for more
_OVERLAP = 0.7  # seconds by which a neighbour's edge may be out
_LEAST_FIT = 0.25  # a little over chance
_OF_USUAL = 0.7  # of the fit of the lines already found. Plain singing fits better, both its own line and any other
_LEAST_PART_FITS = {2: 0.32, 4: 0.2}  # of each half and quarter, since other lines share a phrase or two with it
_JOIN = 0.25  # seconds between two lines that are one take


class _LineMatch(NamedTuple):
    """One singing of a line, by the line's index."""

    start: float
    end: float
    line: int
    pace: float
    """Seconds a beat."""
    fit: float


def with_missed_lines(song: Song, takes: Sequence[Take], heard: PitchTrack, guess: TonicAndPace) -> list[Take]:
    """A line that is found takes the place of any scraps that were there."""
    lines, pitches = list(_lines_of(song)), _LineMatcher(song, heard, guess)
    whole = sorted(each for take in takes for each in _whole_in(lines, take))
    if not whole:
        return list(takes)
    edges = [whole[0]._replace(end=0), *whole, whole[-1]._replace(start=float(heard.times[-1]))]
    least_fit = _OF_USUAL * float(np.median([each.fit for each in whole]))
    found: list[Take] = []
    for before, after in pairwise(edges):
        scraps = [take for take in takes if take.seconds[0] < after.start and take.seconds[-1] > before.end]
        matches = _matches_between(lines, before, after, scraps, pitches)
        for start, end, line, _, fit in _best_without_overlap([match for match in matches if match.fit > least_fit]):
            found.append(Take(tuple(lines[line]), (start, end), start - LEAD, end + RING, fit))
    kept = [part for take in takes for part in _outside(take, found)]
    return _joined(sorted(kept + found, key=lambda take: take.seconds[0]), found)


def _whole_in(lines: Sequence[Passage], take: Take) -> Iterator[_LineMatch]:
    for index in range(max(index_at(lines, take.start), 0), index_at(lines, take.end) + 1):
        start, end = lines[index]
        if take.start <= start and end <= take.end:
            yield _LineMatch(take.second_at(start), take.second_at(end), index, take.seconds_a_beat, take.fit)


def _matches_between(
    lines: Sequence[Passage], before: _LineMatch, after: _LineMatch, scraps: Sequence[Take], pitches: "_LineMatcher"
) -> Iterator[_LineMatch]:
    near = {before.line, after.line, *(index_at(lines, take.start) for take in scraps)}
    room = (after.start - before.end) / (before.pace * float(lines[before.line].end - lines[before.line].start))
    reach = min(1 + int(max(room, 0) / 3), _MOST_REACH)
    indexes = {index + step for index in near for step in range(-reach, reach + 1)} & set(range(len(lines)))
    usual = np.round(np.log([before.pace, after.pace]) / np.log(_PACE_STEP))
    paces = _PACE_STEP ** np.unique(usual[:, None] + np.arange(-_PACE_STEPS, _PACE_STEPS + 1))
    for index in sorted(indexes):
        for pace in paces.tolist():
            for start, end, fit in pitches.matches(lines[index], pace, before.end - _OVERLAP, after.start + _OVERLAP):
                yield _LineMatch(start, end, index, pace, fit)


def _best_without_overlap(matches: Sequence[_LineMatch]) -> list[_LineMatch]:
    chosen: list[_LineMatch] = []
    for match in sorted(matches, key=lambda match: -match.fit):
        start, end = _core(match.start, match.end)
        if all(end < other.start or other.end < start for other in chosen):
            chosen.append(match)
    return chosen


def _core(start: float, end: float) -> tuple[float, float]:
    """The seconds of a line that no neighbour may share."""
    edge = min(_OVERLAP, (end - start) / 4)
    return start + edge, end - edge


class _LineMatcher:
    """What was heard, and what each moment of the song would have it be."""

    def __init__(self, song: Song, heard: PitchTrack, guess: TonicAndPace) -> None:
        notes = notes_to_follow(song)
        template, _ = template_of(song, notes, [_CELLS], guess.pace)
        self._gains = FitTable(template)
        self.frames_in, self._origin = pitch_classes(heard.cents(guess.sa_hz)), float(heard.times[0])
        self._cells = np.flatnonzero(template.owners >= 0)
        owners = template.owners[self._cells]
        shares = (np.arange(len(owners)) - np.searchsorted(owners, owners) + 0.5) / np.bincount(owners)[owners]
        starts, lengths = np.array([(float(note.start), float(note.duration)) for note in notes]).T
        self._beats = starts[owners] + shares * lengths[owners]

    def matches(
        self, line: Passage, pace: float, earliest: float, latest: float
    ) -> Iterator[tuple[float, float, float]]:
        """The start, end and fit wherever a line at so many seconds a beat fits well all through."""
        start, end = map(float, line)
        inside = slice(*np.searchsorted(self._beats, (start, end)))
        seconds = (end - start) * pace
        first, last = ((time - self._origin) / HOP for time in (earliest, latest - seconds))
        starts = np.arange(max(round(first), 0), round(last), _STEP)
        offsets = ((self._beats[inside] - start) * pace / HOP).astype(int)
        for batch in np.array_split(starts, len(starts) // 2000 + 1) if len(starts) else ():
            frames = self.frames_in.take(batch[:, None] + offsets, mode="clip")
            gains = self._gains.of(frames, self._cells[inside])
            fits = gains.mean(axis=1)
            likely = np.flatnonzero(fits > _LEAST_FIT)
            for at in likely[_fit_all_through(gains[likely], frames[likely] != REST)]:
                second = self._origin + float(batch[at]) * HOP
                yield second, second + seconds, float(fits[at])


def _fit_all_through(gains: Costs, is_voiced: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """For each row. A break in the voice is not held against a part, unless it is most of it."""
    fits = np.ones(len(gains), bool)
    for count, least in _LEAST_PART_FITS.items():
        for part in np.array_split(np.arange(gains.shape[1]), count):
            fits &= gains[:, part].sum(axis=1) > least * np.maximum(is_voiced[:, part].sum(axis=1), len(part) / 2)
    return fits


def _lines_of(song: Song) -> Iterator[Passage]:
    """A long line is cut, since nobody keeps steady for so long. A short one would fit by chance, and is left out."""
    for line in sung_lines(song, Passage(ZERO, song.end)):
        starts = [line.start]
        if len(between(song.notes, line.start, line.end)) > _MOST_NOTES:
            beats = song.aavartham_at(line.start).tala.beats
            starts += [line.start + beats * turn for turn in range(1, round((line.end - line.start) / beats))]
        for start, end in pairwise([*starts, line.end]):
            if len(notes := between(song.notes, start, end)) >= _FEWEST_NOTES:
                yield Passage(start, min(end, notes[-1].end))


def _outside(take: Take, found: Sequence[Take]) -> list[Take]:
    """The parts of a take that are not where a line was found."""
    parts = [take]
    for line in found:
        start, end = _core(line.seconds[0], line.seconds[-1])
        parts = [piece for part in parts for piece in _around(part, start, end)]
    return parts


def _around(take: Take, start: float, end: float) -> Iterator[Take]:
    if take.seconds[-1] <= start or end <= take.seconds[0]:
        yield take
        return
    before = [beat for beat, second in zip(take.beats, take.seconds, strict=True) if second < start]
    after = [beat for beat, second in zip(take.beats, take.seconds, strict=True) if second > end]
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
