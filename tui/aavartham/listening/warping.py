"""Lines up what was sung with what is written, by dynamic time warping.

The notation is cut into cells as long as a frame of the singing. At each frame the singer moves on a cell, or at a
price stays or skips one, which allows from half to twice the tempo. A jump to an entry is a repeat or a cut.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from aavartham.listening.judging import folded
from aavartham.listening.tracker import Numbers

Indices = NDArray[np.intp]
Costs = NDArray[np.float32]

REST, ANYTHING = 120, 121
"""Kinds of cell. Those below are pitches, in tens of cents."""
_UNVOICED = 120
_WARP = 0.4  # a stay and a skip must cost more than a semitone, or a wrong note would borrow its neighbour's time
_LEAST_USUAL = 0.45  # so that a pitch which most of the song dwells on proves little
_WAIT = -0.08  # in a silence, the singer is more likely waiting than going on unheard
_PAUSE, _RESTART = 15, 0.4  # after so many silent frames, a jump costs only this share
_STEADY = 121  # frames, or about twelve notes
_REMEMBERED = 600  # frames kept open to revision, which bounds the memory


def _prices() -> Costs:
    """For each kind of frame, what it costs in each kind of cell. Every wrong note costs much the same."""
    prices = np.zeros((121, 122), np.float32)
    apart = np.abs(folded(10.0 * np.subtract.outer(np.arange(120), np.arange(120))))
    prices[:120, :120] = np.interp(apart, (20, 100, 300), (0, 0.7, 1))
    prices[:120, REST], prices[:120, ANYTHING] = 0.8, 0.3
    prices[_UNVOICED, :120] = 0.15
    return prices


_PRICES = _prices()
_ORNAMENTED = _PRICES + np.float32(0.1)


def kinds_of(cents: Numbers) -> Indices:
    """NaN becomes a rest, or an unvoiced frame."""
    return np.nan_to_num(np.round(cents / 10) % 120, nan=REST).astype(np.intp)


@dataclass(frozen=True, slots=True)
class Lattice:
    kinds: Indices
    owners: Indices
    """The note that each cell belongs to, or -1."""
    entries: Indices
    entry_costs: Costs
    holds: Costs
    """What it costs to stay in each cell."""
    ornaments: Indices | None = None
    """Where a gamaka would have the voice in each cell, which does nearly as well as its swara."""

    @classmethod
    def straight(cls, kinds: Indices, owners: Indices) -> "Lattice":
        return cls(kinds, owners, np.zeros(0, np.intp), np.zeros(0, np.float32), holding(len(kinds)))


def holding(cells: int) -> Costs:
    return np.full(cells, _WARP, np.float32)


def cost_of(lattice: Lattice, takes: Indices) -> Costs:
    """The cheapest path's cost for each frame, for several readings of the same singing at once."""
    total = np.full((len(takes), len(lattice.kinds)), np.inf, np.float32)
    total[:, lattice.entries] = 0
    for frames in takes.T:
        jumps = total.min(axis=1, keepdims=True) + lattice.entry_costs
        # Staying costs double here, or any singing would fit a pace that is far too quick.
        moved = total + np.where(frames[:, None] == _UNVOICED, np.float32(_WAIT), 2 * lattice.holds)
        np.minimum(moved[:, 1:], total[:, :-1], out=moved[:, 1:])
        np.minimum(moved[:, 2:], total[:, :-2] + _WARP, out=moved[:, 2:])
        moved[:, lattice.entries] = np.minimum(moved[:, lattice.entries], jumps)
        total = moved + _PRICES[frames].take(lattice.kinds, axis=1)
    return np.asarray(total.min(axis=1) / takes.shape[1], np.float32)


def path_through(
    lattice: Lattice,
    frames: Indices,
    start: Costs,
    pull: Callable[[int, int], Costs | Numbers],
    talk: Numbers | None = None,
) -> list[int]:
    """The cell of each frame. `start` is the cost of beginning in each cell, and `pull` adds to the cost of each
    entry (or, with no entries, each cell), given the frame and the best cell so far. `talk` is each frame's price
    in the last cell."""
    total, entries = start, lattice.entries
    settled: list[int] = []
    history: list[tuple[NDArray[np.int8], int]] = []
    silent = 0
    for at, frame in enumerate(frames.tolist()):
        silent = silent + 1 if frame == _UNVOICED else 0
        best = int(total.argmin())
        total = total - total[best]
        moved = total + (_WAIT if frame == _UNVOICED else lattice.holds)
        moves = np.zeros(len(total), np.int8)
        moves[1:] = total[:-1] <= moved[1:]
        np.minimum(moved[1:], total[:-1], out=moved[1:])
        skipped = total[:-2] + _WARP
        np.putmask(moves[2:], skipped < moved[2:], 2)
        np.minimum(moved[2:], skipped, out=moved[2:])
        if len(entries):
            jumps = lattice.entry_costs * (_RESTART if silent > _PAUSE else 1) + pull(at, best)
            better = jumps < moved[entries]
            moved[entries[better]], moves[entries[better]] = jumps[better], -1
        else:
            moved += pull(at, best)
        prices = _PRICES[frame].take(lattice.kinds)
        if lattice.ornaments is not None:
            np.minimum(prices, _ORNAMENTED[frame].take(lattice.ornaments), out=prices)
        if talk is not None:
            prices[-1] = talk[at]
        total = moved + prices
        history.append((moves, best))
        if len(history) == _REMEMBERED:
            settled += _traced(history, int(total.argmin()))[: _REMEMBERED // 2]
            del history[: _REMEMBERED // 2]
    return settled + _traced(history, int(total.argmin()))


class Gains:
    """The share of its usual cost that a frame saves in a cell. Silence saves nothing."""

    def __init__(self, lattice: Lattice) -> None:
        pairs = np.column_stack([lattice.kinds, lattice.kinds if lattice.ornaments is None else lattice.ornaments])
        different, pair_of = np.unique(pairs, axis=0, return_inverse=True)
        self._pair_of = pair_of.ravel()  # NumPy 2.0.0 gives a column
        counts = np.bincount(self._pair_of[lattice.owners >= 0], minlength=len(different))
        own = np.minimum(_PRICES[:, different[:, 0]], _ORNAMENTED[:, different[:, 1]])
        usual = np.maximum(own @ (counts / counts.sum()), _LEAST_USUAL)
        self._table: Costs = (1 - own / usual[:, None]).astype(np.float32)
        self._table[_UNVOICED] = 0

    def of(self, frames: Indices, cells: Indices) -> Costs:
        return self._table[frames, self._pair_of[cells]]


def steadied(path: Indices, runs: Indices, frames: Indices) -> Indices:
    """The path without its hurrying and dragging from note to note. Its jumps and silent waits are kept."""
    steady = path.copy()
    moving = np.flatnonzero((frames != _UNVOICED) | (np.diff(path, prepend=-1) != 0))
    for run in np.split(moving, np.flatnonzero(np.diff(runs[moving])) + 1):
        if len(run) > 1:
            padded = np.pad(path[run], _STEADY // 2, "reflect", reflect_type="odd")
            means = np.convolve(padded, np.full(_STEADY, 1 / _STEADY), "valid")
            steady[run] = np.clip(means.round(), path[run[0]], path[run[-1]])
    return steady


def _traced(history: list[tuple[NDArray[np.int8], int]], cell: int) -> list[int]:
    path = []
    for moves, best in reversed(history):
        path.append(cell)
        cell = best if moves[cell] < 0 else cell - int(moves[cell])
    return path[::-1]
