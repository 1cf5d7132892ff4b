"""Turns a laid-out row into pieces for a canvas, with the cursor on it."""

from fractions import Fraction
from itertools import zip_longest
from typing import Protocol

from aavartham.layout.glyphs import room_for
from aavartham.layout.rows import Ink, Row, Span
from aavartham.ui.drawing.pieces import Piece, Pieces

NOWHERE = Fraction(-1)


class Painter(Protocol):
    def __call__(self, span: Span, cursor: Fraction, /) -> tuple[str, str]:
        """The text and the pen for a span."""


def as_written(span: Span, _: Fraction) -> tuple[str, str]:
    return span.text, span.ink


def pieces_of(
    row: Row, painter: Painter = as_written, cursor: Fraction = NOWHERE, playing: Fraction = NOWHERE
) -> Pieces:
    pieces = []
    for span, following in zip_longest(row.spans, row.spans[1:]):
        text, pen = painter(span, cursor)
        while following and len(text) > len(span.text) and span.x + room_for(text) > following.x:
            text = text[:-1]  # a painter's additions must not move the columns
        if span.is_at(cursor):
            pen = "sung" if span.ink is Ink.SYLLABLE else "cursor"
        elif span.ink is not Ink.SYLLABLE and span.is_at(playing):
            pen = "sung"
        pieces.append(Piece(span.x, text, pen + "_" * span.underlines))
    return tuple(pieces)
