"""One line for what the app has to say."""

import textwrap

from aavartham.model.text import safe
from aavartham.ui.canvas import Canvas, Piece


class Status(Canvas):
    def draw(self, lead: str, text: str, pen: str, keep_row: bool) -> None:
        """A long message takes more lines rather than lose its advice."""
        room, lead = max(self.room.width, 12) - 2, f" {lead} " * bool(lead)
        x = 1 + len(lead) + bool(lead)
        lines = textwrap.wrap(safe(text), room, initial_indent=" " * (x - 1), max_lines=3, placeholder="…") or [""]
        self.set_height(len(lines) if lead or text or keep_row else 0)
        first = (Piece(1, lead, "sung"), Piece(x, lines[0].strip(), pen))
        self.show([first, *((Piece(1, line, pen),) for line in lines[1:])])
