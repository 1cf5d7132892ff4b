"""The lines of an Excel workbook, with its underlines and bold type. A formula gives the value that it last had."""

import re
from xml.etree.ElementTree import Element

from aavartham.formats.containers.archive import xml_in
from aavartham.formats.containers.flow import Cell, Flow
from aavartham.formats.containers.lines import PLAIN, TextLine, Type
from aavartham.formats.containers.spreadsheet import CellCount, Rows, lines_of_sheets
from aavartham.formats.reading import limits

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_RAISED = {"superscript": 1, "subscript": -1}


def read(data: bytes) -> list[TextLine]:
    parts = {each.get("Id"): each.get("Target", "") for each in xml_in(data, "xl/_rels/workbook.xml.rels")}
    shown = [
        each for each in xml_in(data, "xl/workbook.xml").iter("sheet") if each.get("state", "visible") == "visible"
    ]
    limits.check(len(shown), limits.SHEETS, "sheets")
    book, sheets = _Workbook(data), []
    for sheet in shown:
        part = parts.pop(sheet.get("id"), "")
        sheets.append(
            (sheet.get("name", ""), book.rows_of(xml_in(data, part[1:] if part[:1] == "/" else f"xl/{part}")))
        )
    return lines_of_sheets(sheets)


class _Workbook:
    def __init__(self, data: bytes) -> None:
        self._strings = xml_in(data, "xl/sharedStrings.xml").findall("si")
        styles = xml_in(data, "xl/styles.xml")
        fonts = {str(index): _type_of(font) for index, font in enumerate(styles.findall("fonts/font"))}
        self._types = {
            str(index): fonts.get(each.get("fontId", ""), PLAIN)
            for index, each in enumerate(styles.findall("cellXfs/xf"))
        }
        self._count, self._characters = CellCount(), 0

    def rows_of(self, sheet: Element) -> Rows:
        spans = {}
        for merged in sheet.iter("mergeCell"):
            first, _, last = merged.get("ref", "").partition(":")
            spans[first] = max(_column(last) - _column(first) + 1, 1)
        rows: Rows = []
        for row in sheet.iter("row"):
            number = _index(row.get("r"), len(rows) + 1)
            limits.check(number if len(row) and any(map(len, row)) else 0, limits.LINES, "lines")
            if cells := self._cells(row, number, spans):
                rows += [*[[]] * (number - len(rows) - 1), cells]
        return rows

    def _cells(self, row: Element, number: int, spans: dict[str, int]) -> list[Cell]:
        cells, column, free = [], -1, 0
        for cell in row.iter("c"):
            reference = cell.get("r", "")
            column = _column(reference) if reference else column + 1
            if (flow := self._text(cell, number)) and column >= free:
                self._count.add(column, column - free + 1)
                cells += [Cell(Flow()) for _ in range(column - free)]
                cells.append(Cell(flow, min(spans.get(reference, 1), limits.COLUMNS)))
                free = column + cells[-1].span
        return cells

    def _text(self, cell: Element, number: int) -> Flow | None:
        value, own = cell.findtext("v", ""), self._types.get(cell.get("s", ""), PLAIN)
        string = cell.find("is")
        if cell.get("t") == "s" and (index := _index(value, len(self._strings))) < len(self._strings):
            string = self._strings[index]
        runs = (
            [(value, None)]
            if string is None
            else [(run.findtext("t", ""), run.find("rPr")) for run in (string, *string.findall("r"))]
        )
        self._characters += sum(len(text) + 1 for text, _ in runs)
        limits.check(self._characters, limits.TEXT_BYTES, "characters")
        flow = Flow()
        for text, font in runs:
            set_as, side = own if font is None else _type_of(font), _RAISED.get(_value(font, "vertAlign"), 0)
            for at, line in enumerate(text.split("\n")):
                if at:
                    flow.end_line()
                if side:
                    flow.write_raised(line, side, set_as, True, number)
                else:
                    flow.write(line, set_as, True, number)
        return flow if any(text.strip() for text, _ in runs) else None


def _type_of(font: Element) -> Type:
    underlines = {"": 0, "none": 0, "double": 2, "doubleAccounting": 2}.get(_value(font, "u"), 1)
    return Type(_value(font, "b") in ("1", "true"), underlines)


def _value(font: Element | None, tag: str) -> str:
    """A tag with no value is on."""
    found = None if font is None else font.find(tag)
    return "" if found is None else found.get("val", "1")


def _index(text: str | None, otherwise: int) -> int:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 9 else otherwise


def _column(reference: str) -> int:
    """From 0, for a cell such as `B7`."""
    found, number = _REFERENCE.fullmatch(reference), 0
    for letter in found[1] if found else "A":
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
