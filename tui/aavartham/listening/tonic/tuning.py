"""Tunes Sa finely, and puts it in the singer's octave, once the notes have been followed."""

from collections.abc import Sequence

import numpy as np

from aavartham.listening.following import SungNote
from aavartham.listening.pitch import PitchTrack, fold_to_octave
from aavartham.model.swara import Tuning


def tune_tonic(sa_hz: float, sung_notes: Sequence[SungNote], heard: PitchTrack) -> float:
    """Sa in the octave of whoever sings first, tuned by Sa and Pa, which no gamaka moves."""
    cents = heard.cents(sa_hz)
    apart = [cents[each.frames] - each.note.cents(Tuning.JUST) for each in sung_notes]
    fixed = [offsets for each, offsets in zip(sung_notes, apart, strict=True) if each.note.swara.letter in "SP"]
    offsets = fold_to_octave(np.concatenate(fixed or apart))
    near = offsets[np.abs(offsets) < 70]
    octaves = round(np.nanpercentile(np.concatenate([[0], *apart[:24]]), 75) / 1200)
    return float(sa_hz * 2 ** (octaves + (np.median(near) if len(near) else 0) / 1200))
