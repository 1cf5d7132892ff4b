"""One line for what the app has to say."""

import textwrap

from aavartham.model.text import safe
from aavartham.ui.drawing.pieces import Piece
from aavartham.ui.widgets.canvas import Canvas


class Status(Canvas):
    least_rows = 0

    def draw(self, lead: str, text: str, pen: str) -> None:
        """A long message takes more lines rather than lose its advice."""
        room, x = max(self.room.width, 12) - 2, 1
        if lead:
            lead = f" {lead} "
            x += len(lead) + 1
        lines = textwrap.wrap(safe(text), room, initial_indent=" " * (x - 1), max_lines=3, placeholder="…") or [""]
        self.set_height(len(lines) if lead or text else self.least_rows)
        first = (Piece(1, lead, "sung"), Piece(x, lines[0].strip(), pen))
        self.show([first, *((Piece(1, line, pen),) for line in lines[1:])])
