"""Turns the grid's rows into placed text and rules. PDF and HTML only draw these, so the two cannot disagree.

Places are shares of the line's width, from 0 to 1.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from aavartham.formats.outputs import PAPERS
from aavartham.layout.glyphs import Look, room_for
from aavartham.layout.page import Page
from aavartham.layout.rows import Ink, Row, Span
from aavartham.layout.scripts import SCRIPTS
from aavartham.model.song import Song
from aavartham.model.talas import JATIS
from aavartham.practice.forms import signs_of

_WIDTH = 104  # cells. With the type at 10 points, a cell is then a little wider than a small letter
_INDIC_WIDTH = 132  # where a swara takes two cells, and is set smaller
_HEADING_CELLS = 84  # letters of a heading that would fill a line
_NARROWEST = 80  # cells that are stretched to the whole line
_DOTS = {"\u0307": 1, "\u030a": 1, "\u0308": 2, "\u0323": -1, "\u0325": -1, "\u0324": -2}
_DOTTED = re.compile(f"(.*?)([SRGMPDN]|[\u0900-\u0d7f]+)([{''.join(_DOTS)}]?)(.*)")
_BARS = {"║": "double", "│": "single", "┆": "dotted"}
_SWARAS = (Ink.SWARA, Ink.CHANGED)


class Style(NamedTuple):
    script: str = SCRIPTS[0]
    paper: str = PAPERS[0]
    first_number: int = 1


class Item(NamedTuple):
    x: float
    room: float
    """Up to the next. Text that is wider is narrowed to fit."""
    ink: str
    text: str
    before: str = ""
    after: str = ""
    dots: int = 0
    """Over the text, or under it if negative."""


class Line(NamedTuple):
    kind: str
    """`swaras`, `words`, `ruler`, `heading`, `text` or `gap`."""
    items: list[Item]
    bars: list[tuple[float, str]]
    rules: list[tuple[float, float, int]]
    """Speed lines: from, to, and whether it is the first or the second."""


class Book(NamedTuple):
    title: str
    composer: str
    raga: str
    mela: str
    tala: str
    about: str
    scales: list[tuple[str, list[Item]]]
    groups: list[list[Line]]
    """No page breaks within one."""


def set_book(song: Song, style: Style) -> Book:
    look, raga = Look(script=style.script, is_printed=True), song.raga
    page = Page(
        song,
        _WIDTH if style.script in SCRIPTS[:2] else _INDIC_WIDTH,
        look,
        signs=signs_of(song, "sung"),
        first_number=style.first_number,
    )
    groups = list(page.groups())
    ends = [span.x for group in groups for row in group for span in row.spans if span.ink is Ink.BAR]
    ends += [_end(row.spans[-1]) - 1 for group in groups for row in group if row.time]
    width = max([_NARROWEST, *ends]) + 1
    about = [song.kind.capitalize(), "octaves inferred" if song.has_inferred_octaves else ""]
    scales = [
        (name, [_swara(0, 1, Ink.SWARA, look.swara(swara, numbered=True)) for swara in scale])
        for name, scale in (("Arohana", raga.arohana), ("Avarohana", raga.avarohana))
    ]
    lines = [[_line(row, width) for row in group] for group in groups]
    return Book(
        song.title,
        song.composer,
        raga.name,
        f"mela {raga.mela}",
        _tala_of(song),
        " · ".join(filter(None, about)),
        scales,
        lines,
    )


def _tala_of(song: Song) -> str:
    """With its nadai, if the whole song is in one that is not the usual."""
    gatis = {line.gati for line in song.lines}
    nadai = next((name for count, name in JATIS.items() if count != 4 and gatis <= {count, 2 * count}), "")
    return f"{song.tala.label}, {nadai.lower()} nadai" if nadai else song.tala.label


def _line(row: Row, width: int) -> Line:
    inks = {span.ink for span in row.spans}
    if not inks:
        kind = "gap"
    elif Ink.BAR not in inks:
        kind = "heading" if Ink.HEADING in inks else "text"
    elif row.time is None:
        kind = "ruler"
    else:
        kind = "swaras" if inks & {*_SWARAS, Ink.HOLD, Ink.KONNAKKOL} else "words"
    bars = [((span.x + 0.4) / width, _BARS[span.text]) for span in row.spans if span.ink is Ink.BAR]
    return Line(kind, list(_items(row, width)), bars, list(_rules(row, width)))


def _items(row: Row, width: int) -> Iterator[Item]:
    spans = [span for span in row.spans if span.text.strip()]
    if len(spans) == 2 and spans[0].ink is Ink.HEADING:  # which is in larger type
        spans[1] = spans[1]._replace(x=min(round(spans[1].x * width / _HEADING_CELLS), width - room_for(spans[1].text)))
    for span, following in zip_longest(spans, spans[1:]):
        x, room = span.x / width, ((following.x if following else width) - span.x - 0.2) / width
        if span.ink in _SWARAS:
            yield _swara(x, room, span.ink, span.text)
        elif span.ink is not Ink.BAR:
            yield Item(x, room, span.ink, span.text.strip().removeprefix("✎ "))


def _swara(x: float, room: float, ink: Ink, glyph: str) -> Item:
    """The octave's dots are drawn, since few fonts place them well on every letter."""
    parts = _DOTTED.fullmatch(unicodedata.normalize("NFD", glyph.strip()))
    if parts is None:
        return Item(x, room, ink, glyph)
    return Item(x, room, ink, unicodedata.normalize("NFC", parts[2]), parts[1], parts[4], _DOTS.get(parts[3], 0))


def _rules(row: Row, width: int) -> Iterator[tuple[float, float, int]]:
    for level in (1, 2):
        runs: list[list[float]] = []
        for span in (span for span in row.spans if span.underlines >= level):
            if runs and runs[-1][1] >= span.x:
                runs[-1][1] = _end(span)
            else:
                runs.append([span.x, _end(span)])
        yield from ((start / width, (end + 0.4) / width, level) for start, end in runs)


def _end(span: Span) -> int:
    return span.x + room_for(span.text)
