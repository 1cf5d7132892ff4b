"""Finds the takes of a song in a recording of a class, among talk, false starts, echoes and a drone."""

from collections.abc import Callable, Sequence

import numpy as np

from aavartham.listening.beating import takes_in
from aavartham.listening.believing import believable, fit_of, frames_of, proof_of
from aavartham.listening.following import SungNote, follow_at, notes_to_follow
from aavartham.listening.judging import folded
from aavartham.listening.lattices import length_at_tempo, usual_length
from aavartham.listening.pacing import Guess, guesses
from aavartham.listening.placing import in_order
from aavartham.listening.recognising import CHANCE, is_this_song
from aavartham.listening.scanning import with_lost_lines
from aavartham.listening.screening import (
    Fault,
    fault_in,
    flow_in,
    voice_in,
    without_background,
    without_talk,
)
from aavartham.listening.tracker import HOP, Track
from aavartham.listening.warping import Indices
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.model.swara import Tuning
from aavartham.practice.takes import Alignment, Take

_SUNG = 0.45  # the flow from which a voice is more likely singing than talking
_BREATH = 250  # frames
_BY_CHANCE = 300  # frames. Runs as short as this come of any guess
_TRIALS, _TRIAL_PIECES, _TRIAL_PIECE = 5, 6, 2000  # guesses, and the pieces and frames that each is tried on
_PACES = (0.08, 3)  # seconds to a usual note
_FIRST_SPEED_SHARE = 0.15  # of the singing must be at a speed for it to count as the first


def line_up(song: Song, heard: Track, progress: Callable[[float], object] = lambda _: None) -> Alignment:
    """Raises AavarthamError if the song is not in it."""
    notes, heard = notes_to_follow(song), voice_in(heard)
    if fault := fault_in(heard, np.array([note.cents(Tuning.JUST) for note in notes])):
        raise AavarthamError(fault.value)
    voice = without_background(heard)
    heard = without_talk(voice)
    if not heard.voiced.any():
        raise AavarthamError(Fault.NOISE.value)
    guess = _best_guess(song, heard)
    runs = list(believable(song, follow_at(song, heard, guess, has_talk=True, progress=progress), heard))
    takes = in_order(song, [take for run in runs for take in takes_in(song, run, heard) if take.fit > CHANCE])
    if not takes or not is_this_song(song, max(map(proof_of, runs)), takes, len(_sung_frames(heard)) * HOP):
        raise AavarthamError(f"{song.title} was not heard in it. It may be a recording of another song")
    sung = [each for run in runs for each in run]
    level = float(np.percentile(np.concatenate([heard.level[each.frames] for each in sung]), 80))
    sa_hz = _tuned(guess.sa_hz, sung, heard)
    takes = in_order(song, with_lost_lines(song, takes, voice, Guess(sa_hz, guess.pace)))
    return Alignment(sa_hz, float(heard.times[-1]), _with_speeds(takes), level)


def _best_guess(song: Song, heard: Track) -> Guess:
    """Talk misleads the rough search, so its best few guesses are each followed through some of the singing."""
    singing = heard.only(_sung_frames(heard))
    starts = np.linspace(0, max(len(singing.hz) - _TRIAL_PIECE, 0), _TRIAL_PIECES).astype(int)
    sample = singing.only(np.unique(np.minimum(starts[:, None] + np.arange(_TRIAL_PIECE), len(singing.hz) - 1)))
    tried: list[Guess] = []
    for guess in guesses(song, notes_to_follow(song), singing.cents(440), None):
        if len(tried) < _TRIALS and not any(_is_alike(guess, other) for other in tried):
            tried.append(guess)

    if not sample.voiced.any():
        return tried[0]
    trials = {guess: list(believable(song, follow_at(song, sample, guess, has_talk=True), sample)) for guess in tried}
    best = max(
        trials, key=lambda guess: sum(max(frames_of(run) - _BY_CHANCE, 0) * fit_of(run) for run in trials[guess])
    )
    if not trials[best]:
        return best
    sung = [each for run in trials[best] for each in run]
    return Guess(_tuned(best.sa_hz, sung, sample), _measured_pace(song, trials[best]))


def _measured_pace(song: Song, runs: Sequence[Sequence[SungNote]]) -> float:
    """That of the slower third of the singing, so that it is the first speed's if there are two."""
    usual, paces = usual_length(song), []
    for run in runs:
        written = length_at_tempo(song, run[0].note.start, run[-1].note.start - run[0].note.start)
        paces += [(run[-1].frames.start - run[0].frames.start) * HOP * usual / written] * frames_of(run)
    return float(np.clip(np.percentile(paces, 65), *_PACES))


def _is_alike(guess: Guess, other: Guess) -> bool:
    """The follower takes double and half speed in its stride."""
    return guess.sa_hz == other.sa_hz and round(guess.pace / other.pace, 1) in (0.5, 2)


def _sung_frames(heard: Track) -> Indices:
    """With the short gaps between them, so that a phrase keeps its time across consonants and breaths."""
    flow = flow_in(heard)
    flowing = np.flatnonzero(flow >= min(_SUNG, 0.7 * np.percentile(flow, 95)))
    frames = np.arange(flowing[0], flowing[-1] + 1)
    after = np.searchsorted(flowing, frames)
    gaps = flowing[after] - flowing[np.maximum(after - 1, 0)]
    return np.extract((flowing[after] == frames) | (gaps < _BREATH), frames)


def _tuned(sa_hz: float, sung_notes: Sequence[SungNote], heard: Track) -> float:
    """Sa in the octave of whoever sings first, tuned by Sa and Pa, which no gamaka moves."""
    cents = heard.cents(sa_hz)
    apart = [cents[each.frames] - each.note.cents(Tuning.JUST) for each in sung_notes]
    fixed = [offsets for each, offsets in zip(sung_notes, apart, strict=True) if each.note.swara.letter in "SP"]
    offsets = folded(np.concatenate(fixed or apart))
    near = offsets[np.abs(offsets) < 70]
    octaves = round(np.nanpercentile(np.concatenate([[0], *apart[:24]]), 75) / 1200)
    return float(sa_hz * 2 ** (octaves + (np.median(near) if len(near) else 0) / 1200))


def _with_speeds(takes: Sequence[Take]) -> tuple[Take, ...]:
    """The first speed is the slowest that much of the singing is at."""
    slowest_first = sorted(takes, key=lambda take: -take.seconds_a_beat)
    beats = np.cumsum([float(take.end - take.start) for take in slowest_first])
    first = slowest_first[np.searchsorted(beats, _FIRST_SPEED_SHARE * beats[-1])].seconds_a_beat
    return tuple(take._replace(speed=2.0 ** round(np.log2(first / take.seconds_a_beat))) for take in takes)
