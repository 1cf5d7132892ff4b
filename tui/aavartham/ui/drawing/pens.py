"""How each kind of text is drawn, in the dark and the light theme."""

from functools import cache

from rich.color import Color
from rich.segment import Segment
from rich.style import Style

from aavartham.layout.glyphs import padded, room_for
from aavartham.ui.drawing.pieces import Pieces

_SHOWS_ON_BLANKS = ("cursor", "sung")
# Numbered colours take a third of the bytes of true colour, which matters over SSH.
_PALETTES = {
    True: {"paper": 233, "ink": 255, "soft": 250, "quiet": 245, "warm": 215, "cool": 116, "bad": 203, "good": 114},
    False: {"paper": 231, "ink": 234, "soft": 238, "quiet": 242, "warm": 130, "cool": 24, "bad": 160, "good": 28},
}
_PENS = {
    "plain": "{soft}", "quiet": "{quiet}", "title": "bold {ink}", "key": "bold {warm}", "good": "{good}",
    "swara": "bold {ink}", "hold": "{soft}", "konnakkol": "bold {ink}", "syllable": "{cool}", "filler": "{quiet}",
    "bar": "{quiet}", "number": "{quiet}", "heading": "bold {warm}", "remark": "italic {soft}", "sign": "{warm}", "fault": "bold {bad}", "stray": "bold {bad}",
    "ruler": "{quiet}", "samam": "bold {warm}", "cursor": "bold reverse {warm}", "sung": "bold reverse {cool}",
    "right": "bold {good}", "near": "bold {warm}",
    "heard": "bold {cool}", "count": "{ink}", "accent": "{warm}", "changed": "bold italic {good}",
}  # fmt: skip


@cache
def pen(name: str, dark: bool) -> Style:
    """A trailing underscore or two underlines it once or twice."""
    colours = {role: f"color({number})" for role, number in _PALETTES[dark].items()}
    bare = name.rstrip("_")
    # A terminal that lacks the double underline keeps the single one.
    lines = ("", "underline", "underline underline2")[len(name) - len(bare)]
    style = Style.parse(f"{_PENS[bare]} {lines} on {{paper}}".format(**colours))
    return style + Style.from_color(_kept(style.color), _kept(style.bgcolor))


def _kept(colour: Color | None) -> Color | None:
    """Textual rewrites a colour as true colour unless it already knows its red, green and blue."""
    return colour._replace(triplet=colour.get_truecolor()) if colour else None


def segments_of(pieces: Pieces, dark: bool) -> tuple[list[Segment], Style]:
    """A row, and the style in which to fill the rest of it."""
    segments: list[Segment] = []
    x, blank = 0, pen("plain", dark)
    for piece in pieces:
        # A gap takes the pen before it where that cannot be seen, so that long runs go out as one.
        segments += [Segment(" " * (piece.x - x), blank), Segment(padded(piece.text), pen(piece.pen, dark))]
        x = max(x, piece.x) + room_for(piece.text)
        shows = piece.pen.endswith("_") or piece.pen.startswith(_SHOWS_ON_BLANKS)
        blank = pen("plain" if shows else piece.pen, dark)
    return [segment for segment in segments if segment.text], blank
