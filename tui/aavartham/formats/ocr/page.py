"""Reads one page: finds which way up it is and how its lines run, cuts each into a strip, and reads that."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple

import numpy as np
from PIL import Image

from aavartham.formats.ocr import labels
from aavartham.formats.ocr.characters import Character, read_strip
from aavartham.formats.ocr.dewarping import Warp, skew_of, warp_of
from aavartham.formats.ocr.dots import with_each_dot_once
from aavartham.formats.ocr.ink import FULL, Blots, blots_in, ink_of
from aavartham.formats.ocr.line_finder import Line, cap_of, is_letter, lines_of
from aavartham.formats.ocr.network import Floats
from aavartham.formats.ocr.rules import with_missed_rules, with_rules

_FEWEST_LETTERS, _MOST_LETTERS, _MOST_BLOTS = 4, 12_000, 150_000  # a dense page of prose has 5,000 letters
_MOST_SHEAR = 2.5  # degrees of skew that the warp takes up. A page with more is turned first
_LARGEST_CAP = 20  # pixels. Larger type is reduced first, or the strips would skip pixels
_PROBES, _PROBE_WIDTH = 5, 30  # the lines, and the capitals' heights of each, that show which way up a page is
_UPRIGHT = 0.92  # the sureness from which no other way up is tried
_ANY_WAY_UP = set(",.;:-_·'|‖" + labels.LONG_BAR)
_SIDEWAYS = set('ZzWXQ&@#%<>"')  # rare on a page, and what swaras look like on their sides
_LEGIBLE = 0.45  # and below which the rest of the page is not worth reading
_OFF_LEVEL, _OFF_SIZE = 0.2, 1.22  # from which a line is cut out and read again
_GAP = 4  # capitals' heights, across which the type may change
_NEAREST_LINE = 1.25  # capitals' heights, from one baseline to the next
_FEWEST_IN_A_RUN = 3  # letters
_LONG_PHRASE = 8  # characters. One so long is kept however unclear, so that the student can be told of it
_THREADS = 2
_SEGMENT = 64  # pixels of a strip that are taken as straight
_WIDEST_STRIP = 4000  # pixels


class ReadLine(NamedTuple):
    line: Line
    characters: list[Character]
    """Placed in the pixels of the flattened page."""


@dataclass(frozen=True)
class Page:
    ink: Image.Image
    warp: Warp
    cap: float
    lines: list[Line]
    probes: tuple[Character, ...] = ()
    """The start of its longest lines."""

    @property
    def sureness(self) -> float:
        """That it is print, and the right way up."""
        telling = [each for each in self.probes if each.text not in _ANY_WAY_UP]
        chances = [each.sureness * (each.kind != labels.HANDWRITTEN and each.text not in _SIDEWAYS) for each in telling]
        return sum(chances) / (len(chances) + 1)

    def strip(self, line: Line, resampling: Image.Resampling = Image.Resampling.BICUBIC) -> Image.Image:
        zoom = line.cap / labels.CAP
        width = min(max(round((line.right - line.left) / zoom), 1), _WIDEST_STRIP)
        edges = [*range(0, width, _SEGMENT), width]
        across = line.left + np.array(edges) * zoom
        levels = line.baseline + (np.array([[0], [labels.HEIGHT]]) - labels.BASELINE) * zoom
        xs, (tops, bottoms) = across.tolist(), self.warp.in_picture(*np.broadcast_arrays(across, levels)).tolist()
        mesh = [
            (
                (edges[a], 0, edges[b], labels.HEIGHT),
                (xs[a], tops[a], xs[a], bottoms[a], xs[b], bottoms[b], xs[b], tops[b]),
            )
            for a, b in pairwise(range(len(edges)))
        ]
        return self.ink.transform((width, labels.HEIGHT), Image.Transform.MESH, mesh, resampling)

    def read(self, line: Line) -> list[Character]:
        strip: Floats = np.asarray(self.strip(line), np.float32) / np.float32(FULL)
        zoom = line.cap / labels.CAP
        characters = with_rules(read_strip(strip), strip)
        return [each._replace(x=line.left + each.x * zoom, width=each.width * zoom) for each in characters]

    def read_lines(self) -> list[ReadLine]:
        if self.sureness < _LEGIBLE:
            return []
        with ThreadPoolExecutor(_THREADS) as pool:  # NumPy and Pillow do most of the work, and let other threads run
            readings = list(pool.map(lambda line: list(self._refined(line, 2)), self.lines))
        found = _without_twins([each for reading in readings for each in reading if each.characters])
        found = _without_others_marks(found)
        lines = [each.line for each in found]
        characters = with_each_dot_once(lines, with_missed_rules([each.characters for each in found]))
        return list(map(ReadLine, lines, characters))

    def _refined(self, line: Line, tries: int) -> Iterator[ReadLine]:
        """Where the recogniser finds the type higher, lower, larger or smaller than it was cut, it is cut again."""
        characters = self.read(line)
        runs = _runs(characters, line.cap)
        better = [_as_measured(line, run) for run in runs]
        is_off = [
            abs(each.baseline - line.baseline) > _OFF_LEVEL * line.cap
            or not 1 / _OFF_SIZE < each.cap / line.cap < _OFF_SIZE
            for each in better
        ]
        if not tries or not any(is_off):
            yield ReadLine(_as_measured(line, characters) if characters else line, characters)
            return
        cuts = [line.left, *((a[-1].x + b[0].x) / 2 for a, b in pairwise(runs)), line.right]
        for run, each, (left, right), again in zip(runs, better, pairwise(cuts), is_off, strict=True):
            part = each._replace(left=left, right=right)
            yield from self._refined(part, tries - 1) if again else [ReadLine(part, run)]


def phrases_of(characters: list[Character], cap: float) -> list[list[Character]]:
    """Parted at wide gaps."""
    phrases: list[list[Character]] = []
    for each in characters:
        if not phrases or each.x - phrases[-1][-1].x > _GAP * cap:
            phrases.append([])
        phrases[-1].append(each)
    return phrases


def _runs(characters: list[Character], cap: float) -> list[list[Character]]:
    """Phrases that are long enough to show their own type. A shorter one goes with the one before it."""
    runs: list[list[Character]] = []
    for phrase in phrases_of(characters, cap):
        if runs and min(_letters(runs[-1]), _letters(phrase)) < _FEWEST_IN_A_RUN:
            runs[-1] += phrase
        else:
            runs.append(phrase)
    return runs


def _letters(characters: list[Character]) -> int:
    return sum(each.text[0].isalnum() for each in characters)


def _as_measured(line: Line, characters: list[Character]) -> Line:
    letters = [each for each in characters if each.text[0].isalpha()] or characters
    drop, size = median(each.drop for each in letters), median(each.size for each in letters)
    return line._replace(baseline=line.baseline + drop * line.cap, cap=line.cap * size)


def _without_twins(lines: list[ReadLine]) -> list[ReadLine]:
    """Two guesses may have come to rest on one phrase, and then the surer reading is kept. Small smudges go too."""
    phrases = [(at, each) for at, read in enumerate(lines) for each in phrases_of(read.characters, read.line.cap)]
    kept = [ReadLine(read.line, []) for read in lines]
    spans: list[tuple[Line, int]] = []
    for at, phrase in sorted(phrases, key=lambda pair: -sum(each.sureness**4 for each in pair[1])):
        line = lines[at].line
        for other, owner in spans:
            if owner != at and abs(other.baseline - line.baseline) < 0.9 * max(line.cap, other.cap):
                phrase = [each for each in phrase if not other.left < each.x < other.right]
        if phrase and (is_legible(phrase) or len(phrase) >= _LONG_PHRASE):
            kept[at].characters.extend(phrase)
            spans.append((line._replace(left=phrase[0].x - line.cap / 2, right=phrase[-1].x + line.cap / 2), at))
    return [ReadLine(line, sorted(characters, key=lambda each: each.x)) for line, characters in kept if characters]


def _without_others_marks(lines: list[ReadLine]) -> list[ReadLine]:
    """A word in the margin may be level with another line's underlines and dots, which then read as its dashes."""
    kept = []
    for read in lines:
        characters = read.characters
        for other in lines:
            if other is not read and abs(other.line.baseline - read.line.baseline) < _NEAREST_LINE * other.line.cap:
                left, right = other.characters[0].x - other.line.cap, other.characters[-1].x + other.line.cap
                if _letters(other.characters) and not _letters([each for each in characters if left < each.x < right]):
                    characters = [each for each in characters if not left < each.x < right]
        kept += [ReadLine(read.line, characters)] if characters else []
    return kept


def is_legible(characters: list[Character]) -> bool:
    return fmean(each.sureness for each in characters) > _LEGIBLE


def upright_page(picture: Image.Image) -> Page | None:
    """The way up at which it reads best. None, if it has nothing like letters."""
    ink, level = ink_of(picture)
    blots = blots_in(ink, level)
    if len(blots.area) > _MOST_BLOTS:
        return None
    best = None
    for quarter in range(4):
        page = _laid_out(ink, level, blots)
        if page and (best is None or page.sureness > best.sureness + 0.02):
            best = page
        if (best and best.sureness > _UPRIGHT) or quarter == 3:
            break
        ink, blots = ink.transpose(Image.Transpose.ROTATE_90), blots.turned(ink.width)
    return best


def _laid_out(ink: Image.Image, level: int, blots: Blots, may_turn: bool = True) -> Page | None:
    cap = cap_of(blots)
    if not cap or not _FEWEST_LETTERS <= np.sum(is_letter(blots, cap)) <= _MOST_LETTERS:
        return None
    skew = skew_of(blots.only(is_letter(blots, cap)), cap)
    if cap > _LARGEST_CAP:
        zoom = (_LARGEST_CAP - 2) / cap
        size = (max(round(ink.width * zoom), 1), max(round(ink.height * zoom), 1))
        ink, blots, cap = ink.resize(size, Image.Resampling.BILINEAR), blots.scaled(zoom), cap * zoom
    if abs(skew) > _MOST_SHEAR and may_turn:
        ink = ink.rotate(skew, Image.Resampling.BICUBIC, expand=True)
        return _laid_out(ink, level, blots_in(ink, level), may_turn=False)
    warp = warp_of(blots.only(is_letter(blots, cap)), cap, skew)
    page = Page(ink, warp, cap, lines_of(blots, cap, warp))
    chosen = page.lines[: 3 * _PROBES : 3 if len(page.lines) > 3 * _PROBES else 1][:_PROBES]
    parts = [line._replace(right=min(line.right, line.left + _PROBE_WIDTH * cap)) for line in chosen]
    probes = [(line, each) for line in parts for each in page.read(line)]
    sizes = [each.size for line, each in probes if line.cap == cap and each.text[0].isalpha()]
    true_cap = cap * median(sizes) if sizes else cap
    lines = [line._replace(cap=true_cap) if line.cap == cap else line for line in page.lines]
    return replace(page, cap=true_cap, lines=lines, probes=tuple(each for _, each in probes))
