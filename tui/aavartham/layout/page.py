"""A song set at one width. Aavarthams are laid out when first asked for, so length costs nothing until it is seen."""

import textwrap
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from aavartham.layout import ruler
from aavartham.layout.frame import Frame, frames_for, place
from aavartham.layout.glyphs import STRAY, Look, room_for, to_ascii
from aavartham.layout.rows import Ink, Row, Span
from aavartham.layout.sangatis import changed_notes
from aavartham.layout.scripts import SCRIPTS, is_informal
from aavartham.layout.slots import HOLD, KONNAKKOL, MELODY, REST, Slot, Staff, closed_up, staff_of
from aavartham.model.song import Aavartham, Passage, Song, between, index_at, sounding
from aavartham.model.tala import Tala

# Aavarthams measured together. Real songs fit in one run, so their angas line up throughout.
_RUN = 160
_MOST_TOUCHED = 16  # lines, old and new
_BLOCKS_KEPT = 64  # more than a screen holds, and few enough that memory stays level through a long song


class Block(NamedTuple):
    """One aavartham: the rows above it that name things, then its music."""

    rows: list[Row]
    frame: Frame
    slots: list[tuple[Slot, int, int]]
    """Each slot with its x and the system it is in."""


class Page:
    def __init__(
        self,
        song: Song,
        width: int,
        look: Look,
        like: "Page | None" = None,
        signs: Mapping[int, str] = {},
        is_tight: bool = False,
        remark_rows: int | None = None,
        unrecorded: frozenset[int] = frozenset(),
        first_number: int = 1,
        starred: Mapping[int, str] = {},
    ) -> None:
        """`signs` go under the aavarthams with those indexes. A tight page parts them only where a row cannot."""
        self.signs, self.is_tight, self._remark_rows = signs, is_tight, remark_rows
        self.song, self.width, self.look, self.unrecorded = song, width, look, unrecorded
        self._first_number, self.starred = first_number, starred
        self._gutter = len(str(len(song.aavarthams) + first_number - 1)) + (2 if width >= 60 else 1)
        self._staffs: dict[int, Staff] = {}
        self._frames: dict[tuple[int, Tala], dict[int, Frame]] = {}
        self._blocks: dict[int, Block] = {}
        if like and like.look == look:
            self._take_over(like)

    def _take_over(self, like: "Page") -> None:
        """Keep what was worked out for an earlier page, but for the aavarthams that an edit has touched."""
        touched = _touched(like.song, self.song)
        if touched is None or (self.look.script != SCRIPTS[0] and is_informal(like.song) != is_informal(self.song)):
            return
        self._staffs = {index: staff for index, staff in like._staffs.items() if index not in touched}
        if like.width == self.width:
            self._frames = dict(like._frames)
        for aavartham in (self.song.aavarthams[index] for index in touched):
            before = like._staffs.get(aavartham.index)
            if before is None or _widths(before) != _widths(self._staff(aavartham)):
                self._frames.pop((aavartham.index // _RUN, aavartham.tala), None)

    def __len__(self) -> int:
        return len(self.song.aavarthams)

    def block(self, index: int) -> Block:
        if index not in self._blocks:
            if len(self._blocks) >= _BLOCKS_KEPT:
                del self._blocks[next(iter(self._blocks))]
            self._blocks[index] = self._set(self.song.aavarthams[index])
        return self._blocks[index]

    def groups(self) -> Iterator[list[Row]]:
        """The rows of each aavartham, after a ruler wherever the columns change."""
        frame = None
        for block in map(self.block, range(len(self))):
            rows = []
            if block.frame is not frame:
                frame = block.frame
                makers = (ruler.anga_row, ruler.count_row)
                rows = [Row(), *(make(frame, system, self.look) for system in frame.systems for make in makers)]
                rows = rows[:2] if frame.tala.is_free else rows
            yield rows + block.rows

    def rows(self) -> Iterator[Row]:
        return (row for group in self.groups() for row in group)

    def _staff(self, aavartham: Aavartham) -> Staff:
        if aavartham.index not in self._staffs:
            self._staffs[aavartham.index] = staff_of(self.song, aavartham, self.look)
        return self._staffs[aavartham.index]

    def _frame(self, aavartham: Aavartham) -> Frame:
        key = run, tala = aavartham.index // _RUN, aavartham.tala
        if key not in self._frames:
            self._staffs = {index: staff for index, staff in self._staffs.items() if index // _RUN == run}
            alike = [each for each in self.song.aavarthams[run * _RUN : (run + 1) * _RUN] if each.tala == tala]
            slots = {each.index: self._staff(each).slots for each in alike}
            self._frames[key] = frames_for(tala, slots, self._gutter, self.width)
        return self._frames[key][aavartham.index]

    def _set(self, aavartham: Aavartham) -> Block:
        frame, staff = self._frame(aavartham), self._staff(aavartham)
        rows, slots = self._captions(aavartham), []
        staff = staff._replace(slots=closed_up(staff.slots)) if frame.is_closed_up else staff
        changed = changed_notes(self.song, aavartham.start, aavartham.end)
        sung = any(slot.syllable for slot in staff.slots)
        for number, system in enumerate(frame.systems):
            angas = (list(columns) for _, columns in groupby(system, lambda column: column.anga))
            placed = [pair for columns in angas for pair in place(columns, staff.slots)]
            if not placed:
                continue
            slots += [(slot, x, number) for slot, x in placed]
            if number and _is_blank_from(placed[0][0].start, staff):
                continue
            time = Passage(placed[0][0].start, placed[-1][0].end)
            for index, track in enumerate(staff.tracks):
                spans = list(_track(placed, index, track == KONNAKKOL, changed if track == MELODY else set()))
                if number == index == 0:
                    spans += self._margin(aavartham)
                rows.append(Row(ruler.ruled(frame, system, self.look, spans), time))
                if sung and index == 0:
                    rows.append(Row(ruler.ruled(frame, system, self.look, list(self._sahitya(placed))), time))
        is_parted = aavartham.index - 1 in self.signs or (self.is_tight and sung)
        if not is_parted and rows[0].time:
            rows.insert(0, Row())
        if sign := self.signs.get(aavartham.index):
            rows += self.wrapped(sign, self._gutter + 2, Ink.SIGN, 1)
        return Block(rows, frame, slots)

    def _margin(self, aavartham: Aavartham) -> list[Span]:
        number = str(aavartham.index + self._first_number)
        faulty = any(line.fitted for line in sounding(self.song.lines, aavartham.start, aavartham.end))
        x = self._gutter - len(number) - 1
        if aavartham.index in self.unrecorded:
            return [Span(x, self.look.text(f"{number}°"), Ink.SIGN)]
        if aavartham.index in self.starred and not faulty:
            return [Span(x, f"{number}*", Ink.SIGN)]
        return [Span(x, f"{number}!", Ink.FAULT) if faulty else Span(x, number, Ink.NUMBER)]

    def _sahitya(self, placed: list[tuple[Slot, int]]) -> Iterator[Span]:
        free = 0
        for index, (slot, x) in enumerate(placed):
            if slot.syllable:
                stops = (
                    later.start for later, _ in placed[index + 1 :] if later.syllable or later.glyphs[0] in (REST, "")
                )
                yield Span(x, slot.syllable, Ink.SYLLABLE, Passage(slot.start, next(stops, placed[-1][0].end)))
                free = x + room_for(slot.syllable) + 1
            elif x >= free and slot.glyphs[0] not in (REST, ""):
                yield Span(x, self.look.text("·"), Ink.FILLER)

    def _captions(self, aavartham: Aavartham) -> list[Row]:
        song, start, end = self.song, aavartham.start, aavartham.end
        names = [heading.name[:1].upper() + heading.name[1:] for heading in between(song.headings, start, end)]
        notes = [f"sangati {line.sangati}" for line in between(song.lines, start, end) if line.sangati]
        notes += self._changes(start, end)
        if name := self.starred.get(aavartham.index):
            notes.append(f"* {name}")
        rows = self.wrapped(" · ".join(filter(None, names)), 1, Ink.HEADING)
        aside = self.look.text(" · ".join(notes))
        x = rows[0].spans[0].x + room_for(rows[0].spans[0].text) + 2 if len(rows) == 1 else self.width
        if aside and x + room_for(aside) <= self.width:
            rows[0] = Row((*rows[0].spans, Span(x, aside, Ink.NUMBER)))
        else:
            rows += self.wrapped(aside, self._gutter + 2, Ink.NUMBER)
        for line in sounding(song.lines, start, end):
            for remark in line.remarks:
                if start <= remark.start < end:
                    rows += self.wrapped(f"✎ {remark.text}", self._gutter + 2, Ink.REMARK, self._remark_rows)
        return rows

    def _changes(self, start: Fraction, end: Fraction) -> list[str]:
        signatures = self.song.signatures
        said: dict[str, str] = {}
        for index in range(max(index_at(signatures, start), 1), index_at(signatures, end) + 1):
            before, now = signatures[index - 1], signatures[index]
            if start <= now.start < end:
                said |= {"raga": f"raga {now.raga.name}"} if now.raga != before.raga else {}
                said |= {"tala": f"tala {now.tala.label}"} if now.tala != before.tala else {}
                said |= {"tempo": f"{now.tempo:.4g} bpm"} if now.tempo != before.tempo else {}
        return list(said.values())

    def wrapped(self, text: str, x: int, ink: Ink, most: int | None = None) -> list[Row]:
        text = self.look.text(text)
        room = max((self.width - x) * len(text) // max(room_for(text), len(text), 1), 8)
        return [
            Row((Span(x, part, ink),))
            for part in textwrap.wrap(text, room, max_lines=most, placeholder=self.look.text("…"))
        ]


def _touched(old: Song, new: Song) -> set[int] | None:
    """The indexes of the aavarthams whose lines are not the very same. None if all may have moved."""
    if old is not new and (old.signatures, len(old.lines), old.end) != (new.signatures, len(new.lines), new.end):
        return None
    changed = [line for a, b in zip(old.lines, new.lines, strict=True) if a is not b for line in (a, b)]
    if len(changed) > _MOST_TOUCHED:
        return None
    touched: set[int] = set()
    for line in changed:
        ends = [notes[-1].end for notes in (line.melody, *(voice.notes for voice in line.voices)) if notes]
        touched.update(range(new.aavartham_at(line.start).index, new.aavartham_at(max([line.end, *ends])).index + 1))
    return touched


def _is_blank_from(start: Fraction, staff: Staff) -> bool:
    """Whether nothing is written from here to the end of the aavartham, as after a section's short last bar."""
    return not any(any(slot.glyphs) or slot.syllable for slot in staff.slots if slot.start >= start)


def _widths(staff: Staff) -> list[tuple[int, float, int, int]]:
    return [(slot.count, slot.offset, slot.advance, room_for(slot.syllable)) for slot in staff.slots]


def _track(placed: list[tuple[Slot, int]], index: int, spoken: bool, changed: set[Fraction]) -> Iterator[Span]:
    for at, (slot, x) in enumerate(placed):
        if not (glyph := slot.glyphs[index]):
            continue
        if glyph in (HOLD, REST):
            ink = Ink.HOLD
        elif spoken:
            ink = Ink.KONNAKKOL
        else:
            ink = (
                Ink.STRAY
                if glyph.endswith((STRAY, to_ascii(STRAY)))
                else Ink.CHANGED
                if slot.start in changed
                else Ink.SWARA
            )
        yield Span(x, glyph, ink, Passage(slot.start, slot.end), slot.underlines)
        following, next_x = placed[at + 1] if at + 1 < len(placed) else (slot, x)
        gap = next_x - x - room_for(glyph)
        if slot.underlines and following.underlines and following.count == slot.count and gap > 0:
            yield Span(next_x - gap, " " * gap, Ink.HOLD, None, min(slot.underlines, following.underlines))
