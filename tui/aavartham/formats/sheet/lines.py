"""A line of a sheet once its style is known: bars of units, with their syllables."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

from aavartham.formats.reading import lyrics
from aavartham.formats.reading.report import Report
from aavartham.formats.sheet.outline import Stave
from aavartham.formats.sheet.signs import REST_SIGN
from aavartham.formats.sheet.spelling import SpeltBar
from aavartham.formats.units import HOLD, REST, Unit
from aavartham.model.song import Place


@dataclass(slots=True, eq=False)
class Bar:
    units: list[Unit] = field(default_factory=list)
    closing: str = ""


@dataclass(slots=True, eq=False)
class SheetLine:
    stave: Stave
    bars: list[Bar]
    sangati: int = 0

    @property
    def units(self) -> list[Unit]:
        return [unit for bar in self.bars for unit in bar.units]

    @property
    def place(self) -> Place:
        return self.stave.scan.line.place()

    def segments(self) -> Iterator[list[list[Unit]]]:
        """The bars between double bars."""
        bars: list[list[Unit]] = []
        for bar in self.bars:
            bars.append(bar.units)
            if bar.closing == "||" or bar is self.bars[-1]:
                yield bars
                bars = []


def sheet_line(stave: Stave, spelt: list[SpeltBar], report: Report) -> SheetLine:
    source, bars, placed = stave.scan.line, [], []
    for bar in spelt:
        units = []
        for atom in bar.atoms:
            place = source.place(atom.sign.index, len(atom.sign.text))
            sign = REST if atom.sign.text == REST_SIGN else atom.sign.letter or HOLD
            units.append(Unit(sign, place, _exact(atom.length), atom.variant, atom.octave, atom.marks))
        bars.append(Bar(units, bar.closing))
        placed.append([(unit, source.xs[atom.sign.index]) for unit, atom in zip(units, bar.atoms, strict=True)])
    for stray in stave.scan.strays:
        report.warn(source.place(stray.index, len(stray.text)), f"“{stray.text[:20]}” is not a swara: skipped")
    if stave.lyrics:
        lyrics.put_under(placed, stave.lyrics.text, stave.lyrics.xs, source.em)
    return SheetLine(stave, bars, stave.scan.number)


@cache
def _exact(length: float) -> Fraction:
    return max(Fraction(length).limit_denominator(128), Fraction(1, 128))
