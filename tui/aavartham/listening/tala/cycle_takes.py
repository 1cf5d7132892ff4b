"""Cycles to takes."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from aavartham.model.song import Song
from aavartham.practice.takes import Take

_EDGE = 0.1  # seconds that are heard before a take's first samam and after its last


class TimedCycle(NamedTuple):
    start: float
    end: float
    """Seconds."""
    aavartham: int
    """Its index."""
    fit: float


def takes_from(song: Song, chains: Iterable[Sequence[TimedCycle]]) -> list[Take]:
    """Aavarthams that follow each other both in the song and in the recording are one take."""
    runs: list[list[TimedCycle]] = []
    for chain in chains:
        for at, cycle in enumerate(chain):
            if not at or cycle.aavartham != chain[at - 1].aavartham + 1:
                runs.append([])
            runs[-1].append(cycle)
    return [_take(song, run) for run in runs]


def _take(song: Song, run: Sequence[TimedCycle]) -> Take:
    beats = (*(song.aavarthams[cycle.aavartham].start for cycle in run), song.aavarthams[run[-1].aavartham].end)
    seconds = (*(cycle.start for cycle in run), run[-1].end)
    fits = tuple((cycle.start, cycle.fit) for cycle in run)
    mean = sum(cycle.fit for cycle in run) / len(run)
    return Take(beats, seconds, seconds[0] - _EDGE, seconds[-1] + _EDGE, mean, fits=fits)
