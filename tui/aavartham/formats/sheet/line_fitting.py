"""Puts a sheet's lines on the tala. One that does not add up is fitted, so that it never moves the next."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import takewhile, zip_longest
from math import ceil

from aavartham.formats.reading.bars import fit_bars
from aavartham.formats.reading.builder import Builder, Draft
from aavartham.formats.reading.cues import together
from aavartham.formats.sheet.counting import Measure
from aavartham.formats.sheet.lines import Bar, SheetLine
from aavartham.formats.units import HOLD, Unit, total
from aavartham.model.facts import Basis
from aavartham.model.song import ZERO, Words

_LOOK_AHEAD = 3  # lines that may complete an aavartham
_NEARLY = Fraction(1, 8)  # of a segment, by which lines that run on may still miss its end
_ROUNDS_DOWN = Fraction(3, 10)  # of a segment. A line that is over by less is hurried, and by more is held
_STRAY_DOUBLE_BAR = Fraction(1, 4)  # a double bar further than this from its place was meant for a single one
_MOST_GATI = 16  # units to a count, as many as the grid can show


def lay_out(builder: Builder, lines: Sequence[SheetLine], measure: Measure) -> None:
    """Their lengths are in beats by now."""
    builder.tala = measure.tala
    is_end_to_end = measure.is_ragged or measure.is_wrapped
    lines, fitted = lines if measure.tala.is_free or measure.is_wrapped else _with_tails(lines, measure), 0
    is_joined = False
    for index, line in enumerate(lines):
        following = list(takewhile(lambda each: not each.stave.section, lines[index + 1 : index + 1 + _LOOK_AHEAD]))
        if line.stave.section:
            builder.section(line.stave.section, line.place)
        if is_joined:
            builder.go_straight_on()
        if index:
            _complete_as_before(line, lines[index - 1], builder)
        draft = Draft(line.place, gati=min(measure.gati, _MOST_GATI), sangati=line.sangati, signs=line.stave.signs)
        lead_in = "" if is_end_to_end else _take_lead_in(line, following, measure, builder)
        if remark := " ".join(filter(None, (line.stave.remark.strip(), lead_in))):
            draft.remarks.append(Words(ZERO, remark, draft.place))
        opens, length = (bool(line.stave.section) or index == 0) and not is_joined, total(line.units)
        is_joined = not is_end_to_end and _joins_next_section(
            builder.phase + length, lines[index + 1 : index + 2], measure
        )
        if is_end_to_end or is_joined:
            pass
        elif opens and following and length < measure.segment / 2 and not total(following[0].units) % measure.segment:
            builder.eduppu = -length
        elif not _runs_on(builder.phase + length, line, following, measure):
            draft.fitted = _fit(builder, line, measure, opens)
        fitted += 1 if draft.fitted else 0
        draft.melody, draft.fitted = line.units, draft.fitted or line.stave.is_in_doubt
        builder.add(draft)
    if fitted > max(len(lines) / 2, 1):
        builder.report.warn(lines[0].place, f"most lines do not add up in {measure.tala.name}: check how it was read")
        builder.report.rests_on("units", Basis.DOUBTFUL, "since most lines do not add up")


def _joins_next_section(end: Fraction, after: Sequence[SheetLine], measure: Measure) -> bool:
    """A section that ends in mid-aavartham is completed by the next, if that leaves just the room for it, as in Ata tala.

    Holds that only stand for that room are taken off.
    """
    used = end % measure.tala.beats
    if not (after and after[0].stave.section and used and not used % 1 and end % measure.segment):
        return False
    opening = after[0].bars[0].units
    room = list(takewhile(lambda unit: unit.sign == HOLD, opening))
    if total(room) == used and len(room) < len(opening):
        del opening[: len(room)]
        return True
    return not (used + total(after[0].units)) % measure.tala.beats and used < measure.tala.beats / 2


def _with_tails(lines: Sequence[SheetLine], measure: Measure) -> list[SheetLine]:
    """The few swaras after a double bar may have wrapped to a line of their own. One that ends a section is music."""
    joined: list[SheetLine] = []
    for line, following in zip_longest(lines, lines[1:]):
        is_tail = not line.bars[-1].closing and len(line.bars) == 1 and total(line.units) < measure.segment / 2
        is_cued = bool(
            re.search(r"[(\[{]", line.stave.scan.line.text + (line.stave.lyrics or line.stave.scan.line).text)
        )
        leads_on = is_cued or (following and not following.stave.section)
        if is_tail and leads_on and joined and joined[-1].bars[-1].closing == "||" and not line.stave.section:
            joined[-1].bars += line.bars
            joined[-1].stave.signs = together(joined[-1].stave.signs, line.stave.signs)
        else:
            joined.append(line)
    return joined


def _complete_as_before(line: SheetLine, before: SheetLine, builder: Builder) -> None:
    """A sangati may give only what differs, with a word of the lyrics in place of the rest."""
    stave, missing = line.stave, total(before.units) - total(line.units)
    if missing <= 0 or not (stave.starts_as_before or stave.ends_as_before) or stave.section:
        return
    head = missing if stave.starts_as_before else ZERO
    if stave.starts_as_before and stave.ends_as_before:
        head = min(total(before.bars[0].units), missing)
    line.bars[:0] = _copied(before, ZERO, head)
    line.bars += _copied(before, total(before.units) - (missing - head), total(before.units))
    builder.report.info(line.place, "where words stand in place of swaras, those of the line before are played")


def _copied(line: SheetLine, start: Fraction, end: Fraction) -> list[Bar]:
    bars, time = [], ZERO
    for bar in line.bars:
        units = []
        for unit in bar.units:
            length = min(time + unit.length, end) - max(time, start)
            if length > 0:
                units.append(replace(unit, length=length) if time >= start else Unit(HOLD, unit.place, length))
            time += unit.length
        if units:
            bars.append(Bar(units, bar.closing if time <= end else ""))
    return bars


def _take_lead_in(line: SheetLine, following: Sequence[SheetLine], measure: Measure, builder: Builder) -> str:
    """A few swaras after the last double bar begin the next aavartham, in the room that the next line leaves for them.

    Where it leaves none they only show how to go on, and are kept as a remark.
    """
    if len(line.bars) < 2 or line.bars[-1].closing or line.bars[-2].closing != "||":
        return ""
    tail, length = line.bars[-1].units, total(line.bars[-1].units)
    if length >= measure.segment / 2 or not (builder.phase + total(line.units)) % measure.segment:
        return ""
    if following and not (length + total(following[0].units)) % measure.segment:
        return ""
    line.bars.pop()
    opening = following[0].bars[0].units if following else []
    room = list(takewhile(lambda unit: unit.sign == HOLD, opening))
    if total(room) < length:
        builder.report.info(tail[0].place, "swaras after the last double bar that only lead back are shown as a remark")
        return f"(Then: {' '.join(unit.sign for unit in tail)})"
    if total(room) > length:
        tail.append(Unit(HOLD, room[0].place, total(room) - length))
    opening[: len(room)] = tail
    return ""


def _runs_on(end: Fraction, line: SheetLine, following: Sequence[SheetLine], measure: Measure) -> bool:
    """Whether a line ends where it may: at a double bar's place, or in mid-aavartham with the next lines completing it."""
    if not end % measure.segment:
        return True
    if line.bars[-1].closing == "||":
        is_at_anga = end % measure.tala.beats in measure.tala.anga_starts
        return is_at_anga and bool(following) and not (end + total(following[0].units)) % measure.segment
    for other in following:
        if not total(other.units) % measure.segment:
            return False
        end += total(other.units)
        if other.bars[-1].closing == "||" or not end % measure.segment:
            return abs(end - round(end / measure.segment) * measure.segment) <= measure.segment * _NEARLY
    return True


def _fit(builder: Builder, line: SheetLine, measure: Measure, opens: bool) -> bool:
    phase, tala, fitted = builder.phase, measure.tala, False
    parts = list(line.segments())
    pending: list[list[Unit]] = []
    for index, bars in enumerate(parts):
        pending += bars
        written, is_last, is_opening = sum(map(total, pending), ZERO), index == len(parts) - 1, opens and index == 0
        turns = (phase % measure.segment + written) / measure.segment
        length = max(ceil(turns - _ROUNDS_DOWN), 1) * measure.segment - phase % measure.segment
        if not is_last and not is_opening and abs(written - length) > measure.segment * _STRAY_DOUBLE_BAR:
            continue
        missing = length - written
        if is_opening and (len(bars) > 1 or not is_last) and _enters_late(total(pending[0]), missing, measure):
            pending[0].insert(0, Unit(HOLD, line.place, missing))
            builder.report.info(line.place, "a section's first bar is short, so it is taken to enter after samam")
            if builder.is_empty:
                builder.report.rests_on("eduppu", Basis.GUESSED, "from a short first bar")
        else:
            fitted |= fit_bars(pending, tala, phase, length, measure.unit, builder.report)
        phase, pending = (phase + length) % tala.beats, []
    return fitted


def _enters_late(first_bar: Fraction, missing: Fraction, measure: Measure) -> bool:
    """An eduppu is a whole or half number of counts, and only the first bar is short by it."""
    ends = (*measure.tala.anga_starts, measure.tala.beats)
    return missing > 0 and not missing * measure.tala.kalai % Fraction(1, 2) and first_bar + missing in ends
