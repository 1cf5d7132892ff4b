"""Edits to one cell of the grid. Each gives the new text, and anything the user should be told."""

import re
from bisect import bisect_right
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from aavartham.editing.bars import NEW, Bar
from aavartham.editing.patches import Lines, applied
from aavartham.formats.units import HOLD, REST, Unit
from aavartham.formats.vna.reader import read_source
from aavartham.formats.vna.source import SourceLine
from aavartham.formats.vna.tokens import spell, spell_all
from aavartham.model.errors import AavarthamError
from aavartham.model.song import ZERO, Mark, Passage, between, index_at
from aavartham.model.strays import is_stray
from aavartham.model.swara import OCTAVES, step_of, variants

_NO_OCTAVE = "There are only two octaves on each side of the middle one."
_GRACE = re.compile(r"(?i)([SRGMPDN])([1-3]?)(['.]*)")
_FINEST = 16  # parts of a count, as in the grid


class Edit(NamedTuple):
    text: str
    said: str = ""


class _Cell:
    """The units under a cell, as `bar.units[first:last]`, cut so that they begin and end with it."""

    def __init__(self, text: str, cell: Passage) -> None:
        self.line = line = line_at(text, cell.start)
        row = line.swaras
        if row is None or not line.draft.melody:
            raise AavarthamError("This line is konnakkol, which is edited in the source: press E.")
        if not line.draft.start <= cell.start < line.draft.melody[-1].start + line.draft.melody[-1].length:
            raise AavarthamError("Nothing is written here. Press a to add an aavartham.")
        timed = [unit for unit in line.draft.melody if unit.length]
        at = index_at(timed, cell.start)
        homes = {id(unit): index for index, bar in enumerate(row.bars) for token in bar for unit in token.units}
        self.is_padding = id(timed[at]) not in homes
        unit = timed[at - 1] if self.is_padding else timed[at]
        self.bar = bar = Bar(text, line, row, homes[id(unit)])
        self.first = next(index for index, each in enumerate(bar.units) if each.place == unit.place and each.length)
        self.last = self.first + 1
        if self.is_padding:
            self.first, self.last = len(bar.units), len(bar.units) + 1
            bar.units.append(Unit(HOLD, NEW, min(bar.unit, timed[at].length), start=timed[at].start))
        elif all(row.length_of(each) == each.length for token in row.bars[homes[id(unit)]] for each in token.units):
            self.first, self.last = self.cut(cell.start), self.cut(cell.end)
            self.first += sum(not each.length for each in bar.units[self.first : self.last] if each.start == cell.start)
            self.last -= sum(not each.length for each in bar.units[self.first : self.last] if each.start == cell.end)

    @property
    def unit(self) -> Unit:
        return self.bar.units[self.first]

    @property
    def first_grace(self) -> int:
        """The index of the first of the grace notes that lead to it, or else its own."""
        index = self.first
        while index and not self.bar.units[index - 1].length:
            index -= 1
        return index

    @property
    def length(self) -> Fraction:
        return sum((unit.length for unit in self.bar.units[self.first : self.last]), Fraction(0))

    def cut(self, time: Fraction) -> int:
        units = self.bar.units
        for index, unit in enumerate(units):
            if unit.start >= time:
                return index
            if time < unit.start + unit.length:
                units.insert(
                    index + 1,
                    Unit(REST if unit.sign == REST else HOLD, NEW, unit.start + unit.length - time, start=time),
                )
                unit.length = time - unit.start
                return index + 1
        return len(units)

    def sounding(self) -> Unit | None:
        """The swara that this cell starts or holds, if the line has it."""
        earlier = [unit for unit in self.line.draft.melody if unit.start < self.bar.units[0].start]
        found = next((unit for unit in reversed(earlier + self.bar.units[: self.first + 1]) if unit.sign != HOLD), None)
        return found if found and found.is_swara else None

    def swara(self) -> Unit:
        if not self.unit.is_swara:
            raise AavarthamError("The cursor is on a hold or a rest. Move it to a swara.")
        return self.unit


def line_at(text: str, time: Fraction) -> SourceLine:
    lines = read_source(text).lines
    return lines[max(bisect_right(lines, time, key=lambda line: line.draft.start) - 1, 0)]


def overwrite(text: str, at: Passage, sign: str) -> Edit:
    cell = _Cell(text, at)
    old, near = cell.unit, cell.sounding()
    new = Unit(sign, old.place, old.length, syllable=old.syllable, start=old.start)
    if new.is_swara:
        new.octave = _octave_for(sign, old, near or _swara_before(text, old.start))
    cell.bar.units[cell.first] = new
    for unit in cell.bar.units[cell.first + 1 : cell.last]:
        unit.sign = REST if sign == REST else HOLD if not unit.is_swara else unit.sign
    said = ""
    if old.syllable and not new.is_swara:
        said = f"“{old.syllable}” stays here, under a {'hold' if sign == HOLD else 'rest'}. Press t to change it."
    return Edit(cell.bar.rewritten(), said)


def _swara_before(text: str, time: Fraction) -> Unit | None:
    """In the same section, though it may be on an earlier line."""
    song = read_source(text).song
    notes = between(song.notes, song.heading_at(time).start, time)
    return Unit(notes[-1].swara.letter, NEW, octave=notes[-1].swara.octave) if notes else None


def _octave_for(letter: str, old: Unit, near: Unit | None) -> int:
    """The middle octave, unless the note being replaced is outside it, or a new note would have to leap to reach it."""
    if near is None or (old.is_swara and not old.octave):
        return 0
    step = step_of(near.sign, near.octave)
    if not near.octave and abs(step_of(letter, 0) - step) < 5:
        return 0
    return min(OCTAVES, key=lambda octave: abs(step_of(letter, octave) - step))


def _alter(text: str, at: Passage, change: Callable[[Unit], None]) -> Edit:
    cell = _Cell(text, at)
    change(cell.swara())
    return Edit(cell.bar.rewritten())


def shift_octave(text: str, at: Passage, by: int) -> Edit:
    def change(unit: Unit) -> None:
        if unit.octave + by not in OCTAVES:
            raise AavarthamError(_NO_OCTAVE)
        unit.octave, unit.marks = unit.octave + by, unit.marks & ~Mark.INFERRED

    return _alter(text, at, change)


def shift_notes(text: str, octaves: Mapping[Fraction, int]) -> str:
    """Each swara that starts at one of those beats, with its grace notes, by so many octaves."""
    units = (unit for line in read_source(text).lines for unit in line.draft.melody if unit.is_swara)
    moves = [(unit, octaves[unit.start]) for unit in units if unit.start in octaves]
    if any(unit.octave + by not in OCTAVES for unit, by in moves):
        raise AavarthamError(_NO_OCTAVE)
    moved = [replace(unit, octave=unit.octave + by, marks=unit.marks & ~Mark.INFERRED) for unit, by in moves]
    source, spelt = Lines(text), spell_all([[each] for each in moved])
    return applied(text, (source.replace(unit.place, each) for unit, each in zip(moved, spelt, strict=True)))


def set_variant(text: str, at: Passage, variant: int) -> Edit:
    """Giving the number that it already has leaves it to the raga again."""

    def change(unit: Unit) -> None:
        if variant and variant not in variants(unit.sign):
            raise AavarthamError(f"There is no swara {unit.sign}{variant}.")
        unit.variant = 0 if variant == unit.variant else variant

    return _alter(text, at, change)


def toggle_mark(text: str, at: Passage, mark: Mark) -> Edit:
    return _alter(text, at, lambda unit: setattr(unit, "marks", unit.marks ^ mark))


def toggle_foreign(text: str, at: Passage) -> Edit:
    """On a swara that is outside the raga, it says that this is meant. On any other, it asks for the foreign variant."""
    song = read_source(text).song
    note = song.note_at(at.start)

    def change(unit: Unit) -> None:
        if note and is_stray(note, song.signature_at(note.start).raga):
            unit.variant = note.swara.variant
        unit.marks ^= Mark.FOREIGN

    return _alter(text, at, change)


def graces_at(text: str, at: Passage) -> str:
    cell = _Cell(text, at)
    cell.swara()
    return " ".join(spell(unit).strip("<>") for unit in cell.bar.units[cell.first_grace : cell.first])


def set_graces(text: str, at: Passage, typed: str) -> Edit:
    """One that has no octave mark takes the octave nearest to its swara."""
    cell, graces = _Cell(text, at), []
    main = cell.swara()
    if _GRACE.sub("", typed).strip(" ,"):
        raise AavarthamError("Type swaras, such as R or N. S, or nothing to have none.")
    for letter, number, marks in _GRACE.findall(typed.upper()):
        if number and int(number) not in variants(letter):
            raise AavarthamError(f"There is no swara {letter}{number}.")
        octave = marks.count("'") - marks.count(".")
        if not marks:
            octave = min(OCTAVES, key=lambda each: abs(step_of(letter, each) - step_of(main.sign, main.octave)))
        if octave not in OCTAVES:
            raise AavarthamError(_NO_OCTAVE)
        graces.append(Unit(letter, NEW, ZERO, int(number or 0), octave, start=main.start))
    cell.bar.units[cell.first_grace : cell.first] = graces
    return Edit(cell.bar.rewritten())


def _together(*syllables: str) -> str:
    """Syllables that have to share a unit are kept apart by a space."""
    return " ".join(filter(None, syllables))


def set_syllable(text: str, at: Passage, syllable: str) -> Edit:
    cell = _Cell(text, at)
    for unit in cell.bar.units[cell.first : cell.last]:
        unit.syllable = syllable if unit is cell.unit else ""
    return Edit(cell.bar.rewritten())


def split(text: str, at: Passage) -> Edit:
    """Two notes at double speed in the cell's place. The second repeats the first until it is typed over."""
    cell = _Cell(text, at)
    if cell.length * cell.line.scope.tala.kalai * _FINEST < 2:
        raise AavarthamError("This is as quick as the grid can show.")
    units, near = cell.bar.units, cell.sounding()
    half = cell.length / 2
    if cell.last - cell.first == 1:
        cell.unit.length = half
        units.insert(second := cell.last, Unit(HOLD, NEW, half, start=cell.unit.start + half))
    else:
        second = cell.cut(cell.unit.start + half)
    like = units[second]
    like.sign, like.variant, like.octave = (near.sign, near.variant, near.octave) if near else ("S", 0, 0)
    return Edit(cell.bar.rewritten())


def join(text: str, at: Passage) -> Edit:
    """The cell takes in the unit after it."""
    cell = _Cell(text, at)
    units = cell.bar.units
    following = next((unit for unit in units[cell.last :] if unit.length), None)
    if following is None:
        raise AavarthamError("This is the last unit of its bar, so there is nothing to join it to.")
    said = f"“{following.syllable}” has joined this swara." if following.syllable else ""
    cell.unit.syllable = _together(cell.unit.syllable, following.syllable)
    following.sign, following.syllable = HOLD, ""
    units[cell.last : units.index(following)] = []
    cell.bar.simplify(cell.unit)
    return Edit(cell.bar.rewritten(), said)


def insert(text: str, at: Passage) -> Edit:
    """A hold before the cursor, to be typed over. It takes back a syllable that a deletion left on the next unit."""
    cell = _Cell(text, at)
    if not cell.is_padding:
        new = Unit(HOLD, NEW, max(cell.length, cell.bar.unit), start=cell.unit.start)
        if " " in cell.unit.syllable:
            new.syllable, cell.unit.syllable = cell.unit.syllable.split(" ", 1)
        cell.bar.units.insert(cell.first, new)
    return Edit(cell.bar.rewritten())


def delete(text: str, at: Passage) -> Edit:
    cell = _Cell(text, at)
    units = cell.bar.units
    if cell.is_padding:
        raise AavarthamError("Nothing is written here: the bar is already short.")
    if cell.length < cell.bar.unit and (before := [unit for unit in units[: cell.first] if unit.length]):
        return join(text, Passage(before[-1].start, cell.unit.start))  # half a unit can only go by undoing its split
    syllable = _together(*(unit.syllable for unit in units[cell.first : cell.last]))
    del units[cell.first : cell.last]
    later, earlier = ([unit for unit in side if unit.length] for side in (units[cell.first :], units[: cell.first]))
    if not later and not earlier:
        raise AavarthamError("That is all that is left of its bar. Type over it, or press X to delete the aavartham.")
    if later:
        later[0].syllable = _together(syllable, later[0].syllable)
    else:
        earlier[-1].syllable = _together(earlier[-1].syllable, syllable)
    said = f"“{syllable}” has moved to the {'next' if later else 'previous'} unit." if syllable else ""
    return Edit(cell.bar.rewritten(), said)
