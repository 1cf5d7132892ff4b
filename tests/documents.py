"""Makes small word processor files. In their text, [brackets] stand for an underline and *stars* for bold type."""

import io
import re
import zipfile

_W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
_ODF = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "text", "style", "fo", "table"))
_STYLES = (
    '<style:style style:name="u"><style:text-properties style:text-underline-style="solid"/></style:style>'
    '<style:style style:name="b"><style:text-properties fo:font-weight="bold"/></style:style>'
)


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text, zipfile.ZIP_STORED if name == "mimetype" else None)
    return buffer.getvalue()


def _runs(line):
    for piece in re.findall(r"\[.*?\]|\*.*?\*|[^\[*]+", line):
        yield {"[": "u", "*": "b"}.get(piece[0], ""), piece.strip("[]*")


def _body(text, paragraph, table, row, cell):
    """A line with tabs in it is a row of a table."""
    parts = []
    for line in text.splitlines():
        cells = "".join(f"<{cell}>{paragraph(each)}</{cell}>" for each in line.split("\t"))
        parts.append(f"<{table}><{row}>{cells}</{row}></{table}>" if "\t" in line else paragraph(line))
    return "".join(parts).replace(f"</{table}><{table}>", "")


def docx_xml(text):
    def paragraph(line):
        looks = {"u": '<w:u w:val="single"/>', "b": "<w:b/>", "": ""}
        runs = (f"<w:r><w:rPr>{looks[look]}</w:rPr><w:t>{words}</w:t></w:r>" for look, words in _runs(line))
        return f"<w:p>{''.join(runs)}</w:p>"

    return f"<w:document {_W}><w:body>{_body(text, paragraph, 'w:tbl', 'w:tr', 'w:tc')}</w:body></w:document>"


def odt_xml(text):
    def paragraph(line):
        runs = (f'<text:span text:style-name="{look}">{words}</text:span>' for look, words in _runs(line))
        return f"<text:p>{''.join(runs)}</text:p>"

    body = _body(text, paragraph, "table:table", "table:table-row", "table:table-cell")
    return f"<office:document-content {_ODF}>{_STYLES}<office:body>{body}</office:body></office:document-content>"


def docx(text):
    return zipped({"word/document.xml": docx_xml(text)})


def odt(text):
    return zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": odt_xml(text)})


def html(text):
    def paragraph(line):
        return "<p>" + "".join(f"<{look}>{words}</{look}>" if look else words for look, words in _runs(line)) + "</p>"

    return f"<html><body>{_body(text, paragraph, 'table', 'tr', 'td')}</body></html>".encode()
