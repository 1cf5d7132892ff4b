"""The last minutes of a stream of sound."""

from collections import deque
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from aavartham.audio.curve import Samples


@dataclass(frozen=True, slots=True)
class Clip:
    samples: Samples
    rate: int
    start: float


class SoundBuffer:
    def __init__(self, rate: int, end: int = 0) -> None:
        self.rate, self.end = rate, end
        self.origin = 0.0
        """The player's clock at frame 0."""
        self._blocks: deque[tuple[int, Samples]] = deque()

    @property
    def now(self) -> float:
        return self.origin + self.end / self.rate

    def add(self, samples: Samples, end: int | None = None) -> None:
        self.end = self.end + len(samples) if end is None else end
        self._blocks.append((self.end, samples))

    def forget(self, before: float) -> None:
        while self._blocks and self.origin + self._blocks[0][0] / self.rate < before:
            self._blocks.popleft()

    def clip(self, start: float, seconds: float) -> Clip:
        """Silent wherever there is nothing in the buffer."""
        first = round((start - self.origin) * self.rate)
        samples = np.zeros(round(seconds * self.rate), np.float32)
        for end, block in takewhile(lambda each: each[0] > first, reversed(self._blocks)):
            at = end - len(block) - first
            part = block[max(-at, 0) : max(len(samples) - at, 0)]
            samples[max(at, 0) : max(at, 0) + len(part)] = part
        return Clip(samples, self.rate, start)
