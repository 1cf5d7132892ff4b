"""What the readers of spreadsheets share: their limits, and setting each sheet's cells as a table."""

from collections.abc import Sequence

from aavartham.formats.containers.flow import Cell, Flow
from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading import limits

Rows = list[list[Cell]]


def lines_of_sheets(sheets: Sequence[tuple[str, Rows]]) -> list[TextLine]:
    """Each sheet has its name. That is a heading, if there are several."""
    flow, filled = Flow(), [(name, rows) for name, rows in sheets if any(rows)]
    for name, rows in filled:
        if len(filled) > 1:
            flow.write(name)
            flow.end_line(is_heading=True)
        flow.table(rows)
    return flow.lines()


class CellCount:
    """A few bytes can ask for a million empty cells."""

    def __init__(self) -> None:
        self._count = 0

    def add(self, column: int, cells: int) -> None:
        self._count += cells
        limits.check(column, limits.COLUMNS, "columns")
        limits.check(self._count, limits.CELLS, "cells")
