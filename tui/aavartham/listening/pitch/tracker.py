"""The pitch tracker: candidates by autocorrelation, and the best path through them."""

from collections.abc import Iterable

import numpy as np

from aavartham.audio.curve import Samples
from aavartham.listening.pitch.autocorrelation import pitch_candidates
from aavartham.listening.pitch.pitch_track import HOP, SILENCE, WINDOW, PitchTrack
from aavartham.listening.pitch.spectra import spectra_in
from aavartham.listening.pitch.viterbi import viterbi

RATE = 16_000
"""Samples a second that are enough for it. It takes any."""
_VOICED = 0.4  # the strength that a pitch must have to beat silence
_QUIET = 0.02  # of the loudest frames' level, under which silence is preferred


def track_pitch(blocks: Iterable[Samples], rate: int, start: float = 0.0) -> PitchTrack:
    """`start` is the time of the first sample."""
    found = [pitch_candidates(spectra, rate) for spectra in spectra_in(blocks, rate)]
    if not found:
        return PitchTrack(*np.zeros((4, 0)))
    hz, strength, level, clarity = (np.concatenate(part) for part in zip(*found, strict=True))
    loudness = level / max(_QUIET * np.percentile(level, 99), SILENCE)
    silent = _VOICED + np.maximum(1.5 - loudness, 0) * 2
    hz = np.column_stack([np.full(len(hz), np.nan), hz])
    chosen = viterbi(hz, np.column_stack([silent, strength]))
    frames = np.arange(len(hz))
    return PitchTrack(start + WINDOW / 2 + frames * HOP, hz[frames, chosen], level, clarity)
