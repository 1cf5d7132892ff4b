"""The panes of the scrolling tala grid and of the ruler over it."""

from fractions import Fraction

from textual import events
from textual.message import Message

from aavartham.layout.page import Page
from aavartham.ui.drawing.painting import NOWHERE, Painter, as_written
from aavartham.ui.drawing.viewport import Viewport, ruler_rows
from aavartham.ui.widgets.canvas import Canvas

_WHEEL = 3  # rows


class Ruler(Canvas):
    most_rows = 1

    def draw(self, page: Page, cursor: Fraction) -> None:
        rows = ruler_rows(page, cursor, self.most_rows)
        self.set_height(len(rows))
        self.show(rows)


class Grid(Canvas):
    DEFAULT_CSS = "Grid { height: 1fr; }"

    class Clicked(Message):
        def __init__(self, beat: Fraction, twice: bool) -> None:
            super().__init__()
            self.beat, self.twice = beat, twice

    def __init__(self) -> None:
        super().__init__()
        self.view = Viewport()

    def draw(
        self,
        page: Page,
        cursor: Fraction,
        painter: Painter = as_written,
        playing: Fraction = NOWHERE,
        jump: Fraction | None = None,
    ) -> None:
        self.view.move_to(page, cursor, self.room.height, painter, playing, jump)
        self.show(self.view.rows())

    def on_mouse_scroll_down(self) -> None:
        self.view.scroll(_WHEEL)
        self.show(self.view.rows())

    def on_mouse_scroll_up(self) -> None:
        self.view.scroll(-_WHEEL)
        self.show(self.view.rows())

    def on_click(self, event: events.Click) -> None:
        if (time := self.view.time_at(event.x, event.y)) is not None:
            self.post_message(self.Clicked(time, event.chain > 1))
