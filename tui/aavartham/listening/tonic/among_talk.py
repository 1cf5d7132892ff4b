"""Finds Sa and the pace in a recording that has talk: by the coarse search on its singing, then by following a sample of that."""

from collections.abc import Sequence

import numpy as np

from aavartham.listening.following import (
    SungNote,
    confident_runs,
    follow_score,
    frames_of,
    length_at_tempo,
    usual_length,
)
from aavartham.listening.pitch import HOP, PitchTrack, singing_frames
from aavartham.listening.tonic.search import TonicAndPace, coarse_search
from aavartham.listening.tonic.tuning import tune_tonic
from aavartham.model.song import Song

_PIECES, _PIECE = 6, 2000  # the sample is so many pieces of so many frames
_PACES = (0.08, 3)  # seconds to a usual note, at the least and the most


def tonic_and_pace_among_talk(song: Song, heard: PitchTrack) -> TonicAndPace:
    singing = heard.only(singing_frames(heard))
    coarse = coarse_search(song, singing.cents(440), None)
    starts = np.linspace(0, max(len(singing.hz) - _PIECE, 0), _PIECES).astype(int)
    sample = singing.only(np.unique(np.minimum(starts[:, None] + np.arange(_PIECE), len(singing.hz) - 1)))
    runs = list(confident_runs(follow_score(song, sample, *coarse, has_talk=True))) if sample.voiced.any() else []
    if not runs:
        return coarse
    sung = [each for run in runs for each in run]
    return TonicAndPace(tune_tonic(coarse.sa_hz, sung, sample), _measured_pace(song, runs))


def _measured_pace(song: Song, runs: Sequence[Sequence[SungNote]]) -> float:
    """That of the slower third of the singing, so that it is the first speed's if there are two."""
    usual, paces = usual_length(song), []
    for run in runs:
        written = length_at_tempo(song, run[0].note.start, run[-1].note.start - run[0].note.start)
        paces += [(run[-1].frames.start - run[0].frames.start) * HOP * usual / written] * frames_of(run)
    return float(np.clip(np.percentile(paces, 65), *_PACES))
