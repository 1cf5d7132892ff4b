"""Divides an aavartham into slots as a music book does: one for each unit, halved where notes are quicker."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import groupby, zip_longest
from math import lcm
from typing import NamedTuple

from aavartham.layout.glyphs import Look, room_for
from aavartham.layout.scripts import SCRIPTS, is_informal
from aavartham.model.song import Aavartham, Note, Song, between, sounding

HOLD, REST, ORNAMENT = ",", "-", "≈"
_FINEST = 16  # divisions of a count that can still be read
_UNDERLINED_OVER = (1.4, 2.9)  # times the line's own speed: one underline, then two


@dataclass(frozen=True, slots=True)
class Slot:
    start: Fraction
    end: Fraction
    count: int
    """Which count of the aavartham it is in, from 0."""
    offset: float
    """How far into that count it starts, from 0 to 1."""
    underlines: int
    glyphs: tuple[str, ...]
    """One for each track."""
    syllable: str
    space: int = 1
    """Cells after it."""

    @property
    def advance(self) -> int:
        return max(map(room_for, self.glyphs), default=1) + self.space


def closed_up(slots: list[Slot]) -> list[Slot]:
    """The swaras of a count touch, as books set quick passages. Pairs stay apart, where a count has more than four."""
    closed = []
    for _, group in groupby(slots, lambda slot: slot.count):
        own = list(group)
        for slot, following in zip_longest(own, own[1:]):
            is_apart = following is None or (len(own) > 4 and following.offset == 0.5)
            closed.append(slot if is_apart else replace(slot, space=0))
    return closed


class Staff(NamedTuple):
    """An aavartham's slots, and which tracks they carry."""

    slots: list[Slot]
    tracks: tuple[str, ...]


MELODY, VOICE, KONNAKKOL = "melody", "voice", "konnakkol"


def staff_of(song: Song, aavartham: Aavartham, look: Look) -> Staff:
    start, end = aavartham.start, aavartham.end
    voices = [notes for voice in song.voices if sounding(notes := voice.notes, start, end)]
    strokes = {each.start: look.words(each.text, informal=True) for each in between(song.konnakkol, start, end)}
    syllables = between(song.sahitya, start, end)
    informal = look.script != SCRIPTS[0] and is_informal(song)
    tracks, parts = [VOICE] * len(voices), [sounding(notes, start, end) for notes in voices]
    if (melody := sounding(song.notes, start, end)) or not strokes:
        tracks.insert(0, MELODY)
        parts.insert(0, melody)
    if strokes:
        tracks.append(KONNAKKOL)
    edges = {edge for notes in parts for note in notes for edge in (note.start, note.end)}
    onsets = sorted(edges.union(strokes, (each.start for each in syllables)))

    cuts = list(_cuts(song, aavartham, onsets))
    bounds = [(cut[0], following) for cut, following in zip(cuts, [*(c[0] for c in cuts[1:]), end], strict=True)]
    columns = [list(_glyphs(song, notes, bounds, look)) for notes in parts]
    if strokes:
        spoken = _gather(sorted(strokes.items()), bounds)
        columns.append(
            [text or (HOLD if song.line_at(a).end > a else "") for text, (a, _) in zip(spoken, bounds, strict=True)]
        )
    sung = _gather([(each.start, look.words(each.text, informal)) for each in syllables], bounds)
    slots = [
        Slot(*bound, cut[1], cut[2], cut[3], glyphs, syllable)
        for bound, cut, glyphs, syllable in zip(bounds, cuts, zip(*columns, strict=True), sung, strict=True)
    ]
    return Staff(slots, tuple(tracks))


def _gather(words: list[tuple[Fraction, str]], bounds: list[tuple[Fraction, Fraction]]) -> list[str]:
    texts = [""] * len(bounds)
    for start, text in words:
        texts[bisect_left(bounds, True, key=lambda bound: bound[1] > start)] += text
    return texts


def _cuts(song: Song, aavartham: Aavartham, onsets: list[Fraction]) -> Iterator[tuple[Fraction, int, float, int]]:
    """Where each slot starts, with its count, its offset in the count and its underlines."""
    kalai = aavartham.tala.kalai
    length = Fraction(1, kalai)
    start, count = aavartham.start, 0
    while start < aavartham.end:
        end = min(start + length, aavartham.end)
        inside = onsets[bisect_left(onsets, start) : bisect_left(onsets, end)]
        # In plain integers, since arithmetic on Fractions is most of what a layout costs.
        over, under = start.numerator, start.denominator
        offsets = tuple(
            ((each.numerator * under - over * each.denominator) * kalai, each.denominator * under) for each in inside
        )
        for beats, offset, underlines in _pattern(offsets, song.line_at(inside[0] if inside else start).gati, kalai):
            if (time := start + beats) < end:
                yield time, count, offset, underlines
        start, count = end, count + 1


@lru_cache(maxsize=512)
def _pattern(offsets: tuple[tuple[int, int], ...], gati: int, kalai: int) -> list[tuple[Fraction, float, int]]:
    """How to cut one count whose notes start at these fractions of it."""
    division = lcm(*(Fraction(*offset).denominator for offset in offsets))
    parts = gati if gati % division == 0 or division % gati == 0 else 1
    ticks = lcm(division, parts)
    marks = [over * ticks // under for over, under in offsets]
    cuts = []
    for part in range(0, ticks, ticks // parts):
        pieces = list(_divide(part, ticks // parts, marks))
        if min(size for _, size in pieces) * max(_FINEST, parts * 4) < ticks and len(pieces) > 2:
            pieces = [(part, ticks // parts)] if parts > 1 else _coarse(marks, ticks)
        for tick, size in pieces:
            speed = ticks / (size * gati)
            cuts.append((Fraction(tick, ticks * kalai), tick / ticks, bisect_left(_UNDERLINED_OVER, speed)))
    return cuts


def _coarse(marks: list[int], ticks: int) -> list[tuple[int, int]]:
    """Slots for a count too finely cut to show whole: at its notes, but no closer than an eighth."""
    kept = [0]
    for mark in marks:
        if (mark - kept[-1]) * 8 >= ticks:
            kept.append(mark)
    return [(tick, following - tick) for tick, following in zip(kept, [*kept[1:], ticks], strict=True)]


def _divide(start: int, size: int, marks: list[int]) -> Iterator[tuple[int, int]]:
    inner = [mark for mark in marks if start < mark < start + size]
    if not inner:
        yield start, size
        return
    division = lcm(*(Fraction(mark - start, size).denominator for mark in inner))
    if parts := next((prime for prime in (2, 3, 5, 7) if division % prime == 0), 0):
        for part in range(start, start + size, size // parts):
            yield from _divide(part, size // parts, inner)
    else:
        yield from ((a, b - a) for a, b in zip([start, *inner], [*inner, start + size], strict=True))


def _glyphs(song: Song, notes: Sequence[Note], bounds: list[tuple[Fraction, Fraction]], look: Look) -> Iterator[str]:
    index = 0
    for start, end in bounds:
        first = index
        while index < len(notes) and notes[index].start < end:
            index += 1
        begun = [at for at in range(first, index) if at or notes[0].start >= start]
        if not begun:
            is_held = index > 0 and notes[index - 1].end > start
            yield HOLD if is_held else REST if song.line_at(start).end > start else ""
            continue
        raga = song.signature_at(start).raga
        texts = {
            at: look.note(notes[at], raga, at > 0 and notes[at - 1].swara.step > notes[at].swara.step) for at in begun
        }
        if len(begun) == 1 and notes[begun[0]].start == start:
            yield texts[begun[0]]
            continue
        timed = [at for at in begun if notes[at].duration]
        if len(timed) > 1 or len(begun) > 4:
            yield texts[max(begun, key=lambda at: notes[at].duration)] + look.text(ORNAMENT)
        else:
            yield "".join(texts.values())
