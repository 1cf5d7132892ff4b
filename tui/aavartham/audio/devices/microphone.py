"""The microphone. What it hears stays in memory, and only until it has been marked."""

import time
from collections import deque

import numpy as np

from aavartham.audio.curve import Samples
from aavartham.audio.devices import process

_STALL = 3.0


class Microphone:
    def __init__(self, device: str = "") -> None:
        self._blocks: deque[tuple[bytes, float]] = deque(maxlen=4096)
        self._process = process.Process("input", device)
        self.rate: int = self._process.answer["rate"]
        self._called = self._newest = time.perf_counter()
        self._process.listen(self._take)

    @property
    def is_lost(self) -> bool:
        return self._process.has_died or process.has_stalled(lambda: self._called, _STALL)

    def drain(self) -> tuple[Samples, float]:
        """What has come in since the last call, and how many seconds ago the last of it was sung."""
        blocks = [self._blocks.popleft() for _ in range(len(self._blocks))]
        self._newest = blocks[-1][1] if blocks else self._newest
        return np.frombuffer(b"".join(data for data, _ in blocks), np.float32), time.perf_counter() - self._newest

    def close(self) -> None:
        self._process.close()

    def _take(self, sung_at: float, data: bytes) -> None:
        self._called = time.perf_counter()
        self._blocks.append((data, sung_at))
