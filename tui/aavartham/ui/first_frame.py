"""Shows the song while Textual, which takes longer to load than all the rest, is still loading.

The banner, the ruler and the grid are drawn by the same code and in the same cells as the app then draws them. Keys that
are typed meanwhile wait in the terminal.
"""

import os
import sys

from rich.color import ColorSystem

from aavartham.layout.glyphs import Look
from aavartham.layout.page import Page
from aavartham.session.session import Session
from aavartham.ui.drawing import heights
from aavartham.ui.drawing.banner import banner_rows
from aavartham.ui.drawing.pens import pen, segments_of
from aavartham.ui.drawing.pieces import Pieces
from aavartham.ui.drawing.viewport import Viewport, ruler_rows

_ENTER_SCREEN = "\x1b[?1049h"
_HIDE_CURSOR, _LEAVE_SCREEN = "\x1b[?25l", "\x1b[?25h\x1b[?1049l"
_KEY_BAR = 1  # row


class FirstFrame:
    def __init__(self) -> None:
        self.page: Page | None = None
        self._is_showing = False

    def show(self, session: Session, look: Look, dark: bool) -> None:
        """Not where the terminal must be prepared or asked first, nor in a memory drill, which would be given away."""
        has_colours = "256color" in os.environ.get("TERM", "") or "COLORTERM" in os.environ
        if sys.platform == "win32" or not has_colours or "NO_COLOR" in os.environ or session.practice.hidden:
            return
        width, height = os.get_terminal_size(sys.stderr.fileno())
        if not (width and height):
            return
        self.page = heights.page_for(session, look, width, height)
        rows = rows_of(session, self.page, height)
        rows += [()] * (height - len(rows))
        lines = (f"\x1b[{y}H{_in_ansi(row, width, dark)}" for y, row in enumerate(rows, 1))
        self._is_showing = True
        _write(look.for_terminal(f"{_ENTER_SCREEN}{_HIDE_CURSOR}{''.join(lines)}\x1b[{max(height - 2, 1)}H"))

    def hand_over(self, output: str) -> str:
        """Textual's output, less its own entry into the alternate screen, which would blank this frame."""
        if self._is_showing and _ENTER_SCREEN in output:
            self._is_showing = False
            return output.replace(_ENTER_SCREEN, "")
        return output

    def close(self) -> None:
        """Gives the terminal back, if the app never took it over."""
        if self._is_showing:
            _write(_LEAVE_SCREEN)


def rows_of(session: Session, page: Page, height: int) -> list[Pieces]:
    """From the top of the screen to the foot of the grid."""
    banner = [*banner_rows(session, page.look, page.width), ()][: heights.rows_for(heights.BANNER, height)]
    ruler = ruler_rows(page, session.cursor, heights.rows_for(heights.RULER, height))
    below = heights.rows_for(heights.COUNTER, height) + heights.rows_for(heights.IDLE_STATUS, height) + _KEY_BAR
    view = Viewport()
    view.move_to(page, session.cursor, max(height - len(banner) - len(ruler) - below, 0))
    return [*banner, *ruler, *view.rows()]


def _in_ansi(row: Pieces, width: int, dark: bool) -> str:
    """The paper is laid first, since not every terminal erases to the current background."""
    segments, _ = segments_of(row, dark)
    styled = [(" " * width + "\r", pen("plain", dark)), *((each.text, each.style) for each in segments)]
    return "".join(style.render(text, color_system=ColorSystem.EIGHT_BIT) for text, style in styled if style)


def _write(text: str) -> None:
    sys.stderr.buffer.write(text.encode(errors="replace"))
    sys.stderr.buffer.flush()
