"""What is on each page of a PDF: its characters and its drawn marks, turned so that the text is upright."""

import ctypes
import math
import threading
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import pypdfium2
from pypdfium2 import raw

from aavartham.formats.containers.columns import columns_of
from aavartham.formats.containers.lines import TextLine
from aavartham.formats.containers.rows import Box, Char, lines_on
from aavartham.formats.reading import limits
from aavartham.model.errors import AavarthamError

_ONE_AT_A_TIME = threading.Lock()  # PDFium is not thread-safe
_LEAST_TEXT = 20  # characters
_STAMP = 60  # characters on each page of a scan, such as "Scanned with …"
_OUTLINES = 60  # drawn shapes, from which they may be letters
_PAGES_LOOKED_AT = 3
_LEAST_SIDE = 2200  # pixels at which a scan is drawn
_MOST_SEGMENTS = 2000
_MOST_ATTACHED = 20
_LINE_END_HYPHENS = (2, 0xFFFE)  # how PDFium reports a hyphen that ends a line
_Turn = Callable[[float, float], tuple[float, float]]
_TURNS: list[_Turn] = [lambda x, y: (x, y), lambda x, y: (y, -x), lambda x, y: (-x, -y), lambda x, y: (-y, x)]


def read(data: bytes, columns: str = "") -> list[TextLine]:
    lines: list[TextLine] = []
    with _ONE_AT_A_TIME:
        try:
            with pypdfium2.PdfDocument(data) as document:
                limits.check(len(document), limits.PAGES, "pages")
                pages = list(_within_limit(document))
                if _is_a_scan(pages):
                    return _scanned([page for page, _ in pages], columns)
                for number, (page, text) in enumerate(pages, 1):
                    turn = _upright(text)
                    lines += lines_on(columns_of(_chars(text, turn), columns), list(_drawn(page, turn)), number)
        except pypdfium2.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                message = "this PDF is locked with a password: save an unlocked copy and open that"
                raise AavarthamError(message) from None
            raise AavarthamError("this PDF is damaged, and cannot be read") from None
    if sum(len(line.text) for line in lines) < _LEAST_TEXT:
        raise AavarthamError("this PDF has no text, and no picture of a page")
    return lines


def _is_a_scan(pages: list[tuple[Any, Any]]) -> bool:
    """A scanner's app may add its name, or an unseen layer of text from a recogniser that knows nothing of this notation."""

    def objects(kind: int) -> Iterator[Any]:
        return (each for page, _ in pages[:_PAGES_LOOKED_AT] for each in page.get_objects(filter=[kind]))

    if sum(text.count_chars() for _, text in pages) > _STAMP * len(pages):
        modes = (raw.FPDFTextObj_GetTextRenderMode(each.raw) for each in islice(objects(raw.FPDF_PAGEOBJ_TEXT), 20))
        if sum(mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE for mode in modes) < 10:
            return False
    # Type that was turned into outlines is as good as a picture.
    return any(True for _ in objects(raw.FPDF_PAGEOBJ_IMAGE)) or any(
        True for _ in islice(objects(raw.FPDF_PAGEOBJ_PATH), _OUTLINES, None)
    )


def _scanned(pages: list[Any], columns: str) -> list[TextLine]:
    from aavartham.formats.containers.picture import read_pages
    from aavartham.formats.ocr.images import zoom_for

    limits.check(len(pages), limits.SCANNED_PAGES, "scanned pages")

    def picture(page: Any) -> Any:
        """At the resolution of the scan itself, where that is not more than is needed."""
        sides = [each.get_px_size() for each in islice(page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]), 50)]
        limits.check(max((width * height for width, height in sides), default=0), limits.PIXELS, "pixels")
        longest = max(page.get_size()) or 1
        pixels = max(max(map(max, sides), default=0), _LEAST_SIDE)
        width, height = (side * pixels / longest for side in page.get_size())
        return page.render(scale=zoom_for(width, height) * pixels / longest, grayscale=True).to_pil().convert("L")

    return read_pages(len(pages), map(picture, pages), columns)


def attached(data: bytes, name: str) -> bytes:
    """The file of that name which it carries, or nothing. A PDF that cannot be opened is left for `read` to explain."""
    with _ONE_AT_A_TIME, suppress(pypdfium2.PdfiumError), pypdfium2.PdfDocument(data) as document:
        for each in map(document.get_attachment, range(min(document.count_attachments(), _MOST_ATTACHED))):
            if each.get_name() == name:
                size = ctypes.c_ulong()
                raw.FPDFAttachment_GetFile(each, None, 0, size)
                limits.check(size.value, limits.TEXT_BYTES, "bytes")
                return bytes(each.get_data())
    return b""


def _within_limit(document: Any) -> Iterator[tuple[Any, Any]]:
    characters = 0
    for page in document:
        characters += (text := page.get_textpage()).count_chars()
        limits.check(characters, limits.PDF_CHARACTERS, "characters")
        yield page, text


def _upright(text: Any) -> _Turn:
    """The quarter turn that makes most of the text run from left to right."""
    matrix, count = raw.FS_MATRIX(), text.count_chars()
    quarters: Counter[int] = Counter()
    for index in range(0, count, max(count // 60, 1)):
        if raw.FPDFText_GetUnicode(text.raw, index) > 32 and raw.FPDFText_GetMatrix(text.raw, index, matrix):
            angle = math.atan2(matrix.b, matrix.a)
            quarters[round(angle / (math.pi / 2)) % 4 if math.isfinite(angle) else 0] += 1
    return _TURNS[max(quarters, key=quarters.__getitem__, default=0)]


def _chars(text: Any, turn: _Turn) -> list[Char]:
    box, x, y, font = raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double(), ctypes.create_string_buffer(128)
    chars: list[Char] = []
    sign = ""
    for index in range(text.count_chars()):
        after_space, code = sign == " ", raw.FPDFText_GetUnicode(text.raw, index)
        sign = "-" if code in _LINE_END_HYPHENS else chr(min(code, 0x10FFFF))
        if sign <= " " or sign.isspace():
            continue
        if chars and unicodedata.category(sign)[0] == "M" and not after_space:
            chars[-1] = chars[-1]._replace(text=chars[-1].text + sign)  # it stays with its letter, wherever it is drawn
            continue
        raw.FPDFText_GetLooseCharBox(text.raw, index, box)
        raw.FPDFText_GetCharOrigin(text.raw, index, x, y)
        named = raw.FPDFText_GetFontInfo(text.raw, index, font, len(font), None)
        is_bold = 0 < named <= len(font) and b"bold" in font.value.lower()
        left, right, bottom, top = _around([turn(box.left, box.bottom), turn(box.right, box.top)])
        baseline = turn(x.value, y.value)[1]
        if math.isfinite(left + right + bottom + top + baseline):
            chars.append(Char(sign, left, right, baseline, max(top - bottom, 1), after_space, is_bold))
    return chars


def _drawn(page: Any, turn: _Turn) -> Iterator[Box]:
    """One path may draw many marks, so each of its pieces is looked at."""
    x, y = ctypes.c_float(), ctypes.c_float()
    for path in islice(page.get_objects(filter=[raw.FPDF_PAGEOBJ_PATH]), limits.PDF_PATHS):
        matrix, holder = path.get_matrix(), path.container
        while holder is not None:
            matrix, holder = matrix.multiply(holder.get_matrix()), holder.container
        pieces: list[list[tuple[float, float]]] = []
        for index in range(min(raw.FPDFPath_CountSegments(path.raw), _MOST_SEGMENTS)):
            segment = raw.FPDFPath_GetPathSegment(path.raw, index)
            raw.FPDFPathSegment_GetPoint(segment, x, y)
            if not pieces or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
                pieces.append([])
            pieces[-1].append(turn(*matrix.on_point(x.value, y.value)))
        yield from map(_around, pieces)


def _around(points: list[tuple[float, float]]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), max(xs), min(ys), max(ys))
