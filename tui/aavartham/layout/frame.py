"""The columns that a run of aavarthams share, so that their angas line up, and where those columns wrap."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from aavartham.layout.glyphs import room_for
from aavartham.layout.slots import Slot, closed_up
from aavartham.model.tala import Tala

BAR = 2  # a bar line and the space after it
_LABEL = len("4 middle") + 1


@dataclass(slots=True)
class Column:
    """One count, or part of one where a whole count is wider than the terminal."""

    count: int
    offset: float
    share: float
    anga: int
    width: int = 0
    x: int = 0

    def holds(self, slot: Slot) -> bool:
        return slot.count == self.count and self.offset <= slot.offset < self.offset + self.share


class Frame(NamedTuple):
    tala: Tala
    systems: list[list[Column]]
    """The columns of each row that one aavartham takes."""
    is_closed_up: bool = False
    """Its slots are to be set with no space between those of one count."""

    def opens_anga(self, column: Column) -> bool:
        return not column.offset and column.count == self.tala.anga_starts[column.anga] * self.tala.kalai


def frames_for(tala: Tala, aavarthams: dict[int, list[Slot]], left: int, width: int) -> dict[int, Frame]:
    """One for all, unless a few dense aavarthams would make the rest wrap. Those then wrap by themselves."""

    def shared(indexes: Sequence[int]) -> Frame:
        return measure(tala, [aavarthams[index] for index in indexes], left, width)

    ranked = sorted(aavarthams, key=lambda index: sum(slot.advance for slot in aavarthams[index]))
    frame = shared(ranked)
    # The few beats that end a section before the next one's eduppu would fit any row, and so say nothing of the rest.
    ends = sum(2 * _counts_used(slots) <= tala.beats * tala.kalai for slots in aavarthams.values())
    plainest = ranked[: ends + (len(ranked) - ends) // 3 + 1]
    fewest = len(shared(plainest).systems) if len(frame.systems) > 1 else 1
    if len(frame.systems) <= fewest:
        return dict.fromkeys(ranked, frame)
    count = bisect_right(range(1, len(ranked)), fewest, key=lambda count: len(shared(ranked[:count]).systems))
    alone = {index: own for index in ranked[count:] if len((own := shared([index])).systems) <= fewest}
    dense = [index for index in ranked[count:] if index not in alone]
    return dict.fromkeys(ranked[:count], shared(ranked[:count])) | dict.fromkeys(dense, shared(dense)) | alone


def _counts_used(slots: list[Slot]) -> int:
    return len({slot.count for slot in slots if any(slot.glyphs)})


def measure(tala: Tala, aavarthams: Sequence[list[Slot]], left: int, width: int) -> Frame:
    """Swaras are spaced out, unless that would break an anga over two rows which closing up would keep whole."""
    frame = _measure(tala, aavarthams, left, width)
    if all(frame.opens_anga(system[0]) for system in frame.systems) or tala.is_free:
        return frame
    closed = _measure(tala, list(map(closed_up, aavarthams)), left, width)
    return closed._replace(is_closed_up=True) if all(closed.opens_anga(each[0]) for each in closed.systems) else frame


def _measure(tala: Tala, aavarthams: Sequence[list[Slot]], left: int, width: int) -> Frame:
    room = max(width - left - 1, BAR + 2)
    by_count = [{count: list(group) for count, group in groupby(slots, lambda s: s.count)} for slots in aavarthams]
    systems: list[list[Column]] = []
    whole: list[list[Column]] = []
    for anga, first in enumerate(tala.anga_starts):
        counts = range(first * tala.kalai, (first + tala.angas[anga].beats) * tala.kalai)
        columns = [Column(count, 0, 1, anga) for count in counts]
        _fit(columns, by_count)
        if _span(columns) <= room:
            whole.append(columns)
        else:
            beats = [[part] for column in columns for part in _narrowed(column, by_count, room)]
            systems += _pack(whole, room) + _pack(beats, room)
            whole = []
    systems += _pack(whole, room)
    _loosen(systems, room, 0 if tala.is_free else _LABEL)
    for system in systems:
        x = left
        for index, column in enumerate(system):
            if index == 0 or column.anga != system[index - 1].anga:
                x += BAR
            column.x = x
            x += column.width
    return Frame(tala, systems)


def _span(columns: Sequence[Column], widths: Sequence[int] = ()) -> int:
    return sum(widths or [column.width for column in columns]) + BAR * len({column.anga for column in columns})


def _fit(columns: list[Column], aavarthams: list[dict[int, list[Slot]]]) -> None:
    """The least width of each column. A syllable may run on under later swaras that have none of their own."""
    overhang = [0] * len(aavarthams)
    for index, column in enumerate(columns):
        column.width = 2
        for row, counts in enumerate(aavarthams):
            x, free = 0, overhang[row]
            for slot in filter(column.holds, counts.get(column.count, ())):
                if slot.syllable:
                    x = max(x, free)
                    free = x + room_for(slot.syllable) + 1
                x += slot.advance
            following = counts.get(column.count + 1)
            blocked = index == len(columns) - 1 or bool(following and following[0].syllable)
            column.width, overhang[row] = max(column.width, x, free if blocked else 0), free
        overhang = [free - column.width for free in overhang]


def _narrowed(column: Column, aavarthams: list[dict[int, list[Slot]]], room: int) -> list[Column]:
    _fit([column], aavarthams)
    half = column.share / 2
    if column.width + BAR <= room or half < 1 / 32:
        return [column]
    halves = (Column(column.count, column.offset + half * side, half, column.anga) for side in (0, 1))
    return [part for each in halves for part in _narrowed(each, aavarthams, room)]


def _pack(pieces: list[list[Column]], room: int) -> list[list[Column]]:
    """As few rows as will do, as even in length as they can be."""

    def rows(limit: int) -> list[list[Column]]:
        packed: list[list[Column]] = []
        for piece in pieces:
            if packed and _span(packed[-1] + piece) <= limit:
                packed[-1] = packed[-1] + piece
            else:
                packed.append(piece)
        return packed

    fewest = rows(room)
    if len(fewest) < 2:
        return fewest
    return next(packed for limit in range(room // 2, room + 1) if len(packed := rows(limit)) <= len(fewest))


def _loosen(systems: list[list[Column]], room: int, label: int) -> None:
    """Spend spare room, in order of worth: a gap between beats, whole labels on the ruler, equal beats, air."""
    widest = max(column.width for system in systems for column in system)
    even = max(widest + 1, label)
    for least in (*range(even + widest // 2, label - 1, -1), min(label, 7), 0):
        widths = [[max(column.width + 1, least) for column in system] for system in systems]
        if all(_span(system, wanted) <= room for system, wanted in zip(systems, widths, strict=True)):
            for system, wanted in zip(systems, widths, strict=True):
                for column, width in zip(system, wanted, strict=True):
                    column.width = width
            return
    # A bar line parts two beats well enough, so the gap before it can be spared.
    gaps = [[before for before, after in pairwise(system) if before.anga == after.anga] for system in systems]
    if all(_span(system) + len(own) <= room for system, own in zip(systems, gaps, strict=True)):
        for column in (column for own in gaps for column in own):
            column.width += 1


def place(columns: Sequence[Column], slots: Sequence[Slot]) -> list[tuple[Slot, int]]:
    """The x of each slot in neighbouring columns of one anga: in proportion to time, as far as the text allows."""
    owned = [(slot, column) for column in columns for slot in slots if column.holds(slot)]
    latest: list[int] = []
    edge = lyric = columns[-1].x + columns[-1].width
    for slot, column in reversed(owned):
        edge = min(edge, column.x + column.width) - slot.advance
        if slot.syllable:
            edge = min(edge, lyric - room_for(slot.syllable) - 1)
        edge = column.x if slot.offset == column.offset else edge
        lyric = edge if slot.syllable else lyric
        latest.append(edge)
    placed, x, free = [], 0, 0
    is_closed_up = not all(slot.space for slot in slots)
    for (slot, column), limit in zip(owned, reversed(latest), strict=True):
        ideal = column.x + int((slot.offset - column.offset) / column.share * _even_part(column.width, owned, column))
        x = max(x, column.x, min(ideal, limit) if not is_closed_up else 0, free if slot.syllable else 0)
        placed.append((slot, x))
        free = x + room_for(slot.syllable) + 1 if slot.syllable else free
        x += slot.advance
    return placed


def _even_part(width: int, owned: list[tuple[Slot, Column]], column: Column) -> int:
    """The most of a width that a column's slots can share evenly. The rest becomes the gap after the beat."""
    slots = sum(owner is column for _, owner in owned)
    return max((width - 1) // slots, 2) * slots if slots <= 5 else width - 1
