"""Opens a device, and is called by it."""

import math
import sys
import time
from collections.abc import Callable
from typing import Any

from .ring import CALLED, FRAMES, IS_WANTED, ORIGIN, READ, UNDERFLOWS, WRITTEN, Ring

_BLOCKS = {"output": 0, "input": 512}  # frames. 0 takes the device's own, where any other size adds delay
_LATENCIES = {"output": 0.05, "input": 0.02}
_LATE = 0.015  # seconds
_SETTLING = 0.2  # seconds
_CROSSING = 2048  # frames. The two streams' times are known only to within some milliseconds
_INSTALL = "sudo apt install libportaudio2" if sys.platform == "linux" else "pip install --force-reinstall sounddevice"


class Output:
    """One stream's place in the ring. A new one runs silently until its timing has settled, then relieves the old."""

    def __init__(self, ring: Ring, relieves: "Output | None" = None) -> None:
        self.ring, self._relieves = ring, relieves
        self.rate, self.latency = 1, 0.0
        self.was_late = -math.inf
        """When it last came near to running dry."""
        self._frame, self._due = 0, math.inf
        self._fade_in, self._fade_out = -math.inf, math.inf

    @property
    def is_done(self) -> bool:
        """It has been relieved, and all that it was given has been heard."""
        return time.perf_counter() > self.ring.figures[ORIGIN] + self._fade_out / self.rate + _SETTLING

    def call(self, out: Any, frames: int, times: Any, status: Any) -> None:
        figures, now = self.ring.figures, time.perf_counter()
        if status.output_underflow or now > self._due + _LATE:
            self.was_late = now
        self._due = now + frames / self.rate
        delay = times.outputBufferDacTime - times.currentTime  # some hosts report no times at all
        heard_at = now + (delay if 0 < delay < 2 else self.latency)
        if self._relieves and self._frame > (self.latency + _SETTLING) * self.rate:
            self._take_over(self._relieves, round((heard_at - figures[ORIGIN]) * self.rate))
        first, self._frame = self._frame, self._frame + frames
        if self._relieves:
            out[:] = bytes(frames * 4)
            return
        figures[READ] = max(figures[READ], self._frame)  # first, so the app never splices into what is being copied
        is_whole = self._copy(first, frames, out)
        self._fade(first, memoryview(out).cast("f"))
        if figures[IS_WANTED] and (status.output_underflow or not is_whole):
            figures[UNDERFLOWS] += 1
        if self._fade_out == math.inf:
            figures[ORIGIN], figures[CALLED] = heard_at - first / self.rate, now

    def _take_over(self, old: "Output", frame: int) -> None:
        """`frame` is the one that the old stream would sound at the moment that this one's next is heard."""
        self._frame, self._relieves = frame, None
        self._fade_in = old._fade_out = max(frame, old._frame)

    def _copy(self, first: int, frames: int, out: Any) -> bool:
        ready, at = max(min(int(self.ring.figures[WRITTEN]) - first, frames), 0) * 4, first % FRAMES * 4
        head = min(ready, FRAMES * 4 - at)
        out[:head] = self.ring.samples[at : at + head]
        out[head:ready] = self.ring.samples[: ready - head]
        out[ready:] = bytes(frames * 4 - ready)
        return ready == frames * 4

    def _fade(self, first: int, samples: "memoryview[float]") -> None:
        if self._fade_in + _CROSSING <= first and first + len(samples) <= self._fade_out:
            return
        for frame in range(first, first + len(samples)):
            level = min(frame - self._fade_in, self._fade_out + _CROSSING - frame) / _CROSSING
            samples[frame - first] *= min(max(level, 0), 1)


class Input:
    def __init__(self, send: Callable[[float, bytes], None]) -> None:
        self._send = send
        self.rate, self.latency = 1, 0.0

    def call(self, data: Any, frames: int, times: Any, _: Any) -> None:
        age = times.currentTime - times.inputBufferAdcTime
        self._send(time.perf_counter() - (age if 0 < age < 2 else self.latency) + frames / self.rate, bytes(data))


def answer(device: str, end: Output | Input | None, latency: float = 0.0) -> tuple[dict[str, Any], Any]:
    """What to tell the app, and the running stream. With no end to serve, it tells the names of the devices."""
    try:
        import sounddevice
    except OSError:
        return {"error": f"PortAudio is missing. Install it: {_INSTALL}"}, None
    except Exception as error:  # its own error class cannot be named when the import fails
        return {"error": f"PortAudio would not start ({error}). Check the sound server"}, None
    direction, thing = ("output", "sound device") if isinstance(end, Output) else ("input", "microphone")
    try:
        if end is None:
            return {each: list(_indexes(sounddevice, each)) for each in _LATENCIES}, None
        index = _indexes(sounddevice, direction)[device] if device else None
        end.rate = int(sounddevice.query_devices(index, direction)["default_samplerate"])
        kind = sounddevice.RawOutputStream if direction == "output" else sounddevice.RawInputStream
        latency = latency or _LATENCIES[direction]
        stream = kind(end.rate, _BLOCKS[direction], index, 1, "float32", latency, callback=end.call)
        end.latency = float(stream.latency)
        stream.start()
    except (sounddevice.PortAudioError, ValueError, KeyError) as error:
        if device:
            return {"error": f"the {thing} “{device}” cannot be opened. Choose another in Settings"}, None
        if "device -1" in str(error):
            return {"error": f"no {thing} was found. Connect one and try again"}, None
        return {"error": f"the {thing} would not open ({error.args[0]}). Check that it is free and allowed"}, None
    return {"rate": end.rate, "latency": end.latency}, stream


def _indexes(sounddevice: Any, direction: str) -> dict[str, int]:
    """One name can belong to several of PortAudio's host interfaces, and then the first has it."""
    found: dict[str, int] = {}
    for index, each in enumerate(sounddevice.query_devices()):
        if each[f"max_{direction}_channels"]:
            found.setdefault(each["name"], index)
    return found
