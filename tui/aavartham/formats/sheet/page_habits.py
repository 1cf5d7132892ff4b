"""The recogniser sees one line at a time. What the whole sheet does, or never does, settles many of its doubts."""

import math
import re
import unicodedata
from collections import Counter

from aavartham.formats.containers.lines import NearReading, TextLine
from aavartham.formats.sheet.near_changes import Change, changed, end_of
from aavartham.formats.sheet.signs import Scan, scan

_RARE = 0.015  # of the swaras whose two cases differ in shape. So few are themselves misread
_ODD = re.compile(r"(?i)(?<=[ |,;])(?![srgmpdn1-4])[a-z0-9&](?=[ |,;])")
_SWARA, _LIKE_A_SWARA = re.compile("(?i)[srgmpdn][\u0307\u0323]?"), 0.05  # and the odds from which it is taken for one
_ENOUGH = 20  # swaras
_EXPECTED = 0.05  # about the share of signs that had each mark in training
_SMALL_MARKS = {"\u0304": "1 over"} | {mark: mark for mark in "\u0307\u0308\u0323\u0324.:'`\"·"}


def as_the_sheet_has_it(music: dict[int, Scan]) -> dict[int, Scan]:
    return _with_usual_marks(_in_one_case(_without_odd_signs(music)))


def _without_odd_signs(music: dict[int, Scan]) -> dict[int, Scan]:
    """A worn s is like an 8, and an r like a T. A lone letter or digit that the sheet hardly has is more likely a swara."""
    odd = {index: list(_ODD.finditer(found.line.text)) for index, found in music.items()}
    counts = Counter(each[0] for matches in odd.values() for each in matches)

    def mended(found: Scan, matches: list[re.Match[str]]) -> Scan:
        line = found.line
        for match in reversed([each for each in matches if counts[each[0]] <= 1 + _RARE * len(music)]):
            at, near = match.start(), line.type_at(match.start()).near_readings
            swaras = [each for each in near if _SWARA.fullmatch(unicodedata.normalize("NFD", each.text))]
            if swaras and (best := max(swaras, key=lambda each: each.odds)).odds > _LIKE_A_SWARA:
                others = tuple(each._replace(odds=each.odds / best.odds) for each in swaras if each is not best)
                line = line._replace(types={**line.types, at: line.types[at]._replace(near_readings=others)})
                line = changed(line, [Change(at, best)])
        return found if line is found.line else scan(line, found.alphabet)

    return {index: mended(found, odd[index]) for index, found in music.items()}


def _with_usual_marks(music: dict[int, Scan]) -> dict[int, Scan]:
    """By Bayes' rule, with how often this sheet has each dot and rule in place of how often the training lines did."""
    printed = [_as_read(found.line, at) for found in music.values() for at in _places(found.line)]
    counts = Counter(mark for each in printed for mark in _marks_of(each))

    def prior(reading: NearReading) -> float:
        return math.prod(min((counts[mark] + 0.5) / (_EXPECTED * len(printed) + 0.5), 1) for mark in _marks_of(reading))

    def reweighed(found: Scan) -> Scan:
        line = found.line
        for at in reversed([at for at in _places(line) if line.type_at(at).near_readings]):
            own = _as_read(line, at)
            near = [each._replace(odds=each.odds * prior(each) / prior(own)) for each in line.types[at].near_readings]
            best = max(
                (each for each in near if len(each.text) <= len(own.text)), key=lambda each: each.odds, default=own
            )
            if best.odds > 1:
                near = [each._replace(odds=each.odds / best.odds) for each in (own, *near) if each is not best]
            line = line._replace(types={**line.types, at: line.types[at]._replace(near_readings=tuple(near))})
            line = changed(line, [Change(at, best)]) if best.odds > 1 else line
        return scan(line, found.alphabet)

    return {index: reweighed(found) for index, found in music.items()}


def _places(line: TextLine) -> list[int]:
    return [at for at, char in enumerate(line.text) if char not in " |" and not unicodedata.combining(char)]


def _as_read(line: TextLine, at: int) -> NearReading:
    return NearReading(line.text[at : end_of(line, at)], line.type_at(at).underlines, line.type_at(at).overlines, 1)


def _marks_of(reading: NearReading) -> set[str]:
    marks = {_SMALL_MARKS[char] for char in unicodedata.normalize("NFD", reading.text) if char in _SMALL_MARKS}
    rules = (("under", reading.underlines), ("over", reading.overlines))
    return marks | {f"{count} {side}" for side, count in rules if count}


def _in_one_case(music: dict[int, Scan]) -> dict[int, Scan]:
    """S and s, and P and p, differ in little but size. Where all the other swaras are in one case, so are they."""
    signs = [sign for found in music.values() for sign in found.signs if sign.letter]
    cases = Counter(sign.text[0].isupper() for sign in signs if sign.letter not in "SP")
    if cases.total() < _ENOUGH or min(cases[True], cases[False]) > _RARE * cases.total():
        return music
    return {index: _recased(found, cases[True] > cases[False]) for index, found in music.items()}


def _recased(found: Scan, is_upper: bool) -> Scan:
    def cased(text: str) -> str:
        return text.upper() if is_upper else text.lower()

    line, letters = found.line, list(found.line.text)
    for sign in found.signs:
        if sign.letter in ("S", "P"):
            letters[sign.index] = cased(letters[sign.index])
    types = {
        at: set_as._replace(
            near_readings=tuple(
                each._replace(text=re.sub("(?i)[sṡṣpṗ]", lambda match: cased(match[0]), each.text))
                for each in set_as.near_readings
            )
        )
        for at, set_as in line.types.items()
    }
    return scan(line._replace(text="".join(letters), types=types), found.alphabet)
