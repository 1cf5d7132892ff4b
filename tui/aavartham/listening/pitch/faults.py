"""Tells when there is no singing in a pitch track, and what there is instead."""

from enum import Enum

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aavartham.listening.pitch.drone import without_drone
from aavartham.listening.pitch.pitch_track import HOP, SILENCE, Numbers, PitchTrack
from aavartham.listening.pitch.voice_activity import CLEAR

_STEADY_FRAMES, _STEADY_CENTS = 6, 25  # a voice moves less than this from frame to frame, for this long. Noise does not
_LEAST_SECONDS = 0.15  # of such steadiness, for there to be a voice at all
_NOT_DRONE = 0.25  # of what has a pitch must be something else
_DRONE_WIDTH = 16  # tens of cents. A tanpura's strings blend into pitches a little below Sa and Pa


class Fault(Enum):
    SILENCE = "only silence was heard"
    NOISE = "only noise was heard, and no singing"
    DRONE = "only a drone or one steady pitch was heard"
    SPEAKER = "the microphone hears the speaker, and cannot tell it from a singer"


def fault_in(heard: PitchTrack, notated: Numbers) -> Fault | None:
    """`notated` is the cents that should have been sung, at even steps of time."""
    if len(heard.hz) <= _STEADY_FRAMES or np.percentile(heard.level, 99) < 2 * SILENCE:
        return Fault.SILENCE
    cents = heard.cents(440)
    holds = sliding_window_view(np.abs(np.diff(cents)) < _STEADY_CENTS, _STEADY_FRAMES).all(axis=1)
    if holds.sum() * HOP < max(_LEAST_SECONDS, 0.1 * heard.voiced.sum() * HOP):
        return Fault.NOISE
    if without_drone(heard).voiced.sum() < _NOT_DRONE * heard.voiced.sum() and _on_two_pitches(notated, None) < 0.75:
        return Fault.DRONE
    cents, clarity = cents[heard.voiced], heard.clarity[heard.voiced]
    fixed, is_blurred = _on_two_pitches(cents, clarity**6), np.median(clarity) < CLEAR
    # A singer is clearest where they agree with the drone behind them, but a drone alone never leaves its pitches.
    never_leaves = _on_two_pitches(cents, None) > 0.82
    if never_leaves and ((is_blurred and fixed > 0.75) or (fixed > 0.85 and _on_two_pitches(notated, None) < 0.75)):
        return Fault.DRONE
    return Fault.NOISE if np.percentile(clarity, 75) < 0.7 else None


def _on_two_pitches(cents: Numbers, weights: Numbers | None) -> float:
    """The largest share that lies on two pitches a fifth apart, in any octaves."""
    counts = np.bincount((cents // 10 % 120).astype(int), weights, 120)
    near = sum(np.roll(counts, shift) for shift in range(_DRONE_WIDTH))
    return float(np.max(near + np.roll(near, 70)) / max(counts.sum(), 1e-9))
