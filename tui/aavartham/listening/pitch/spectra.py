"""Power spectra of a stream of sound, and what is left of them once a drone is taken away.

The drone is the median spectrum of some seconds, since a voice moves and a tanpura does not. It is removed by spectral
subtraction: S. Boll, "Suppression of acoustic noise in speech using spectral subtraction", 1979.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aavartham.audio.curve import Samples
from aavartham.listening.pitch.pitch_track import HOP, WINDOW

LOWEST_HZ = 75  # a man's lower octave
_TOP_HZ = 4000  # partials above it add noise and no pitch
_BATCH = 128  # frames at a time, which stay in the processor's cache
_DRONE_FRAMES, _FEWEST_FRAMES = 1500, 800  # the median is of so many. In fewer, it may be the singer's own held note
_OVER = 2.5  # times the drone is subtracted, since its partials swell and fade
_LEFT = 0.003  # of each partial's power stays, so that a note held in tune with the drone is not lost
_LOUD_PARTIAL = 0.01  # of the drone's strongest. What is left under a louder one counts for less


class Analysis(NamedTuple):
    window: Samples
    size: int
    """Of the transform."""
    hz: Samples
    weights: Samples
    """Both of shape (bins,)."""


class Spectra(NamedTuple):
    """Both of shape (frames, bins)."""

    power: Samples
    without_drone: Samples


@cache
def analysis_at(rate: int) -> Analysis:
    window = np.hanning(round(WINDOW * rate)).astype(np.float32)
    size = 256 * min(n for n in (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128) if 256 * n >= 1.4 * len(window))
    hz = np.fft.rfftfreq(size, 1 / rate).astype(np.float32)
    hz = hz[hz < _TOP_HZ]
    weights = np.interp(hz, (40, LOWEST_HZ, 0.6 * _TOP_HZ, _TOP_HZ), (0, 1, 1, 0)).astype(np.float32)
    return Analysis(window, size, hz, weights)


def spectra_in(blocks: Iterable[Samples], rate: int) -> Iterator[Spectra]:
    earlier: list[Samples] = []
    waiting: list[Samples] = []
    for frames in _frames_in(blocks, rate):
        waiting.append(_power(frames, analysis_at(rate)))
        if sum(map(len, waiting)) >= _DRONE_FRAMES:
            yield from _without_drone(waiting, waiting)
            earlier, waiting = waiting, []
    if waiting:
        yield from _without_drone(waiting, earlier + waiting)


def _without_drone(batches: list[Samples], around: list[Samples]) -> Iterator[Spectra]:
    sample = np.concatenate(around)[-_DRONE_FRAMES:]
    if len(sample) < _FEWEST_FRAMES:
        yield from (Spectra(power, power) for power in batches)
        return
    drone = np.median(sample[::3], axis=0)
    trust = (_LOUD_PARTIAL / (drone / (drone.max() + 1e-20) + _LOUD_PARTIAL)) ** 0.5
    for power in batches:
        yield Spectra(power, np.maximum(power - _OVER * drone, _LEFT * power) * trust)


def _power(frames: Samples, analysis: Analysis) -> Samples:
    spectrum = np.fft.rfft((frames - frames.mean(axis=1, keepdims=True)) * analysis.window, analysis.size)
    spectrum = spectrum[:, : len(analysis.hz)]
    return np.asarray((spectrum.real**2 + spectrum.imag**2) * analysis.weights, np.float32)


def _frames_in(blocks: Iterable[Samples], rate: int) -> Iterator[Samples]:
    """Batches of shape (frames, samples)."""
    size, kept, dropped, done = round(WINDOW * rate), np.zeros(0, np.float32), 0, 0
    for block in blocks:
        kept = np.concatenate([kept, block])
        # A hop need not be a whole number of samples, so each frame's place is worked out afresh.
        starts = np.round(np.arange(done, (dropped + len(kept)) / (HOP * rate)) * HOP * rate).astype(int) - dropped
        starts = starts[starts + size <= len(kept)]
        for at in range(0, len(starts), _BATCH):
            yield sliding_window_view(kept, size)[starts[at : at + _BATCH]]
        if len(starts):
            kept, dropped, done = kept[starts[-1] :], dropped + starts[-1], done + len(starts)
