"""The lines of an OpenDocument text, with its underlines, bold type and tables."""

import re
from xml.etree.ElementTree import Element

from aavartham.formats.containers.archive import count_in, xml_in
from aavartham.formats.containers.flow import Cell, Flow, is_fixed_width
from aavartham.formats.containers.lines import TextLine, Type
from aavartham.formats.reading import limits

_UNSHOWN = ("annotation", "note", "tracked-changes", "covered-table-cell")
_MOST_REPEATS = 200
_Look = dict[str, str]
"""The properties of text that are in force."""


def read(data: bytes) -> list[TextLine]:
    document, flow = OpenDocument(data), Flow()
    for body in document.content.findall("body"):
        document.write(flow, body, {}, is_in_text=False)
    return flow.lines()


class OpenDocument:
    def __init__(self, data: bytes) -> None:
        self.content = content = xml_in(data, "content.xml")
        spaces = sum(count_in(each, "c", _MOST_REPEATS) for each in content.iter("s"))
        limits.check(spaces + sum(map(len, content.itertext())), limits.TEXT_BYTES, "characters")
        parts = (xml_in(data, "styles.xml"), content)
        self._styles = {each.get("name", ""): each for part in parts for each in part.iter("style")}

    def text_of(self, cell: Element, number: int) -> Flow:
        """Of a spreadsheet's cell, in the row with this number."""
        flow = Flow(number)
        self.write(flow, cell, {}, is_in_text=False)
        return flow

    def write(self, flow: Flow, element: Element, look: _Look, is_in_text: bool) -> None:
        look = look | self._look(element.get("style-name", ""))
        if is_in_text:
            _write(flow, element.text, look)
        for child in element:
            if child.tag in ("p", "h"):
                self.write(flow, child, look, is_in_text=True)
                flow.break_line(is_heading=child.tag == "h")
            elif child.tag == "table":
                rows = [*child.findall("table-header-rows/table-row"), *child.findall("table-row")]
                flow.table([[self._cell(cell, look) for cell in row.findall("table-cell")] for row in rows])
            elif child.tag in ("s", "tab"):
                blank = "\t" if child.tag == "tab" else " " * count_in(child, "c", _MOST_REPEATS)
                flow.write(blank, _type(look), _is_fixed(look))
            elif child.tag == "line-break":
                flow.break_line()
            elif child.tag not in _UNSHOWN:
                self.write(flow, child, look, is_in_text)
            if is_in_text:
                _write(flow, child.tail, look)

    def _cell(self, cell: Element, look: _Look) -> Cell:
        flow = Flow()
        self.write(flow, cell, look, is_in_text=False)
        spanned = count_in(cell, "number-columns-spanned", _MOST_REPEATS)
        return Cell(flow, max(spanned, count_in(cell, "number-columns-repeated", _MOST_REPEATS)))

    def _look(self, name: str) -> _Look:
        look: _Look = {}
        for _ in range(limits.NESTING):
            if name not in self._styles:
                break
            for properties in self._styles[name].findall("text-properties"):
                look = properties.attrib | look
            name = self._styles[name].get("parent-style-name", "")
        return look


def _write(flow: Flow, text: str | None, look: _Look) -> None:
    text, position = re.sub(r"[ \t\r\n]+", " ", text or ""), look.get("text-position", "0")
    if position.startswith("0"):
        flow.write(text, _type(look), _is_fixed(look))
    else:
        flow.write_raised(text, -1 if position.startswith(("sub", "-")) else 1, _type(look), _is_fixed(look))


def _type(look: _Look) -> Type:
    def lines(kind: str) -> int:
        if look.get(f"text-{kind}-style", "none") == "none":
            return 0
        return 2 if look.get(f"text-{kind}-type") == "double" else 1

    return Type(look.get("font-weight") in ("bold", "600", "700", "800", "900"), lines("underline"), lines("overline"))


def _is_fixed(look: _Look) -> bool:
    return is_fixed_width(look.get("font-name", "") + look.get("font-family", ""))
