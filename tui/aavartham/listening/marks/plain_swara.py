"""Marks a swara that is sung plain, by where the voice rests in its time: the modes of its pitch histogram."""

from itertools import pairwise

import numpy as np

from aavartham.listening.marks.verdict import TOLERANCE, Result, Verdict, result_for, verdict_at
from aavartham.listening.pitch import HOP, Numbers, fold_to_octave
from aavartham.model.raga import Raga
from aavartham.model.song import Note
from aavartham.model.swara import Tuning

_LEAST_VOICED = 0.2  # of a note, for it to have been sung
_LEAST_REST = 0.3  # of the time spent at rest on any pitch
_HELD = 0.65  # of that time on one pitch makes it the note, whatever else the voice does
_SWING = 40  # cents. A smaller one is vibrato


def mark_plain_swara(note: Note, cents: Numbers, times: Numbers, raga: Raga, tuning: Tuning) -> Verdict:
    """`cents` are above Sa, and NaN where nothing was sung."""
    voiced = ~np.isnan(cents)
    if voiced.sum() < max(min(_LEAST_VOICED * len(cents), 0.25 / HOP), 2):
        return Verdict(note, Result.NOT_SUNG)
    readings = _heard_pitches(fold_to_octave(cents[voiced] - note.cents(tuning)), *_neighbours(note, raga))
    offset = next((each for each in readings if result_for(note.swara, each, tuning) is Result.IN_TUNE), readings[0])
    return verdict_at(note, result_for(note.swara, offset, tuning), offset, raga, tuning, float(times[voiced][0]))


def _heard_pitches(offsets: Numbers, below: float, above: float) -> list[float]:
    """Each pitch that a listener could take the note for, the likeliest first.

    A gamaka may swing around a swara, or between it and a neighbour, or leave it and come back, or
    start or end with a moment's rest on it.
    """
    rests = _resting_positions(offsets)
    if swings := _oscillation(offsets):
        bottom, top = swings
        is_inside = below - 2 * TOLERANCE <= bottom and top <= above + 2 * TOLERANCE
        # A scoop up to a held note turns as often as a swing does.
        centres = [*(offset for offset, share in rests if share >= _HELD), (bottom + top) / 2]
        if is_inside:
            centres += swings
            if bottom < -_SWING and top > _SWING:
                centres.append(0.0)
        return centres
    readings = [offset for offset, share in rests if share >= _LEAST_REST] or [rests[0][0]]
    quarter = len(offsets) // 4
    if quarter > 2 and np.mean(np.abs(offsets[quarter:-quarter] - rests[0][0]) < 12) < 0.7:
        ends = (offsets[:quarter], offsets[-quarter:])
        readings.append(float(max((sorted(end, key=abs)[1] for end in ends), key=abs)))
        readings += [
            float(np.median(end))
            for end in ends
            if quarter * HOP > 0.1 and np.subtract(*np.percentile(end, (75, 25))) < 20
        ]
    return readings


def _resting_positions(offsets: Numbers) -> list[tuple[float, float]]:
    """Where the voice dwells, the longest first, each with its share. Slides and the note's edges count for little."""
    count = len(offsets)
    speed = np.abs(np.gradient(offsets))
    weights = np.sin(np.pi * (np.arange(count) + 0.5) / count) ** 0.5 / (1 + (speed / 8) ** 2)
    weights /= weights.sum()
    positions = []
    for _ in range(2):
        counts = np.convolve(np.bincount(((offsets + 600) // 10).astype(int), weights, 120), np.ones(5), "same")
        near = np.abs(offsets - (10 * counts.argmax() - 595)) <= 30
        if (share := float(weights[near].sum())) > 0:
            positions.append((float(np.average(offsets[near], weights=weights[near])), share))
        weights = weights * ~near
    return positions


def _oscillation(offsets: Numbers) -> tuple[float, float] | None:
    """The usual bottom and top, if the voice swings to and fro for most of the note."""
    turns, values, rising = [], offsets.tolist(), 0
    extreme = 0
    for at, value in enumerate(values):
        moved = value - values[extreme]
        if rising * moved > 0:
            extreme = at
        elif abs(moved) > _SWING:
            if rising:
                turns.append(extreme)
            extreme, rising = at, 1 if moved > 0 else -1
    if len(turns) < 3 or any(not 0.03 <= (b - a) * HOP <= 0.4 for a, b in pairwise(turns)):
        return None
    is_broken = np.abs(np.diff(offsets[turns[0] : turns[-1]])).max() > 150
    if is_broken or (turns[-1] - turns[0]) * (len(turns) + 1) / (len(turns) - 1) < 0.7 * len(values):
        return None
    ends = sorted(float(np.median(offsets[turns[side::2]])) for side in (0, 1))
    return ends[0], ends[1]


def _neighbours(note: Note, raga: Raga) -> tuple[float, float]:
    """Cents to the raga's next swaras, below and above."""
    steps = [(each.semitone - note.swara.semitone) % 12 for each in raga.swaras]
    return -100 * min(-step % 12 or 12 for step in steps), 100 * min(step or 12 for step in steps)
