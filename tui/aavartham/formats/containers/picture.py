"""The lines in a photo or a scan. Each character keeps its near readings, and each line the picture that it came from."""

import zlib
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from PIL import Image

from aavartham.formats.containers.columns import columns_of
from aavartham.formats.containers.lines import TextLine
from aavartham.formats.containers.rows import Char, lines_on
from aavartham.formats.ocr import labels
from aavartham.formats.ocr.characters import Character
from aavartham.formats.ocr.images import pages_of
from aavartham.formats.ocr.ink import FULL
from aavartham.formats.ocr.keystone import Keystone, keystone_of
from aavartham.formats.ocr.line_finder import Line
from aavartham.formats.ocr.page import Page, ReadLine, is_legible, phrases_of, upright_page
from aavartham.formats.reading import progress
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import LinePicture

_CAP, _HEIGHT = 8.0, 1.72  # the points that a capital is taken to be, and the type's height over that
_TALLEST = 1.2  # of the usual type. A title that counted for more would draw the lines beside it into one
_GAPS = (0.0, 0.15, 0.92)  # in heights of the type: the least that makes no space, one and two
_SURE = 0.8  # the mean sureness below which a page is not read at all
_LIKE_PRINT = 0.68  # and below which it may be a picture of anything
_SMALLEST_CAP = 6  # pixels
_FOREIGN = 0.5  # of a page's or a line's letters
_SHADES = [min(round(3 * value / FULL), 3) * 85 for value in range(256)]  # four are enough, and pack well
_BARS = {"‖": "||", labels.LONG_BAR: "|"}


def read(data: bytes, columns: str = "") -> list[TextLine]:
    return read_pages(*pages_of(data), columns)


def read_pages(count: int, pictures: Iterable[Image.Image], columns: str) -> list[TextLine]:
    """A page that cannot be read leaves a line that says why, unless none can."""
    lines: list[TextLine] = []
    faults: list[str] = []
    is_any_read = False
    progress.starting_page(1, count)
    for number, picture in enumerate(pictures, 1):
        if page := upright_page(picture):
            found = page.read_lines()
            if fault := _fault(page, found):
                faults.append(fault)
                lines.append(TextLine("", 1, (), page=number, fault=fault))
            else:
                lines += _text_lines(page, found, number, columns)
                is_any_read = True
        if number < count:
            progress.starting_page(number + 1, count)
    if not is_any_read:
        raise AavarthamError(faults[0] if faults else "no print was found in this picture: it must show a printed page")
    return lines


def _fault(page: Page, lines: list[ReadLine]) -> str:
    found = [each for line in lines if is_legible(line.characters) for each in line.characters] or list(page.probes)
    found = [each for each in found if each.kind or each.text[0].isalnum()]  # any speck makes a sure full stop
    letters = [each.kind for each in found]
    has_latin_lines = sum(_is_latin(line.characters) and len(line.characters) > 8 for line in lines) > len(lines) / 4
    sureness = sum(each.sureness * (each.kind != labels.HANDWRITTEN) for each in found) / max(len(found), 1)
    if letters.count(labels.INDIC) > _FOREIGN * len(letters) and not has_latin_lines and sureness > _LIKE_PRINT:
        return "this is in an Indian script, which is not read from a picture: type the swaras in"
    if page.cap < _SMALLEST_CAP and sureness > _LIKE_PRINT:
        return "the print in this picture is too small to read: take it from closer, or send it at its full size"
    if lines and sureness > _SURE:
        return ""
    return "no clear print was found in this picture. Handwriting is not read. If it is print, take it again, flat and in focus"


def _is_latin(characters: list[Character]) -> bool:
    letters = [each.kind for each in characters if each.kind or each.text[0].isalpha()]
    return letters.count(labels.INDIC) <= _FOREIGN * len(letters)


def _text_lines(page: Page, found: list[ReadLine], number: int, columns: str) -> Iterator[TextLine]:
    points = _CAP / page.cap
    found = [each for each in found if _is_latin(each.characters)]
    starts = [
        (first.x - first.width / 2, read.line.baseline)
        for read in found
        for first, *_ in phrases_of(read.characters, read.line.cap)
    ]
    keystone = keystone_of(starts, page.cap)
    chars = [char for each in found for char in _chars(each, page.cap, keystone)]
    for line in lines_on(columns_of(chars, columns), [], number):
        cap, baseline = line.height / _HEIGHT / points, -line.baseline / points
        places = [keystone.leaning(x / points, baseline) for x in line.xs]
        left = places[0] - cap
        strip = page.strip(Line(left, places[-1] + 2 * cap, baseline, cap), Image.Resampling.BILINEAR)
        xs = tuple(round((x - left) * labels.CAP / cap) for x in places)
        yield line._replace(picture=LinePicture(*strip.size, zlib.compress(strip.point(_SHADES).tobytes(), 1), xs))


def _chars(read: ReadLine, cap: float, keystone: Keystone) -> Iterator[Char]:
    """The recogniser says where the spaces are, so each character is made as wide as will give them."""
    characters, points = _without_borders(_without_indic_words(read.characters)), _CAP / cap
    characters = characters[:1] + [_parted_from(before, each, read.line.cap) for before, each in pairwise(characters)]
    height = _HEIGHT * min(read.line.cap, _TALLEST * cap) * points
    lefts = [keystone.upright(each.x - each.width / 2, read.line.baseline) * points for each in characters]
    for at, each in enumerate(characters):
        right = lefts[at] + each.width * points
        if at + 1 < len(characters):
            spaces, furthest = characters[at + 1].spaces, lefts[at + 1] - _GAPS[characters[at + 1].spaces] * height
            right = min(right, furthest) if spaces else furthest
        near = (one._replace(text=_plain(one.text)) for one in each.near_readings)
        own = (_plain(each.text), each.underlines, each.overlines)
        yield Char(
            own[0], lefts[at], right, -read.line.baseline * points, height, bool(each.spaces),
            underlines=each.underlines, overlines=each.overlines, near_readings=tuple(one for one in near if one[:3] != own),
        )  # fmt: skip


def _parted_from(before: Character, character: Character, cap: float) -> Character:
    """A worn dash may be read as nothing at all, which would join the words on either side of it."""
    gap = character.x - before.x - (character.width + before.width) / 2
    return character._replace(spaces=1) if gap > cap and not character.spaces else character


def _plain(text: str) -> str:
    return "".join(_BARS.get(char, char) for char in text)


def _without_indic_words(characters: list[Character]) -> list[Character]:
    """One such letter alone is more likely a damaged Latin one."""
    runs = (list(run) for _, run in groupby(characters, lambda each: each.kind))
    return [each for run in runs if run[0].kind != labels.INDIC or len(run) == 1 for each in run]


def _without_borders(characters: list[Character]) -> list[Character]:
    """Long upright rules are bar lines, unless there is one for every sign, as in a table with a cell for each unit."""
    rules = [each for each in characters if each.text == labels.LONG_BAR]
    if len(rules) > max(0.4 * len(characters), 4):
        return [each for each in characters if each.text != labels.LONG_BAR]
    return characters
