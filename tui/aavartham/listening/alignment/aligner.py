"""Audio-to-score alignment: finds the takes in any recording of a song, and says if it may be of another.

Long stretches that keep the tala are found by tracking it. Whatever singing is left is followed note by note.
"""

from collections.abc import Callable, Sequence

import numpy as np

from aavartham.listening.alignment.free_time import free_takes
from aavartham.listening.alignment.sung_swaras import notes_sung
from aavartham.listening.following import notes_to_follow
from aavartham.listening.pitch import (
    SILENCE,
    Fault,
    PitchTrack,
    fault_in,
    singing_frames,
    without_background,
    without_breaths,
    without_drone,
)
from aavartham.listening.tala import steady_takes
from aavartham.listening.tonic import tune_tonic
from aavartham.model.song import Song
from aavartham.model.sruti import Sruti
from aavartham.model.swara import Tuning
from aavartham.practice.takes import Alignment, Take

ANOTHER_SONG = "it may be a recording of another song"
_PLAIN = 0.68  # the fit of singing that is just as written. DTW then has the times more exactly
_FEW_LEFT = 0.35  # of the singing. Less, outside the steady stretches, is not worth following
_FIRST_SPEED_SHARE = 0.15  # of the singing must be at a speed for it to count as the first


def voice_in(heard: PitchTrack) -> PitchTrack:
    """Without the drone and the room."""
    return without_background(without_drone(without_breaths(heard))) if len(heard.hz) else heard


def align_recording(song: Song, heard: PitchTrack, progress: Callable[[float], object] = lambda _: None) -> Alignment:
    """It never refuses. If the song was not heard, the result has a `doubt`, and whatever takes fit best."""
    written = np.array([note.cents(Tuning.JUST) for note in notes_to_follow(song)])
    voice, seconds = voice_in(heard), float(heard.times.max(initial=0))
    level = max(float(np.percentile(voice.level[voice.voiced] if voice.voiced.any() else [1], 80)), SILENCE)
    usual_sa = (song.sruti or Sruti()).hz
    if (fault := fault_in(without_breaths(heard), written)) or not voice.voiced.any():
        return Alignment(usual_sa, seconds, (), level, (fault or Fault.NOISE).value)
    steady = steady_takes(song, voice, lambda share: progress(share / 3))
    is_ornate = 2 * _seconds_in([take for take in steady.takes if take.fit < _PLAIN]) > _seconds_in(steady.takes)
    takes, sa_hz = list(steady.takes) if steady.is_unbroken and is_ornate else [], steady.sa_hz
    if steady.takes:
        sa_hz = tune_tonic(song, sa_hz, list(notes_sung(song, steady.takes, voice)), voice)
    rest, singing, is_sure = voice.without_spans(take.span for take in takes), singing_frames(voice), bool(steady.takes)
    if rest.voiced[singing].sum() > _FEW_LEFT * voice.voiced[singing].sum():
        free = free_takes(song, rest, sa_hz or None, is_sure and not takes, lambda share: progress((1 + 2 * share) / 3))
        if free.is_sure or not is_sure:
            sa_hz = free.sa_hz if _seconds_in(free.takes) >= _seconds_in(takes) else sa_hz
            takes, is_sure = [*takes, *free.takes], free.is_sure
        else:
            takes = list(steady.takes)
    takes.sort(key=lambda take: take.span)
    return Alignment(sa_hz or usual_sa, seconds, with_speeds(takes), level, "" if is_sure else ANOTHER_SONG)


def _seconds_in(takes: Sequence[Take]) -> float:
    return sum(take.seconds[-1] - take.seconds[0] for take in takes)


def with_speeds(takes: Sequence[Take]) -> tuple[Take, ...]:
    """The first speed is the slowest that much of the singing is at."""
    if not takes:
        return ()
    slowest_first = sorted(takes, key=lambda take: -take.seconds_a_beat)
    beats = np.cumsum([float(take.end - take.start) for take in slowest_first])
    first = slowest_first[np.searchsorted(beats, _FIRST_SPEED_SHARE * beats[-1])].seconds_a_beat
    return tuple(take._replace(speed=2.0 ** round(np.log2(first / take.seconds_a_beat))) for take in takes)
