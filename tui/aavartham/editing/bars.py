"""One bar of a VNA line, opened for editing as a list of units and then written back over the least text.

How a VNA line is timed depends on its shape, so the new bar is tried in each way that it could be written, and the first
that reads back as intended is kept.
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import lcm

from aavartham.editing.patches import Lines, Patch, applied, shared_ends
from aavartham.formats.units import HOLD, REST, Unit, total
from aavartham.formats.vna.groups import SAHITYA, is_sahitya
from aavartham.formats.vna.reader import read_source
from aavartham.formats.vna.sahitya import spell_syllables
from aavartham.formats.vna.source import Source, SourceLine
from aavartham.formats.vna.tokens import Row, Token, spell_all
from aavartham.model.errors import AavarthamError
from aavartham.model.song import ZERO, Place

NEW = Place(0, 0)
"""The place of a unit that is not in the text yet."""


@dataclass(slots=True)
class _Written:
    swaras: str
    syllables: list[str]
    was: int | None = None
    """Its index among the bar's old tokens, if it is one of them unchanged."""


class Bar:
    def __init__(self, text: str, line: SourceLine, row: Row, index: int) -> None:
        self._lines, self._line, self._row, self._index = Lines(text), line, row, index
        self._tokens = row.bars[index]
        self.units = [
            _as_written(row, unit)
            for token in self._tokens
            for unit in token.units
            if row.length_of(unit) or unit.is_swara
        ]
        self._old = [copy(unit) for unit in self.units]
        count = Fraction(1, line.scope.tala.kalai)
        self.beat = line.token_length or count
        """How long a full token lasts here."""
        self.unit = min(count / (line.draft.gati or 1), self.beat)

    def simplify(self, unit: Unit) -> None:
        """Write a unit's beat in as few parts as will do, as it was before a split."""
        first = self.units.index(unit)
        before = total(self.units[:first])
        start, time = before - before % self.beat, ZERO
        inside = []
        for each in self.units:
            if start <= time < start + self.beat:
                inside.append(each)
            time += each.length
        folded, at = _pulses(inside), self.units.index(inside[0])
        if all(not each.length % self.unit for each in folded):
            folded = [piece for each in folded for piece in _in_parts(each, self.unit)]
        self.units[at : at + len(inside)] = folded

    def rewritten(self) -> str:
        wanted = [_facts(unit) for unit in _pulses(self.units)]
        for marked, loosened in product((False, True), repeat=2):
            text = applied(self._lines.text, self._patches(list(self._layout(marked, loosened))))
            try:
                if self._reads_back(read_source(text), wanted):
                    return text
            except AavarthamError:
                continue
        raise AavarthamError("That would put this line too far from the tala to be read. Mend it first, or use E.")

    def _reads_back(self, source: Source, wanted: list[tuple[object, ...]]) -> bool:
        line = next((each for each in source.lines if each.swaras and each.swaras.number == self._row.number), None)
        if line is None or line.swaras is None or len(line.swaras.bars) != len(self._row.bars):
            return False
        old, new = (
            [
                [_facts(unit) for unit in _pulses([_as_written(row, u) for token in bar for u in token.units])]
                for bar in row.bars
            ]
            for row in (self._row, line.swaras)
        )
        old[self._index] = wanted
        may_change_length = not self._row.closed or line.scope.tala.is_free
        return old == new and (line.draft.end == self._line.draft.end or may_change_length)

    def _layout(self, marked: bool, loosened: bool) -> Iterator[_Written]:
        """`loosened` breaks up a token, so that the number of tokens no longer passes for the number of beats."""
        old = dict(enumerate(in_beats(self._old, self.beat)))
        owners = {unit.place: index for index, token in enumerate(self._tokens) for unit in token.units}
        is_spaced = all(len(token.timed) == 1 and not token.gati for token in self._tokens)
        beats = list(in_beats(self.units, self.beat))
        for index, units in enumerate(beats):
            timed, is_whole = [unit for unit in units if unit.length], total(units) == self.beat
            is_plain = all(unit.length == self.unit for unit in timed)
            is_last_whole = index == len(beats) - 2 and total(beats[-1]) < self.beat
            mine = sorted({owners[unit.place] for unit in units if unit.place in owners})
            had = [unit.place for at in mine for unit in self._tokens[at].units]
            same_places = had == [unit.place for unit in units] == [unit.place for unit in old.get(index, ())]
            if loosened and is_plain and (is_last_whole or not is_whole):
                groups = _singly(units)
            elif (
                same_places and is_whole and [u.length for u in units] == [u.length for u in old[index]] and not marked
            ):
                yield from self._in_old_tokens(units, mine)
                continue
            else:
                groups = _singly(units) if not is_whole or (is_spaced and is_plain and not marked) else [units]
            for group in groups:
                size = sum(bool(unit.length) for unit in group)
                mark = f":{size}" if marked and size < 3 and total(group) == self.beat else ""
                yield _Written(self._spelt(group) + mark, [unit.syllable for unit in group if unit.length])

    def _in_old_tokens(self, units: list[Unit], indexes: list[int]) -> Iterator[_Written]:
        for index in indexes:
            token = self._tokens[index]
            group, units = units[: len(token.units)], units[len(token.units) :]
            syllables = [unit.syllable for unit in group if unit.length]
            was = index if syllables == [unit.syllable for unit in token.timed] else None
            mark = f":{token.gati}" if token.gati else ""
            yield _Written(self._spelt(group) + mark, syllables, was)

    def _spelt(self, units: list[Unit]) -> str:
        """A unit that has not changed keeps the very characters it had."""
        known = {unit.place: unit for unit in self._old}
        before = next((unit for unit in reversed(self.units) if unit.is_swara and unit.start < units[0].start), None)
        texts = spell_all([[unit] for unit in (*filter(None, [before]), *units)])[before is not None :]
        same = (unit.place in known and _facts(known[unit.place])[1:-1] == _facts(unit)[1:-1] for unit in units)
        return "".join(
            self._lines.at(u.place) or text if kept else text for u, text, kept in zip(units, texts, same, strict=True)
        )

    def _patches(self, tokens: list[_Written]) -> Iterator[Patch]:
        yield from self._swap(self._tokens, [token.swaras for token in tokens])
        row, sahitya = self._row, self._line.sahitya
        if sahitya and list(map(len, sahitya.bars)) == list(map(len, row.bars)):
            below = sahitya.bars[self._index]
            kept = [self._lines.at(token.place) for token in below]
            yield from self._swap(
                below, [spell_syllables(t.syllables) if t.was is None else kept[t.was] for t in tokens]
            )
        elif any(unit.syllable for unit in (*self.units, *row.units)) or sahitya:
            unchanged = [token.was for token in tokens] == list(range(len(self._tokens)))
            yield from () if unchanged else self._whole_sahitya(tokens)

    def _swap(self, old: list[Token], texts: list[str]) -> Iterator[Patch]:
        """Tokens are replaced where they stand, so that the spacing between them stays."""
        head, tail = shared_ends([self._lines.at(token.place) for token in old], texts)
        gone, added = old[head : len(old) - tail], texts[head : len(texts) - tail]
        yield from (self._lines.replace(token.place, text) for token, text in zip(gone, added, strict=False))
        edges = [self._lines.replace(token.place, "") for token in old]
        done = head + min(len(gone), len(added))
        if len(gone) > len(added):
            last = edges[head + len(gone) - 1]
            if done:
                yield Patch(edges[done - 1].end, last.end, "")
            else:
                yield Patch(edges[0].start, edges[len(gone)].start if tail else last.end, "")
        elif extra := " ".join(added[len(gone) :]):
            if done:
                yield Patch(edges[done - 1].end, edges[done - 1].end, f" {extra}")
            else:
                yield Patch(edges[0].start, edges[0].start, f"{extra} ")

    def _whole_sahitya(self, tokens: list[_Written]) -> Iterator[Patch]:
        """There is no sahitya line, or it is not token for token with the swaras, so it is written afresh."""
        row, lines, text = self._row, self._lines, ""
        for index, bar in enumerate(row.bars):
            syllables = (
                [token.syllables for token in tokens]
                if index == self._index
                else [[u.syllable for u in t.timed] for t in bar]
            )
            for at, each in enumerate(syllables):
                column = bar[min(at, len(bar) - 1)].place.column - 1
                if text:
                    text += " "
                text = text.ljust(column) + (spell_syllables(each) or REST)
            gap = lines[row.number][bar[-1].place.column + bar[-1].place.length - 1 :].split()
            if gap and not gap[0].strip("|"):
                text += f" {gap[0]}"
            elif index + 1 < len(row.bars):
                text += " |"
        label = "" if is_sahitya(text, lines[row.number]) else f"{SAHITYA} = "
        if old := self._line.sahitya:
            yield lines.replace(Place(old.number, 1, len(self._line.group.roles[SAHITYA].text.rstrip())), label + text)
        else:
            yield lines.after(row.number, [label + text])


def _as_written(row: Row, unit: Unit) -> Unit:
    written = copy(unit)
    written.length = row.length_of(unit)
    return written


def _facts(unit: Unit) -> tuple[object, ...]:
    return (
        unit.length,
        unit.sign,
        unit.variant,
        unit.octave,
        unit.marks,
        unit.detune,
        unit.loudness,
        unit.transit,
        unit.syllable,
    )


def _pulses(units: list[Unit]) -> list[Unit]:
    """Units with their holds folded in, which is the same however they are divided into tokens."""
    folded: list[Unit] = []
    for unit in units:
        if (
            folded
            and folded[-1].length
            and not unit.syllable
            and unit.sign in (HOLD, REST if folded[-1].sign == REST else HOLD)
        ):
            folded[-1].length += unit.length
        elif unit.length or unit.is_swara:
            folded.append(copy(unit))
    return folded


def in_beats(units: list[Unit], beat: Fraction) -> Iterator[list[Unit]]:
    """The units beat by beat, each beat in equal parts. A longer unit becomes itself and some holds."""
    ticks = lcm(*((unit.length / beat).denominator for unit in units))
    beats: list[list[Unit]] = [[]]
    time = ZERO
    for unit in map(copy, units):
        unit.start, left = time, unit.length
        while True:
            if time and not time % beat and total(beats[-1]):
                beats.append([])
            unit.length = min(left, beat - time % beat)
            beats[-1].append(unit)
            time, left = time + unit.length, left - unit.length
            if not left:
                break
            unit = Unit(REST if unit.sign == REST else HOLD, NEW, start=time)
    if ticks > 512:
        raise AavarthamError("This beat cannot be divided any finer.")
    for group in filter(None, beats):
        part = beat / lcm(*((unit.length / beat).denominator for unit in group))
        yield [piece for unit in group for piece in _in_parts(unit, part)]


def _in_parts(unit: Unit, part: Fraction) -> list[Unit]:
    parts = int(unit.length / part)
    unit.length = min(unit.length, part)
    return [
        unit,
        *(Unit(REST if unit.sign == REST else HOLD, NEW, part, start=unit.start + part * n) for n in range(1, parts)),
    ]


def _singly(units: list[Unit]) -> list[list[Unit]]:
    """A grace note stays with the unit after it."""
    groups: list[list[Unit]] = [[]]
    for unit in units:
        if any(each.length for each in groups[-1]):
            groups.append([])
        groups[-1].append(unit)
    return groups
