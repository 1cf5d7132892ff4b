"""A sheet to a song. Every container's lines come here alike, as placed characters."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading import header
from aavartham.formats.reading.builder import Builder, Draft
from aavartham.formats.reading.preamble import Given, Preamble, Said
from aavartham.formats.reading.raga_choice import choose_raga, named_raga
from aavartham.formats.reading.report import Report
from aavartham.formats.reading.unread import UnreadError
from aavartham.formats.sheet import counting
from aavartham.formats.sheet.account import Account
from aavartham.formats.sheet.alphabets import ALPHABETS
from aavartham.formats.sheet.legend import legend_in
from aavartham.formats.sheet.legibility import no_notation, why_unread
from aavartham.formats.sheet.line_fitting import lay_out
from aavartham.formats.sheet.line_openings import may_open_with_labels
from aavartham.formats.sheet.lines import SheetLine, sheet_line
from aavartham.formats.sheet.look_alikes import warn_of_unplayed
from aavartham.formats.sheet.meter import FITS, Meter, Stated, line_cost, speed_of
from aavartham.formats.sheet.near_readings import Judge, warn_of_unclear_lines
from aavartham.formats.sheet.outline import Piece, Stave, lyrics_are_above, outline
from aavartham.formats.sheet.page_habits import as_the_sheet_has_it
from aavartham.formats.sheet.pairing import one_under_the_other, without_echoes
from aavartham.formats.sheet.registers import settle_octaves
from aavartham.formats.sheet.repeats import Repeats, agree_on_syllables, repeats_in
from aavartham.formats.sheet.rows import Row
from aavartham.formats.sheet.sections import with_own_sections
from aavartham.formats.sheet.signs import Scan
from aavartham.formats.sheet.spelling import SpeltBar, shape_of, spell
from aavartham.formats.sheet.style_search import Sample, choose_style
from aavartham.formats.sheet.styles import CAPITAL, DASH, Effect, Style
from aavartham.formats.sheet.swara_lines import choose_alphabet, find_music
from aavartham.formats.sheet.tables import cells_are_units
from aavartham.formats.sheet.tidying import tidied
from aavartham.formats.units import REST, Unit, scale
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Basis, Fact, Taken
from aavartham.model.names import fold
from aavartham.model.raga import Raga
from aavartham.model.song import Place, Song
from aavartham.model.tala import free_rhythm

_SIDES = {"below": "under the swaras", "above": "over the swaras"}
_OPENINGS = {"music": "music", "label": "a label"}
_COLUMNS = {"1": "straight across", "2": "in two columns"}
_VARNAM_SECTIONS = r"mukt[aiy]+|et+ugad"
_LEAST_LETTERS = 6  # of lyrics, for two lines that share them to be sangatis


def read(source: Sequence[TextLine], given: Given) -> Song:
    """Raises UnreadError, which has the sheet's lines, if some look like swaras but too little is understood."""
    builder, account = Builder(), Account(source, given.corrections)
    pieces, legend = _pieces(account, given, builder.report)
    talas = _talas_in_force(pieces, given)
    stated = [
        counting.stated_in(piece, said, {**given.corrections, **piece.own})
        for piece, said in zip(pieces, talas, strict=True)
    ]
    samples = [
        Sample(
            [stave.scan for stave in piece.staves], each, named_raga(piece.preamble) or named_raga(pieces[0].preamble)
        )
        for piece, each in zip(pieces, stated, strict=True)
    ]
    style, facts = choose_style(samples, given.corrections, legend)
    for fact in facts:
        builder.report.settle(fact)
        if fact.basis is Basis.DOUBTFUL:
            place = pieces[0].staves[0].scan.line.place()
            builder.report.warn(place, f"“{fact.label} {fact.words}” is a weak guess: check how it was read")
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
    if any(line.picture for line in source):
        warn_of_unclear_lines(account, builder.report)
        _leave_to_confirm(builder.report)
    return replace(builder.finish(), rows=account.rows())


def _leave_to_confirm(report: Report) -> None:
    """One misread letter can name another raga or tala, and nothing else would show it."""
    for key in ("raga", "tala"):
        basis, why = (report.facts[key].basis, report.facts[key].why) if key in report.facts else (Basis.WRITTEN, "")
        if basis is not Basis.CHOSEN:
            report.rests_on(
                key, Basis.DOUBTFUL, f"{why or 'from the heading'}, in a picture: check it against the page"
            )


def _pieces(account: Account, given: Given, report: Report) -> tuple[list[Piece], dict[str, set[str]]]:
    """And the meanings that the sheet gives its own signs."""
    opening = given.corrections.get("opening", "")
    rows = one_under_the_other(tidied(account, has_labels=opening == "label"))
    chosen = next((each for each in ALPHABETS if each.key == given.corrections.get("alphabet")), None)
    alphabet = chosen or choose_alphabet(rows)
    rows = without_echoes(rows, alphabet)
    music, set_aside = find_music(rows, alphabet)
    if any(found.line.picture for found in music.values()):
        music |= as_the_sheet_has_it({index: found for index, found in music.items() if not rows[index].is_chosen})
    _check_understood(rows, music, account, given.name or "Untitled")
    side = given.corrections.get("lyrics", "")
    is_above = side == "above" if side in _SIDES else lyrics_are_above(rows, music)
    pieces = with_own_sections(outline(rows, music, is_above, account), account)
    pieces[0].preamble.complete_from(pieces[-1].closing, given.name)
    others = [row.line for row in rows if account.taken.get(row.line.row) not in (Taken.SWARAS, Taken.WORDS)]
    legend = legend_in(others)
    counts = None if pieces[0].preamble.units() else pieces[0].counts
    if cells_are_units([found.line for found in music.values()], counts.beats * counts.cycles if counts else 0):
        legend.meanings.setdefault("spaces", {"group"})
        legend.meanings.setdefault(DASH.key, {"hold"})
    account.taken |= dict.fromkeys(legend.rows | pieces[0].preamble.rows_used(), Taken.HEADER)
    account.taken |= {row: Taken.HEADER for row, reason in set_aside.items() if not reason}
    warn_of_unplayed(rows, account.taken, set_aside, alphabet, report)
    if account.lines[0].page:
        said, found = given.corrections.get("columns"), "2" if any(line.is_in_column for line in account.lines) else "1"
        basis = Basis.CHOSEN if said in _COLUMNS else Basis.GUESSED if found == "2" else Basis.WRITTEN
        report.settle(Fact("columns", "A page is read", _COLUMNS[found], basis, "", tuple(_COLUMNS.items())))
    choices = tuple((each.key, each.words) for each in ALPHABETS)
    report.settle(
        Fact("alphabet", "Swaras are", alphabet.words, Basis.CHOSEN if chosen else Basis.WRITTEN, "", choices)
    )
    if Taken.WORDS in account.taken.values() or side in _SIDES:
        basis = Basis.CHOSEN if side in _SIDES else Basis.GUESSED
        report.settle(
            Fact("lyrics", "Lyrics are", _SIDES["above" if is_above else "below"], basis, "", tuple(_SIDES.items()))
        )
    if opening in _OPENINGS or may_open_with_labels(music.values()):
        basis = Basis.CHOSEN if opening in _OPENINGS else Basis.GUESSED
        words = _OPENINGS.get(opening, _OPENINGS["music"])
        report.settle(Fact("opening", "A line's first word is", words, basis, "", tuple(_OPENINGS.items())))
    return pieces, legend.meanings


def _check_understood(rows: Sequence[Row], music: dict[int, Scan], account: Account, title: str) -> None:
    """Once the student has said that any line is swaras, the rest are only warned of."""
    reason, is_near = "" if Taken.SWARAS in account.chosen.values() else why_unread(rows, music), True
    if not reason and not music:
        reason, is_near = no_notation(rows)
    if reason and not is_near and not account.chosen:
        raise AavarthamError(reason)
    if reason:
        builder = Builder()
        builder.title, builder.tala = title, free_rhythm()
        builder.add(Draft(Place(), [Unit(REST, Place())]))
        raise UnreadError(reason, replace(builder.finish(), rows=account.rows()))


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
        self._is_picture = any(stave.scan.line.picture for piece in pieces for stave in piece.staves)
        self._named = self._first
        """The last preamble that named a raga."""
        self._raga: tuple[Preamble, Raga] | None = None
        self.lines: list[SheetLine] = []
        self.repeats: list[Repeats] = []

    def add(self, piece: Piece, said: Said | None, stated: Stated) -> None:
        report = self._builder.report
        spelt = {stave: bars for stave in piece.staves if (bars := spell(stave.scan.signs, self._effects))}
        if not spelt:
            return
        staves, shapes = list(spelt), [shape_of(bars) for bars in spelt.values()]
        runs: list[tuple[Meter, list[SheetLine]]] = []
        for part, meter in counting.runs_of(staves, shapes, stated):
            if not runs or runs[-1][0] != meter:
                runs.append((meter, []))
            if self._is_picture:
                judge = Judge(self._effects, meter, named_raga(piece.preamble) or named_raga(self._named))
                for stave in staves[part]:
                    stave.scan, stave.is_in_doubt = judge.likeliest(stave.scan, report)
                    spelt[stave] = spell(stave.scan.signs, self._effects)
            runs[-1][1].extend(self._line(stave, spelt[stave], meter, stated) for stave in staves[part])
        facts = dict(report.facts)
        self._choose_raga(piece, [unit for _, lines in runs for line in lines for unit in line.units])
        done = 0
        for meter, lines in runs:
            own = shapes[done : done + len(lines)]
            done += len(lines)
            measure = counting.measure_of(
                meter, own, self._is_varnam(piece), stated, self._given.corrections.get("kalai", "")
            )
            counting.report_on(meter, measure, own, stated, said.place if said else lines[0].place, report)
            self._lay_out(lines, measure, piece.preamble)
        # What is set for one section is not the student's word on the whole song.
        report.facts = {key: fact for key, fact in report.facts.items() if key not in piece.own}
        report.facts |= {key: fact for key, fact in facts.items() if key in piece.own}

    def _choose_raga(self, piece: Piece, units: list[Unit]) -> None:
        builder, preamble = self._builder, piece.preamble
        self._named = preamble if named_raga(preamble) else self._named
        if self._is_picture and (named_raga(preamble) or any(each.is_clear for each in preamble.ragas())):
            for key in ("arohana", "avarohana", "mela"):  # their small digits are misread far more often than a name
                preamble.fields.pop(key, None)
        if "raga" in piece.own:
            builder.raga = choose_raga(preamble, Given("", piece.own), units, False, builder.report)
            return
        if self._raga is None or self._raga[0] is not self._named:
            if is_varnam := self._is_varnam(piece):
                builder.kind = "varnam"
            is_exercise = self._is_exercise and not is_varnam
            self._raga = self._named, choose_raga(self._named, self._given, units, is_exercise, builder.report)
        builder.raga = self._raga[1]

    def _line(self, stave: Stave, bars: list[SpeltBar], meter: Meter, stated: Stated) -> SheetLine:
        report = self._builder.report
        if meter.tala.is_free:
            return sheet_line(stave, bars, report)
        # Where every sign is a unit, one sheet may use a dash both ways.
        if self._other_dashes and line_cost(shape_of(bars), meter.tala, meter.units) > FITS:
            other = spell(stave.scan.signs, self._other_dashes)
            if other and line_cost(shape_of(other), meter.tala, meter.units) < FITS:
                bars = other
        line = sheet_line(stave, bars, report)
        if not stated.are_units_chosen and (speed := speed_of(shape_of(bars), meter)) != 1:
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
        if not self.lines and measure.unit == 1 and is_simple and not builder.kind and not measure.tala.is_free:
            builder.kind = "exercise" if self._is_exercise else "geetham"
        builder.new_aavartham()
        lay_out(builder, lines, measure)
        units = [] if measure.tala.is_free else [unit for line in lines for unit in line.units]
        repeats = repeats_in(units, builder.samam, measure.tala.beats)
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
