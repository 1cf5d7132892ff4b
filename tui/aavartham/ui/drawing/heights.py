"""How the practice screen shares its height among its panes."""

from aavartham.layout.glyphs import Look
from aavartham.layout.page import Page
from aavartham.session.session import Session

# For each pane: from this many rows of screen, it gets that many.
BANNER = {30: 3, 16: 2, 0: 1}
RULER = {30: 4, 18: 2, 0: 1}
COUNTER = {20: 3, 0: 1}
COUNTER_UNDER_PITCH = {34: 3, 0: 1}
PICTURE = {22: 6, 16: 4, 0: 0}
IDLE_STATUS = {18: 1, 0: 0}
_ROOMY = 30  # rows, under which the page is set tighter


def rows_for(pane: dict[int, int], height: int) -> int:
    return next(rows for least, rows in pane.items() if height >= least)


def page_for(session: Session, look: Look, width: int, height: int, last: Page | None = None) -> Page:
    """The last one, if that still suits a screen of this height."""
    song, signs, is_tight, unrecorded = session.song, session.signs, height < _ROOMY, session.unrecorded
    wanted = (width, look, signs, is_tight, unrecorded, starred := session.starred)
    if (
        last
        and last.song is song
        and (last.width, last.look, last.signs, last.is_tight, last.unrecorded, last.starred) == wanted
    ):
        return last
    return Page(song, width, look, last, signs, is_tight, 1 if is_tight else 2, unrecorded, starred=starred)
