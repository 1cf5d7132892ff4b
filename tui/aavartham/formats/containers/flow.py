"""Sets running text and tables into lines, for the containers that leave placing to whoever shows them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from aavartham.formats.containers.lines import PLAIN, TextLine, Type, takes_room
from aavartham.formats.reading import limits
from aavartham.formats.reading.decode import spaced, straighten

# People line words up under swaras with the space bar, so widths matter. These are near those of the usual serif and
# sans fonts, with an ordinary small letter as 1.
_WIDTHS = {
    **dict.fromkeys(" ", 0.53), **dict.fromkeys("ijl|,.;:'!", 0.55), **dict.fromkeys("ftrI-()`", 0.68),
    **dict.fromkeys("mw", 1.6), **dict.fromkeys("MW", 1.85),
}  # fmt: skip
_CAPITAL = 1.35
_TAB, _FIXED_TAB = 6.5, 8
_CELL_GAP = 2
_TALLEST_CELL = 4  # lines. Cells taller than this are columns of the page, and are read one after another
_FIXED_FONT = re.compile(r"(?i)courier|mono|consol|menlo|monaco|fixed")


def is_fixed_width(font: str) -> bool:
    return bool(_FIXED_FONT.search(font))


@dataclass(slots=True)
class _Line:
    number: int
    is_heading: bool = False
    chars: list[str] = field(default_factory=list)
    xs: list[float] = field(default_factory=list)
    types: list[Type] = field(default_factory=list)
    width: float = 0.0
    cells: list[tuple[int, int]] = field(default_factory=list)

    def add(self, char: str, x: float, set_as: Type) -> None:
        self.chars.append(char)
        self.xs.append(x)
        self.types.append(set_as)

    @property
    def is_blank(self) -> bool:
        return not "".join(self.chars).strip()


class Cell(NamedTuple):
    flow: "Flow"
    span: int = 1


class Flow:
    def __init__(self, number: int = 0) -> None:
        """`number` is the line of the source that all its text is on, if one is."""
        self._number = number
        self._lines: list[_Line] = []
        self._open: _Line | None = None

    @property
    def is_at_gap(self) -> bool:
        """Whether a space here would be the first of its line, or follow another."""
        return self._open is None or self._open.chars[-1:] in ([], [" "])

    def write(self, text: str, set_as: Type = PLAIN, is_fixed: bool = False, number: int = 0) -> None:
        """`number` is the line of the source that the text is on, where it has lines."""
        if not text:
            return
        line = self._open = self._open or _Line(number or self._number)
        for char in text:
            line.add(char, line.width, set_as)
            if char == "\t":
                stop = _FIXED_TAB if is_fixed else _TAB
                line.width += stop - line.width % stop
            elif takes_room(char):
                line.width += 1 if is_fixed else _WIDTHS.get(spaced(char), _CAPITAL if char.isupper() else 1)

    def write_raised(self, text: str, side: int, set_as: Type, is_fixed: bool = False, number: int = 0) -> None:
        """Superscript (1) or subscript (-1). A dot set so belongs to the letter before it."""
        if text.strip() in (".", "•", "·", "˙") and self._open and self._open.types:
            self._open.types[-1] = self._open.types[-1]._replace(dots=side)
        else:
            self.write(text, set_as, is_fixed, number)

    def end_line(self, is_heading: bool = False) -> None:
        """End the line that is under way, if one is."""
        if self._open:
            self._open.is_heading = is_heading
            self._lines.append(self._open)
        self._open = None

    def break_line(self, number: int = 0, is_heading: bool = False) -> None:
        """End a line, even an empty one."""
        self._open = self._open or _Line(number)
        self.end_line(is_heading)

    def table(self, rows: Sequence[Sequence[Cell]]) -> None:
        self.end_line()
        filled = [[(cell.flow._filled(), cell.span) for cell in row] for row in rows]
        widths: dict[int, float] = {}
        longest = max(map(len, filled), default=0)
        for row in (row for row in filled if _is_grid(row) and 2 * len(row) > longest):  # not a header's long values
            for column, (lines, span) in zip(_columns(row), row, strict=False):
                if span == 1:
                    widths[column] = max([widths.get(column, 0), *(line.width for line in lines)])
        count = max(widths, default=0) + 1
        lefts = [0.0, *accumulate(widths.get(column, 0) + _CELL_GAP for column in range(count))]
        for row in filled:
            if _is_grid(row):
                cells = [cell for lines, span in row for cell in (lines, *[list[_Line]()] * (span - 1))]
                self._lines += _side_by_side(cells, [lefts[min(column, count)] for column in range(len(cells))])
            else:
                self._lines += [line for lines, _ in row for line in lines] if row else [_Line(0)]

    def lines(self) -> list[TextLine]:
        self.end_line()
        limits.check(len(self._lines), limits.LINES, "lines")
        return [_placed(line, index) for index, line in enumerate(self._lines, 1)]

    def _filled(self) -> list[_Line]:
        self.end_line()
        lines = self._lines
        return lines if len(lines) > _TALLEST_CELL else [line for line in lines if not line.is_blank]


_Row = list[tuple[list[_Line], int]]


def _is_grid(row: _Row) -> bool:
    return len(row) > 1 and all(len(lines) <= _TALLEST_CELL for lines, _ in row)


def _columns(row: _Row) -> list[int]:
    return [0, *accumulate(span for _, span in row)]


def _side_by_side(cells: list[list[_Line]], lefts: list[float]) -> list[_Line]:
    """A cell that spans several columns is followed by empty ones."""
    joined = []
    for depth in range(max(*map(len, cells), 1)):
        parts = [lines[depth] if depth < len(lines) else None for lines in cells]
        target = _Line(next((part.number for part in parts if part), 0))
        for left, part in zip(lefts, parts, strict=True):
            start = max(left, target.width + _CELL_GAP) if target.chars else left
            for step in range(_CELL_GAP if target.chars else 0):
                target.add(" ", target.width + step, PLAIN)
            first, part = len(target.chars), part or _Line(0, False, [" "], [0], [PLAIN])
            for char, x, set_as in zip(part.chars, part.xs, part.types, strict=True):
                target.add(char, start + x, set_as)
            target.cells.append((first, len(target.chars)))
            target.width = start + part.width
        joined.append(target)
    return joined


def _placed(line: _Line, index: int) -> TextLine:
    types = {at: set_as for at, set_as in enumerate(line.types) if set_as != PLAIN}
    text = straighten(spaced("".join(line.chars)))
    return TextLine(text, line.number or index, line.xs, types, is_heading=line.is_heading, cells=line.cells)
