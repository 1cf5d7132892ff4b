"""A pitch track, and the two ways in which pitch is taken within one octave."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
Indices = NDArray[np.intp]

HOP = 0.01  # seconds between frames
WINDOW = 0.04  # seconds in a frame: three periods of the lowest voice
SILENCE = 2e-4  # root mean square. A quiet room through a laptop's microphone is louder
UNVOICED = 120
"""The pitch class of a frame with no pitch."""


@dataclass(frozen=True, slots=True)
class PitchTrack:
    """Four arrays of shape (frames,). `times` are seconds, and `level` is a root mean square."""

    times: Numbers
    hz: Numbers
    """NaN where nothing is sung."""
    level: Numbers
    clarity: Numbers
    """How periodic the sound is. A clear voice is near 1."""

    @property
    def voiced(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.hz)

    def cents(self, sa_hz: float) -> Numbers:
        return 1200 * np.log2(self.hz / sa_hz)

    def during(self, start: float, end: float) -> "PitchTrack":
        return self.only(slice(*np.searchsorted(self.times, (start, end))))

    def only(self, frames: slice | NDArray[np.intp]) -> "PitchTrack":
        return PitchTrack(self.times[frames], self.hz[frames], self.level[frames], self.clarity[frames])

    def without(self, frames: NDArray[np.bool_]) -> "PitchTrack":
        return PitchTrack(self.times, np.where(frames, np.nan, self.hz), self.level, self.clarity)

    def without_spans(self, spans: Iterable[tuple[float, float]]) -> "PitchTrack":
        """Silent between each pair of seconds."""
        is_inside = np.zeros(len(self.times), bool)
        for span in spans:
            is_inside[slice(*np.searchsorted(self.times, span))] = True
        return self.without(is_inside)


def fold_to_octave(cents: Numbers) -> Numbers:
    """Into the octave around 0."""
    return (cents + 600) % 1200 - 600


def pitch_classes(cents: Numbers) -> Indices:
    """From 0 to 119, in tens of cents within the octave. NaN becomes UNVOICED."""
    return np.nan_to_num(np.round(cents / 10) % 120, nan=UNVOICED).astype(np.intp)
