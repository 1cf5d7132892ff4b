"""The sound card, and the clock that it keeps.

A thread renders ahead into a ring, from which a process of its own feeds the device. A change of plan is spliced into the
ring just ahead of the device.
"""

import sys
import threading
import time
from collections.abc import Callable
from itertools import count

import numpy as np

from aavartham.audio.curve import Samples
from aavartham.audio.devices import process
from aavartham.audio.devices.driver.ring import CALLED, FRAMES, IS_WANTED, ORIGIN, READ, UNDERFLOWS, WRITTEN
from aavartham.audio.mixer import Mixer
from aavartham.model.errors import AavarthamError, explained

_AHEAD = 2.0  # seconds kept rendered, to ride out a busy machine
_BLOCK = 16384
_FIRST_BLOCK = 4096
_AT_ONCE = 2 * _BLOCK  # frames rendered after a splice, before the interface goes on to draw
_FADE = 512
_MARGIN = 0.003  # seconds between the device's read position and a splice
_STALL = 1.5


class Speaker:
    def __init__(self, device: str = "", offset: float = 0.0) -> None:
        """`offset` is seconds of delay that the device does not report, as with Bluetooth."""
        self.offset = offset
        ring, name = process.shared_ring()
        self._figures, self._ring = ring.figures, np.frombuffer(ring.samples, np.float32)
        self._figures[ORIGIN] = self._figures[CALLED] = time.perf_counter()
        try:
            self._process = process.Process("output", device, name)
        finally:
            process.forget(name)
        self.rate: int = self._process.answer["rate"]
        self.latency: float = self._process.answer["latency"]
        self._opened = time.perf_counter()
        self._mixer: Mixer | None = None
        self._lock = threading.Lock()
        self._wanted = threading.Event()
        self._closed = False
        self.failure: AavarthamError | None = None
        """What stopped the rendering thread."""
        # After each NumPy call, the rendering thread waits this long for the GIL whenever the interface is busy.
        sys.setswitchinterval(0.001)
        threading.Thread(target=self._render_ahead, name="render", daemon=True).start()

    def now(self) -> float:
        """The second of the stream that is being heard."""
        return time.perf_counter() - self._figures[ORIGIN] - self.offset if self._read else -self.latency - self.offset

    @property
    def has_died(self) -> bool:
        """Its process has, which is no fault of the device's."""
        return self._process.has_died

    @property
    def is_lost(self) -> bool:
        return process.has_stalled(lambda: max(self._figures[CALLED], self._opened), _STALL)

    @property
    def underflows(self) -> int:
        return int(self._figures[UNDERFLOWS])

    @property
    def _read(self) -> int:
        return int(self._figures[READ])

    @property
    def _written(self) -> int:
        return int(self._figures[WRITTEN])

    def splice(self, make: Callable[[float, float], Mixer | None]) -> None:
        """Fade to what `make` gives, as soon as can be. It is told the seconds at which the fade starts and ends."""
        with self._lock:
            margin = _MARGIN
            for attempt in count():
                frame = self._read + int(margin * self.rate)
                mixer = make(frame / self.rate, (frame + _FADE) / self.rate)
                block = mixer.render(frame, _FIRST_BLOCK) if mixer else np.zeros(_FADE, np.float32)
                frames = np.arange(frame, frame + _FADE)
                old = self._ring.take(frames, mode="wrap") * (frames < self._written)
                block[:_FADE] += (old - block[:_FADE]) * (0.5 + 0.5 * np.cos(np.linspace(0, np.pi, _FADE)))
                if self._read <= frame or margin > 1:
                    break
                # The device passed it while it was being rendered. Once is chance, and leaves a whole block's time.
                if attempt:
                    margin += (self._read - frame) / self.rate + margin
            if self._written < frame:
                gap = max(self._written, frame - FRAMES // 2)
                self._write(gap, np.zeros(frame - gap, np.float32))
            # What was there goes on until it is overwritten, since a moment of the old sound is better than a gap.
            end = self._written if mixer else 0
            self._write(frame, block, end)
            frame += len(block)
            if mixer:
                self._write(frame, mixer.render(frame, _AT_ONCE), end)
                frame += _AT_ONCE
            self._figures[WRITTEN] = frame
            self._use(mixer)
        self._wanted.set()

    def sent_since(self, frame: int) -> tuple[Samples, int]:
        """What the device has taken from a frame on, as far back as the ring still holds, and where that ends."""
        end = self._read
        frames = np.arange(max(frame, end - FRAMES // 4), end)
        return self._ring.take(frames, mode="wrap") * (frames < self._written), end

    def close(self) -> None:
        self._closed = True
        self._wanted.set()
        self._process.close()

    def _use(self, mixer: Mixer | None) -> None:
        self._mixer, self._figures[IS_WANTED] = mixer, mixer is not None

    def _write(self, frame: int, block: Samples, least_end: int = 0) -> None:
        at = frame % FRAMES
        head = min(len(block), FRAMES - at)
        self._ring[at : at + head] = block[:head]
        self._ring[: len(block) - head] = block[head:]
        self._figures[WRITTEN] = max(frame + len(block), least_end)

    def top_up(self) -> bool:
        """Render one more block if the ring is running low, and say whether it was."""
        with self._lock:
            if self._mixer and self._mixer.is_over(self._written):
                self._use(None)
            if self._mixer is None or self._written - self._read >= min(_AHEAD * self.rate, FRAMES / 2):
                return False
            self._write(self._written, self._mixer.render(self._written, _BLOCK))
            return True

    def _render_ahead(self) -> None:
        try:
            while not self._closed:
                if self._wanted.wait(0.002 if self.top_up() else 0.1 if self._mixer else None):
                    self._wanted.clear()
        except Exception as error:  # or the cursor would go on over silence, with no word of why
            self.failure = explained(error)
