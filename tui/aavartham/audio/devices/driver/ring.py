"""What passes between the app and the sound process."""

import mmap
import struct
import sys

FRAMES = 1 << 18
READ, WRITTEN, ORIGIN, CALLED, IS_WANTED, UNDERFLOWS = range(6)
"""The figures at the head of the ring. Only the app writes WRITTEN and IS_WANTED, and only the callback the rest."""
_HEAD = 64
RING_BYTES = _HEAD + 4 * FRAMES
BLOCK_HEAD = struct.Struct("dI")
"""Before each block from the microphone: when its end was sung, and its length in bytes."""


class Ring:
    """Mono float samples in memory that both processes see. Frame n is heard at ORIGIN + n / rate.

    Times are `time.perf_counter`'s, which all processes share. On Windows before Python 3.13, `time.monotonic` ticks
    only every 15.6 ms.
    """

    def __init__(self, memory: mmap.mmap) -> None:
        self.figures = memoryview(memory)[:_HEAD].cast("d")
        self.samples = memoryview(memory)[_HEAD:]


def mapped(name: str) -> mmap.mmap:
    """The ring's memory, by its tag on Windows and by its descriptor elsewhere."""
    if sys.platform == "win32":
        return mmap.mmap(-1, RING_BYTES, name)
    return mmap.mmap(int(name), RING_BYTES)
