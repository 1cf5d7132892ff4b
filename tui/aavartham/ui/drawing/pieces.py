"""Text that has been placed on a row."""

from typing import NamedTuple

from rich.cells import set_cell_size

from aavartham.layout.glyphs import room_for


class Piece(NamedTuple):
    x: int
    text: str
    pen: str


Pieces = tuple[Piece, ...]


def run(x: int, *parts: tuple[str, str]) -> Pieces:
    """Texts with their pens, one straight after another."""
    pieces = []
    for text, name in parts:
        pieces.append(Piece(x, text, name))
        x += room_for(text)
    return tuple(pieces)


def shortened(text: str, room: int) -> str:
    if room_for(text) <= room:
        return text
    while text and room_for(text) >= room:
        text = set_cell_size(text, room - 1).rstrip() if room_for(text) > 2 * room else text[:-1]
    return f"{text}…" if room > 0 else ""
