"""Reads the lines of a VNA text, and keeps where each part of the song stands in them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from aavartham.formats.reading import header
from aavartham.formats.reading.builder import Builder, Draft
from aavartham.formats.vna import sahitya
from aavartham.formats.vna.doubts import DOUBT, guesses_in
from aavartham.formats.vna.front_matter import FrontMatter, read_front_matter
from aavartham.formats.vna.groups import (
    KONNAKKOL,
    PHRASES,
    SAHITYA,
    SWARAS,
    Directive,
    Group,
    Header,
    sort_lines,
)
from aavartham.formats.vna.token_lengths import time_row
from aavartham.formats.vna.tokens import Row, read_swaras, split_row
from aavartham.model.names import stem
from aavartham.model.raga import Raga
from aavartham.model.song import AS_WRITTEN, ZERO, Place, Song, Words
from aavartham.model.sung_lines import cued, named_part
from aavartham.model.tala import Tala
from aavartham.model.talas import find_gati, named_talas

VERSION = 3
REMARK = re.compile(r"remark(?: \(aavartham ([0-9]{1,4})\))?:\s*(.*)")
_RAGA_KEYS = ("raga", "mela", "arohana", "avarohana")
SCOPED_KEYS = (*_RAGA_KEYS, "tala", "kalai", "gati", "tempo", "tala-sound")
_LINE_KEYS = ("eduppu", "sangati", "claps", "samam", "repeat-from", "straight-on")
_SONG_KEYS = ("title", "composer", "type", "language", "key", "transit", "eduppu", "vna", "form")
_MOST_CUES_CHECKED = 30
_BEATS = re.compile(r"[+-]?[0-9]{1,4}(?:/[1-9][0-9]{0,3}|\.[0-9]{1,3})?")

_Given = dict[str, tuple[str, Place]]


@dataclass(frozen=True, slots=True)
class Scope:
    """What holds for a file, a section or a line."""

    raga: Raga
    tala: Tala
    gati: int = 4
    tempo: float = header.DEFAULT_TEMPO
    tala_sounds: bool = True


class SourceLine(NamedTuple):
    """A group as it stands in the text, for the editor."""

    group: Group
    draft: Draft
    scope: Scope
    swaras: Row | None
    sahitya: Row | None
    token_length: Fraction | None
    directives: list[Directive]
    """Those that hold for this line alone."""


class Source(NamedTuple):
    song: Song
    matter: FrontMatter
    scope: Scope
    lines: list[SourceLine]
    text_lines: list[str]


def read_whole(lines: list[str]) -> Source:
    return _Reader().read(lines)


def read_excerpt(whole: Source, first: int, lines: Sequence[SourceLine]) -> Source:
    """Some lines alone, from the moment at which the one with this index begins."""
    return _Reader().read_excerpt(whole, first, lines)


def file_scope(matter: FrontMatter, first: Group) -> Scope:
    return _Reader().file_scope(matter, first)


class _Reader:
    def __init__(self) -> None:
        self.builder = Builder()
        self.report = self.builder.report
        self.lines: list[SourceLine] = []

    def read(self, lines: list[str]) -> Source:
        matter = read_front_matter(lines, self.report)
        items = sort_lines(lines, matter.body, self.report)
        scopes = [self.file_scope(matter, next((item for item in items if isinstance(item, Group)), None))]
        given: _Given = {}
        under: Header | None = None
        for item in items:
            if isinstance(item, Directive):
                if item.key not in (*SCOPED_KEYS, *_LINE_KEYS):
                    self.report.warn(item.place, f"unknown directive @{item.key}: skipped")
                given[item.key] = (item.value, item.place)
                continue
            if under:
                scopes[-1] = self._scope(scopes[-1], given)
                given = {key: value for key, value in given.items() if key in _LINE_KEYS}
            if isinstance(item, Header):
                if under and item.depth <= under.depth:
                    self.report.warn(under.place, f"the section [{under.name}] has no notation")
                self.builder.section(item.name, item.place, item.depth)
                scopes = scopes[: item.depth + 1]
                scopes.append(scopes[-1])
                under = item
            else:
                self._group(item, self._scope(scopes[-1], given), given)
                under = None
            given = {}
        if under:
            self.report.warn(under.place, f"the section [{under.name}] has no notation")
        return Source(self._with_form_checked(self.builder.finish(), matter), matter, scopes[0], self.lines, lines)

    def read_excerpt(self, whole: Source, first: int, lines: Sequence[SourceLine]) -> Source:
        song = whole.song
        if first:
            self.builder.resume(song.lines[first - 1].end, song.signature_at(song.lines[first - 1].start))
            self.lines.append(whole.lines[first - 1])
        else:
            self.file_scope(whole.matter, lines[0].group)
        for written, line in zip(song.lines[first : first + len(lines)], lines, strict=True):
            if song.heading_at(written.start).start == written.start:
                self.builder.section("", line.draft.place)
            self._group(line.group, line.scope, {key: (value, place) for key, value, place in line.directives})
        return whole._replace(song=self.builder.finish(), lines=self.lines[1:] if first else self.lines)

    def _with_form_checked(self, song: Song, matter: FrontMatter) -> Song:
        for name in song.order if song.order != AS_WRITTEN else ():
            if named_part(song, name) is None:
                self.report.warn(matter.place("form"), f"the form names “{name}”, which is no section: skipped")
        for line in [line for line in song.lines if line.signs.then][:_MOST_CUES_CHECKED]:
            if not cued(song, line):
                message = f"“({line.signs.then})” names no section, and begins no line before it: not followed"
                self.report.warn(line.place, message)
        found = self.report.diagnostics()
        return song if found == song.diagnostics else replace(song, diagnostics=found)

    def file_scope(self, matter: FrontMatter, first: Group | None) -> Scope:
        builder, values = self.builder, matter.values
        for key in ("title", "raga", "tala"):
            if not values.get(key):
                self.report.error(matter.place(key), f"the front matter has no {key}, which is required")
        if (header.whole_number(values.get("vna", "")) or 0) > VERSION:
            self.report.warn(matter.place("vna"), "written for a newer aavartham: some marks may not be understood")
        builder.title, builder.composer = values.get("title", ""), values.get("composer", "")
        builder.kind, builder.language = values.get("type", ""), values.get("language", "")
        builder.details = {key: value for key, value in values.items() if key not in (*SCOPED_KEYS, *_SONG_KEYS)}
        for fact in guesses_in(values):
            self.report.settle(fact)
        builder.transit = min(header.whole_number(values.get("transit", "")) or 0, 1000) / 1000
        builder.order = [name.strip() for name in values.get("form", "").split(",") if name.strip()]
        if values.get("key"):
            builder.sruti = header.resolve_sruti(self.report, matter.place("key"), values["key"])
        if values.get("eduppu"):
            builder.eduppu = self._beats(values["eduppu"], matter.place("eduppu"))
        given = {key: (values.get(key, ""), matter.place(key)) for key in ("raga", "tala", *values)}
        given = {key: pair for key, pair in given.items() if pair[0] or key in ("raga", "tala")}
        scope = self._scope(Scope(builder.raga, builder.tala), given)
        if first and SWARAS in first.roles and stem(values.get("tala", "")) == "rupaka":
            # Rupakam is counted in six or in three, and the first line shows which.
            row = split_row(first.roles[SWARAS].text, 0, first.roles[SWARAS].start)
            if row.closed and [len(bar) for bar in row.bars] in ([3], [1, 2]):
                return replace(scope, tala=named_talas()["Rupakam (3 beats)"])
        return scope

    def _scope(self, outer: Scope, given: _Given) -> Scope:
        if not given:
            return outer
        scope, report = outer, self.report
        if places := [given[key][1] for key in _RAGA_KEYS if key in given]:
            name, mela, up, down = (given.get(key, ("",))[0] for key in _RAGA_KEYS)
            if mela and header.whole_number(mela) is None:
                report.warn(given["mela"][1], f"the mela “{mela}” is not a number from 1 to 72")
            scope = replace(
                scope, raga=header.resolve_raga(report, places[0], name, header.whole_number(mela), up, down)
            )
        if "tala" in given:
            text, place = given["tala"]
            scope = replace(scope, tala=header.resolve_tala(report, place, text, outer.tala))
            scope = replace(scope, gati=(find_gati(text) if " " in text else None) or scope.gati)
        if "kalai" in given:
            text, place = given["kalai"]
            if text in ("1", "2", "4"):
                scope = replace(scope, tala=replace(scope.tala, kalai=int(text)))
            else:
                report.warn(place, f"kalai is 1, 2 or 4, not “{text}”")
        if "gati" in given:
            text, place = given["gati"]
            if not (gati := find_gati(text)):
                report.warn(place, f"the gati “{text}” is not a number of units to a beat, such as 3 or tisra")
            scope = replace(scope, gati=gati or scope.gati)
        if "tempo" in given:
            scope = replace(
                scope, tempo=header.resolve_tempo(report, given["tempo"][1], given["tempo"][0], outer.tempo)
            )
        if "tala-sound" in given:
            scope = replace(scope, tala_sounds=given["tala-sound"][0] != "off")
        return scope

    def _beats(self, text: str, place: Place) -> Fraction:
        if _BEATS.fullmatch(text):
            return Fraction(text)
        if stem(text) != "sama":
            self.report.warn(place, f"“{text}” is not a number of beats, such as 1.5 or -1/2")
        return ZERO

    def _group(self, group: Group, scope: Scope, given: _Given) -> None:
        builder, report = self.builder, self.report
        builder.raga, builder.tala, builder.tempo = scope.raga, scope.tala, scope.tempo
        builder.tala_sounds = scope.tala_sounds
        rows = {role: split_row(line.text, line.number, line.start) for role, line in group.roles.items()}
        first = next(iter(rows.values()))
        draft = Draft(first.tokens[0].place._replace(length=0) if first.bars else Place(first.number))
        draft.signs = group.signs._replace(opens="repeat-from" in given)
        self._line_directives(draft, given)
        token_length, phase = self.lines[-1].token_length if self.lines else None, builder.phase
        for role, row in rows.items():
            if role in (SAHITYA, PHRASES):
                continue
            if role == KONNAKKOL:
                sahitya.read_konnakkol(row)
            else:
                read_swaras(row, report)
            if role == SWARAS and SAHITYA in rows:
                sahitya.align(row, rows[SAHITYA], report)
            timed = time_row(row, scope.tala, scope.gati, report, phase, token_length is not None)
            draft.fitted |= timed.fitted
            if draft.gati is None:
                draft.gati, token_length = timed.gati, timed.token_length
            if role == SWARAS:
                draft.melody = timed.units
            elif role == KONNAKKOL:
                draft.konnakkol = timed.units
            else:
                draft.voices[role[5:].strip() or "2"] = timed.units
        if SAHITYA in rows and SWARAS not in rows:
            report.error(draft.place, "this sahitya has no swara line above it: skipped")
        if PHRASES in group.roles:
            line = group.roles[PHRASES]
            draft.phrases = line.text[line.start :].strip()
        for comment in group.comments:
            if remark := REMARK.fullmatch(comment.text):
                later = max(int(remark[1] or 1) - 1, 0)
                draft.remarks.append(Words(max(later * scope.tala.beats - phase, ZERO), remark[2], comment.place))
            else:
                draft.comments.append(comment.text)
            if comment.text.startswith(DOUBT):
                draft.fitted = True
                report.warn(draft.place, comment.text.removeprefix(DOUBT))
        builder.add(draft)
        if draft.end:
            directives = [Directive(key, *pair) for key, pair in given.items()]
            self.lines.append(
                SourceLine(group, draft, scope, rows.get(SWARAS), rows.get(SAHITYA), token_length, directives)
            )

    def _line_directives(self, draft: Draft, given: _Given) -> None:
        if "eduppu" in given:
            self.builder.eduppu = self._beats(*given["eduppu"])
            self.builder.new_aavartham()
        if "straight-on" in given:
            self.builder.go_straight_on()
        if "samam" in given:
            self.builder.samam_here()
        if "sangati" in given:
            draft.sangati = header.whole_number(given["sangati"][0]) or 0
        if "claps" in given:
            text, place = given["claps"]
            draft.claps = sorted(abs(self._beats(word, place)) for word in text.split())
