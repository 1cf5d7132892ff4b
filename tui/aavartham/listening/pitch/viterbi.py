"""Chooses among the pitch candidates of each frame, by the Viterbi algorithm."""

import numpy as np

from aavartham.listening.pitch.pitch_track import Numbers

_JUMP_COST = 0.7  # of strength, for each octave between two frames. Twice Praat's, to stay with the voice in a mix
_ONSET_COST = 0.14  # for a change between voiced and unvoiced. Praat's default
_BATCH = 128  # frames at a time, which stay in the processor's cache


def viterbi(hz: Numbers, strength: Numbers) -> list[int]:
    """The candidate to take in each frame. Both arrays are (frames, candidates), and candidate 0 is silence, at NaN hertz."""
    octaves, total = np.log2(hz), strength[0]
    came_from = np.zeros(hz.shape, np.int8)
    for start in range(1, len(hz), _BATCH):
        now = octaves[start : start + _BATCH]
        leaps = np.abs(now[:, :, None] - octaves[start - 1 : start - 1 + len(now), None, :])
        gains = strength[start : start + _BATCH, :, None] - np.nan_to_num(_JUMP_COST * leaps, nan=_ONSET_COST)
        gains[:, 0, 0] += _ONSET_COST
        for gain in gains:
            gain += total
            total = gain.max(axis=1)
        came_from[start : start + _BATCH] = gains.argmax(axis=2)
    path = [int(total.argmax())]
    for row in came_from[:0:-1].tolist():
        path.append(row[path[-1]])
    return path[::-1]
