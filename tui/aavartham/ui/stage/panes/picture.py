"""The line under the cursor as it is in the photo or the scan, with the present sign marked."""

import os
import zlib
from collections.abc import Callable
from itertools import groupby
from typing import TYPE_CHECKING

from aavartham.ui.drawing.pieces import Pieces, run
from aavartham.ui.widgets.canvas import Canvas

if TYPE_CHECKING:
    from PIL import Image

    from aavartham.session.pictures import Spot

_BAND = (0.1, 0.95)  # of the strip's height, outside which there is little but its neighbours
_DOTS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))  # of a Braille cell, by row and column
_INKED = 95  # of 255
_CELL = 11  # pixels of the strip that a cell shows, at most, where the terminal has graphics
_HIGHLIGHT = (255, 205, 130)


class PicturePane(Canvas):
    """It is always drawn in dots. Where the terminal has graphics, a sharp picture is laid over those."""

    def __init__(self) -> None:
        super().__init__()
        self.display = False
        self._shown: object = None

    def draw(self, spot: "Spot", ascii_only: bool, send: Callable[[str], None]) -> None:
        from PIL import Image

        from aavartham.ui import graphics

        if self._shown == (shown := (spot, self.region, ascii_only)):
            return
        self._shown, picture, (columns, rows) = shown, spot.picture, self.room
        ink = Image.frombytes("L", (picture.width, picture.height), zlib.decompress(picture.packed))
        self.show(_in_dots(ink, spot, columns, rows, ascii_only))
        if (protocol := graphics.protocol_of(os.environ)) and self.region.area:
            width, height = graphics.cell_size()
            output = graphics.drawn(protocol, _sharp(ink, spot, columns, (columns * width, rows * height)), self.region)
            self.refresh()  # which clears what is left of the last one
            self.call_after_refresh(lambda: send(output) if self._shown is shown else None)

    def erase(self, send: Callable[[str], None]) -> None:
        """Before it is hidden, or a dialog comes over it."""
        if self._shown is not None:
            from aavartham.ui import graphics

            self._shown = None
            send(graphics.erased(graphics.protocol_of(os.environ)))
            self.refresh()


def _window(spot: "Spot", width: float) -> int:
    """The left edge of the part that is shown. It moves in steps, so that the eye can keep its place."""
    step = width / 2
    return round(min(max((spot.left - step / 2) // step * step, 0), max(spot.picture.width - width, 0)))


def _in_dots(ink: "Image.Image", spot: "Spot", columns: int, rows: int, ascii_only: bool) -> list[Pieces]:
    from PIL import Image

    top, bottom = (round(share * ink.height) for share in _BAND)
    cell = (bottom - top) / rows / 2  # pixels of the strip across a cell
    left = _window(spot, columns * cell)
    part = ink.crop((left, top, left + round(columns * cell), bottom))
    dots = part.resize((2 * columns, 4 * rows), Image.Resampling.BOX).tobytes()

    def sign(column: int, row: int) -> str:
        start = 8 * columns * row + 2 * column
        bits = sum(_DOTS[y][x] for y in range(4) for x in range(2) if dots[start + 2 * columns * y + x] > _INKED)
        if ascii_only:
            return " .::####"[min(bits.bit_count(), 7)]
        return chr(0x2800 + bits) if bits else " "

    def is_marked(column: int) -> bool:
        return spot.left - cell < left + (column + 0.5) * cell < spot.right + cell / 2

    spans = [(list(span), "cursor" if marked else "swara") for marked, span in groupby(range(columns), is_marked)]
    return [run(0, *(("".join(sign(x, y) for x in span), pen) for span, pen in spans)) for y in range(rows)]


def _sharp(ink: "Image.Image", spot: "Spot", columns: int, size: tuple[int, int]) -> "Image.Image":
    """Black on white, as the page is."""
    from PIL import Image, ImageChops

    zoom = min(size[1] / ink.height, size[0] / min(ink.width, columns * _CELL))
    left = _window(spot, size[0] / zoom)
    part = ink.crop((left, 0, left + round(size[0] / zoom), ink.height))
    part = part.resize((size[0], round(ink.height * zoom)), Image.Resampling.BICUBIC)
    paper, whole = Image.new("RGB", size, "white"), Image.new("L", size)
    paper.paste(_HIGHLIGHT, (round((spot.left - left - 2) * zoom), 0, round((spot.right - left + 2) * zoom), size[1]))
    whole.paste(part, (0, (size[1] - part.height) // 2))
    return ImageChops.multiply(paper, ImageChops.invert(whole).convert("RGB"))
