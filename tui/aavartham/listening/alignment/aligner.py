"""Audio-to-score alignment of a class: finds its takes among talk, false starts, echoes and a drone."""

from collections.abc import Callable, Sequence

import numpy as np

from aavartham.listening.alignment.beat_times import takes_in
from aavartham.listening.alignment.line_order import in_song_order
from aavartham.listening.alignment.line_search import with_missed_lines
from aavartham.listening.alignment.song_identity import is_this_song
from aavartham.listening.following import CHANCE, confident_runs, evidence_of, follow_score, notes_to_follow
from aavartham.listening.pitch import (
    HOP,
    Fault,
    PitchTrack,
    fault_in,
    singing_frames,
    without_background,
    without_breaths,
    without_talk,
)
from aavartham.listening.tonic import TonicAndPace, tonic_and_pace_among_talk, tune_tonic
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.model.swara import Tuning
from aavartham.practice.takes import Alignment, Take

_FIRST_SPEED_SHARE = 0.15  # of the singing must be at a speed for it to count as the first


def align_recording(song: Song, heard: PitchTrack, progress: Callable[[float], object] = lambda _: None) -> Alignment:
    """Raises AavarthamError if the song is not in it."""
    notes, heard = notes_to_follow(song), without_breaths(heard)
    if fault := fault_in(heard, np.array([note.cents(Tuning.JUST) for note in notes])):
        raise AavarthamError(fault.value)
    voice = without_background(heard)
    heard = without_talk(voice)
    if not heard.voiced.any():
        raise AavarthamError(Fault.NOISE.value)
    guess = tonic_and_pace_among_talk(song, heard)
    runs = list(confident_runs(follow_score(song, heard, *guess, has_talk=True, progress=progress)))
    takes = in_song_order(song, [take for run in runs for take in takes_in(song, run, heard) if take.fit > CHANCE])
    if not takes or not is_this_song(song, max(map(evidence_of, runs)), takes, len(singing_frames(heard)) * HOP):
        raise AavarthamError(f"{song.title} was not heard in it. It may be a recording of another song")
    sung = [each for run in runs for each in run]
    level = float(np.percentile(np.concatenate([heard.level[each.frames] for each in sung]), 80))
    sa_hz = tune_tonic(guess.sa_hz, sung, heard)
    takes = in_song_order(song, with_missed_lines(song, takes, voice, TonicAndPace(sa_hz, guess.pace)))
    return Alignment(sa_hz, float(heard.times[-1]), _with_speeds(takes), level)


def _with_speeds(takes: Sequence[Take]) -> tuple[Take, ...]:
    """The first speed is the slowest that much of the singing is at."""
    slowest_first = sorted(takes, key=lambda take: -take.seconds_a_beat)
    beats = np.cumsum([float(take.end - take.start) for take in slowest_first])
    first = slowest_first[np.searchsorted(beats, _FIRST_SPEED_SHARE * beats[-1])].seconds_a_beat
    return tuple(take._replace(speed=2.0 ** round(np.log2(first / take.seconds_a_beat))) for take in takes)
