"""Finds Sa and the pace where talk misleads the coarse search, by following the score with each of its best few answers."""

from collections.abc import Sequence

import numpy as np

from aavartham.listening.following import (
    SungNote,
    confident_runs,
    fit_of,
    follow_score,
    frames_of,
    length_at_tempo,
    notes_to_follow,
    usual_length,
)
from aavartham.listening.pitch import HOP, PitchTrack, singing_frames
from aavartham.listening.tonic.search import TonicAndPace, rank_tonics_and_paces
from aavartham.listening.tonic.tuning import tune_tonic
from aavartham.model.song import Song

_TRIALS = 5  # answers
_TRIAL_PIECES, _TRIAL_PIECE = 6, 2000  # each is tried on so many pieces of so many frames
_BY_CHANCE = 300  # frames. Runs as short as this come of any answer
_PACES = (0.08, 3)  # seconds to a usual note, at the least and the most


def tonic_and_pace_among_talk(song: Song, heard: PitchTrack) -> TonicAndPace:
    """Talk misleads the rough search, so its best few guesses are each followed through some of the singing."""
    singing = heard.only(singing_frames(heard))
    starts = np.linspace(0, max(len(singing.hz) - _TRIAL_PIECE, 0), _TRIAL_PIECES).astype(int)
    sample = singing.only(np.unique(np.minimum(starts[:, None] + np.arange(_TRIAL_PIECE), len(singing.hz) - 1)))
    tried: list[TonicAndPace] = []
    for guess in rank_tonics_and_paces(song, notes_to_follow(song), singing.cents(440), None):
        if len(tried) < _TRIALS and not any(_is_alike(guess, other) for other in tried):
            tried.append(guess)

    if not sample.voiced.any():
        return tried[0]
    trials = {
        guess: list(confident_runs(song, follow_score(song, sample, *guess, has_talk=True), sample)) for guess in tried
    }
    best = max(
        trials, key=lambda guess: sum(max(frames_of(run) - _BY_CHANCE, 0) * fit_of(run) for run in trials[guess])
    )
    if not trials[best]:
        return best
    sung = [each for run in trials[best] for each in run]
    return TonicAndPace(tune_tonic(best.sa_hz, sung, sample), _measured_pace(song, trials[best]))


def _measured_pace(song: Song, runs: Sequence[Sequence[SungNote]]) -> float:
    """That of the slower third of the singing, so that it is the first speed's if there are two."""
    usual, paces = usual_length(song), []
    for run in runs:
        written = length_at_tempo(song, run[0].note.start, run[-1].note.start - run[0].note.start)
        paces += [(run[-1].frames.start - run[0].frames.start) * HOP * usual / written] * frames_of(run)
    return float(np.clip(np.percentile(paces, 65), *_PACES))


def _is_alike(guess: TonicAndPace, other: TonicAndPace) -> bool:
    """The follower takes double and half speed in its stride."""
    return guess.sa_hz == other.sa_hz and round(guess.pace / other.pace, 1) in (0.5, 2)
