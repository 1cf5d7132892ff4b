"""Pitch candidates for each frame: the peaks of its generalised autocorrelation.

That is the transform of the magnitude spectrum and not of the power, so one loud partial cannot outweigh the rest. As in
Praat, it is divided by the window's own.

P. Boersma, "Accurate short-term analysis of the fundamental frequency and the harmonics-to-noise ratio of a sampled sound", 1993.
T. Tolonen and M. Karjalainen, "A computationally efficient multipitch analysis model", 2000.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from aavartham.audio.curve import Samples
from aavartham.listening.pitch.pitch_track import Indices, Numbers
from aavartham.listening.pitch.spectra import LOWEST_HZ, Spectra, analysis_at

HIGHEST_HZ = 1600  # a flute's upper octave
_LAGS = 1024  # points of the autocorrelation, which gives about 60 microseconds between lags
_CANDIDATES = 5  # for each frame
_WEAK = 0.045  # of the strongest partial's magnitude is taken off every partial, which removes noise and sidelobes
_BASS_HZ = 250  # partials under it count for less, since a mridangam's left head is there
_CLEAN = 0.85  # the height of a peak of the plain autocorrelation, from which it gives the exact period
_NEARBY = np.linspace(0.96, 1.12, 9)  # where that peak is looked for, as multiples of the candidate's lag
_NOISY = 0.45  # strength is lost for any clarity under this, since dropping weak partials makes noise look periodic
_OCTAVE_COST = 0.03  # of strength, for each octave lower, since a periodic sound peaks at every multiple of its period
# A voice and a drone in tune share a lower period. A lag is doubted if at this part of it the peak is above this height.
_SUBHARMONICS = ((2, 0.85), (3, 0.7), (5, 0.7))


class Candidates(NamedTuple):
    hz: Numbers
    strength: Numbers
    """Both of shape (frames, candidates). A perfectly periodic sound has a strength near 1."""
    level: Numbers
    clarity: Numbers
    """Both of shape (frames,), and of the whole sound, drone and all."""


def pitch_candidates(spectra: Spectra, rate: int) -> Candidates:
    window, size, bins, _ = analysis_at(rate)
    per_second = _LAGS * rate / size
    first, last = int(per_second / HIGHEST_HZ), int(per_second / LOWEST_HZ) + 1
    own = _window_autocorrelation(rate)
    magnitudes = np.sqrt(spectra.without_drone) * np.minimum(bins / _BASS_HZ, 1)
    magnitudes = np.maximum(magnitudes - _WEAK * magnitudes.max(axis=1, keepdims=True), 0)
    whole, strong = (_autocorrelation(each)[:, : 2 * last] / own[: 2 * last] for each in (spectra.power, magnitudes))
    lags = np.arange(first, last)
    left, middle, right = (strong[:, first + shift : last + shift] for shift in (-1, 0, 1))
    is_peak = (middle > left) & (middle >= right)
    strength = np.where(is_peak, np.minimum(middle, 1) + _OCTAVE_COST * np.log2(per_second / lags / 300), -9)
    for part, limit in _SUBHARMONICS:
        shorter = strong[:, np.round(lags / part).astype(int)] * (lags > part * first)
        strength -= 0.6 * np.maximum(shorter - limit, 0)
    best = np.argpartition(-strength, _CANDIDATES, axis=1)[:, :_CANDIDATES]
    # Peaks of the plain autocorrelation are the more exact, where the sound is clean enough for it to have them.
    nearby = np.round(lags[best][:, :, None] * _NEARBY).astype(int)
    heights = np.take_along_axis(whole[:, None], nearby, 2)
    exact, height = _vertex(whole, np.take_along_axis(nearby, heights.argmax(axis=2)[:, :, None], 2)[:, :, 0])
    periods = np.where(height > _CLEAN, exact, _vertex(strong, lags[best])[0])
    clarity = np.minimum(height.max(axis=1), 1)
    strength = np.take_along_axis(strength, best, 1) - np.maximum(_NOISY - clarity, 0)[:, None]
    level = np.sqrt(2 * spectra.power.sum(axis=1) / (size * (window**2).sum()))
    return Candidates(per_second / periods, strength, level, clarity)


def _vertex(curves: Samples, lags: Indices) -> tuple[Numbers, Numbers]:
    """The place and the height of the top of a parabola through each lag and its two neighbours."""
    left, middle, right = (np.take_along_axis(curves, lags + shift, 1) for shift in (-1, 0, 1))
    shift = np.clip((left - right) / np.minimum(2 * (left - 2 * middle + right), -1e-9), -4, 4)
    return lags + shift, middle - (left - right) * shift / 4


def _autocorrelation(spectra: Samples) -> Samples:
    raw = np.fft.irfft(spectra, _LAGS)
    return np.asarray(raw / (raw[:, :1] + 1e-20), np.float32)


@cache
def _window_autocorrelation(rate: int) -> Samples:
    window, size, bins, _ = analysis_at(rate)
    power = np.abs(np.fft.rfft(window, size))[None, : len(bins)] ** 2
    return np.asarray(np.maximum(_autocorrelation(power)[0], 1e-3), np.float32)
