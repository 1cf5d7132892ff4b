"""Marks a recording, in the singer's own sruti and time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from aavartham.listening.following import SungNote, follow_score, notes_to_follow
from aavartham.listening.marks.classifier import mark_notes
from aavartham.listening.marks.variants import (
    WrongVariant,
    sung_with,
    suspected_variants,
    variant_odds,
    with_wrong_variants,
    wrong_variants,
)
from aavartham.listening.marks.verdict import Result, Verdict
from aavartham.listening.pitch import HOP, PitchTrack, fault_in, without_breaths, without_drone
from aavartham.listening.tonic import TonicAndPace, tonic_and_pace, tune_tonic
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.model.swara import Tuning

_FEWEST_NOTES = 4  # to mark
_SCRAP = 0.05  # seconds of sound, which are a breath and not a swara
_MOST_JUMPS = 0.04  # for each swara. A singer who repeats every line jumps less
_OFF_BEAT = 0.15  # seconds, or a third of the note if that is more


@dataclass(frozen=True, slots=True)
class RecordingMarks:
    sa_hz: float
    verdicts: tuple[Verdict, ...]
    """In the order sung. A note sung twice is here twice, and a part left out is not here."""
    wrong_variants: tuple[WrongVariant, ...]


def mark_recording(
    song: Song, heard: PitchTrack, sa_hz: float | None = None, is_doubted: bool = False
) -> RecordingMarks:
    """Raises AavarthamError if there is nothing that can be marked. It `is_doubted` if it may be of another song."""
    notes = [note for note in song.notes if note.duration]
    heard = without_breaths(heard)
    if fault := fault_in(heard, np.array([note.cents(Tuning.JUST) for note in notes])):
        raise AavarthamError(fault.value)
    if (voice := without_drone(heard)).voiced.any():
        heard = voice
    found, pace = tonic_and_pace(song, heard, sa_hz)
    sung_notes = follow_score(song, heard, found, pace)
    if is_doubted and _jumps_about(song, sung_notes):
        sung_notes = follow_score(song, heard, found, pace, is_strict=True)
    found = sa_hz or tune_tonic(song, found, sung_notes, heard)
    verdicts = []
    pairs = zip(sung_notes, mark_notes(song, sung_notes, heard, found, Tuning.JUST), strict=True)
    for _, run in groupby(pairs, lambda pair: pair[0].run):
        verdicts += _with_delays(_trimmed(list(run), heard))
    if len(verdicts) < min(_FEWEST_NOTES, len(notes)):
        raise AavarthamError("too little singing was heard to follow")
    wrong = _wrong_variants_in(song, sung_notes, heard, TonicAndPace(found, pace))
    return RecordingMarks(found, tuple(with_wrong_variants(each, wrong) for each in verdicts), tuple(wrong))


def _jumps_about(song: Song, sung_notes: Sequence[SungNote]) -> bool:
    """Scraps of any song can be pieced together to fit any singing, and would earn marks."""
    order = {note.start: at for at, note in enumerate(notes_to_follow(song))}
    steps = np.diff([order[each.note.start] for each in sung_notes])
    return bool(((steps < 1) | (steps > 2)).sum() > _MOST_JUMPS * len(sung_notes))


def _wrong_variants_in(
    song: Song, sung_notes: Sequence[SungNote], heard: PitchTrack, singer: TonicAndPace
) -> list[WrongVariant]:
    """DTW gives a swara the frames that suit it, and so hides a wrong variant. One that is suspected gets a DTW of its own too."""
    odds = variant_odds(song, sung_notes, heard, singer.sa_hz)
    wrong, suspected = wrong_variants(odds), suspected_variants(odds)
    if set(suspected) <= set(wrong):
        return wrong
    written = {note.start: note for note in notes_to_follow(song)}
    followed = follow_score(sung_with(song, [*suspected, *wrong]), heard, *singer)
    again = [replace(each, note=written[each.note.start]) for each in followed]
    return wrong_variants(variant_odds(song, again, heard, singer.sa_hz))


def _trimmed(run: list[tuple[SungNote, Verdict]], heard: PitchTrack) -> list[Verdict]:
    """Silence at either end of a run is a pause and not a swara left out, and a scrap of sound there is a breath."""
    sung = [
        index
        for index, (sung_note, verdict) in enumerate(run)
        if verdict.result is not Result.NOT_SUNG and heard.voiced[sung_note.frames].sum() * HOP > _SCRAP
    ]
    return [verdict for _, verdict in run[sung[0] : sung[-1] + 1]] if sung else []


def _with_delays(run: list[Verdict]) -> list[Verdict]:
    """With no beat to go by, a swara is early or late against the two on either side, if those keep time."""
    timed = list(run)
    for index in range(2, len(run) - 2):
        five = run[index - 2 : index + 3]
        if five[2].result is Result.OTHER or any(each.onset is None for each in five):
            continue
        beats = np.array([float(each.note.start) for each in five])
        onsets, others = np.array([each.onset for each in five]), [0, 1, 3, 4]
        line = np.polyfit(beats[others], onsets[others], 1)
        delays = onsets - np.polyval(line, beats)
        allowed = max(_OFF_BEAT, line[0] * min(np.diff(beats[1:4])) / 3)
        if abs(delays[2]) > allowed > 2 * np.abs(delays[others]).max() - HOP:
            timed[index] = replace(run[index], delay=float(delays[2]))
    return timed
