"""Chooses for each note whether it is marked as a plain swara or as one under gamaka, by how the notes around it are sung."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from aavartham.audio.gamakas.shapes import Context, context_of, is_for_beginners, is_sung_plain, length_of, shape_of
from aavartham.listening.following import SungNote
from aavartham.listening.marks.gamaka_swara import mark_gamaka_swara
from aavartham.listening.marks.plain_swara import mark_plain_swara
from aavartham.listening.marks.pulse import on_the_pulse
from aavartham.listening.marks.verdict import Result, Verdict
from aavartham.listening.pitch import HOP, Numbers, PitchTrack, fold_to_octave
from aavartham.model.song import Song
from aavartham.model.swara import Tuning

_HELD_WITHIN, _HELD_FOR = 35, 0.85  # a note is plain if it stays within so many cents for this share of its middle
_COMPANY = 16  # notes on either side, which show the singer's manner
_MOSTLY = 0.7  # of them are plain, if the singer is singing plain
# A singer who strays so many frames from the pulse, over so many notes each way, keeps none.
_FREE_TIME, _NEARBY = 11, 8
_ORNAMENT = 150  # cents that singers cover in a note, from which its absence is worth a word
_SHORTEST_ORNAMENTED = 0.25  # seconds


def mark_notes(
    song: Song, sung_notes: Sequence[SungNote], heard: PitchTrack, sa_hz: float, tuning: Tuning
) -> list[Verdict]:
    cents = heard.cents(sa_hz)

    def strictly(sung_note: SungNote) -> Verdict:
        raga = song.signature_at(sung_note.note.start).raga
        return mark_plain_swara(sung_note.note, cents[sung_note.frames], heard.times[sung_note.frames], raga, tuning)

    def mark(sung_note: SungNote, is_plain_singer: bool) -> Verdict:
        verdict, context, sung = strictly(sung_note), context_of(song, sung_note.note), cents[sung_note.frames]
        is_plain = _is_held(sung)
        if verdict.result is Result.IN_TUNE and is_plain:
            return replace(verdict, is_plain=_wants_gamaka(song, context, len(sung) * HOP))
        is_ornamented = not is_plain_singer or (not is_plain and verdict.result is not Result.IN_TUNE)
        if is_ornamented and verdict.result is not Result.NOT_SUNG:
            return mark_gamaka_swara(verdict, sung, context, tuning)
        return verdict

    if is_sung_plain(song):
        return [strictly(sung_note) for sung_note in sung_notes]
    is_held = [_is_held(cents[sung_note.frames]) for sung_note in sung_notes]
    on_pulse = list(on_the_pulse(sung_notes))
    strays = [abs(one.frames.start - other.frames.start) for one, other in zip(sung_notes, on_pulse, strict=True)]
    verdicts = []
    for at, (followed, steady) in enumerate(zip(sung_notes, on_pulse, strict=True)):
        company = range(max(at - _COMPANY, 0), min(at + _COMPANY + 1, len(sung_notes)))
        # Everyone holds Sa and Pa, so they say nothing of a singer's manner.
        manner = [is_held[other] for other in company if sung_notes[other].note.swara.letter not in "SP"]
        is_plain_singer = sum(manner) >= _MOSTLY * len(manner)
        goes_by_pulse = not is_plain_singer or (not is_held[at] and _is_held(cents[steady.frames]))
        if not goes_by_pulse or heard.voiced[steady.frames].sum() < heard.voiced[followed.frames].sum() / 2:
            verdicts.append(mark(followed, is_plain_singer))
            continue
        verdict = mark(steady, is_plain_singer)
        # In free time there is no pulse, so a note also passes where the DTW has it.
        if (
            verdict.result is not Result.IN_TUNE
            and np.mean(strays[max(at - _NEARBY, 0) : at + _NEARBY + 1]) > _FREE_TIME
        ):
            second = mark(followed, is_plain_singer)
            verdict = second if second.result is Result.IN_TUNE else verdict
        verdicts.append(verdict)
    return verdicts


def _is_held(cents: Numbers) -> bool:
    middle = cents[len(cents) // 5 : len(cents) - len(cents) // 5]
    middle = middle[~np.isnan(middle)]
    return not len(middle) or bool(
        np.mean(np.abs(fold_to_octave(middle - np.median(middle))) < _HELD_WITHIN) >= _HELD_FOR
    )


def _wants_gamaka(song: Song, context: Context, seconds: float) -> bool:
    """Only in a raga whose singers were measured, and not in a beginner's piece."""
    if is_for_beginners(song) or seconds < _SHORTEST_ORNAMENTED or context.swara.letter in "SP":
        return False
    shape = shape_of(context, length_of(seconds))
    inner = shape.cents[1:-1]  # the ends are only the way from and to its neighbours
    return shape.is_own and max(inner) - min(inner) >= _ORNAMENT
