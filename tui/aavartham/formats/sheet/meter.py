"""Works out from a sheet's own lines how it is counted: in which tala, and with how many units to a beat.

Every likely pair is tried, and the one under which the bar lines fall nearest to the angas is kept. Costs are on the
scale of those in `styles`.
"""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from math import ceil
from typing import NamedTuple

from aavartham.formats.reading.bars import other_jatis
from aavartham.formats.sheet.spelling import Shape
from aavartham.model.tala import Tala, free_rhythm
from aavartham.model.talas import FAMILIES, JATIS, find_gati, find_tala, is_hindustani, named_talas, suladi

# What a line costs for each thing about it that is out of place.
_OFF_THE_BEAT = 2.5  # a bar line between two beats
_ENDS_MID_ANGA = {"||": 2.0, "": 1.5, "|": 1.5}  # by the bar line that ends it
_ENDS_MID_CYCLE = {"||": 0.6, "": 0.3, "|": 0.1}
_STARTS_MID_CYCLE = 0.4  # which is common, where an aavartham takes two lines
_BARS_INSIDE_ANGAS = 0.6  # once for a line, since some authors bar every beat
_SINGLE_BAR_AT_SAMAM = 0.4
_UNBARRED_ANGA, _UNBARRED_GROUP, _UNBARRED_SAMAM = 0.35, 0.1, 1.0  # each that a barred line passes with no bar
_RUNS_ON = 0.35  # each samam that a line with no bars passes
WORST_LINE = 4.0  # so that one typo cannot decide the tala
FITS = 1.0  # a line that costs less than this is regular
# What a choice costs before the lines are looked at.
_UNITS = {
    1: 0.0,
    2: 0.2,
    4: 0.2,
    8: 0.8,
    16: 2.5,
    3: 4.0,
    6: 4.0,
    5: 5.0,
    7: 5.0,
    12: 6.0,
    9: 7.0,
}  # by the units to a beat
_TOO_FEW_FOR_KALAI = {0.5: 40.0, 1: 20.0, 2: 3.0}  # by the units to a count
_ALTERNATIVE, _OTHER_JATI, _ANOTHER_TALA = 2.5, 3.5, 14.0  # in place of the tala that the sheet names first
_UNNAMED = {"Adi": 0.0, "Rupakam": 0.8, "Misra Chapu": 1.4, "Khanda Chapu": 1.8, "Teentaal": 5.0, "Jhaptaal": 5.0}
_USUAL_JATI, _RARE_JATI = 1.2, 3.5  # for the other suladi talas, when none is named
_ALWAYS_TRIED = 4  # of the likeliest, however they fit
_LEAST_WEIGHT, _MOST_WEIGHT = 3, 12  # lines that a sheet counts as, however short or long it is
_MOST_SHAPES = 16  # of the commonest patterns of bars are tried, which bounds the time
_NEARLY = 0.04  # of an aavartham, by which the usual line may miss filling it
_GATIS = (2, 4, 8, 16, 1, 3, 6, 12, 5, 10, 7, 14, 9)  # units to a beat that one line may have among others
_UNSTATED = 10.0  # going against a count of beats that the sheet gives
_QUICK_LESSON = 0.5  # for each line. A lesson with no bars is written at first speed
_FREE = 0.9  # for each line, in free rhythm
_WRAPPED = 0.4  # of the lines end before a double bar, if aavarthams run on from line to line
_MOSTLY = 0.6  # of the barred lines must be regular, for a tala that is not named to be believed


class Meter(NamedTuple):
    tala: Tala
    units: int
    """To a beat."""
    cost: float = 0.0
    margin: float = 0.0
    """How much more the next best would cost."""


class Stated(NamedTuple):
    """What the sheet or the student has said about its counting."""

    tala: str = ""
    is_chosen: bool = False
    units: int = 0
    are_units_chosen: bool = False
    beats: int = 0
    """The beats in an aavartham, or its units."""
    cycles: int = 0
    """Aavarthams in a line, as the header says or a row of angas over the swaras shows."""
    has_words: bool = False
    is_lesson: bool = False
    """It is called a varisai or an alankaram."""
    is_grouped: bool = False
    """Its swaras are written in groups, which show the beats."""


def best_meter(shapes: Sequence[Shape], stated: Stated) -> Meter:
    named = find_tala(stated.tala)
    if named and named.is_free:
        return Meter(named, stated.units or 1, margin=float("inf"))
    weight = min(max(len(shapes), _LEAST_WEIGHT), _MOST_WEIGHT)
    common, unwrapped = Counter(shapes).most_common(_MOST_SHAPES), _unwrapped(shapes)
    layouts = [common, Counter(unwrapped).most_common(_MOST_SHAPES)] if unwrapped else [common]
    has_doubles = any(closing == "||" for shape in shapes for _, closing in shape)
    is_barred = any(closing for shape in shapes for _, closing in shape)
    whole = round(sum(bar for shape in shapes for bar, _ in shape), 3)
    tried: list[Meter] = []
    best = float("inf")
    lengths = [length for length, _ in Counter(sum(bar for bar, _ in shape) for shape in shapes).most_common(2)]
    lengths += [sum(bar for bar, _ in shape) for shape in unwrapped[:1]]
    for prior, tala, units in _candidates(stated):
        if prior > best + 2 * FITS:
            break
        if len(tried) >= _ALWAYS_TRIED and not any(_could_fill(length, tala.beats * units) for length in lengths):
            continue
        cost = prior + weight * min(_mean_cost(each, tala, units, has_doubles) for each in layouts)
        if stated.units and named and not is_barred and not whole % (tala.beats * units):
            cost = min(cost, prior + weight * FITS)  # a korvai, a phrase to a line, adds up only as a whole
        if stated.is_lesson and units > 1 and not is_barred:
            cost += weight * _QUICK_LESSON
        if stated.cycles and lengths[0] != stated.cycles * tala.beats * units:
            cost += _UNSTATED
        tried.append(Meter(tala, units, cost))
        best = min(best, cost)
    first, *others = sorted(tried, key=lambda meter: meter.cost)
    if not (named or stated.beats or stated.cycles or _keeps_a_tala(shapes, first, stated.has_words)):
        free = _FREE * weight
        return Meter(free_rhythm(), stated.units or 1, first.cost if is_barred else min(first.cost, free))
    return first._replace(margin=others[0].cost - first.cost if others else float("inf"))


def _mean_cost(counted: Sequence[tuple[Shape, int]], tala: Tala, units: int, has_doubles: bool) -> float:
    total = sum(count * line_cost(shape, tala, units, has_doubles) for shape, count in counted)
    return total / max(sum(count for _, count in counted), 1)


def _unwrapped(shapes: Sequence[Shape]) -> list[Shape]:
    """From each double bar to the next, where many lines end between two and all those stretches are as long as each other.

    An aavartham may take two lines, or a mail program may have broken the lines anywhere. Otherwise there are none.
    """
    if sum(shape[-1][1] != "||" for shape in shapes if shape) < _WRAPPED * len(shapes):
        return []
    found: list[Shape] = []
    bars: list[tuple[float, str]] = []
    for length, closing in (bar for shape in shapes for bar in shape):
        if bars and not bars[-1][1]:
            length += bars.pop()[0]
        bars.append((length, closing))
        if closing == "||":
            found.append(tuple(bars))
            bars = []
    is_even = len({round(sum(length for length, _ in shape), 3) for shape in found}) == 1
    return found if is_even and len(found) > 1 and not bars else []


def is_wrapped(shapes: Sequence[Shape], meter: Meter) -> bool:
    """Its double bars close whole aavarthams, wherever its lines end."""
    unwrapped = _unwrapped(shapes)
    return bool(unwrapped) and round(sum(length for length, _ in unwrapped[0]), 3) == meter.tala.beats * meter.units


def _keeps_a_tala(shapes: Sequence[Shape], meter: Meter, has_words: bool) -> bool:
    """With no bars, only an exercise does, and every line must fill whole aavarthams. One or two may do that by chance."""
    cycle, shapes = meter.tala.beats * meter.units, _unwrapped(shapes) or shapes
    if not any(closing for shape in shapes for _, closing in shape):
        lengths = [sum(bar for bar, _ in shape) for shape in shapes]
        is_even = not any(length % cycle for length in lengths)
        return is_even and not has_words and (len(shapes) > 2 or meter.tala.name == "Adi")
    return sum(line_cost(shape, meter.tala, meter.units) < 2 * FITS for shape in shapes) >= _MOSTLY * len(shapes)


def _could_fill(length: float, cycle: int) -> bool:
    """A quick test that spares most talas a trial: the usual line is about half an aavartham, or a few whole ones."""
    turns = length / cycle
    return abs(turns - 0.5) < _NEARLY / 2 or (0.5 < turns < 8.5 and abs(turns - round(turns)) < _NEARLY)


@lru_cache(maxsize=256)
def _candidates(stated: Stated) -> list[tuple[float, Tala, int]]:
    gati = find_gati(stated.tala) if not stated.tala.strip().isdigit() and " " in stated.tala else None
    units = {gati * double: _UNITS[double] for double in (1, 2, 4)} if gati and gati != 4 else _UNITS
    found = []
    for tala, cost in _talas(stated).items():
        for count, more in ({stated.units: 0.0} if stated.units else units).items():
            slowness = _TOO_FEW_FOR_KALAI.get(count / tala.kalai, 0) if tala.kalai > 1 and not stated.units else 0
            if tala.name == "Rupakam" and count / tala.kalai == 2:  # its six beats are counted as three
                slowness = 0
            unstated = 0 if stated.beats in (0, tala.beats, tala.beats * count, tala.counts) else _UNSTATED
            found.append((cost + more + unstated + slowness, tala, count))
    return sorted(found, key=lambda candidate: candidate[0])


def _talas(stated: Stated) -> dict[Tala, float]:
    named = find_tala(stated.tala)
    if named is None:
        return _unnamed()
    if stated.is_chosen or is_hindustani(stated.tala):
        return {named: 0.0}
    costs = {replace(tala, kalai=named.kalai): _ANOTHER_TALA + cost for tala, cost in _unnamed().items()}
    costs |= dict.fromkeys(other_jatis(named), _OTHER_JATI)
    costs |= dict.fromkeys(alternatives(stated.tala), _ALTERNATIVE)
    return costs | {named: 0.0}


def alternatives(text: str) -> Iterator[Tala]:
    """The other talas that are offered in `Jhampa (Khanda Chapu)` or `Triputa / Misra Chapu`."""
    yield from filter(None, map(find_tala, re.split(r"[(\[{/]|\bor\b", text[:200])[1:]))


@cache
def _unnamed() -> dict[Tala, float]:
    costs = {
        suladi(family, jati): _USUAL_JATI if jati == usual else _RARE_JATI
        for family, (_, usual) in FAMILIES.items()
        for jati in JATIS
    }
    return costs | {named_talas()[name]: cost for name, cost in _UNNAMED.items()}


def line_cost(shape: Shape, tala: Tala, units: float, has_doubles: bool = True) -> float:
    """A line may begin at any anga, since an aavartham is often spread over two."""
    return _line_cost(shape, (*tala.anga_starts, tala.beats), not tala.angas[0].name, units, has_doubles)


@lru_cache(maxsize=65_536)
def _line_cost(shape: Shape, edges: tuple[int, ...], is_chapu: bool, units: float, has_doubles: bool) -> float:
    best = _cost_from(0, shape, edges, is_chapu, units, has_doubles)
    for start in {*edges[1:-1], edges[-1] / 2}:
        if best > _STARTS_MID_CYCLE:
            best = min(best, _STARTS_MID_CYCLE + _cost_from(start, shape, edges, is_chapu, units, has_doubles))
    return min(best, WORST_LINE)


def _cost_from(
    at: float, shape: Shape, edges: tuple[int, ...], is_chapu: bool, units: float, has_doubles: bool
) -> float:
    beats, cost, has_inner_bars = edges[-1], 0.0, False
    is_barred = any(closing for _, closing in shape)
    for index, (length, closing) in enumerate(shape):
        end = round(at + length / units, 3)
        if cost >= WORST_LINE or end > 64 * beats:
            return WORST_LINE
        samams = max(ceil(end / beats) - 1, 0)  # that the bar runs past, as it does these other angas
        angas = samams * (len(edges) - 2) + bisect_left(edges, end - samams * beats) - bisect_right(edges, at)
        if is_barred:
            bars_angas = not is_chapu and (at or end != beats)  # many sheets bar only whole aavarthams
            cost += samams * _UNBARRED_SAMAM + max(angas, 0) * (_UNBARRED_ANGA if bars_angas else _UNBARRED_GROUP)
        else:
            cost += samams * _RUNS_ON
        at, is_end = end % beats, closing != "|" or index == len(shape) - 1
        if not at:
            cost += _SINGLE_BAR_AT_SAMAM if closing == "|" and (has_doubles or not is_end) else 0
        elif at in edges or (is_end and at == beats / 2):
            cost += _ENDS_MID_CYCLE[closing] if is_end else 0
        elif at % 1:
            cost += _OFF_THE_BEAT
            at = min(edges, key=lambda edge: abs(edge - at)) % beats
        elif is_end:
            cost += _ENDS_MID_ANGA[closing]
        else:
            has_inner_bars = True
    return cost + _BARS_INSIDE_ANGAS if has_inner_bars else cost


def speed_of(shape: Shape, meter: Meter) -> Fraction:
    """How many times as fast as the others a line is, if its own bars say so beyond doubt."""
    is_whole = len(shape) >= len(meter.tala.angas) > 1 and shape[-1][1] == "||"
    if is_whole and line_cost(shape, meter.tala, meter.units) >= FITS:
        for units in _GATIS:
            if not line_cost(shape, meter.tala, units):
                return Fraction(units, meter.units)
    return Fraction(1)
