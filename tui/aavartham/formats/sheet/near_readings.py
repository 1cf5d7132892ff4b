"""Chooses among the near readings of a line in a picture by its tala and raga, and says which signs stay in doubt.

Each way of reading the line is weighed: the recogniser's odds, times what the music makes of it. Costs are the
negative logarithms of those weights.
"""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading.report import Report
from aavartham.formats.sheet.account import Account
from aavartham.formats.sheet.meter import FITS, Meter, line_cost
from aavartham.formats.sheet.near_changes import Change, changed, changes_in, end_of
from aavartham.formats.sheet.signs import Scan, scan
from aavartham.formats.sheet.spelling import shape_of, spell
from aavartham.formats.sheet.styles import Effects
from aavartham.model.facts import Taken
from aavartham.model.raga import Raga

_MISFIT = 3.5  # for a line that does not add up. About one line in thirty on a real sheet does not
_OUTSIDE_RAGA, _STRAY = 4.5, 5.0  # for each such swara, and each sign that is no swara
_SINGLES, _IN_PAIRS = 14, 7  # of the likeliest changes are tried alone, and two at a time
_IN_DOUBT = 0.1  # the weight of another reading, over that of the best, from which it is mentioned
_DOTS = {"": "no dot", "\u0307": "a dot over it", "\u0308": "two dots over it", "\u0323": "a dot under it"}
_CLOSE_ODDS, _SMUDGED = 0.12, 0.4  # a line is smudged if so many of its signs have another reading at those odds
_CONTEXT = 4  # characters that are quoted on each side of a sign


class _Variant(NamedTuple):
    cost: float
    changes: tuple[Change, ...]
    scan: Scan
    music: tuple[object, ...]
    """Two variants that sound alike have the same."""


class Judge(NamedTuple):
    effects: Effects
    meter: Meter
    raga: Raga | None

    def likeliest(self, found: Scan, report: Report) -> tuple[Scan, bool]:
        """And whether any of it is in doubt, which is reported."""
        line = found.line
        changes = changes_in(line)
        if not changes:
            return found, False
        first = self._variant(found, ())
        singles = (self._variant(found, (each,)) for each in changes[: 3 * _SINGLES])
        variants = [each for each in singles if each.music != first.music and each.scan.swaras][:_SINGLES]
        if first.cost:
            pairs = combinations((each.changes[0] for each in variants[:_IN_PAIRS]), 2)
            variants += [self._variant(found, pair) for pair in pairs if pair[0].at != pair[1].at]
        best = min([first, *variants], key=lambda each: each.cost)
        doubts = dict(_doubts(line, best, [first, *variants]))
        for index, message in doubts.items():
            report.warn(line.place(index, 1), message)
        return best.scan, bool(doubts)

    def _variant(self, found: Scan, changes: tuple[Change, ...]) -> _Variant:
        again = scan(changed(found.line, changes), found.alphabet) if changes else found
        if changes:
            again.number = again.number or found.number
        bars = spell(again.signs, self.effects)
        letters = [atom.sign.letter for bar in bars for atom in bar.atoms if atom.sign.letter]
        cost = -sum(math.log(change.reading.odds) for change in changes) + _STRAY * len(again.strays)
        if not self.meter.tala.is_free and line_cost(shape_of(bars), self.meter.tala, self.meter.units) > FITS:
            cost += _MISFIT
        if self.raga:
            allowed = {swara.letter for swara in self.raga.swaras}
            cost += _OUTSIDE_RAGA * sum(letter not in allowed for letter in letters)
        atoms = (atom for bar in bars for atom in bar.atoms)
        music = tuple((atom.sign.letter, atom.length, atom.octave, atom.variant) for atom in atoms)
        return _Variant(cost, changes, again, (*music, len(again.strays)))


def warn_of_unclear_lines(account: Account, report: Report) -> None:
    """One that is too smudged even to look like swaras would otherwise be left out in silence."""
    played = [row for row, taken in account.taken.items() if taken is Taken.SWARAS]
    near_the_music = range(min(played, default=0) - 1, max(played, default=0) + 3)
    for line in account.lines:
        if line.fault:
            report.warn(line.place(), f"this page is left out: {line.fault}")
        elif line.row in near_the_music and line.row not in played and _is_smudged(line):
            report.warn(line.place(), "this line is too unclear to tell what it is, and is not played")


def _is_smudged(line: TextLine) -> bool:
    unclear = {change.at for change in changes_in(line) if change.reading.odds > _CLOSE_ODDS}
    return len(unclear) > max(_SMUDGED * len("".join(line.text.split())), 3)


def _doubts(line: TextLine, best: _Variant, variants: Sequence[_Variant]) -> Iterator[tuple[int, str]]:
    """By the index of each sign. The likeliest of its other readings comes last, and so is the one that is kept."""
    for other in sorted(variants, key=lambda each: -each.cost):
        if other.music != best.music and math.exp(best.cost - other.cost) > _IN_DOUBT:
            for change in set(other.changes) - set(best.changes):
                yield change.at, f"{_quoted(line, change.at)} is not clear: it may be {_named(line, change)}"
    for change in best.changes:
        yield (
            change.at,
            f"{_quoted(line, change.at)} is taken to be {_named(line, change)}, to suit the tala and raga",
        )


def _quoted(line: TextLine, index: int) -> str:
    around = " ".join(line.text[max(index - _CONTEXT, 0) : index + _CONTEXT + 1].split())
    return f"the “{line.text[index : end_of(line, index)]}” in “{around}”"


def _named(line: TextLine, change: Change) -> str:
    was, reading = line.type_at(change.at), change.reading
    if not reading.text:
        return "only a speck"
    for side, before, now in (
        ("under", was.underlines, reading.underlines),
        ("over", was.overlines, reading.overlines),
    ):
        if before != now:
            return f"one with {('no line', 'a line', 'two lines')[now]} {side} it"
    own, other = (
        unicodedata.normalize("NFD", each) for each in (line.text[change.at : end_of(line, change.at)], reading.text)
    )
    if own[0] == other[0] and (dots := _DOTS.get(other[1:])):
        return f"one with {dots}"
    return f"“{reading.text}”"
