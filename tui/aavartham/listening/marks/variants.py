"""Finds a swara that is sung as another of its variants throughout, such as R2 in a raga that has R1.

One swara under gamaka is ambiguous, so the classifier of `gamaka_swara` lets it pass. Here its scores for the written variant
and for a neighbour are summed over every singing of the swara, which is a likelihood-ratio test of the two scales.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from aavartham.audio.gamakas.shapes import Context, context_of, length_of, shape_of
from aavartham.listening.following import SungNote
from aavartham.listening.marks.gamaka_swara import WEIGHTS, evidence
from aavartham.listening.marks.verdict import Result, Verdict
from aavartham.listening.pitch import HOP, Numbers, PitchTrack, fold_to_octave
from aavartham.model.raga import Raga
from aavartham.model.song import Note, Song, with_lines
from aavartham.model.swara import POSITIONS, Swara, Tuning

_NAMES = {"R": "Ri", "G": "Ga", "M": "Ma", "D": "Da", "N": "Ni"}
_FEWEST_FRAMES = 8  # in a note, for it to have a say
_FEWEST_NOTES = 2  # one is a slip, and not a habit
_MOST_NOTES = 40  # of one swara are weighed, from all through
_MOST_SAY = 4.0  # of one note, in log odds, so that a note that was badly placed cannot decide
_ON_PITCH, _RESTS = 40, 0.33  # a note that spends this share within so many cents of the written pitch is that swara
_SURE = 1.2  # the mean log odds for the other variant, times the root of the number of notes
_CLEAR, _MANY = 2.0, 0.4  # a variant is suspected if it has such log odds in this share of the notes
_USUALLY = 0.3  # and the mean alone, which a long recording must still reach


class WrongVariant(NamedTuple):
    written: Swara
    sung: Swara
    """Both in the middle octave."""

    def __str__(self) -> str:
        return f"Your {_NAMES[self.written.letter]} is {self.sung.name} throughout; this raga has {self.written.name}."


Odds = list[tuple[WrongVariant, float]]
"""For each note sung and each variant that it might have been, the log odds that it was."""


def variant_odds(song: Song, sung_notes: Sequence[SungNote], heard: PitchTrack, sa_hz: float) -> Odds:
    cents = heard.cents(sa_hz)
    by_swara: dict[Swara, list[SungNote]] = {}
    for each in sung_notes:
        if heard.voiced[each.frames].sum() >= _FEWEST_FRAMES and not each.note.detune:
            by_swara.setdefault(each.note.swara.in_octave(0), []).append(each)
    odds: Odds = []
    for written, notes in by_swara.items():
        for each in notes[:: len(notes) // _MOST_NOTES + 1]:
            context = context_of(song, each.note)
            for other in _other_variants(written, context.raga):
                odds.append((WrongVariant(written, other), _log_odds(context, cents[each.frames], other)))
    return odds


def wrong_variants(odds: Odds) -> list[WrongVariant]:
    found = (
        variant for variant, each in _pooled(odds).items() if np.mean(each) > max(_SURE / np.sqrt(len(each)), _USUALLY)
    )
    return sorted(found, key=lambda variant: variant.written.semitone)


def suspected_variants(odds: Odds) -> list[WrongVariant]:
    """Those that many of the notes clearly are, whatever the rest say."""
    return [variant for variant, each in _pooled(odds).items() if np.mean(np.array(each) > _CLEAR) >= _MANY]


def _pooled(odds: Odds) -> dict[WrongVariant, list[float]]:
    pooled: dict[WrongVariant, list[float]] = {}
    for variant, each in odds:
        pooled.setdefault(variant, []).append(each)
    return {variant: each for variant, each in pooled.items() if len(each) >= _FEWEST_NOTES}


def sung_with(song: Song, variants: Sequence[WrongVariant]) -> Song:
    """The song as it would be with those variants."""
    instead = {variant.written.name: variant.sung for variant in variants}

    def changed(note: Note) -> Note:
        return replace(note, swara=instead.get(note.swara.name, note.swara).in_octave(note.swara.octave))

    return with_lines(song, lambda line: replace(line, melody=tuple(map(changed, line.melody))))


def with_wrong_variants(verdict: Verdict, wrong: Sequence[WrongVariant]) -> Verdict:
    swara = verdict.note.swara
    sung = next((each.sung.in_octave(swara.octave) for each in wrong if each.written.name == swara.name), None)
    if sung is None or verdict.result not in (Result.IN_TUNE, Result.SHARP, Result.FLAT):
        return verdict
    return replace(
        verdict, result=Result.OTHER, sung=sung, cents=100.0 * (sung.semitone - swara.semitone), is_plain=False
    )


def _other_variants(written: Swara, raga: Raga) -> Iterator[Swara]:
    """Those a semitone away, on a pitch that the raga does not use.

    Vivadi swaras are left out. Nobody slips into one, and Todi's own Ga rests where G1 would be.
    """
    taken = {swara.semitone % 12 for swara in raga.swaras}
    for other in POSITIONS:
        if (
            other.letter == written.letter
            and abs(other.semitone - written.semitone) == 1
            and other.semitone not in taken
        ):
            yield other


def _log_odds(context: Context, cents: Numbers, other: Swara) -> float:
    """That a note is the other variant."""
    cents, written = cents[~np.isnan(cents)], context.swara

    def changed(swara: Swara) -> Swara:
        return other.in_octave(swara.octave) if swara.name == written.name else swara

    raga = Raga(
        "", context.raga.mela, *(tuple(map(changed, scale)) for scale in (context.raga.arohana, context.raga.avarohana))
    )
    before, after = (each and changed(each) for each in (context.before, context.after))
    odds = _score(Context(raga, before, changed(written), after), cents) - _score(context, cents)
    rests = _share_on(written, cents) >= max(_RESTS, _share_on(other, cents))
    return min(max(odds, -_MOST_SAY), 0.0 if rests else _MOST_SAY)


def _share_on(swara: Swara, cents: Numbers) -> float:
    return float(np.mean(np.abs(fold_to_octave(cents - Tuning.JUST.cents(swara.semitone))) < _ON_PITCH))


def _score(context: Context, cents: Numbers) -> float:
    offsets = fold_to_octave(cents - Tuning.EQUAL.cents(context.swara.semitone))
    return float(evidence(offsets, context, shape_of(context, length_of(len(cents) * HOP)), np.zeros(1))[0] @ WEIGHTS)
