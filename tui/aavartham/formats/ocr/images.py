"""Decodes a picture's pages as grey images, turned as the camera says, and no larger than reading needs."""

import io
import math
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from PIL import ExifTags, Image, ImageOps

from aavartham.formats.reading import limits
from aavartham.model.errors import AavarthamError, needing

LONGEST_SIDE = 2600  # pixels, which is 220 to the inch on A4
_MOST_AREA = LONGEST_SIDE**2 * 3 // 4
_FORMATS: tuple[str, ...] = ("JPEG", "PNG", "WEBP", "TIFF")


def pages_of(data: bytes) -> tuple[int, Iterator[Image.Image]]:
    """How many there are, and each in turn."""
    formats = _FORMATS
    if data[4:8] == b"ftyp":
        with needing("pillow_heif", "Opening a HEIC picture"):
            from pillow_heif import register_heif_opener

        register_heif_opener()
        formats += ("HEIF",)
    with _decoding():
        picture = Image.open(io.BytesIO(data), formats=formats)
        count = getattr(picture, "n_frames", 1) if picture.format == "TIFF" else 1  # other frames are no pages
    limits.check(count, limits.SCANNED_PAGES, "scanned pages")
    return count, (_page(picture, index) for index in range(count))


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of odd EXIF, and of a size that is checked here
            yield
    except Image.DecompressionBombError:
        raise AavarthamError(f"too large: more than the limit of {limits.PIXELS:,} pixels") from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, IndexError, KeyError, RuntimeError, struct.error):
        raise AavarthamError("this picture is damaged or cut short, and cannot be read") from None


def _page(picture: Image.Image, index: int) -> Image.Image:
    with _decoding():
        if index:
            picture.seek(index)
        zoom = zoom_for(*picture.size)
        picture.draft("L", (int(0.75 * zoom * picture.width), int(0.75 * zoom * picture.height)))  # JPEG alone can
        limits.check(picture.width * picture.height, limits.PIXELS, "pixels")
        if picture.mode not in ("1", "L"):
            limits.check(picture.width * picture.height, limits.COLOUR_PIXELS, "pixels in colour")
        grey = _grey(picture)
        grey.getexif()[ExifTags.Base.Orientation] = picture.getexif().get(ExifTags.Base.Orientation, 1)
        ImageOps.exif_transpose(grey, in_place=True)
    zoom = zoom_for(*grey.size)
    size = (max(round(grey.width * zoom), 1), max(round(grey.height * zoom), 1))
    return grey if zoom == 1 else grey.resize(size, Image.Resampling.HAMMING)


def zoom_for(width: float, height: float) -> float:
    """It goes by the area, so that a long screenshot keeps its detail."""
    return min(math.sqrt(_MOST_AREA / max(width * height, 1)), 4 * LONGEST_SIDE / max(width, height, 1), 1)


def _grey(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith("I;16"):
        return picture.point(lambda value: value / 256).convert("L")
    if not picture.has_transparency_data:
        return picture.convert("L")
    grey, alpha = (picture if picture.mode in ("RGBA", "LA") else picture.convert("RGBA")).convert("LA").split()
    return Image.composite(grey, Image.new("L", picture.size, 255), alpha)
