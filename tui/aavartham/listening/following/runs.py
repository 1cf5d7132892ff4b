"""Drops the runs of followed notes that fit the song no better than talk or chance would."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from aavartham.listening.following.fit import CHANCE
from aavartham.listening.following.follower import SungNote

_FEWEST_MOVES = 3  # from one swara to another. One pitch held will fit some part of any song
_LEAST_EVIDENCE = 2.0  # as from five notes at a fit of 0.6


def confident_runs(sung_notes: Sequence[SungNote]) -> Iterator[list[SungNote]]:
    """A run is the notes between two jumps. Each is trimmed to the part that has evidence, and kept if that is enough."""
    for _, group in groupby(sung_notes, lambda each: each.run):
        run = _trimmed(list(group))
        moves = len(list(groupby(each.note.swara for each in run))) - 1
        if moves >= _FEWEST_MOVES and evidence_of(run) >= _LEAST_EVIDENCE:
            yield run


def _trimmed(run: list[SungNote]) -> list[SungNote]:
    """Without the notes at either end that are only what came before or after it: the maximum subarray."""
    evidence = np.cumsum([0, *(each.fit - CHANCE for each in run)])
    last = int(np.argmax(evidence - np.minimum.accumulate(evidence)))
    return run[int(np.argmin(evidence[: last + 1])) : last]


def evidence_of(run: Sequence[SungNote]) -> float:
    return sum(each.steady_fit - CHANCE for each in run)


def frames_of(run: Sequence[SungNote]) -> int:
    return int(run[-1].frames.stop - run[0].frames.start)
