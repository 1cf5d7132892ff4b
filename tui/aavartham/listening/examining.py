"""Marks a run of notes, live or recorded: strictly where they are sung plain, and by their gamakas where they are not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from aavartham.audio.gamakas.shapes import Context, context_of, is_for_beginners, is_sung_plain, length_of, shape_of
from aavartham.listening.following import SungNote
from aavartham.listening.judging import Result, Verdict, folded, judge, verdict_at
from aavartham.listening.tracker import HOP, Numbers, Track
from aavartham.listening.weighing import slip_in, tuning_of
from aavartham.model.song import Song
from aavartham.model.swara import Tuning

_HELD_WITHIN, _HELD_FOR = 35, 0.85  # cents, and the share of a note's middle
_COMPANY = 16  # notes on either side, which show the singer's manner
_MOSTLY = 0.7
_SQUEEZED = 0.4  # of the time that the pulse gives a note
_ORNAMENT = 150  # cents that singers cover in a note, from which its absence is worth a word
_SHORTEST_ORNAMENTED = 0.25  # seconds
_STEADY_OVER = 8  # notes on either side
_STRAYING = 6  # frames


def examine(song: Song, sung_notes: Sequence[SungNote], heard: Track, sa_hz: float, tuning: Tuning) -> list[Verdict]:
    cents = heard.cents(sa_hz)

    def strictly(sung_note: SungNote) -> Verdict:
        raga = song.signature_at(sung_note.note.start).raga
        return judge(sung_note.note, cents[sung_note.frames], heard.times[sung_note.frames], raga, tuning)

    if is_sung_plain(song):
        return [strictly(sung_note) for sung_note in sung_notes]
    is_held = [_is_held(cents[sung_note.frames]) for sung_note in sung_notes]
    verdicts = []
    for at, (sung_note, steady) in enumerate(zip(sung_notes, steadied(sung_notes), strict=True)):
        company = range(max(at - _COMPANY, 0), min(at + _COMPANY + 1, len(sung_notes)))
        # Everyone holds Sa and Pa, so they say nothing of a singer's manner.
        manner = [is_held[other] for other in company if sung_notes[other].note.swara.letter not in "SP"]
        is_plain_singer = sum(manner) >= _MOSTLY * len(manner)
        is_astray = not is_held[at] or len(cents[sung_note.frames]) < _SQUEEZED * len(cents[steady.frames])
        goes_by_pulse = not is_plain_singer or (is_astray and _is_held(cents[steady.frames]))
        if goes_by_pulse and heard.voiced[steady.frames].sum() >= heard.voiced[sung_note.frames].sum() / 2:
            sung_note = steady
        verdict, context, sung = strictly(sung_note), context_of(song, sung_note.note), cents[sung_note.frames]
        is_plain = _is_held(sung)
        if verdict.result is Result.IN_TUNE and is_plain:
            verdict = replace(verdict, is_plain=_wants_gamaka(song, context, len(sung) * HOP))
        elif verdict.result is Result.NOT_SUNG:
            pass
        elif not is_plain_singer or (not is_plain and verdict.result is not Result.IN_TUNE):
            verdict = _by_its_gamaka(verdict, sung, context, tuning)
        verdicts.append(verdict)
    return verdicts


def _is_held(cents: Numbers) -> bool:
    middle = cents[len(cents) // 5 : len(cents) - len(cents) // 5]
    middle = middle[~np.isnan(middle)]
    return not len(middle) or bool(np.mean(np.abs(folded(middle - np.median(middle))) < _HELD_WITHIN) >= _HELD_FOR)


def _wants_gamaka(song: Song, context: Context, seconds: float) -> bool:
    """Only in a raga whose singers were measured, and not in a beginner's piece."""
    if is_for_beginners(song) or seconds < _SHORTEST_ORNAMENTED or context.swara.letter in "SP":
        return False
    shape = shape_of(context, length_of(seconds))
    inner = shape.cents[1:-1]  # the ends are only the way from and to its neighbours
    return shape.is_own and max(inner) - min(inner) >= _ORNAMENT


def _by_its_gamaka(strict: Verdict, cents: Numbers, context: Context, tuning: Tuning) -> Verdict:
    note = strict.note
    offsets = folded(cents[~np.isnan(cents)] - note.cents(Tuning.EQUAL))
    slip = slip_in(offsets, context, shape_of(context, length_of(len(cents) * HOP)))
    offset = slip + tuning_of(offsets - slip, context) + note.cents(Tuning.EQUAL) - note.cents(tuning)
    if not slip:
        return replace(strict, result=Result.IN_TUNE, cents=offset, sung=note.swara)
    result = Result.OTHER if abs(slip) >= 100 else Result.SHARP if slip > 0 else Result.FLAT
    return verdict_at(note, result, offset, context.raga, tuning, strict.onset)


def steadied(sung_notes: Sequence[SungNote]) -> Iterator[SungNote]:
    """With each note where the singer's own pulse puts it.

    Lining up by pitch goes astray in a gamaka, and it squeezes a wrong note out of its time.
    """
    phrases = [[sung_note] for sung_note in sung_notes[:1]]
    for before, sung_note in pairwise(sung_notes):
        if before.run != sung_note.run or before.note.end != sung_note.note.start:
            phrases.append([])
        phrases[-1].append(sung_note)
    for phrase in phrases:
        if len(phrase) < 4:
            yield from phrase
            continue
        beats = np.array([float(sung_note.note.start) for sung_note in phrase] + [float(phrase[-1].note.end)])
        edges = _on_the_pulse(
            beats, np.array([sung_note.frames.start for sung_note in phrase] + [phrase[-1].frames.stop], float)
        )
        for sung_note, (start, end) in zip(phrase, pairwise(np.maximum(edges.round(), 0).astype(int)), strict=True):
            yield replace(sung_note, frames=slice(start, max(end, start)))


def _on_the_pulse(beats: Numbers, frames: Numbers) -> Numbers:
    """Each from a straight line through those around it, in which the ones that stray count for little."""
    steps = np.arange(-_STEADY_OVER, _STEADY_OVER + 1)
    around = np.arange(len(beats))[:, None] + steps
    nearness = (1 - np.abs(steps) / (_STEADY_OVER + 1)) * ((around >= 0) & (around < len(beats)))
    around, fitted = around.clip(0, len(beats) - 1), frames
    for _ in range(3):
        weights = nearness / (1 + ((fitted - frames)[around] / _STRAYING) ** 2)
        weights /= weights.sum(axis=1, keepdims=True)
        centres = (weights * beats[around]).sum(axis=1)
        apart = beats[around] - centres[:, None]
        slopes = (weights * apart * frames[around]).sum(axis=1) / (weights * apart**2).sum(axis=1)
        fitted = (weights * frames[around]).sum(axis=1) + slopes * (beats - centres)
    return fitted
