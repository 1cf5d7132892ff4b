"""A recording as a strip that wraps like text: where each aavartham was found, how surely, and what is unmatched."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby
from math import log2
from statistics import median
from typing import NamedTuple

from aavartham.model.text import clock
from aavartham.practice.playlist import SungCycle
from aavartham.ui.drawing.pieces import Piece, Pieces, run

SURE_FIT = 0.4  # a wrong line seldom fits better
_CELLS_A_CYCLE = 7  # room for a bar and three digits
_FINEST, _USUAL = 0.1, 0.5  # seconds to a cell: the least, and with no cycles to go by
_MARGIN = 9  # columns, for the time
_SURE, _LOOSE, _TAPPED = ("█", "good"), ("▒", "accent"), ("▓", "syllable")
_UNMATCHED, _SILENT = ("~", "plain"), ("·", "quiet")
_KINDS = {_SURE: "sure", _LOOSE: "loose", _TAPPED: "by ear", _UNMATCHED: "unmatched", _SILENT: "no voice"}


class Strip(NamedTuple):
    seconds: float
    cycles: Sequence[SungCycle]
    samams: Sequence[float]
    """Those that were tapped."""
    voiced: Sequence[bool]
    """At even steps through the whole recording."""
    width: int
    lines: int
    is_doubted: bool = False
    """It may be another song, so nothing that was found in it is sure."""

    @property
    def cells(self) -> int:
        return max(self.width - _MARGIN - 1, 1)

    @property
    def scale(self) -> float:
        """Seconds to a cell. A short recording is spread over all the lines."""
        usual = median(each.end - each.start for each in self.cycles) / _CELLS_A_CYCLE if self.cycles else _USUAL
        # In powers of two, so that it does not shift with every tap.
        fitting = self.seconds / (self.cells * self.lines) * 1.001
        return max(min(2.0 ** round(log2(usual)), fitting), _FINEST)

    def page_at(self, second: float) -> float:
        """The second at which the lines that hold this one begin."""
        length = self.scale * self.cells * self.lines
        return second // length * length

    def overview(self, cursor: float) -> Pieces:
        scale = self.seconds / self.cells
        bar = self._bar(0, scale, min(int(cursor / scale), self.cells - 1))
        return (Piece(1, "all".rjust(_MARGIN - 2), "quiet"), *bar)

    def rows(self, cursor: float, loop: tuple[float, float] | None) -> list[Pieces]:
        """Two for each line: the numbers, and the bar under them."""
        rows, scale, first = [], self.scale, self.page_at(cursor)
        # It is rounded as the samams are, but stays on the page.
        at_cursor = min(int((cursor - first) / scale + 0.5), self.lines * self.cells - 1)
        for line in range(self.lines):
            if (start := first + line * scale * self.cells) < self.seconds:
                time = Piece(1, clock(start).rjust(_MARGIN - 2), "quiet")
                bar = self._bar(start, scale, at_cursor - line * self.cells)
                rows += [self._labels(start, scale, loop), (time, *bar)]
        return rows

    def second_at(self, x: int, row: int | None, cursor: float) -> float:
        """For a click. A row of None is the overview."""
        cell = min(max(x - _MARGIN, 0), self.cells - 1)
        if row is None:
            return cell * self.seconds / self.cells
        return self.page_at(cursor) + (row // 2 * self.cells + cell) * self.scale

    def sureness(self, cycle: SungCycle) -> str:
        return _KINDS[self._kind_of(cycle)]

    def _kind_of(self, cycle: SungCycle) -> tuple[str, str]:
        if cycle.take.is_tapped:
            return _TAPPED
        return _SURE if cycle.fit >= SURE_FIT and not self.is_doubted else _LOOSE

    def _bar(self, start: float, scale: float, at_cursor: int) -> Pieces:
        starts, cells = [cycle.start for cycle in self.cycles], []
        for cell in range(self.cells):
            second = start + cell * scale
            if cell == at_cursor:
                cells.append(("▲", "cursor"))
            elif second < self.seconds:
                at = bisect_right(starts, second + scale / 2) - 1
                is_inside = at >= 0 and second + scale / 2 < self.cycles[at].end
                cells.append(self._kind_of(self.cycles[at]) if is_inside else self._unmatched(second, scale))
        return run(_MARGIN, *((sign * len(list(same)), pen) for (sign, pen), same in groupby(cells)))

    def _unmatched(self, second: float, scale: float) -> tuple[str, str]:
        first, last = (int(each / self.seconds * len(self.voiced)) for each in (second, second + scale))
        return _UNMATCHED if any(self.voiced[first : max(last, first + 1)]) else _SILENT

    def _labels(self, start: float, scale: float, loop: tuple[float, float] | None) -> Pieces:
        def cell(second: float) -> int:
            return int((second - start) / scale + 0.5) if second > start - scale / 2 else -1

        labels = {cell(samam): ("▼", "syllable") for samam in self.samams}
        for cycle in self.cycles:
            sign = "▼" if labels.get(cell(cycle.start), ("",))[0].startswith("▼") else "│"
            labels[cell(cycle.start)] = (f"{sign}{cycle.aavartham + 1}", self._kind_of(cycle)[1])
        if loop:
            labels[cell(loop[0]) - 1], labels[cell(loop[1]) - 1] = ("[", "key"), ("]", "key")
        shown = sorted(at for at in labels if 0 <= at < self.cells)
        ends = [*shown[1:], self.cells + 1]
        return tuple(
            Piece(_MARGIN + at, labels[at][0][: end - at], labels[at][1]) for at, end in zip(shown, ends, strict=False)
        )


def legend() -> Pieces:
    return run(
        _MARGIN, *(part for (sign, pen), name in _KINDS.items() for part in ((sign, pen), (f" {name}  ", "quiet")))
    )
