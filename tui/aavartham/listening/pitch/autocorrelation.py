"""Pitch candidates for each frame, by Boersma's method.

A frame's autocorrelation is divided by the window's own, and its peaks are the candidates. Weak partials are dropped first,
so that a tanpura behind the voice does not pull it to a subharmonic that the two share.

P. Boersma, "Accurate short-term analysis of the fundamental frequency and the harmonics-to-noise ratio of a sampled sound", 1993.
"""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aavartham.audio.curve import Samples
from aavartham.listening.pitch.pitch_track import HOP, WINDOW, Numbers

LOWEST_HZ, HIGHEST_HZ = 75, 1600  # a man's lower octave, and a flute's upper
_TOP_HZ = 4000  # partials above it add noise and no pitch
_LAGS = 1024  # points of the autocorrelation, which gives about 40 microseconds between lags
_CANDIDATES = 5  # for each frame
_BATCH = 128  # frames at a time, which stay in the processor's cache
_WEAK = 0.02  # of the strongest partial's power is taken off every partial
_OCTAVE_COST = 0.03  # of strength, for each octave lower, since a periodic sound peaks at every multiple of its period
# A lag is doubted if the autocorrelation at this part of it is above this height.
_SUBHARMONICS = ((2, 0.85), (3, 0.7), (5, 0.7))


def frames_in(blocks: Iterable[Samples], rate: int) -> Iterator[Samples]:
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


def pitch_candidates(frames: Samples, rate: int) -> tuple[Numbers, Numbers, Numbers, Numbers]:
    """Hertz and strength, of shape (frames, candidates), then level and clarity, of shape (frames,)."""
    window, size, weights, own = _analysis_window(rate)
    spectrum = np.fft.rfft((frames - frames.mean(axis=1, keepdims=True)) * window, size)[:, : len(weights)]
    power = (spectrum.real**2 + spectrum.imag**2) * weights
    level = np.sqrt(2 * power.sum(axis=1) / (size * (window**2).sum()))
    per_second = _LAGS * rate / size
    first, last = int(per_second / HIGHEST_HZ), int(per_second / LOWEST_HZ) + 1

    def periodicity(power: Numbers) -> Samples:
        raw = np.fft.irfft(power, _LAGS)[:, : last + 2]
        return np.asarray(raw / (raw[:, :1] + 1e-20) / own[: last + 2], np.float32)

    whole = periodicity(power)
    strong = periodicity(np.maximum(power - _WEAK * power.max(axis=1, keepdims=True), 0))
    left, middle, right = (strong[:, first + shift : last + shift] for shift in (-1, 0, 1))
    is_peak = (middle > left) & (middle >= right)
    shift = np.where(is_peak, (left - right) / np.minimum(2 * (left - 2 * middle + right), -1e-9), 0)
    hz = per_second / (np.arange(first, last) + shift)
    height = np.minimum(middle - (left - right) * shift / 4, 1)
    # Dropping weak partials makes noise look periodic too, so how far to believe a frame goes by the whole sound.
    clarity = np.where(is_peak, whole[:, first:last], 0).max(axis=1)
    doubt = np.maximum(np.where(is_peak, height, 0).max(axis=1) - clarity, 0)[:, None]
    strength = np.where(is_peak, height - doubt + _OCTAVE_COST * np.log2(hz / 300), -9)
    # A voice and a drone in tune share a lower period. If a half or a third of a lag does nearly as well, it is that.
    lags = np.arange(first, last)
    for part, limit in _SUBHARMONICS:
        shorter = strong[:, np.round(lags / part).astype(int)] * (lags > part * first)
        strength -= 0.6 * np.maximum(shorter - limit, 0)
    best = np.argpartition(-strength, _CANDIDATES, axis=1)[:, :_CANDIDATES]
    return np.take_along_axis(hz, best, 1), np.take_along_axis(strength, best, 1), level, clarity


@cache
def _analysis_window(rate: int) -> tuple[Samples, int, Samples, Samples]:
    """The window, the transform's size, the weight of each bin, and the window's own autocorrelation."""
    window = np.hanning(round(WINDOW * rate)).astype(np.float32)
    size = 256 * min(n for n in (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128) if 256 * n >= 1.4 * len(window))
    hz = np.fft.rfftfreq(size, 1 / rate)
    weights = np.interp(hz, (40, LOWEST_HZ, 0.6 * _TOP_HZ, _TOP_HZ), (0, 1, 1, 0))[hz < _TOP_HZ].astype(np.float32)
    own = np.fft.irfft(np.abs(np.fft.rfft(window, size)[: len(weights)]) ** 2, _LAGS)
    return window, size, weights, (own / own[0]).astype(np.float32)
