"""Chains cycles end to end, by the Viterbi algorithm on a hidden semi-Markov model.

A state is a cycle: where it starts, how long it is and which aavartham it is. The next starts where it ends, at nearly the
same tempo, and is most likely the next aavartham. So the tala is kept through any repeat, and a cycle that fits only loosely
is carried by its neighbours. Costs are in the units of the scores.
"""

from typing import NamedTuple

import numpy as np

from aavartham.listening.pitch import Indices, Numbers
from aavartham.listening.tala.cycle_scores import Scores

_LINES = (1, 2, 4, 8)  # aavarthams that a singer goes back by, to sing a line again
_AGAIN, _REFRAIN, _JUMP = 2.0, 3.0, 6.0  # the cost of that, of going back to the pallavi, and of going anywhere else
_OPENING, _ENTRY = 5.0, 14.0  # the cost of starting a chain with the first aavartham, and with any other
_WARP = 0.5  # the cost of each step by which the tempo changes, or a cycle slips
_WORST = -2.0  # the least that a cycle scores, since it may be a sangati that is not on the sheet
_NEVER = np.float32(-1e9)


class Cycle(NamedTuple):
    start: int
    end: int
    """In steps."""
    aavartham: int
    score: float
    follows: bool
    """It comes straight on from the one before."""


class Chains:
    def __init__(self, scores: Scores, lengths: Indices, slip: int, toll: Numbers | None = None) -> None:
        """`scores` is of shape (starts, tempos, aavarthams), and `lengths` has the steps in a cycle at each tempo.

        A cycle may start `slip` steps early or late. `toll` is of shape (starts, tempos), and comes off every score.
        """
        self._scores, self._lengths, self._slip = scores, lengths, slip
        self._net = np.maximum(scores, np.float32(_WORST))
        if toll is not None:
            self._net -= toll[:, :, None].astype(np.float32)
        self._entries = np.where(np.arange(scores.shape[2]), _ENTRY, _OPENING).astype(np.float32)
        count, stride = len(scores), int(lengths.min()) - slip
        self._totals = np.empty_like(scores)
        self.best_by = np.zeros(count + int(lengths.max()) + 1, np.float32)
        """The best total of the cycles that have ended by each step."""
        arriving = np.full((len(self.best_by) + 2 * slip, *scores.shape[1:]), _NEVER)
        # No cycle that starts in a block ends in it, so a whole block is done at once.
        for first in range(0, count, stride):
            last = min(first + stride, count)
            np.maximum.accumulate(self.best_by[max(first - 1, 0) : last], out=self.best_by[max(first - 1, 0) : last])
            best = np.maximum(
                self._best_arrival(arriving, first, last), self.best_by[first:last, None, None] - self._entries
            )
            self._totals[first:last] = totals = best + self._net[first:last]
            leaving, ended = best_before(totals), totals.max(axis=2)
            for tempo, length in enumerate(lengths.tolist()):
                arriving[first + length + slip : last + length + slip, tempo] = leaving[:, tempo]
                ends = self.best_by[first + length - slip : last + length - slip]
                np.maximum(ends, ended[:, tempo], out=ends)
        np.maximum.accumulate(self.best_by, out=self.best_by)

    @property
    def total(self) -> float:
        return float(self.best_by[-1])

    def cycles(self) -> list[Cycle]:
        """The best path, in order."""
        found, state = [], self._last_ending_by(len(self.best_by) - 1)
        while state:
            start, tempo, aavartham = state
            total, before = self._best_predecessor(*state)
            follows = total >= self.best_by[start] - self._entries[aavartham]
            found.append(
                Cycle(start, start + int(self._lengths[tempo]), aavartham, float(self._scores[state]), follows)
            )
            state = before if follows else self._last_ending_by(start)
        return found[::-1]

    def _best_arrival(self, arriving: Scores, first: int, last: int) -> Scores:
        slip = self._slip
        best = arriving[first + slip : last + slip].copy()
        for by in (each for each in range(-slip, slip + 1) if each):
            np.maximum(best, arriving[first + slip + by : last + slip + by] - _WARP * (by / slip) ** 2, out=best)
        if best.shape[1] > 1:
            steady = best.copy()
            for by in (1, 2):
                np.maximum(best[:, by:], steady[:, :-by] - _WARP * by**2, out=best[:, by:])
                np.maximum(best[:, :-by], steady[:, by:] - _WARP * by**2, out=best[:, :-by])
        return best

    def _best_predecessor(self, start: int, tempo: int, aavartham: int) -> tuple[float, tuple[int, int, int] | None]:
        best: tuple[float, tuple[int, int, int] | None] = (float(_NEVER), None)
        costs = costs_into(aavartham, self._totals.shape[2])
        for other in range(max(tempo - 2, 0), min(tempo + 3, len(self._lengths))):
            for by in range(-self._slip, self._slip + 1):
                if (step := start + by - int(self._lengths[other])) >= 0:
                    warp = _WARP * ((other - tempo) ** 2 + (by / max(self._slip, 1)) ** 2)
                    totals = self._totals[step, other] - costs - warp
                    if totals.max() > best[0]:
                        best = float(totals.max()), (step, other, int(totals.argmax()))
        return best

    def _last_ending_by(self, step: int) -> tuple[int, int, int] | None:
        if self.best_by[step] <= 0:
            return None
        end = int(np.searchsorted(self.best_by, self.best_by[step]))
        starts = [(end + self._slip - length, tempo) for tempo, length in enumerate(self._lengths.tolist())]
        start, tempo = max((each for each in starts if 0 <= each[0] < len(self._totals)), key=self._best_total)
        return start, tempo, int(self._totals[start, tempo].argmax())

    def _best_total(self, cycle: tuple[int, int]) -> float:
        return float(self._totals[cycle].max())


def best_before(totals: Scores) -> Scores:
    """For each aavartham along the last axis, the best total that can lead into it, less the cost of that move."""
    count = totals.shape[-1]
    best = np.repeat(totals.max(axis=-1, keepdims=True) - _JUMP, count, axis=-1)
    best[..., 0] += _JUMP - _REFRAIN
    np.maximum(best[..., 1:], totals[..., :-1], out=best[..., 1:])
    again = totals - _AGAIN
    for back in (line - 1 for line in _LINES if line <= count):
        np.maximum(best[..., : count - back], again[..., back:], out=best[..., : count - back])
    return best


def costs_into(aavartham: int, count: int) -> Numbers:
    """The cost of the move to it from each aavartham, as `best_before` takes it."""
    costs = np.full(count, _JUMP if aavartham else _REFRAIN)
    costs[[aavartham + line - 1 for line in _LINES if aavartham + line <= count]] = _AGAIN
    if aavartham:
        costs[aavartham - 1] = 0
    return costs
