"""Lays a reader's lines end to end on the tala, by the rules that every notation shares.

A hold continues the last note of its section, or is silence where there is none. A section or a change of tala
starts a new aavartham. A swara written without its variant takes it from the raga, by context.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby, takewhile
from math import ceil

from aavartham.formats.reading import limits
from aavartham.formats.reading.header import DEFAULT_MELA, DEFAULT_TEMPO
from aavartham.formats.reading.report import Report
from aavartham.formats.units import HOLD, STROKE, Unit, total, usual_length
from aavartham.model import ragas
from aavartham.model.errors import AavarthamError
from aavartham.model.free_rhythm import with_phrases
from aavartham.model.raga import Raga
from aavartham.model.song import ZERO, Line, Mark, Note, Place, Section, Signature, Signs, Song, Voice, Words
from aavartham.model.sruti import Sruti
from aavartham.model.swara import OCTAVES, Swara, step_of, variants
from aavartham.model.talas import ADI
from aavartham.model.text import safe

MELODY = ""


@dataclass(slots=True, eq=False)
class Draft:
    """A line as read. Times in it are beats from its own start."""

    place: Place
    melody: list[Unit] = field(default_factory=list)
    konnakkol: list[Unit] = field(default_factory=list)
    voices: dict[str, list[Unit]] = field(default_factory=dict)
    sahitya: list[Words] = field(default_factory=list)
    """Syllables timed on their own, besides those carried by units."""
    gati: int | None = None
    claps: list[Fraction] = field(default_factory=list)
    sangati: int = 0
    remarks: list[Words] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    phrases: str = ""
    fitted: bool = False
    signs: Signs = Signs()  # noqa: RUF009
    origin: Fraction = ZERO
    start: Fraction = ZERO
    end: Fraction = ZERO


@dataclass(slots=True)
class _Sounding:
    unit: Unit
    end: Fraction
    raga: Raga
    line: Draft


@dataclass(slots=True)
class _Part:
    name: str
    depth: int
    place: Place
    lines: list[Draft] = field(default_factory=list)
    parts: list["_Part"] = field(default_factory=list)


class Builder:
    """Set `raga`, `tala`, `tempo` or `tala_sounds` at any point: they hold from the next line on."""

    def __init__(self) -> None:
        self.report = Report()
        self.title = self.composer = self.kind = self.language = ""
        self.sruti: Sruti | None = None
        self.transit = 0.0
        self.details: dict[str, str] = {}
        self.order: list[str] = []
        self.raga, self.tala, self.tempo, self.tala_sounds = ragas.mela(DEFAULT_MELA), ADI, DEFAULT_TEMPO, True
        self.eduppu = ZERO
        """Beats after samam at which the next line enters, or before samam if negative."""
        self._time = ZERO
        self._signatures: list[Signature] = []
        self._open = [_Part("", -1, Place())]
        self._last: Draft | None = None
        self._voices: dict[str, list[_Sounding]] = {MELODY: []}
        self._holdable: dict[str, _Sounding] = {}
        self._new_cycle = self._samam_here = False
        self._units = 0

    def section(self, name: str, place: Place, depth: int = 0, moves_time: bool = True) -> None:
        limits.check_nesting(depth, place.line)
        while self._open[-1].depth >= depth:
            self._open.pop()
        part = _Part(safe(name).strip(), depth, place)
        self._open[-1].parts.append(part)
        self._open.append(part)
        if moves_time:
            self._holdable.clear()
            self._new_cycle = True

    def resume(self, time: Fraction, signature: Signature) -> None:
        """Begin in the middle of a song."""
        self._time, self._signatures = time, [signature]

    def new_aavartham(self) -> None:
        self._new_cycle = True

    def go_straight_on(self) -> None:
        """The section that has just been opened starts where the last line ended, and not at the next samam."""
        self._new_cycle = False

    def samam_here(self) -> None:
        """Start the tala afresh at the next line, cutting the present aavartham short."""
        self._samam_here = True

    @property
    def is_empty(self) -> bool:
        return self._last is None

    @property
    def samam(self) -> Fraction:
        """The one that the last line's tala is counted from."""
        return self._signatures[-1].samam

    @property
    def phase(self) -> Fraction:
        """Beats after samam at which the next line will start."""
        if self.tala.is_free:
            return ZERO
        if self._new_cycle or self._samam_here or self.eduppu or self._tala_changes():
            return self.eduppu % self.tala.beats
        return (self._time - self._signatures[-1].samam) % self.tala.beats

    def add(self, line: Draft) -> None:
        roles = [line.melody, line.konnakkol, *line.voices.values()]
        self._units += sum(map(len, roles))
        limits.check_units(self._units, line.place.line)
        length = max(map(total, roles))
        if not length:
            return
        self._enter(line)
        line.end = self._time = line.origin + length
        limits.check(float(self._time) * self.tala.kalai, limits.BEATS, "beats", line.place.line)
        if line.gati is None:
            usual = usual_length(max(roles, key=len)) * self.tala.kalai
            line.gati = usual.denominator if usual.denominator <= 16 else 4
        for name, units in {MELODY: line.melody, **line.voices}.items():
            self._sound(name, units, line)
        time = line.origin
        for unit in line.konnakkol:
            unit.start, time = time, time + unit.length
        if len(self._open) == 1:
            self._open.append(_Part("", 0, line.place))
            self._open[0].parts.append(self._open[1])
        self._open[-1].lines.append(line)
        self._last = line

    def _tala_changes(self) -> bool:
        return not self._signatures or self._signatures[-1].tala != self.tala

    def _enter(self, line: Draft) -> None:
        """Decide where the line starts, and record any change of raga, tala or tempo there."""
        last = self._signatures[-1] if self._signatures else None
        samam, time = (last.samam if last else ZERO), self._time
        if last and last.tala.is_free:
            samam = time if self._tala_changes() else samam
        elif self._samam_here:
            samam = time
        elif last and (self._new_cycle or self.eduppu or self._tala_changes()):
            time = samam + ceil((time - samam) / last.tala.beats) * last.tala.beats
            samam = time if self._tala_changes() else samam
        line.origin = line.start = time + self.eduppu
        if self.eduppu < 0:
            self._enter_early(line, shares_aavartham=not self._tala_changes() and not self._samam_here)
        now = (self.raga, self.tala, self.tempo, samam, self.tala_sounds)
        if not last or now != (last.raga, last.tala, last.tempo, last.samam, last.tala_sounds):
            self._signatures.append(Signature(min(time, line.start), *now))
        self._new_cycle = self._samam_here = False
        self.eduppu = ZERO

    def _enter_early(self, line: Draft, shares_aavartham: bool) -> None:
        """An entry before samam takes the end of the last aavartham if that is only held, else one of its own."""
        silence = min(
            total(takewhile(lambda unit: not unit.is_swara and unit.sign != STROKE and not unit.syllable, units))
            for units in (line.melody, line.konnakkol, *line.voices.values())
            if units
        )
        entry, last = line.origin + silence, self._last
        if shares_aavartham and last and last.start < entry:
            before = (unit for units in (last.melody, last.konnakkol, *last.voices.values()) for unit in units)
            if all(unit.start < entry for unit in before if unit.is_swara or unit.syllable):
                last.end, line.start = min(last.end, entry), entry
                for notes in filter(None, self._voices.values()):
                    notes[-1].end = min(notes[-1].end, entry)
                return
        line.origin += ceil(-self.eduppu / self.tala.beats) * self.tala.beats
        line.start = line.origin + silence

    def _sound(self, voice: str, units: list[Unit], line: Draft) -> None:
        notes, held, time = self._voices.setdefault(voice, []), self._holdable.pop(voice, None), line.origin
        if held and held.end != time:
            held = None
        for unit in units:
            unit.start, time = time, time + unit.length
            if unit.is_swara:
                notes.append(held := _Sounding(unit, time, self.raga, line))
            elif unit.sign == HOLD and held and held.unit.length:
                held.end = time
            else:
                held = None
        if held:
            self._holdable[voice] = held

    def finish(self) -> Song:
        if self._last is None:
            raise AavarthamError("no notation found: the file has no line of swaras")
        notes: dict[Draft, dict[str, list[Note]]] = {}
        for voice, sounded in self._voices.items():
            for raga, group in groupby(sounded, key=lambda each: each.raga):
                run = list(group)
                steps = [step_of(each.unit.sign, each.unit.octave) for each in run]
                for each, usual in zip(run, raga.variants_for(steps), strict=True):
                    notes.setdefault(each.line, {}).setdefault(voice, []).append(self._note(each, usual))
        song = Song(
            title=safe(self.title).strip(),
            sections=_sections(self._open[0].parts, notes),
            signatures=tuple(self._signatures),
            composer=safe(self.composer).strip(),
            kind=safe(self.kind).strip(),
            language=safe(self.language).strip(),
            sruti=self.sruti,
            transit=self.transit,
            details=tuple((safe(key), safe(value)) for key, value in self.details.items()),
            diagnostics=self.report.diagnostics(),
            reading=tuple(self.report.facts.values()),
            order=tuple(map(safe, self.order)),
        )
        return with_phrases(song)

    def _note(self, sounding: _Sounding, usual: int) -> Note:
        unit, variant = sounding.unit, sounding.unit.variant
        if variant and variant not in variants(unit.sign):
            self.report.warn(unit.place, f"there is no swara {unit.sign}{variant}: playing the raga's {unit.sign}")
            variant = 0
        if not variant:
            variant = sounding.raga.foreign_variant_of(unit.sign, usual) if Mark.FOREIGN in unit.marks else usual
        if unit.octave not in OCTAVES:
            self.report.warn(unit.place, "this swara is outside the five octaves: playing it in the nearest")
        swara = Swara(unit.sign, variant, min(max(unit.octave, OCTAVES[0]), OCTAVES[-1]))
        detune = min(max(unit.detune, -1200), 1200)
        duration = sounding.end - unit.start
        return Note(unit.start, duration, swara, unit.marks, detune, unit.loudness, unit.transit, unit.place)


def _sections(parts: list[_Part], notes: dict[Draft, dict[str, list[Note]]]) -> tuple[Section, ...]:
    sections = []
    for part in parts:
        lines, inner = tuple(_line(draft, notes.get(draft, {})) for draft in part.lines), _sections(part.parts, notes)
        if lines or inner:
            start, end = (lines or inner)[0].start, (inner or lines)[-1].end
            sections.append(Section(part.name, start, end, lines, inner, part.place))
    return tuple(sections)


def _line(draft: Draft, notes: dict[str, list[Note]]) -> Line:
    def placed(words: list[Words]) -> list[Words]:
        moments = ((max(draft.origin + each.start, draft.start), each) for each in words)
        return [Words(at if at < draft.end else draft.start, safe(each.text), each.place) for at, each in moments]

    def spoken(units: list[Unit]) -> list[Words]:
        return [Words(unit.start, safe(unit.syllable), unit.place) for unit in units if unit.syllable and unit.length]

    sahitya = {each.start: each for each in placed(draft.sahitya) + spoken(draft.melody)}
    return Line(
        draft.start,
        draft.end,
        draft.gati or 1,
        melody=tuple(notes.get(MELODY, ())),
        sahitya=tuple(sahitya[start] for start in sorted(sahitya)),
        konnakkol=tuple(spoken(draft.konnakkol)),
        voices=tuple(Voice(safe(name), tuple(sung)) for name, sung in notes.items() if name != MELODY),
        claps=tuple(Words(at, "+") for clap in draft.claps if (at := draft.origin + clap) < draft.end),
        sangati=draft.sangati,
        remarks=tuple(placed(draft.remarks)),
        comments=tuple(map(safe, draft.comments)),
        phrases=safe(draft.phrases),
        fitted=draft.fitted,
        place=draft.place,
        signs=draft.signs._replace(then=safe(draft.signs.then)),
    )
