"""Cuts a song into lines of counts of equal units: what every writer starts from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby, zip_longest
from math import lcm

from rich.cells import cell_len

from aavartham.formats.reading import header
from aavartham.formats.reading.builder import MELODY
from aavartham.formats.reading.report import Report
from aavartham.formats.units import HOLD, REST, STROKE, Unit
from aavartham.model.raga import Raga
from aavartham.model.song import (
    ZERO,
    Aavartham,
    Heading,
    Line,
    Mark,
    Note,
    Passage,
    Place,
    Signature,
    Song,
    Words,
    between,
    sounding,
)
from aavartham.model.swara import step_of

KONNAKKOL = "\0konnakkol"
"""The key of that role, which no voice can be named."""
_FINEST, _ROUNDED = 1024, 96
_LONG_LINE = 72  # units


@dataclass(slots=True)
class Count:
    start: Fraction
    index: int
    """In its aavartham, from 0."""
    aavartham: Aavartham
    roles: dict[str, list[Unit]] = field(default_factory=dict)

    @property
    def end(self) -> Fraction:
        return self.start + Fraction(1, self.aavartham.tala.kalai)

    @property
    def bar(self) -> str:
        """The bar line that follows it, if any."""
        tala = self.aavartham.tala
        if tala.is_free:
            return "||" if self.end >= self.aavartham.end else ""
        if self.index + 1 == tala.counts:
            return "||"
        return "|" if Fraction(self.index + 1, tala.kalai) in tala.anga_starts else ""


@dataclass(slots=True)
class Written:
    counts: list[Count]
    signature: Signature
    source: Line
    heading: tuple[str, ...] | None = None
    """The path of the section that starts here."""
    eduppu: Fraction = ZERO
    """Negative where that section enters before samam."""
    samam_here: bool = False
    continues: bool = False
    """It is a later part of its source line."""
    remarks: Sequence[Words] = ()

    @property
    def roles(self) -> list[str]:
        return list(self.counts[0].roles)

    def units(self, role: str = MELODY) -> list[Unit]:
        return [unit for count in self.counts for unit in count.roles.get(role, ())]


def set_out(song: Song, pickups: bool = False, by_aavartham: bool = False) -> list[Written]:
    """Without `pickups`, a section that enters before samam is headed at that samam. `by_aavartham` gives whole ones."""
    counts = [
        Count(start, index, turn)
        for turn in song.aavarthams
        for index in range(turn.tala.counts)
        if (start := turn.start + Fraction(index, turn.tala.kalai)) < turn.end
    ]
    remarks = sorted((remark for line in song.lines for remark in line.remarks), key=lambda remark: remark.start)
    written: list[Written] = []
    for heading in _headings(song, pickups, by_aavartham):
        own = [
            Count(count.start, count.index, count.aavartham) for count in sounding(counts, heading.start, heading.end)
        ]
        for number, run in enumerate(_runs(song, own, heading, by_aavartham)):
            within = Passage(max(run[0].start, heading.start), min(run[-1].end, heading.end))
            source = song.line_at(max(within.start, song.lines[0].start) if number else _first_line(song, heading))
            line = Written(run, song.signature_at(max(within.start, source.start)), source)
            line.remarks = between(remarks, *within)
            line.continues = bool(written) and written[-1].source is source
            previous = song.aavartham_at(run[0].start - Fraction(1, 10**6))
            is_short = previous.end - previous.start < previous.tala.beats
            line.samam_here = run[0].start == previous.end and is_short
            if number == 0:
                line.heading = heading.path
                line.eduppu = run[0].start - run[0].aavartham.end if heading.start > run[0].aavartham.start else ZERO
            _fill(song, line, within)
            written.append(line)
    return written


def _first_line(song: Song, heading: Heading) -> Fraction:
    """A section's first line may enter well after the samam that the section is headed at."""
    if song.line_at(heading.start).start <= heading.start < song.line_at(heading.start).end:
        return heading.start
    return next((line.start for line in between(song.lines, heading.start, heading.end)), heading.start)


def _headings(song: Song, pickups: bool, whole: bool) -> list[Heading]:
    """The sections as they can be written, each reaching far enough that the next starts where it should."""
    kept: list[Heading] = []
    for heading in song.headings:
        aavartham, start = song.aavartham_at(heading.start), heading.start
        if not kept or kept[-1].end <= aavartham.start:
            start = aavartham.start if kept else ZERO
        elif not pickups:
            start = aavartham.end
        parts = (song.notes, *(voice.notes for voice in song.voices))
        is_held_over = any(note.start < start for notes in parts for note in sounding(notes, start, start))
        if kept and (is_held_over or start >= heading.end or start <= kept[-1].start):
            kept[-1] = kept[-1]._replace(end=heading.end)
            continue
        if kept:
            before = song.aavartham_at(start - Fraction(1, 10**6))
            is_short = before.end - before.start < before.tala.beats
            must_reach = whole or is_short or kept[-1].end <= before.start or kept[-1].end > start or start < before.end
            kept[-1] = kept[-1]._replace(
                end=start if must_reach or (not pickups and start > heading.start) else kept[-1].end
            )
        kept.append(Heading(start, heading.end, heading.path))
    return [*kept[:-1], kept[-1]._replace(end=song.end)] if whole else kept


def _runs(song: Song, counts: list[Count], heading: Heading, by_aavartham: bool) -> Iterator[list[Count]]:
    """The source's own lines, to the nearest count. One that would be too long to read breaks at samam."""
    run: list[Count] = []
    first = _first_line(song, heading)
    for count in counts:
        line, opening = (song.line_at(max(each.start, first)) for each in (count, run[0] if run else count))
        is_long = (len(run) + count.aavartham.tala.counts) * line.gati > _LONG_LINE
        is_turn = (
            count.index == 0
            and bool(run)
            and (
                by_aavartham
                or is_long
                or run[-1].bar != "||"
                or run[-1].aavartham.tala != count.aavartham.tala
                or count.aavartham.tala.is_free
            )
        )
        if is_turn or (line is not opening and not by_aavartham):
            yield run
            run = []
        run.append(count)
    yield run


def _fill(song: Song, line: Written, within: Passage) -> None:
    parts = {MELODY: song.notes, **{voice.name: voice.notes for voice in song.voices}}
    strokes, sahitya = between(song.konnakkol, *within), between(song.sahitya, *within)
    present = {name: own for name, notes in parts.items() if (own := sounding(notes, *within))}
    if sahitya or not (present or strokes):
        present = {MELODY: (), **present}
    for count in line.counts:
        span = Passage(count.start, min(count.end, count.aavartham.end))
        for name, notes in present.items():
            words = between(sahitya, *span) if name == MELODY else ()
            count.roles[name] = _units(count, sounding(notes, *span), words, line.source.gati, span.end)
        if strokes:
            count.roles[KONNAKKOL] = _units(count, (), between(strokes, *span), line.source.gati, span.end)
            for unit in count.roles[KONNAKKOL]:
                unit.sign = STROKE if unit.syllable else HOLD


def _units(count: Count, notes: Sequence[Note], words: Sequence[Words], gati: int, limit: Fraction) -> list[Unit]:
    kalai, start = count.aavartham.tala.kalai, count.start
    edges = [edge for note in notes for edge in (note.start, min(note.end, limit))] + [each.start for each in words]
    parts = lcm(*(((edge - start) * kalai).denominator for edge in edges if edge > start))
    parts = _ROUNDED if parts > _FINEST else gati if gati % parts == 0 else parts
    length = Fraction(1, parts * kalai)
    units = [Unit(REST, Place(), length, start=start + index * length) for index in range(parts)]
    graces: list[tuple[int, Unit]] = []
    for note in notes:
        first, last = (round((edge - start) / length) for edge in (note.start, min(note.end, limit)))
        for unit in units[max(first, 0) : last]:
            unit.sign = HOLD
        if note.start >= start:
            at, swara = min(first, parts - 1), note.swara
            duration = length if note.duration else ZERO
            unit = Unit(swara.letter, note.place, duration, swara.variant, swara.octave, note.marks)
            unit.detune, unit.loudness, unit.transit, unit.start = (
                note.detune,
                note.loudness,
                note.transit,
                units[at].start,
            )
            if note.duration:
                units[at] = unit
            else:
                graces.append((at, unit))
    for each in words:
        units[min(round((each.start - start) / length), parts - 1)].syllable += each.text
    for at, grace in reversed(graces):
        units.insert(at, grace)
    return units


def leave_variants_to_raga(lines: Sequence[Written], raga: Raga | None = None) -> None:
    """Clear each variant that a reader would pick anyway: from `raga`, or else from the raga of its own line."""
    for role in dict.fromkeys(role for line in lines for role in line.roles):
        swaras = ((raga or line.signature.raga, unit) for line in lines for unit in line.units(role) if unit.is_swara)
        for known, group in groupby(swaras, key=lambda pair: pair[0]):
            units = [unit for _, unit in group]
            for unit, usual in zip(units, known.variants_for([step_of(u.sign, u.octave) for u in units]), strict=True):
                implied = known.foreign_variant_of(unit.sign, usual) if Mark.FOREIGN in unit.marks else usual
                if unit.variant == implied:
                    unit.variant = 0


def raga_fields(raga: Raga) -> dict[str, str]:
    """The least that a header must say for this raga to be read back."""
    fields = {"raga": raga.name}
    if header.resolve_raga(Report(), Place(), raga.name) != raga:
        fields["mela"] = str(raga.mela)
        if header.resolve_raga(Report(), Place(), raga.name, raga.mela) != raga:
            fields |= {"arohana": " ".join(map(str, raga.arohana)), "avarohana": " ".join(map(str, raga.avarohana))}
    return fields


def in_columns(rows: list[list[str]]) -> list[str]:
    """Rows of tokens, padded so that they line up."""
    widths = [max(map(cell_len, column)) for column in zip_longest(*rows, fillvalue="")]
    return [
        " ".join(token + " " * (width - cell_len(token)) for token, width in zip(row, widths, strict=False)).rstrip()
        for row in rows
    ]
