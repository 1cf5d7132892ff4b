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

    class Dragged(Message):
        def __init__(self, start: Fraction, end: Fraction) -> None:
            super().__init__()
            self.start, self.end = start, end

    def __init__(self) -> None:
        super().__init__()
        self.view = Viewport()
        self._pressed_at: Fraction | None = None
        self._dragged_to: Fraction | None = None

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._pressed_at, self._dragged_to = self.view.time_at(event.x, event.y), None

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button:
            self._drag(event)

    def on_mouse_up(self, event: events.MouseUp) -> None:
        self._drag(event)
        self._pressed_at = None

    def _drag(self, event: events.MouseEvent) -> None:
        time = self.view.time_at(event.x, event.y)
        last = self._pressed_at if self._dragged_to is None else self._dragged_to
        if self._pressed_at is not None and time is not None and time != last:
            self._dragged_to = time
            self.post_message(self.Dragged(self._pressed_at, time))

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
        if self._dragged_to is None and (time := self.view.time_at(event.x, event.y)) is not None:
            self.post_message(self.Clicked(time, event.chain > 1))
