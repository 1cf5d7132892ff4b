"""A song as Gaayaka text."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from math import lcm

from aavartham.formats.gaayaka.head import write_head
from aavartham.formats.gaayaka.reader import COMMA, TRANSIT
from aavartham.formats.reading.builder import MELODY
from aavartham.formats.reading.vocabulary import is_section_name
from aavartham.formats.units import HOLD, REST, Unit
from aavartham.formats.writing.setting_out import Count, set_out
from aavartham.model import ragas
from aavartham.model.raga import mela_variants, melas_with, other_variant
from aavartham.model.song import Mark, Place, Song
from aavartham.model.swara import Swara

_SOLFA = {"S": "sa", "R": "ri", "G": "ga", "M": "ma", "P": "pa", "D": "da", "N": "ni"}


def write(song: Song) -> str:
    return "\n".join(_Writer(song).lines()) + "\n"


def _bracketed(text: str) -> str:
    return f"[{text.replace('[', '(').replace(']', ')')}]"


def _odd_part(number: int) -> int:
    return number // (number & -number)


class _Writer:
    def __init__(self, song: Song) -> None:
        self.song, self.written = song, set_out(song, by_aavartham=True)
        counts = (count.roles.get(MELODY, ()) for line in self.written for count in line.counts)
        divisions = {_odd_part(sum(bool(unit.length) for unit in units) or 1) for units in counts}
        # Brackets only halve, so every other division has to come out of the notes to a count.
        self.notes = lcm(Counter(line.gati for line in song.lines).most_common(1)[0][0], *divisions)
        while 6000 / (song.tempo * self.notes) > 100:
            self.notes *= 2
        self.mela, self.centiseconds = song.raga.mela, self._centiseconds(song.tempo)
        self.tala_sounds = True
        self.last: Unit | None = None
        self.claps = {clap.start for clap in song.claps}

    def _centiseconds(self, tempo: float) -> int:
        return min(max(round(6000 / (tempo * self.notes)), 1), 100)

    def lines(self) -> Iterator[str]:
        song = self.song
        yield write_head(self.mela, self.centiseconds, self.notes, song.tala)
        fields = {
            "Title": song.title,
            "Raga": "" if song.raga == ragas.mela(self.mela) else song.raga.name,
            "Composer": song.composer,
        }
        yield " ".join(_bracketed(f"{key}: {value}") for key, value in fields.items() if value)
        for line in self.written:
            if line.heading:
                name = " ".join(line.heading)
                yield from ("", _bracketed(name if is_section_name(name) else f"Section: {name}"))
            yield " ".join(word for count in line.counts for word in self._count(count))

    def _count(self, count: Count) -> Iterator[str]:
        signature = self.song.signature_at(count.start)
        if signature.tala_sounds != self.tala_sounds:
            self.tala_sounds = signature.tala_sounds
            yield "$"
        if (centiseconds := self._centiseconds(signature.tempo)) != self.centiseconds:
            self.centiseconds = centiseconds
            yield f"{{T {centiseconds}}}"
        if signature.raga.mela != self.mela:
            self.mela = signature.raga.mela
            yield f"{{M {self.mela}}}"
        units = [unit for unit in count.roles.get(MELODY, [Unit(REST, Place())]) if unit.length]
        notes = Fraction(self.notes * self.song.tala.kalai, len(units) * count.aavartham.tala.kalai)
        depth = notes.denominator.bit_length() - 1
        words = " ".join(word for unit in units for word in self._unit(unit, notes.numerator))
        gap = " " if count.bar == "|" else ""
        yield "(" * depth + words + ")" * depth + gap

    def _unit(self, unit: Unit, notes: int) -> Iterator[str]:
        last = self.last
        if unit.start in self.claps and unit.sign != HOLD:
            last = None
            yield "+"
        elif last and (unit.sign == REST or (unit.is_swara and self._opens_phrase(unit, last))):
            last = None
            yield "-"
        if unit.syllable:
            yield _bracketed(unit.syllable)
        if unit.is_swara:
            yield self._note(unit, last, long=notes > 1)
            last, notes = unit, max(notes - 2, 0)
        self.last = last
        yield from ";" * (notes // 2) + "," * (notes % 2)

    def _opens_phrase(self, unit: Unit, last: Unit) -> bool:
        """Gaayaka joins every note, so a song from elsewhere needs a break wherever a player would strike again."""
        if Mark.PHRASE in unit.marks or round(unit.loudness * 10) != round(last.loudness * 10):
            return True
        is_struck = bool(unit.syllable) or (unit.sign, unit.octave) == (last.sign, last.octave)
        return is_struck and not self.song.transit and Mark.JAARU not in unit.marks

    def _note(self, unit: Unit, last: Unit | None, long: bool) -> str:
        name = _SOLFA[unit.sign]
        if long:
            name += name[1]
        if unit.octave > 0:
            name = name.title()
        elif unit.octave < 0:
            name = name[0] + name[1:].upper()
        commas, own = round(unit.detune / COMMA), mela_variants(self.mela)[unit.sign]
        if unit.variant != own and unit.variant == other_variant(unit.sign, own):
            name += "*"
        name += ("<" if commas > 0 else ">") * abs(commas)
        transit = unit.transit or (4 * TRANSIT if Mark.JAARU in unit.marks else TRANSIT)
        if last is None:
            name = str(min(max(round(unit.loudness * 10), 1), 10)).replace("10", "") + name
        elif unit.transit is not None and unit.transit < TRANSIT / 2:
            name = "% " + name
        elif slides := round(transit / TRANSIT) - 1:
            falling = Swara(unit.sign, 0, unit.octave).step < Swara(last.sign, 0, last.octave).step
            name = ("\\" if falling else "/") * slides + " " + name
        if unit.variant in (own, other_variant(unit.sign, own)):
            return name
        return f"{{M {melas_with([Swara(unit.sign, unit.variant)])[0]}}} {name} {{M {self.mela}}}"
