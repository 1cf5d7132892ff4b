"""Tells a voice from silence, noise and a drone, before anything is marked."""

from enum import Enum

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aavartham.listening.tracker import HOP, SILENCE, Numbers, Track

_BACKGROUND = 0.4  # of the singer's level
_OVER_THE_FLOOR = 2.2  # a tanpura swells about this much with each pluck
_FLOWING, _AROUND = 80, 150  # frames
_TALK = 0.3
_CLEAR = 0.8
_STEADY_FRAMES, _STEADY_CENTS = 6, 25
_LEAST_SECONDS = 0.15
_DRONE_WIDTH = 16  # tens of cents. A tanpura's strings blend into pitches a little below Sa and Pa


class Fault(Enum):
    SILENCE = "only silence was heard"
    NOISE = "only noise was heard, and no singing"
    DRONE = "only a drone or one steady pitch was heard"
    SPEAKER = "the microphone hears the speaker, and cannot tell it from a singer"


def voice_in(heard: Track) -> Track:
    """Without what is left sounding when the singer breathes: it is quiet, and either blurred or far too low."""
    if not heard.voiced.any():
        return heard
    is_quiet = heard.level < _BACKGROUND * np.percentile(heard.level[heard.voiced], 95)
    is_low = heard.hz < 0.55 * np.median(heard.hz[heard.voiced & ~is_quiet])
    return heard.without(is_quiet & ((heard.clarity < _CLEAR) | is_low))


def without_background(heard: Track) -> Track:
    """A long recording has pauses, which show how loud the drone or the room is alone."""
    floor, singer = np.percentile(heard.level, (3, 95))
    return heard.without(heard.level < min(_OVER_THE_FLOOR * floor, _BACKGROUND * singer))


def unbroken_in(heard: Track) -> Numbers:
    """How long the voice runs unbroken through each frame, from 0 to 1."""
    runs = np.cumsum(np.diff(heard.voiced, prepend=False))
    return np.asarray(np.minimum(np.bincount(runs)[runs] / _FLOWING, 1) * heard.voiced)


def flow_in(heard: Track) -> Numbers:
    """The mean of that around each frame. Talk has about 0.2, and singing 0.8."""
    return np.convolve(unbroken_in(heard), np.full(_AROUND, 1 / _AROUND))[_AROUND // 2 :][: len(heard.hz)]


def without_talk(heard: Track) -> Track:
    """Only what is clearly talk goes. The follower settles the rest."""
    flow = flow_in(heard)
    around = np.ones(2 * _AROUND)
    weights = np.convolve(heard.voiced, around)[_AROUND:][: len(flow)]
    usual = np.convolve(flow * heard.voiced, around)[_AROUND:][: len(flow)] / np.maximum(weights, 1)
    return heard.without(np.maximum(flow, usual) < min(_TALK, 0.4 * np.percentile(flow, 95)))


def fault_in(heard: Track, notated: Numbers) -> Fault | None:
    """`notated` is the cents that should have been sung, at even steps of time."""
    if len(heard.hz) <= _STEADY_FRAMES or np.percentile(heard.level, 99) < 2 * SILENCE:
        return Fault.SILENCE
    cents = heard.cents(440)
    holds = sliding_window_view(np.abs(np.diff(cents)) < _STEADY_CENTS, _STEADY_FRAMES).all(axis=1)
    if holds.sum() * HOP < max(_LEAST_SECONDS, 0.1 * heard.voiced.sum() * HOP):
        return Fault.NOISE
    cents, clarity = cents[heard.voiced], heard.clarity[heard.voiced]
    fixed, is_blurred = _on_two_pitches(cents, clarity**6), np.median(clarity) < _CLEAR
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
