"""One line for what the app has to say."""

import textwrap

from aavartham.model.text import safe
from aavartham.ui.canvas import Canvas, Piece, shortened


class Status(Canvas):
    def draw(self, text: str, pen: str, keep_row: bool) -> None:
        """A long message takes a second line rather than lose its advice."""
        room = max(self.size.width or self.screen.size.width, 12) - 2
        first, *rest = textwrap.wrap(safe(text), room) or [""]
        lines = [first, *[shortened(" ".join(rest), room)] * bool(rest)]
        self.set_height(len(lines) if text or keep_row else 0)
        self.show((Piece(1, line, pen),) for line in lines)
