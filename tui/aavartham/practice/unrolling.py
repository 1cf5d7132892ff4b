"""Lays passages of a song end to end, each at its own speed over the unchanged tala, as a new song."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from aavartham.model.song import (
    ZERO,
    Heading,
    Line,
    Note,
    Passage,
    Section,
    Signature,
    Signs,
    Song,
    Voice,
    Words,
    between,
    index_at,
    sounding,
)
from aavartham.model.sung_lines import entry_in


class Pass(NamedTuple):
    """Pieces in one tala that are played in a row, as often as it takes to come round to where they entered."""

    pieces: tuple[Passage, ...]
    speed: str
    label: str = ""
    has_words: bool = True
    is_looped: bool = False


class Laid(NamedTuple):
    """One pass through a piece: where it starts as shown, what it covers as written, and how much faster it goes."""

    start: Fraction
    source: Passage
    factor: Fraction

    def shown(self, time: Fraction) -> Fraction:
        return self.start + (min(max(time, self.source.start), self.source.end) - self.source.start) / self.factor


class Regrouped(NamedTuple):
    song: Song
    loop: Passage | None
    pieces: Sequence[Laid] = ()
    """Empty where the song is as written."""
    order: tuple[Passage, ...] = ()

    def to_written(self, time: Fraction) -> Fraction:
        if not self.pieces:
            return time
        laid = self.pieces[max(index_at(self.pieces, time), 0)]
        written = laid.source.start + max(time - laid.start, ZERO) * laid.factor
        return written if written < laid.source.end else laid.source.start

    def to_shown(self, time: Fraction) -> Fraction:
        """The first time that it comes."""
        later = (laid for laid in self.pieces if time < laid.source.end)
        return next(later, self.pieces[-1]).shown(time) if self.pieces else time


def unrolled(song: Song, passes: Iterable[Pass]) -> Regrouped:
    roll = _Roll(song)
    for each in passes:
        roll.add(each)
    shown = replace(song, sections=tuple(roll.sections), signatures=tuple(roll.signatures), diagnostics=(), order=())
    return Regrouped(shown, Passage(roll.looped[0], roll.looped[-1]) if roll.looped else None, roll.pieces)


class _Roll:
    def __init__(self, song: Song) -> None:
        self._song = song
        self.pieces: list[Laid] = []
        self.signatures: list[Signature] = []
        self.sections: list[Section] = []
        self.looped: list[Fraction] = []
        self._clock = self._samam = ZERO
        self._last: tuple[Heading, str] | None = None

    def add(self, how: Pass) -> None:
        song, first = self._song, how.pieces[0]
        aavartham = song.aavartham_at(first.start)
        beats, factor = aavartham.tala.beats, _factor(how.speed, song.line_at(first.start).gati)
        if self.signatures and (before := self.signatures[-1].tala) != aavartham.tala:
            self._clock = self._samam = self._samam + ceil((self._clock - self._samam) / before.beats) * before.beats
            self.signatures.append(song.signature_at(first.start)._replace(start=self._samam, samam=self._samam))
        start = self._clock + (self._samam + first.start - aavartham.start - self._clock) % beats
        offsets = [ZERO]
        for a, b in pairwise(how.pieces):
            wait = (self._phase(b.start) - self._phase(a.start) - (a.end - a.start)) % beats
            offsets.append(offsets[-1] + a.end - a.start + wait)
        written = offsets[-1] + how.pieces[-1].end - how.pieces[-1].start
        length = ceil(written / beats) * beats / factor
        times = (length / beats).denominator
        for turn in range(times):
            for piece, offset in zip(how.pieces, offsets, strict=True):
                self._lay(Laid(start + turn * length + offset / factor, piece, factor), how)
        self._clock = start + (written if factor == 1 and not how.is_looped else times * length)
        if how.is_looped:
            self.looped += [start, self._clock]

    def _phase(self, time: Fraction) -> Fraction:
        return time - self._song.aavartham_at(time).start

    def _lay(self, laid: Laid, how: Pass) -> None:
        song, piece, heading = self._song, laid.source, self._song.heading_at(laid.source.start)
        self.pieces.append(laid)
        for signature in (song.signature_at(piece.start), *between(song.signatures, *piece)):
            start = laid.shown(signature.start) if self.signatures else ZERO
            _note_signature(self.signatures, signature._replace(start=start, samam=self._samam))
        if lines := [_line(song, line, laid, how) for line in sounding(song.lines, *piece)]:
            if self._last == (heading, how.label):
                lines[:0] = self.sections.pop().lines
            title = " · ".join(filter(None, (*heading.path, how.label)))
            self.sections.append(Section(title, lines[0].start, lines[-1].end, tuple(lines)))
            self._last = (heading, how.label)


def _factor(speed: str, gati: int) -> Fraction:
    """Tisram puts three notes where there was one to a beat, and else three where there were two."""
    if speed == "tisram":
        return Fraction(3) if gati == 1 else Fraction(3, 2)
    return Fraction(2 ** (int(speed) - 1))


def _note_signature(signatures: list[Signature], signature: Signature) -> None:
    if not signatures or signature._replace(start=signatures[-1].start) != signatures[-1]:
        signatures.append(signature)


def _line(song: Song, line: Line, laid: Laid, how: Pass) -> Line:
    within = Passage(max(line.start, laid.source.start), min(line.end, laid.source.end))

    # The end of a sung line may reach into the row of the next sangati.
    is_tail = line.start > laid.source.start and within.end <= entry_in(song, Passage(line.start, line.end))

    def notes(all_notes: Sequence[Note]) -> tuple[Note, ...]:
        chosen = (sounding if within.start == laid.source.start else between)(all_notes, *within)
        return tuple(
            replace(n, start=laid.shown(n.start), duration=laid.shown(n.end) - laid.shown(n.start)) for n in chosen
        )

    def words(all_words: Sequence[Words]) -> tuple[Words, ...]:
        return tuple(
            each._replace(start=laid.shown(each.start)) for each in all_words if within.start <= each.start < within.end
        )

    voices = (Voice(voice.name, notes(voice.notes)) for voice in song.voices)
    return replace(
        line,
        start=laid.shown(within.start),
        end=laid.shown(within.end),
        gati=(line.gati * laid.factor).numerator if how.speed == "tisram" else line.gati,
        melody=notes(song.notes),
        voices=tuple(voice for voice in voices if voice.notes),
        sahitya=words(line.sahitya) if how.has_words else (),
        konnakkol=words(line.konnakkol),
        claps=words(line.claps),
        remarks=words(line.remarks),
        sangati=0 if is_tail else line.sangati,
        signs=Signs(),
    )
