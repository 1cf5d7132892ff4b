"""Finds takes by DTW, in singing that stops and starts or keeps no tala: a class, or a scale.

Any tune can be warped on to any singing. So the song's total counts only by its margin over decoy tunes.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from math import log, sqrt
from typing import NamedTuple

import numpy as np

from aavartham.listening.alignment.beat_times import takes_in
from aavartham.listening.alignment.line_order import in_song_order
from aavartham.listening.alignment.line_search import with_missed_lines
from aavartham.listening.following import (
    CHANCE,
    SungNote,
    confident_runs,
    decoys_of,
    follow_score,
    frames_of,
    length_at_tempo,
    scale_of,
    usual_length,
)
from aavartham.listening.pitch import HOP, PitchTrack, singing_frames, without_talk
from aavartham.listening.tonic import TonicAndPace, tonic_and_pace, tune_tonic
from aavartham.model.song import Song, between, sounding
from aavartham.practice.takes import Take

# The pace and the margin are taken from a sample: so many pieces, each of at most so many seconds and usual notes.
_PIECES, _PIECE_SECONDS, _PIECE_NOTES = 6, 20, 70
_PACES = (0.08, 3)  # seconds to a usual note, at the least and the most
_RUN_TOLL = 0.2  # times the logarithm of the song's swaras: the seconds of perfect fit that any run finds by chance
_LEAST_FIT = 0.1  # a note that fits no better counts against its run
_FROM_THE_TOP, _LONG_SONG = 0.4, 8  # this margin is earned by starting at the top of a song of so many aavarthams
_SURE_MARGIN = 2.2  # per square root of a second of singing
_LIKELY_MARGIN, _MOSTLY = 1.3, 0.5  # this much will do, if this share of the singing is whole aavarthams
_MOST_NOTES = 0.75  # of an aavartham count as the whole of it
_UNSTEADY = 0.7  # if takes at a steady pace cover less than this share of the singing, looser ones are tried
_LOOSE = 0.1  # of fit that a run must then have to spare
_OPENING = 60  # seconds in which an arohana may be sung before the song
_BETTER = 0.05  # of fit, by which the bare scale must beat the song there


class FreeTakes(NamedTuple):
    takes: tuple[Take, ...]
    sa_hz: float
    is_sure: bool
    """That it is this song."""


def free_takes(
    song: Song, voice: PitchTrack, sa_hz: float | None, is_likely: bool, progress: Callable[[float], object]
) -> FreeTakes:
    """`sa_hz` is given if it is known already. It `is_likely` the song if some of this singing kept its tala."""
    heard = without_talk(voice)
    if not heard.voiced[singing_frames(heard)].any():
        return FreeTakes((), sa_hz or 0.0, False)
    sa_hz, pace = tonic_and_pace(song, heard, sa_hz)
    sample = _sample_of(heard, pace)
    trial, *decoys = (
        follow_score(tune, sample, sa_hz, pace, True, is_rough=True) for tune in (song, *decoys_of(song, 2))
    )
    by_chance = float(np.mean([_total(song, decoy, sample) for decoy in decoys]))
    margin = (_total(song, trial, sample) - by_chance) / sqrt(sample.voiced.sum() * HOP)
    if is_likely:
        margin = max(margin, _LIKELY_MARGIN)
    if runs := list(confident_runs(trial)):
        sa_hz, pace = tune_tonic(song, sa_hz, trial, sample), _measured_pace(song, runs)
    is_hopeless = margin + _FROM_THE_TOP < _LIKELY_MARGIN
    followed = follow_score(song, heard, sa_hz, pace, True, progress, is_rough=is_hopeless)
    followed = followed if is_hopeless else _without_opening_scale(song, followed, heard, sa_hz)
    sung, takes = _takes_of(song, followed, heard)
    if margin >= _LIKELY_MARGIN and _share(takes, heard) < _UNSTEADY:
        loose = [replace(each, steady_fit=max(each.steady_fit, each.fit - _LOOSE)) for each in followed]
        sung, takes = _takes_of(song, loose, heard)
    if takes and takes[0].start < song.aavarthams[0].end and len(song.aavarthams) >= _LONG_SONG:
        margin += _FROM_THE_TOP
    whole = _share([part for take in takes for part in _whole_aavarthams(song, take)], heard)
    is_sure = bool(takes) and margin >= (_LIKELY_MARGIN if whole >= _MOSTLY else _SURE_MARGIN)
    sa_hz = tune_tonic(song, sa_hz, sung or followed, heard)
    if is_sure:
        takes = in_song_order(song, with_missed_lines(song, takes, voice, TonicAndPace(sa_hz, pace)))
    return FreeTakes(tuple(takes), sa_hz, is_sure)


def _sample_of(heard: PitchTrack, pace: float) -> PitchTrack:
    singing, piece = heard.only(singing_frames(heard)), round(min(_PIECE_SECONDS, _PIECE_NOTES * pace) / HOP)
    starts = np.linspace(0, max(len(singing.hz) - piece, 0), _PIECES).astype(int)
    sample = singing.only(np.unique(np.minimum(starts[:, None] + np.arange(piece), len(singing.hz) - 1)))
    return sample if sample.voiced.any() else singing


def _total(song: Song, sung_notes: Sequence[SungNote], heard: PitchTrack) -> float:
    """Seconds of singing times their fit beyond chance, both with time free to bend and at a steady pace."""
    total, toll = 0.0, _RUN_TOLL * log(len(song.notes))
    for _, run in groupby(sung_notes, lambda each: each.run):
        rows = np.array([(each.fit, each.steady_fit, heard.voiced[each.frames].sum() * HOP) for each in run])
        total += float(np.maximum(rows[:, 2] @ (rows[:, :2] - _LEAST_FIT) - toll, 0).sum())
    return total


def _takes_of(song: Song, followed: Sequence[SungNote], heard: PitchTrack) -> tuple[list[SungNote], list[Take]]:
    runs = list(confident_runs(followed))
    takes = [take for run in runs for take in takes_in(song, run, heard) if take.fit > CHANCE]
    return [each for run in runs for each in run], in_song_order(song, takes)


def _whole_aavarthams(song: Song, take: Take) -> Iterator[Take]:
    for each in sounding(song.aavarthams, take.start, take.end):
        start, end = max(each.start, take.start), min(each.end, take.end)
        if len(between(song.notes, start, end)) >= _MOST_NOTES * len(between(song.notes, each.start, each.end)):
            yield take.between(start, end)


def _share(takes: Sequence[Take], heard: PitchTrack) -> float:
    """Of the singing that lies in them."""
    singing = heard.only(singing_frames(heard))
    return 1 - float(singing.without_spans(take.span for take in takes).voiced.sum() / max(singing.voiced.sum(), 1))


def _without_opening_scale(song: Song, followed: list[SungNote], heard: PitchTrack, sa_hz: float) -> list[SungNote]:
    """A teacher often sings the arohana and avarohana first, and bits of a scale are in every song."""
    opening = heard.during(0, _OPENING)
    if not (followed and opening.voiced.any()):
        return followed
    scale, runs = scale_of(song), [list(run) for _, run in groupby(followed, lambda each: each.run)]
    as_scale = np.full(len(heard.hz), np.nan)
    for each in follow_score(scale, opening, sa_hz, tonic_and_pace(scale, opening, sa_hz).pace, has_talk=True):
        as_scale[each.frames] = each.fit
    for at, run in enumerate(runs):
        if not any(confident_runs(run)):
            continue
        fits = [
            (each.fit, np.nan_to_num(as_scale[each.frames]).mean(), each.frames.stop - each.frames.start)
            for each in run
        ]
        own, scales, frames = np.array(fits).T
        if np.average(scales - own, weights=frames) < _BETTER:
            is_scale_before = any(any(confident_runs(earlier)) for earlier in runs[:at])
            return [each for later in runs[at:] for each in later] if is_scale_before else followed
    return followed


def _measured_pace(song: Song, runs: Sequence[Sequence[SungNote]]) -> float:
    """That of the slower third of the singing, so that it is the first speed's if there are two."""
    usual, paces = usual_length(song), []
    for run in runs:
        written = length_at_tempo(song, run[0].note.start, run[-1].note.start - run[0].note.start)
        paces += [(run[-1].frames.start - run[0].frames.start) * HOP * usual / written] * frames_of(run)
    return float(np.clip(np.percentile(paces, 65), *_PACES))
