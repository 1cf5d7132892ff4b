"""The lines of an OpenDocument spreadsheet. Its cells hold the same text as a document's do."""

from xml.etree.ElementTree import Element

from aavartham.formats.containers.archive import count_in
from aavartham.formats.containers.flow import Cell, Flow
from aavartham.formats.containers.lines import TextLine
from aavartham.formats.containers.odt import OpenDocument
from aavartham.formats.containers.spreadsheet import CellCount, Rows, lines_of_sheets
from aavartham.formats.reading import limits


def read(data: bytes) -> list[TextLine]:
    document, count = OpenDocument(data), CellCount()
    tables = document.content.findall("body/spreadsheet/table")
    limits.check(len(tables), limits.SHEETS, "sheets")
    return lines_of_sheets([(table.get("name", ""), _rows_of(document, table, count)) for table in tables])


def _rows_of(document: OpenDocument, table: Element, count: CellCount) -> Rows:
    """Rows and cells that are alike are stored once, with a count."""
    rows: Rows = []
    number = 1
    for row in table.iter("table-row"):
        times = count_in(row, "number-rows-repeated", limits.LINES)
        for at in range(number, number + times) if any(map(_has_text, row)) else ():
            limits.check(at, limits.LINES, "lines")
            rows += [*[[]] * (at - len(rows) - 1), _cells(document, row, at, count)]
        number += times
    return rows


def _cells(document: OpenDocument, row: Element, number: int, count: CellCount) -> list[Cell]:
    cells, column, free = [], 0, 0
    for cell in row:
        times = count_in(cell, "number-columns-repeated", limits.COLUMNS + 1)
        for at in range(column, column + times) if _has_text(cell) and column >= free else ():
            count.add(at, max(at - free, 0) + 1 + sum(map(len, cell.itertext())) // 10)
            cells += [Cell(Flow()) for _ in range(at - free)]
            cells.append(Cell(document.text_of(cell, number), count_in(cell, "number-columns-spanned", limits.COLUMNS)))
            free = at + cells[-1].span
        column += times
    return cells


def _has_text(cell: Element) -> bool:
    return cell.tag == "table-cell" and any("".join(each.itertext()).strip() for each in cell.findall("p"))
