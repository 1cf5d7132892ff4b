"""Finds the app's own sound in the microphone, so that it cannot earn marks.

A singer can match the app's pitch but not its waveform. So a sharp peak in the whitened cross-correlation (GCC-PHAT)
of what was played with what was heard proves a leak, and gives its delay.

C. Knapp and G. Carter, "The generalized correlation method for estimation of time delay", 1976.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aavartham.listening.live.sound_buffer import Clip
from aavartham.listening.pitch import HOP, Numbers, PitchTrack, track_pitch

_RATE = 8000  # samples a second, which hold the band
_BAND = (150, 3000)  # hertz that a laptop's speaker gives
_DELAYS = (-0.15, 0.7)  # seconds beyond what the devices report
_PROOF = 9  # times the correlation's usual size. Chance reaches about 4
_MARGIN = 2.5  # times the leak's level, for a frame to be the singer's
_RING = 0.87  # what is left of a room's echo after one frame: 60 dB in half a second
_WINDOW = 1024  # samples, which part the drone's partials


def without_bleed(heard: PitchTrack, microphone: Clip, played: Clip) -> PitchTrack:
    """Without the frames that are not clearly louder than the leak. The clips cover the same time."""
    if not played.samples.any():
        return heard
    mine, theirs = _downsampled(played), _downsampled(microphone)
    if (delay := _gcc_phat_delay(mine, theirs)) is None:
        return heard
    mine = np.roll(mine, delay)
    reference = track_pitch([mine.astype(np.float32)], _RATE, played.start)
    ringing = reference.level * _gain(mine, theirs)
    for shift in range(1, round(0.3 / HOP)):
        ringing[shift:] = np.maximum(ringing[shift:], ringing[shift - 1 : -1] * _RING)
    return heard.without(heard.level < _MARGIN * np.interp(heard.times, reference.times, ringing))


def _downsampled(clip: Clip) -> Numbers:
    """At one low rate, and for a whole number of seconds, which keeps the transforms quick."""
    seconds = len(clip.samples) // clip.rate + 1
    spectrum = np.fft.rfft(clip.samples, seconds * clip.rate)
    return np.asarray(np.fft.irfft(spectrum, seconds * _RATE) * _RATE / clip.rate, float)


def _gcc_phat_delay(mine: Numbers, theirs: Numbers) -> int | None:
    # The ends are faded, or the cut that both share would be a match.
    last = np.flatnonzero(np.abs(mine) > 1e-3 * np.abs(mine).max())[-1]
    fade = np.interp(np.arange(len(mine)), (0, _RATE / 10, last - _RATE / 10, last), (0, 1, 1, 0))
    size = 2 * len(mine)
    cross = np.fft.rfft(theirs * fade, size) * np.fft.rfft(mine * fade, size).conj()
    hz = np.fft.rfftfreq(size, 1 / _RATE)
    match = np.abs(np.fft.irfft(cross / (np.abs(cross) + 1e-20) * (hz > _BAND[0]) * (hz < _BAND[1])))
    delays = np.arange(*(round(each * _RATE) for each in _DELAYS))
    is_proved = match[delays].max() > _PROOF * np.sqrt(2 * np.mean(match**2))
    return int(delays[match[delays].argmax()]) if is_proved else None


def _gain(mine: Numbers, theirs: Numbers) -> float:
    """How loud the leak is, going by the app's own partials. A voice covers only some, so the median ignores it."""
    band = slice(*(hz * _WINDOW // _RATE for hz in _BAND))
    played, heard = (
        np.abs(np.fft.rfft(sliding_window_view(each, _WINDOW)[:: _WINDOW // 2] * np.blackman(_WINDOW)))[:, band]
        for each in (mine, theirs)
    )
    is_partial = (played >= np.roll(played, 1, 1)) & (played >= np.roll(played, -1, 1)) & (played > played.max() / 100)
    return float(np.median(heard[is_partial] / played[is_partial])) if is_partial.any() else 0.0
