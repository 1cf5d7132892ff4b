"""Dynamic time warping with jumps, of a pitch track on to a template.

At each frame the singer moves on a cell, or at a cost stays or skips one, which allows from half to twice the tempo. A jump
to an entry is a repeat or a cut, as in JumpDTW.

C. Fremerey, M. Müller and M. Clausen, "Handling repeats and jumps in score-performance synchronization", 2010.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from aavartham.listening.following.costs import FRAME_COSTS, GAMAKA_COSTS, Costs
from aavartham.listening.following.template import WARP_COST, Template
from aavartham.listening.pitch import UNVOICED, Indices, Numbers

_WAIT = -0.08  # the cost of staying through a silent frame: the singer is more likely waiting than going on unheard
_PAUSE, _RESTART = 15, 0.4  # after so many silent frames, a jump costs only this share
_MOST_CACHED = 40_000_000  # bytes, of each pitch class's costs in every cell
_REMEMBERED = 600  # frames kept open to revision, which bounds the memory


def dtw_costs(template: Template, excerpts: Indices) -> Costs:
    """The mean cost a frame of the cheapest path, for each row of `excerpts`, which are pitch classes of shape (rows, frames)."""
    total = np.full((len(excerpts), len(template.pitches)), np.inf, np.float32)
    total[:, template.entries] = 0
    for frames in excerpts.T:
        jumps = total.min(axis=1, keepdims=True) + template.entry_costs
        # Staying costs double here, or any singing would fit a pace that is far too quick.
        moved = total + np.where(frames[:, None] == UNVOICED, np.float32(_WAIT), 2 * template.stay_costs)
        np.minimum(moved[:, 1:], total[:, :-1], out=moved[:, 1:])
        np.minimum(moved[:, 2:], total[:, :-2] + WARP_COST, out=moved[:, 2:])
        moved[:, template.entries] = np.minimum(moved[:, template.entries], jumps)
        total = moved + FRAME_COSTS[frames].take(template.pitches, axis=1)
    return np.asarray(total.min(axis=1) / excerpts.shape[1], np.float32)


def dtw_path(
    template: Template,
    frames: Indices,
    start: Costs,
    pull: Callable[[int, int], Costs | Numbers],
    talk: Numbers | None = None,
) -> list[int]:
    """The cell of each frame. `start` is the cost of beginning in each cell, and `pull` adds to the cost of each
    entry (or, with no entries, each cell), given the frame and the best cell so far. `talk` is each frame's price
    in the last cell."""
    total, entries = start, template.entries
    settled: list[int] = []
    history: list[tuple[NDArray[np.int8], int]] = []
    silent = 0

    @lru_cache(_MOST_CACHED // (4 * len(total)) + 1)
    def costs_of(frame: int) -> Costs:
        costs: Costs = FRAME_COSTS[frame].take(template.pitches)
        if template.ornaments is not None:
            np.minimum(costs, GAMAKA_COSTS[frame].take(template.ornaments), out=costs)
        return costs

    for at, frame in enumerate(frames.tolist()):
        silent = silent + 1 if frame == UNVOICED else 0
        best = int(total.argmin())
        total = total - total[best]
        moved = total + (_WAIT if frame == UNVOICED else template.stay_costs)
        moves = np.zeros(len(total), np.int8)
        moves[1:] = total[:-1] <= moved[1:]
        np.minimum(moved[1:], total[:-1], out=moved[1:])
        skipped = total[:-2] + WARP_COST
        np.putmask(moves[2:], skipped < moved[2:], 2)
        np.minimum(moved[2:], skipped, out=moved[2:])
        if len(entries):
            jumps = template.entry_costs * (_RESTART if silent > _PAUSE else 1) + pull(at, best)
            better = jumps < moved[entries]
            moved[entries[better]], moves[entries[better]] = jumps[better], -1
        else:
            moved += pull(at, best)
        prices = costs_of(frame)
        if talk is not None:
            prices[-1] = talk[at]
        total = moved + prices
        history.append((moves, best))
        if len(history) == _REMEMBERED:
            settled += _backtrack(history, int(total.argmin()))[: _REMEMBERED // 2]
            del history[: _REMEMBERED // 2]
    return settled + _backtrack(history, int(total.argmin()))


def _backtrack(history: list[tuple[NDArray[np.int8], int]], cell: int) -> list[int]:
    path = []
    for moves, best in reversed(history):
        path.append(cell)
        cell = best if moves[cell] < 0 else cell - int(moves[cell])
    return path[::-1]
