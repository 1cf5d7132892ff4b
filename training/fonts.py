"""The typefaces that lines are set in, with the Debian package and the licence of each. No font is copied into the app.

Linux Libertine and Biolinum, Vollkorn, Cabin, PT and Go are left out on purpose, so that the benchmark has unseen type.
"""

import subprocess
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from aavartham.formats.ocr import labels

CAP = 2 * labels.CAP  # lines are set at twice the size at which they are read
OFL, GUST, APACHE = "SIL OFL 1.1", "GUST Font License", "Apache 2.0"
GPL_FONT, AGPL_FONT = "GPL with the font exception", "AGPL 3 with the font exception"


class Family(NamedTuple):
    name: str
    share: float
    package: str
    licence: str


PRINT = [
    Family("Liberation Serif", 7, "fonts-liberation2", OFL),
    Family("Liberation Sans", 4, "fonts-liberation2", OFL),
    Family("Liberation Mono", 1.5, "fonts-liberation2", OFL),
    Family("TeX Gyre Termes", 5, "fonts-texgyre", GUST),
    Family("TeX Gyre Schola", 3, "fonts-texgyre", GUST),
    Family("TeX Gyre Pagella", 2, "fonts-texgyre", GUST),
    Family("TeX Gyre Bonum", 2, "fonts-texgyre", GUST),
    Family("TeX Gyre Heros", 2, "fonts-texgyre", GUST),
    Family("TeX Gyre Adventor", 1, "fonts-texgyre", GUST),
    Family("Nimbus Mono PS", 1.5, "fonts-urw-base35", AGPL_FONT),
    Family("Nimbus Sans Narrow", 0.7, "fonts-urw-base35", AGPL_FONT),
    Family("Carlito", 3, "fonts-crosextra-carlito", OFL),
    Family("Caladea", 2, "fonts-crosextra-caladea", OFL),
    Family("DejaVu Sans", 1.5, "fonts-dejavu-extra", "Bitstream Vera"),
    Family("DejaVu Serif", 1.5, "fonts-dejavu-extra", "Bitstream Vera"),
    Family("DejaVu Sans Mono", 1.2, "fonts-dejavu-extra", "Bitstream Vera"),
    Family("Noto Sans", 1.5, "fonts-noto-core", OFL),
    Family("Noto Serif", 1.5, "fonts-noto-core", OFL),
    Family("CMU Serif", 3, "fonts-cmu", OFL),
    Family("CMU Concrete", 0.7, "fonts-cmu", OFL),
    Family("CMU Sans Serif", 0.7, "fonts-cmu", OFL),
    Family("CMU Typewriter Text", 1, "fonts-cmu", OFL),
    Family("Old Standard TT", 2.5, "fonts-oldstandard", OFL),
    Family("GFS Didot", 1, "fonts-gfs-didot", OFL),
    Family("EB Garamond", 1.5, "fonts-ebgaramond", OFL),
    Family("Baskervald ADF Std", 1.5, "fonts-adf-baskervald", GPL_FONT),
    Family("Cardo", 1, "fonts-cardo", OFL),
    Family("Gentium Plus", 1.5, "fonts-sil-gentiumplus", OFL),
    Family("Charis SIL", 1.5, "fonts-sil-charis", OFL),
    Family("Andika", 0.7, "fonts-sil-andika", OFL),
    Family("Lato", 1, "fonts-lato", OFL),
    Family("Roboto", 1, "fonts-roboto-unhinted", APACHE),
    Family("Courier Prime", 1, "fonts-courier-prime", OFL),
    Family("Inconsolata", 0.7, "fonts-inconsolata", OFL),
    Family("Open Sans", 0.7, "fonts-open-sans", APACHE),
    Family("Junicode Two Beta", 1, "fonts-junicode", OFL),
    Family("FreeSerif", 1, "fonts-freefont-ttf", GPL_FONT),
    Family("CMU Bright", 0.5, "fonts-cmu", OFL),
    Family("Noto Serif Display", 0.5, "fonts-noto-core", OFL),
    Family("Comic Neue", 0.7, "fonts-comic-neue", OFL),
]
HANDWRITING = [
    Family("DkgHandwriting", 1, "fonts-dkg-handwriting", OFL),
    Family("Breip", 1, "fonts-breip", "SIL OFL 1.0"),
    Family("Kristi", 0.5, "fonts-kristi", OFL),
    Family("Steve", 1, "fonts-sjfonts", GPL_FONT),
    Family("Delphine", 1, "fonts-sjfonts", GPL_FONT),
    Family("Rufscript", 1, "fonts-rufscript", GPL_FONT),
]
SCRIPTS = {"Devanagari": 0x900, "Tamil": 0xB80, "Telugu": 0xC00, "Kannada": 0xC80, "Malayalam": 0xD00}
"""Where each starts in Unicode. They are set in Noto Sans and Noto Serif, from fonts-noto-core, under the OFL."""


class Glyph(NamedTuple):
    ink: np.ndarray
    """From 0 to 255."""
    left: int
    top: int
    """From the pen's place on the baseline."""
    advance: float


class Face(NamedTuple):
    font: ImageFont.FreeTypeFont
    codes: frozenset[int]


@cache
def face(family: str, is_bold: bool = False, is_italic: bool = False, size: float = 1.0) -> Face:
    """Scaled so that a capital is CAP high. A family that lacks the style gives its plain one."""
    pattern = f"{family}:weight={200 if is_bold else 80}:slant={100 if is_italic else 0}"
    found = subprocess.check_output(["fc-match", "-f", "%{family}\n%{file}\n%{charset}", pattern], text=True)
    names, path, charset = found.splitlines()
    if family not in names:
        raise SystemExit(f"The font {family} is not installed. training/fonts.py names its package.")
    ranges = [[int(end, 16) for end in each.split("-")] for each in charset.split()]
    codes = frozenset(code for ends in ranges for code in range(ends[0], ends[-1] + 1))
    cap = -ImageFont.truetype(path, 200).getbbox("H", anchor="ls")[1] if ord("H") in codes else 140
    font = ImageFont.truetype(path, 200 * CAP * size / cap, layout_engine=ImageFont.Layout.BASIC)
    return Face(font, codes)


@lru_cache(maxsize=60_000)
def glyph(font: ImageFont.FreeTypeFont, text: str) -> Glyph:
    left, top, right, bottom = map(int, font.getbbox(text, anchor="ls"))
    image = Image.new("L", (right - left + 4, bottom - top + 4))
    ImageDraw.Draw(image).text((2 - left, 2 - top), text, 255, font, anchor="ls")
    box = image.getbbox() or (0, 0, 1, 1)
    return Glyph(np.asarray(image.crop(box)), left - 2 + box[0], top - 2 + box[1], font.getlength(text))
