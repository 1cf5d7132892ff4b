"""The lines of a Markdown file.

Notation uses `*`, `_` and backticks for its own ends, and its line breaks matter. So this takes off the markup line by
line, where a Markdown library would join lines and eat those signs.
"""

import html
import re

from aavartham.formats.containers.flow import Cell, Flow
from aavartham.formats.containers.lines import PLAIN, TextLine
from aavartham.formats.reading.decode import LINE_END, lines_of

_UNSHOWN = re.compile(r"(?is)<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1>|\Z)")
_FENCE = re.compile(r" {0,3}(?:```|~~~)[^`]*$|\s*</?pre\b[^>]*>\s*$")
_HEADING = re.compile(r" {0,3}(?:#{1,6}|%) +(?=\S)")
_UNDERSCORING = re.compile(r" {0,3}={3,}\s*$")
_TABLE_RULE = re.compile(r"(?=.*(?:---|:-|-:))(?=.*\|)[\s|:-]+$")
_LEAD = re.compile(r" {0,3}(?:> ?|[*+] +)")
_LINK = re.compile(r"!\[[^\[\]]{0,200}\]\([^()]{0,500}\)|\[([^\[\]]{0,200})\]\([^()]{0,500}\)")
_ITALIC = re.compile(r"(?<![\w*])([*_])(?=\w)([^*_]{2,200})(?<=[\w:.])\1(?![\w*])")
_CODE = re.compile(r"(?<!\S)`([^`]{1,500})`(?!\S)")
_INLINE = re.compile(r"(\*\*|</?[A-Za-z][^<>]{0,200}>|\\[|*_#.`'-])")
_RAISED = {"<sup>": 1, "<sub>": -1, "</sup>": 0, "</sub>": 0}


def read(text: str) -> list[TextLine]:
    lines_of(text)  # for its limit
    lines = LINE_END.split(_UNSHOWN.sub(lambda unshown: "".join(LINE_END.findall(unshown[0])), text))
    flow, is_fenced, index = Flow(), False, 0
    while index < len(lines):
        line, number, following = lines[index], index + 1, "".join(lines[index + 1 : index + 2])
        index += 1
        if _FENCE.match(line):
            is_fenced = not is_fenced
            flow.break_line(number)
        elif is_fenced or (line.startswith(("    ", "\t")) and not _CODE.search(line)):
            flow.write(line, is_fixed=True, number=number)
            flow.break_line(number)
        elif "|" in line and _TABLE_RULE.match(following):
            index = _table(flow, lines, number - 1)
        elif heading := _HEADING.match(line):
            _write(flow, line[heading.end() :].rstrip("# "), number)
            flow.break_line(number, is_heading=True)
        else:
            lead = _LEAD.match(line)
            _write(flow, line[lead.end() :] if lead else line, number)
            flow.break_line(number, is_heading=bool(_UNDERSCORING.match(following)))
    return flow.lines()


def _table(flow: Flow, lines: list[str], first: int) -> int:
    """Write the table that starts at a line, and give the line after it."""
    end = first + 2
    while end < len(lines) and "|" in lines[end]:
        end += 1
    rows = {index + 1: re.split(r"(?<!\\)\|", lines[index].strip().strip("|")) for index in range(first, end)}
    del rows[first + 2]
    # Where each cell holds several things and no bar is written, the cells' own edges are the bars.
    cells = [cell for row in rows.values() for cell in row]
    is_barred = not any("|" in cell for cell in cells) and sum(len(cell.split()) for cell in cells) > 1.5 * len(cells)
    table = []
    for number, row in rows.items():
        table.append([Cell(Flow()) for _ in row])
        for cell, words in zip(table[-1], row, strict=True):
            _write(cell.flow, f"{words.strip()} |" if is_barred else words.strip(), number)
    flow.table(table)
    return end


def _write(flow: Flow, line: str, number: int) -> None:
    line = _LINK.sub(lambda link: link[1] or "", line)
    line = _CODE.sub(lambda code: f"{code[1]} " if code.end() < len(code.string) else code[1], _ITALIC.sub(r"\2", line))
    set_as, raised = PLAIN, 0
    for index, piece in enumerate(_INLINE.split(line.rstrip().removesuffix("\\"))):
        tag = piece.lower()
        if index % 2 == 0 and raised:
            flow.write_raised(html.unescape(piece), raised, set_as, is_fixed=True, number=number)
        elif index % 2 == 0:
            flow.write(html.unescape(piece), set_as, is_fixed=True, number=number)
        elif piece[0] == "\\":
            flow.write(piece[1], set_as, is_fixed=True, number=number)
        elif tag in ("**", "<b>", "</b>", "<strong>", "</strong>"):
            set_as = set_as._replace(bold=not set_as.bold)
        elif tag in ("<u>", "</u>", "<ins>", "</ins>"):
            set_as = set_as._replace(underlines=0 if "/" in tag else 1)
        elif tag.startswith("<br") and not line.rstrip().endswith(piece):
            flow.end_line()
        else:
            raised = _RAISED.get(tag, raised)
