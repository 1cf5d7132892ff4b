"""Candidates for Sa, by matching the singer's pitch-class histogram with the song's own swaras.

This is the template matching that is surveyed in S. Gulati and others, "Automatic tonic identification in Indian art music", 2014.
"""

from collections.abc import Sequence

import numpy as np

from aavartham.listening.pitch import Numbers, fold_to_octave, pitch_classes
from aavartham.model.song import Note
from aavartham.model.swara import Tuning

_SRUTIS_TRIED = 4  # a scale that is shifted by a fourth or a fifth matches nearly as well


def tonic_candidates(notes: Sequence[Note], cents: Numbers) -> Numbers:
    """Cents above A, from 0 to 1200, the best first. `cents` are the voiced frames, above A."""
    steps = np.arange(0.0, 1200, 10)
    sung = np.bincount(pitch_classes(cents), minlength=120)
    written = np.bincount([note.swara.semitone % 12 for note in notes], [float(note.duration) for note in notes], 12)
    comb = sum(
        share**0.25 * np.exp(-((fold_to_octave(steps - Tuning.JUST.cents(position)) / 35) ** 2))
        for position, share in enumerate(written)
    )
    fits = np.array([sung @ np.roll(comb, shift) for shift in range(120)])
    peaks = np.flatnonzero((fits >= np.roll(fits, 1)) & (fits >= np.roll(fits, -1)))
    return steps[peaks[np.argsort(-fits[peaks])][:_SRUTIS_TRIED]]


def scale_likeness(notes: Sequence[Note], cents: Numbers) -> float:
    """The cosine of the singer's histogram and a song's, at the best Sa. It is a quick first test of many songs."""
    sung = np.bincount(pitch_classes(cents), minlength=120)[:120] ** 0.5
    written = np.bincount([note.swara.semitone % 12 for note in notes], [float(note.duration) for note in notes], 12)
    apart = fold_to_octave(10.0 * np.arange(120)[:, None] - 100.0 * np.arange(12))
    comb = (np.exp(-((apart / 60) ** 2)) @ written) ** 0.5
    best = max(float(sung @ np.roll(comb, shift)) for shift in range(120))
    return best / max(float(np.linalg.norm(sung) * np.linalg.norm(comb)), 1e-9)
