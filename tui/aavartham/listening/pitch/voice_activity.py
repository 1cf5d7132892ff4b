"""Voice activity detection: takes the drone, the room and talk out of a pitch track.

Talk is told from singing by continuity. Speech is voiced in runs of a syllable, and singing in runs of a second or more.
"""

import numpy as np

from aavartham.listening.pitch.pitch_track import Indices, Numbers, PitchTrack

CLEAR = 0.8  # the clarity of one voice. A tanpura's strings blur each other to less
_BACKGROUND = 0.4  # of the singer's level
_OVER_THE_FLOOR = 2.2  # times the level in a pause. A tanpura swells about this much with each pluck
_FLOWING = 80  # frames in a voiced run, from which it is surely singing
_AROUND = 150  # frames over which continuity is averaged
_TALK, _SUNG = 0.3, 0.45  # the mean continuity under which a voice is talk, and over which it is singing
_BREATH = 250  # frames. A shorter gap is part of the phrase


def without_breaths(heard: PitchTrack) -> PitchTrack:
    """Without what is left sounding when the singer breathes: it is quiet, and either blurred or far too low."""
    if not heard.voiced.any():
        return heard
    is_quiet = heard.level < _BACKGROUND * np.percentile(heard.level[heard.voiced], 95)
    is_low = heard.hz < 0.55 * np.median(heard.hz[heard.voiced & ~is_quiet])
    return heard.without(is_quiet & ((heard.clarity < CLEAR) | is_low))


def without_background(heard: PitchTrack) -> PitchTrack:
    """A long recording has pauses, which show how loud the drone or the room is alone."""
    floor, singer = np.percentile(heard.level, (3, 95))
    return heard.without(heard.level < min(_OVER_THE_FLOOR * floor, _BACKGROUND * singer))


def continuity(heard: PitchTrack) -> Numbers:
    """How long the voice runs unbroken through each frame, from 0 to 1."""
    runs = np.cumsum(np.diff(heard.voiced, prepend=False))
    return np.asarray(np.minimum(np.bincount(runs)[runs] / _FLOWING, 1) * heard.voiced)


def mean_continuity(heard: PitchTrack) -> Numbers:
    """The mean of that around each frame. Talk has about 0.2, and singing 0.8."""
    return np.convolve(continuity(heard), np.full(_AROUND, 1 / _AROUND))[_AROUND // 2 :][: len(heard.hz)]


def without_talk(heard: PitchTrack) -> PitchTrack:
    """Only what is clearly talk goes. The follower settles the rest."""
    continuous = mean_continuity(heard)
    around = np.ones(2 * _AROUND)
    weights = np.convolve(heard.voiced, around)[_AROUND:][: len(continuous)]
    usual = np.convolve(continuous * heard.voiced, around)[_AROUND:][: len(continuous)] / np.maximum(weights, 1)
    return heard.without(np.maximum(continuous, usual) < min(_TALK, 0.4 * np.percentile(continuous, 95)))


def singing_frames(heard: PitchTrack) -> Indices:
    """With the short gaps between them, so that a phrase keeps its time across consonants and breaths."""
    continuous = mean_continuity(heard)
    flowing = np.flatnonzero(continuous >= min(_SUNG, 0.7 * np.percentile(continuous, 95)))
    frames = np.arange(flowing[0], flowing[-1] + 1)
    after = np.searchsorted(flowing, frames)
    gaps = flowing[after] - flowing[np.maximum(after - 1, 0)]
    return np.extract((flowing[after] == frames) | (gaps < _BREATH), frames)
