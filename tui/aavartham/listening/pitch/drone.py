"""Takes out of a pitch track the seconds in which only a tanpura sounds, however loud it is.

Its strings blur each other, and the tracker finds in it only Sa, Pa, brief scraps and the sweep of its upper partials.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from aavartham.listening.pitch.pitch_track import UNVOICED, Numbers, PitchTrack, fold_to_octave, pitch_classes

_BLURRED = 0.92  # the mean clarity that a tanpura does not pass for long
_REACH = 7  # tens of cents from Sa or Pa
# For so many frames, even a quick voice moves less than so many cents from each to the next. A scrap does not.
_RUN, _STEP = 10, 120
_GAMAKA = 40  # cents that a voice on Sa or Pa may move in that time, and a string does not
_PARTIALS, _PARTIALS_HZ = 3.5, 480  # its partials sweep above both: times its own pitch, and hertz
_FRAMES, _LEAST_MELODY = 400, 0.05  # in so many frames, any singing has this share held on other swaras


def without_drone(heard: PitchTrack) -> PitchTrack:
    if len(heard.hz) <= _FRAMES or not heard.voiced.any():
        return heard
    cents, clarity = heard.cents(440), _mean_around(heard.clarity, _FRAMES // 4)
    counts = np.bincount(pitch_classes(cents), minlength=UNVOICED)[:UNVOICED]
    near = sum(np.roll(counts, shift) for shift in range(-2, 3))
    sa = 10.0 * np.argmax(near + np.roll(near, -70))
    is_fixed = (np.abs(fold_to_octave(cents[:, None] - sa - np.array([0, 700]))) <= 10 * _REACH).any(axis=1)
    if not is_fixed.any():
        return heard
    is_low = heard.hz < max(_PARTIALS * float(np.median(heard.hz[is_fixed])), _PARTIALS_HZ)
    runs = sliding_window_view(np.pad(cents, (0, _RUN - 1), constant_values=np.nan), _RUN)
    is_smooth = (np.abs(np.diff(runs, axis=1)) < _STEP).all(axis=1) & is_low
    melody = _mean_around(is_smooth & (~is_fixed | (np.ptp(runs, axis=1) > _GAMAKA)), _FRAMES)
    is_drone = (melody < _LEAST_MELODY) & (_mean_around(heard.clarity, _FRAMES) < _BLURRED)
    # Each frame speaks for the window around it, so the removal reaches up to where the voice comes in.
    return heard.without((_mean_around(is_drone, _FRAMES * 3 // 4) > 0) & (clarity < _BLURRED))


def _mean_around(values: Numbers | NDArray[np.bool_], frames: int) -> Numbers:
    sums = np.cumsum(np.pad(values.astype(float), (frames // 2 + 1, frames - frames // 2 - 1), "reflect"))
    return np.asarray((sums[frames:] - sums[:-frames]) / frames)
