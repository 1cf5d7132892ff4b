"""Changes a stream's speed and its pitch apart from each other, with FFmpeg's resampler and its `atempo`."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, repeat

import numpy as np

from aavartham.audio.curve import Samples
from aavartham.model.errors import needing

with needing("av", "Playing a recording"):
    import av
    import av.filter

_SLOWEST = 0.5  # for one `atempo`
_SILENCE = np.zeros(4096, np.float32)


class Stretched:
    def __init__(self, blocks: Iterator[Samples], rate: int, to_rate: int, speed: float, pitch: float) -> None:
        """`speed` and `pitch` are ratios. After the last block it gives silence."""
        # Taking the samples to be at another rate moves pitch and speed together. The tempo then undoes the speed.
        self._blocks, self._rate = chain(blocks, repeat(_SILENCE)), round(rate * pitch)
        self._graph, tempo = av.filter.Graph(), speed * rate / self._rate
        source = self._graph.add_abuffer(
            sample_rate=self._rate, format="flt", layout="mono", time_base=Fraction(1, self._rate)
        )
        filters = [source, self._graph.add("aresample", str(to_rate))]
        while abs(tempo - 1) > 1e-6:
            step = max(tempo, _SLOWEST)
            filters.append(self._graph.add("atempo", f"{step:.8f}"))
            tempo /= step
        self._graph.link_nodes(*filters, self._graph.add("abuffersink")).configure()
        self._ready = np.zeros(0, np.float32)

    def read(self, count: int) -> Samples:
        parts, length = [self._ready], len(self._ready)
        while length < count:
            try:
                frame = self._graph.pull()
            except av.BlockingIOError:
                self._feed()
                continue
            assert isinstance(frame, av.AudioFrame)
            parts.append(np.asarray(frame.to_ndarray()[0], np.float32))
            length += frame.samples
        samples = np.concatenate(parts)
        self._ready = samples[count:]
        return samples[:count]

    def _feed(self) -> None:
        frame = av.AudioFrame.from_ndarray(next(self._blocks)[None], format="flt", layout="mono")
        frame.sample_rate = self._rate
        self._graph.push(frame)
