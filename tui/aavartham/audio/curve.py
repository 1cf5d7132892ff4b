"""A value that moves in straight lines between points in time."""

from bisect import bisect_right

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float32]


class Curve:
    def __init__(self) -> None:
        self.times: list[float] = []
        self.values: list[float] = []

    def add(self, time: float, value: float) -> None:
        """A point earlier than the last takes the place of those after it."""
        while self.times and self.times[-1] >= time:
            self.times.pop()
            self.values.pop()
        self.times.append(time)
        self.values.append(value)

    def at(self, times: NDArray[np.float64]) -> NDArray[np.float64]:
        """The values at rising times. What lies before them is forgotten."""
        if not self.times:
            return np.zeros_like(times)
        past = max(bisect_right(self.times, times[0]) - 1, 0)
        del self.times[:past], self.values[:past]
        values: NDArray[np.float64] = np.interp(times, self.times, self.values)
        return values
