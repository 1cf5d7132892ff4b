"""A sheet to a song. Every container's lines come here alike, as placed characters."""

import re
from collections.abc import Sequence
from itertools import pairwise

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading import header
from aavartham.formats.reading.builder import Builder
from aavartham.formats.reading.preamble import Given, Preamble, Said
from aavartham.formats.reading.raga_choice import choose_raga, named_raga
from aavartham.formats.reading.report import Report
from aavartham.formats.sheet import counting
from aavartham.formats.sheet.alphabets import ALPHABETS
from aavartham.formats.sheet.line_fitting import lay_out
from aavartham.formats.sheet.lines import SheetLine, sheet_line
from aavartham.formats.sheet.meter import FITS, Meter, Stated, line_cost, speed_of
from aavartham.formats.sheet.outline import Piece, Stave, lyrics_are_above, outline
from aavartham.formats.sheet.pairing import one_under_the_other, without_echoes
from aavartham.formats.sheet.registers import settle_octaves
from aavartham.formats.sheet.repeats import Repeats, agree_on_syllables, repeats_in
from aavartham.formats.sheet.spelling import SpeltBar, shape_of, spell
from aavartham.formats.sheet.style_search import Sample, choose_style
from aavartham.formats.sheet.styles import CAPITAL, DASH, Effect, Style
from aavartham.formats.sheet.swara_lines import choose_alphabet, find_music, warn_of_other_alphabets
from aavartham.formats.sheet.tidying import tidied
from aavartham.formats.units import scale
from aavartham.model.facts import Basis, Fact
from aavartham.model.names import fold
from aavartham.model.song import Song

_SIDES = {"below": "under the swaras", "above": "over the swaras"}
_VARNAM_SECTIONS = r"mukt[aiy]+|et+ugad"
_LEAST_LETTERS = 6  # of lyrics, for two lines that share them to be sangatis


def read(source: Sequence[TextLine], given: Given) -> Song:
    builder = Builder()
    pieces = _pieces(source, given, builder.report)
    talas = _talas_in_force(pieces, given)
    stated = [
        counting.stated_in(piece.preamble, said, given.corrections) for piece, said in zip(pieces, talas, strict=True)
    ]
    samples = [
        Sample(
            [stave.scan for stave in piece.staves], each, named_raga(piece.preamble) or named_raga(pieces[0].preamble)
        )
        for piece, each in zip(pieces, stated, strict=True)
    ]
    style, facts = choose_style(samples, given.corrections)
    for fact in facts:
        builder.report.settle(fact)
    first = pieces[0].preamble
    builder.title, builder.composer, builder.language = (
        first.title(),
        first.get("composer").text,
        first.get("language").text,
    )
    sheet = _Sheet(builder, style, given, pieces)
    for piece, said, each in zip(pieces, talas, stated, strict=True):
        sheet.add(piece, said, each)
    if sheet.lines:
        settle_octaves(sheet.lines, sheet.repeats, given.corrections, builder.report)
    return builder.finish()


def _pieces(source: Sequence[TextLine], given: Given, report: Report) -> list[Piece]:
    rows = one_under_the_other(tidied(source))
    chosen = next((each for each in ALPHABETS if each.key == given.corrections.get("alphabet")), None)
    alphabet = chosen or choose_alphabet(rows)
    rows = without_echoes(rows, alphabet)
    music = find_music(rows, alphabet, report)
    side = given.corrections.get("lyrics", "")
    is_above = side == "above" if side in _SIDES else lyrics_are_above(rows, music)
    pieces = outline(rows, music, is_above)
    sung = {id(stave.lyrics) for piece in pieces for stave in piece.staves if stave.lyrics}
    used = {index for index, row in enumerate(rows) if index in music or id(row.line) in sung}
    warn_of_other_alphabets(rows, used, alphabet, report)
    choices = tuple((each.key, each.words) for each in ALPHABETS)
    report.settle(
        Fact("alphabet", "Swaras are", alphabet.words, Basis.CHOSEN if chosen else Basis.WRITTEN, "", choices)
    )
    if sung or side in _SIDES:
        basis = Basis.CHOSEN if side in _SIDES else Basis.GUESSED
        report.settle(
            Fact("lyrics", "Lyrics are", _SIDES["above" if is_above else "below"], basis, "", tuple(_SIDES.items()))
        )
    return pieces


def _talas_in_force(pieces: Sequence[Piece], given: Given) -> list[Said | None]:
    talas = [pieces[0].preamble.tala(given.name)]
    for piece in pieces[1:]:
        talas.append(piece.preamble.tala() or talas[-1])
    return talas


class _Sheet:
    def __init__(self, builder: Builder, style: Style, given: Given, pieces: Sequence[Piece]) -> None:
        self._builder, self._given, self._first = builder, given, pieces[0].preamble
        self._effects = style.effects
        other = next(meaning for meaning in DASH.meanings if meaning != style.meaning(DASH))
        self._other_dashes = None
        if DASH.key not in given.corrections and Effect.LONG not in style.meaning(CAPITAL).effects.values():
            self._other_dashes = style.but(DASH, other).effects
        self._is_exercise = not any(stave.lyrics for piece in pieces for stave in piece.staves)
        self.lines: list[SheetLine] = []
        self.repeats: list[Repeats] = []

    def add(self, piece: Piece, said: Said | None, stated: Stated) -> None:
        builder, report, preamble = self._builder, self._builder.report, piece.preamble
        spelt = {stave: bars for stave in piece.staves if (bars := spell(stave.scan.signs, self._effects))}
        if not spelt:
            return
        staves, shapes = list(spelt), [shape_of(bars) for bars in spelt.values()]
        runs: list[tuple[Meter, list[SheetLine]]] = []
        for part, meter in counting.runs_of(staves, shapes, stated):
            if not runs or runs[-1][0] != meter:
                runs.append((meter, []))
            runs[-1][1].extend(self._line(stave, spelt[stave], meter) for stave in staves[part])
        units = [unit for _, lines in runs for line in lines for unit in line.units]
        if preamble is self._first or named_raga(preamble):
            if is_varnam := self._is_varnam(piece):
                builder.kind = "varnam"
            builder.raga = choose_raga(preamble, self._given, units, self._is_exercise and not is_varnam, report)
        done = 0
        for meter, lines in runs:
            own = shapes[done : done + len(lines)]
            done += len(lines)
            measure = counting.measure_of(meter, own, self._is_varnam(piece), self._given)
            counting.report_on(meter, measure, own, stated, said.place if said else lines[0].place, report)
            self._lay_out(lines, measure, preamble)

    def _line(self, stave: Stave, bars: list[SpeltBar], meter: Meter) -> SheetLine:
        report = self._builder.report
        # Where every sign is a unit, one sheet may use a dash both ways.
        if self._other_dashes and line_cost(shape_of(bars), meter.tala, meter.units) > FITS:
            other = spell(stave.scan.signs, self._other_dashes)
            if other and line_cost(shape_of(other), meter.tala, meter.units) < FITS:
                bars = other
        line = sheet_line(stave, bars, report)
        if "units" not in self._given.corrections and (speed := speed_of(shape_of(bars), meter)) != 1:
            scale(line.units, 1 / speed)
            report.info(
                line.place, "a line with more or fewer units than the rest is played at the speed that its bars give"
            )
        return line

    def _is_varnam(self, piece: Piece) -> bool:
        """A tana varnam, as its heading, its sections or the swaras after its charanam show."""
        if piece.preamble.mentions("pada ?varna|s[vw]arajat|jatisvar"):
            return False
        sections = [fold(stave.section) for stave in piece.staves if stave.section]
        has_swaras = any(re.search("svara", name) for name in sections) and any("arana" in name for name in sections)
        is_plain = sum(stave.lyrics is None for stave in piece.staves) > len(piece.staves) / 3
        by_sections = any(re.match(_VARNAM_SECTIONS, name) for name in sections) or (has_swaras and is_plain)
        return by_sections or piece.preamble.mentions("varnam|varna$", self._given.name)

    def _lay_out(self, lines: list[SheetLine], measure: counting.Measure, preamble: Preamble) -> None:
        builder = self._builder
        for line in lines:
            scale(line.units, measure.unit)
        _number_sangatis(lines)
        builder.tempo = measure.tempo
        if tempo := preamble.fields.get("tempo") or self._first.fields.get("tempo"):
            builder.tempo = header.resolve_tempo(builder.report, tempo.place, tempo.text, builder.tempo)
        is_simple = all(unit.length >= 1 for line in lines for unit in line.units) or self._is_exercise
        if not self.lines and measure.unit == 1 and is_simple and not builder.kind:
            builder.kind = "exercise" if self._is_exercise else "geetham"
        builder.new_aavartham()
        lay_out(builder, lines, measure)
        repeats = repeats_in((unit for line in lines for unit in line.units), builder.samam, measure.tala.beats)
        for each in repeats:
            agree_on_syllables(each)
        self.lines += lines
        self.repeats += repeats


def _number_sangatis(lines: list[SheetLine]) -> None:
    """Where a sheet numbers none, lines in a row with the same words are sangatis."""
    if any(line.sangati for line in lines):
        return
    words = {line: fold("".join(unit.syllable for unit in line.units)) for line in lines}
    for before, line in pairwise(lines):
        if not line.stave.section and len(words[line]) >= _LEAST_LETTERS and words[line] == words[before]:
            before.sangati = before.sangati or 1
            line.sangati = before.sangati + 1
