"""The lines of a spreadsheet that is saved as text, with commas, semicolons, tabs or bars between its cells."""

import csv
import re

from aavartham.formats.containers import lines as plain
from aavartham.formats.containers.flow import Cell, Flow
from aavartham.formats.containers.lines import TextLine
from aavartham.formats.containers.spreadsheet import CellCount, lines_of_sheets
from aavartham.formats.reading.decode import LINE_END, lines_of
from aavartham.model.errors import AavarthamError

_SEPARATORS = "\t;,|"
_SAMPLE = 200  # lines from which the separator is chosen
_DECLARED = re.compile(r"sep=(.)\s*")
_QUOTED = re.compile(r'"[^"]*"')


def read(text: str) -> list[TextLine]:
    lines_of(text)  # for its limit
    lines = LINE_END.split(text.lstrip("\ufeff"))
    declared = _DECLARED.fullmatch(lines[0])
    if not (separator := declared[1] if declared else _separator_of(lines[:_SAMPLE])):
        return plain.read(text)
    reader, rows, count = csv.reader((f"{line}\n" for line in lines), delimiter=separator), [], CellCount()
    try:
        for values in reader:
            while values and not values[-1].strip():
                values.pop()
            count.add(len(values), len(values))
            rows.append([_cell(value, reader.line_num) for value in values])
    except csv.Error as error:
        raise AavarthamError(f"line {reader.line_num}: this cannot be read as a spreadsheet: {error}") from None
    return lines_of_sheets([("", rows[1:] if declared else rows)])


def _separator_of(lines: list[str]) -> str:
    """Commas, semicolons and bars are notation too, and `csv.Sniffer` takes the commonest. The separator is on every row."""
    bare = [_QUOTED.sub("q", line) for line in lines if line.strip()]

    def merit(separator: str) -> tuple[int, int]:
        tight = re.compile(rf"(?<! ){re.escape(separator)}")
        rows = sum(bool(tight.search(line)) for line in bare)
        return rows, sum(len(re.findall(rf"\w{re.escape(separator)} ?\w", line)) for line in bare)

    best = max(_SEPARATORS, key=merit)
    return best if merit(best)[0] else ""


def _cell(value: str, number: int) -> Cell:
    flow = Flow()
    for line in value.strip().split("\n"):
        flow.write(line, is_fixed=True, number=number)
        flow.end_line()
    return Cell(flow)
