"""What a frame of singing costs in a cell of the template. 1 is a wholly wrong note.

Both are pitch classes, so the octave never matters.
"""

import numpy as np
from numpy.typing import NDArray

from aavartham.listening.pitch import UNVOICED, fold_to_octave

Costs = NDArray[np.float32]

REST, ANYTHING = 120, 121
"""The two kinds of cell that are not a pitch class."""


def _frame_costs() -> Costs:
    """Of shape (frame's pitch class or UNVOICED, cell's pitch class, REST or ANYTHING). Every wrong note costs much the same."""
    prices = np.zeros((121, 122), np.float32)
    apart = np.abs(fold_to_octave(10.0 * np.subtract.outer(np.arange(120), np.arange(120))))
    prices[:120, :120] = np.interp(apart, (20, 100, 300), (0, 0.7, 1))
    prices[:120, REST], prices[:120, ANYTHING] = 0.8, 0.3
    prices[UNVOICED, :120] = 0.15
    return prices


FRAME_COSTS = _frame_costs()
GAMAKA_COSTS = FRAME_COSTS + np.float32(0.1)
"""For a frame that is where a gamaka would be, which does nearly as well as the swara itself."""
