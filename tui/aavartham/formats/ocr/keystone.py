"""Makes a page's margins and columns upright. Levelling its lines leaves them leaning, and converging."""

from typing import NamedTuple

import numpy as np

_MOST_LEAN, _STEPS = 0.2, 41  # across over down, at either side of the page
_FEWEST, _MOST = 6, 400  # starts
_GAIN = 1.15  # by which a lean must line them up better than none does


class Keystone(NamedTuple):
    middle: tuple[float, float] = (0.0, 0.0)
    lean: float = 0.0
    spread: float = 0.0
    """How much more it leans for each pixel across."""

    def upright(self, x: float, y: float) -> float:
        return x - (self.lean + self.spread * (x - self.middle[0])) * (y - self.middle[1])

    def leaning(self, x: float, y: float) -> float:
        """The inverse."""
        down = y - self.middle[1]
        return (x + (self.lean - self.spread * self.middle[0]) * down) / (1 - self.spread * down)


def keystone_of(starts: list[tuple[float, float]], cap: float) -> Keystone:
    """That under which the starts of lines and phrases fall most sharply into columns."""
    if len(starts) < _FEWEST:
        return Keystone()
    x, y = np.array(starts[:: len(starts) // _MOST + 1]).T
    middle, half = (
        (float(x.min() + x.max()) / 2, float(y.mean())),
        max(float(np.ptp(x)), float(np.ptp(y)), 20 * cap) / 2,
    )

    def sharpness(keystone: Keystone) -> float:
        moved = x - (keystone.lean + keystone.spread * (x - middle[0])) * (y - middle[1])
        counts = np.convolve(np.bincount(((moved - moved.min()) / (cap / 3)).astype(int)), [1, 2, 1])
        return float(counts @ counts)

    leans = np.linspace(-_MOST_LEAN, _MOST_LEAN, _STEPS).tolist()
    trials = (Keystone(middle, (left + right) / 2, (right - left) / (2 * half)) for left in leans for right in leans)
    best = max(trials, key=lambda each: sharpness(each) * (1 - abs(each.spread) * half / 2))
    return best if sharpness(best) > _GAIN * sharpness(Keystone(middle)) else Keystone()
