"""Settles a sheet's octaves: as they are marked, or inferred where it marks none or only some."""

from collections.abc import Sequence
from itertools import pairwise

from aavartham.formats.reading.octaves import infer_octaves
from aavartham.formats.reading.report import Report
from aavartham.formats.sheet.lines import SheetLine
from aavartham.formats.sheet.repeats import Repeats, agree_on_octaves
from aavartham.formats.units import Unit
from aavartham.model.facts import Basis, Corrections, Fact
from aavartham.model.song import Mark
from aavartham.model.swara import step_of
from aavartham.model.text import counted

_UNLIKELY_LEAPS = (5, 6)  # steps. These are what a step across Sa looks like when its mark is missing
_OCTAVE = 7  # steps
_MARKS_A_LEAP = 3  # a sheet with fewer marks than this for each such leap does not mark throughout
_THERE_AND_BACK = 2  # such leaps are left by a visit to an octave that has no mark. One alone is just a leap
_CHOICES = {"marked": "as marked, and in the middle where not", "inferred": "inferred where they are not marked"}


def settle_octaves(
    lines: Sequence[SheetLine], repeats: list[Repeats], corrections: Corrections, report: Report
) -> None:
    swaras = [unit for line in lines for unit in line.units if unit.is_swara]
    marked = {unit for unit in swaras if unit.octave}
    sides = {1 if unit.octave > 0 else -1 for unit in marked}
    # An author who has a sign for each octave is not doubted for starting a line far from where the last one ended.
    leaps = sum(_leaps(line.units) for line in lines) if len(sides) == 2 else _leaps(swaras)
    is_throughout = bool(marked) and leaps <= len(marked) / _MARKS_A_LEAP
    chosen = corrections.get("octaves", "")
    words, basis = "as marked" if marked else "all in the middle", Basis.WRITTEN
    if chosen == "inferred" or not (chosen == "marked" or is_throughout):
        _infer(lines, marked, (-1, 0, 1), repeats)
        found = f"only {counted(len(marked), 'swara')} with an octave mark" if marked else "no octave marks"
        report.info(lines[0].place, f"{found} could be read, so the octaves are inferred")
        words, basis = "inferred from the melody", Basis.GUESSED
    elif chosen != "marked" and len(sides) == 1 and leaps >= _THERE_AND_BACK:
        side = sides.pop()
        _infer(lines, marked, (0, -side), repeats)
        if leaps - _leaps(swaras) >= _THERE_AND_BACK:
            words = "upper as marked, and lower inferred" if side > 0 else "lower as marked, and upper inferred"
            basis = Basis.GUESSED
        else:
            _infer(lines, marked, (0,), [])
    _warn_of_wide_leaps(lines, report)
    report.settle(
        Fact("octaves", "Octaves", words, Basis.CHOSEN if chosen in _CHOICES else basis, "", tuple(_CHOICES.items()))
    )


def _warn_of_wide_leaps(lines: Sequence[SheetLine], report: Report) -> None:
    """Once for each line. Singers seldom leap further than an octave, so a mark is more likely missing or misread."""
    for line in lines:
        for before, unit in pairwise(unit for unit in line.units if unit.is_swara):
            is_written = Mark.INFERRED not in before.marks | unit.marks
            if is_written and abs(step_of(before.sign, before.octave) - step_of(unit.sign, unit.octave)) > _OCTAVE:
                report.warn(unit.place, f"{before.sign} to {unit.sign} leaps more than an octave: check their marks")
                break


def _leaps(units: Sequence[Unit]) -> int:
    steps = [step_of(unit.sign, unit.octave) for unit in units if unit.is_swara]
    return sum(abs(a - b) in _UNLIKELY_LEAPS for a, b in pairwise(steps))


def _infer(lines: Sequence[SheetLine], marked: set[Unit], octaves: tuple[int, ...], repeats: list[Repeats]) -> None:
    sections: list[list[list[Unit]]] = []
    for line in lines:
        if line.stave.section or not sections:
            sections.append([])
        sections[-1].append(line.units)
    infer_octaves(sections, marked, octaves)
    if repeats:
        for each in repeats:
            agree_on_octaves(each, marked)
        # Their neighbours are worked out again, now that these are fixed.
        infer_octaves(sections, marked | {unit for each in repeats for swaras in each for unit in swaras}, octaves)
