"""Fit: the share of its usual cost that a frame saves in the cell it was given.

It is 1 on the written pitch, and 0 for a cell of the song picked by chance. Evidence is the fit beyond CHANCE, summed over notes.
"""

import numpy as np

from aavartham.listening.following.costs import FRAME_COSTS, GAMAKA_COSTS, Costs
from aavartham.listening.following.template import Template
from aavartham.listening.pitch import UNVOICED, Indices

CHANCE = 0.2  # the fit that any singing finds somewhere in a song
_LEAST_USUAL = 0.45  # cost, so that a pitch which most of the song dwells on proves little
_STEADY = 12  # usual notes over which a path is smoothed


class FitTable:
    """The fit of any frame in any cell of a template. Silence has none."""

    def __init__(self, template: Template) -> None:
        pairs = np.column_stack(
            [template.pitches, template.pitches if template.ornaments is None else template.ornaments]
        )
        different, pair_of = np.unique(pairs, axis=0, return_inverse=True)
        self._pair_of = pair_of.ravel()  # NumPy 2.0.0 gives a column
        counts = np.bincount(self._pair_of[template.owners >= 0], minlength=len(different))
        own = np.minimum(FRAME_COSTS[:, different[:, 0]], GAMAKA_COSTS[:, different[:, 1]])
        usual = np.maximum(own @ (counts / counts.sum()), _LEAST_USUAL)
        self._table: Costs = (1 - own / usual[:, None]).astype(np.float32)
        self._table[UNVOICED] = 0

    def of(self, frames: Indices, cells: Indices) -> Costs:
        return self._table[frames, self._pair_of[cells]]


def smoothed_path(path: Indices, runs: Indices, frames: Indices, cells_a_note: int) -> Indices:
    """The path without its hurrying and dragging from note to note. Its jumps and silent waits are kept."""
    steady, window = path.copy(), _STEADY * cells_a_note + 1
    moving = np.flatnonzero((frames != UNVOICED) | (np.diff(path, prepend=-1) != 0))
    for run in np.split(moving, np.flatnonzero(np.diff(runs[moving])) + 1):
        if len(run) > 1:
            padded = np.pad(path[run], window // 2, "reflect", reflect_type="odd")
            means = np.convolve(padded, np.full(window, 1 / window), "valid")
            steady[run] = np.clip(means.round(), path[run[0]], path[run[-1]])
    return steady
