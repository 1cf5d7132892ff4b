"""A list of options, each changed with left and right. A change takes effect at once, even while playing."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from textual import events
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen

from aavartham.model.text import safe
from aavartham.ui.drawing.pieces import Piece, shortened
from aavartham.ui.host import Host
from aavartham.ui.widgets.canvas import Canvas


class Option(NamedTuple):
    label: str
    values: Sequence[Any]
    get: Callable[[], Any]
    set: Callable[[Any], object]
    show: Callable[[Any], str] = str

    def step(self, direction: int) -> None:
        """Numbers stop at their ends, and other values go round."""
        now, values = self.get(), self.values
        if isinstance(now, int | float) and not isinstance(now, bool):
            beyond = [value for value in values if (value - now) * direction > 1e-9]
            self.set(beyond[0 if direction > 0 else -1] if beyond else now)
        else:
            self.set(values[((values.index(now) if now in values else -1) + direction) % len(values)])


def on_off(value: bool) -> str:
    return "on" if value else "off"


class Menu(ModalScreen[None]):
    BINDINGS = [
        ("escape,q,enter", "dismiss"), ("up,k", "move(-1)"), ("down,j,tab", "move(1)"),
        ("left,h,minus,comma", "change(-1)"), ("right,l,plus,equals_sign,full_stop,space", "change(1)"),
    ]  # fmt: skip

    def __init__(self, host: Host, title: str, options: Sequence[Option]) -> None:
        super().__init__()
        self._host, self._heading, self._options = host, title, options
        self._canvas = Canvas()
        self._index = self._top = 0

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title, box.border_subtitle = Content(self._heading), "↑↓ choose · ←→ change · Esc done"
            self._canvas.set_height(min(len(self._options), self.app.size.height - 2))
            yield self._canvas

    def on_canvas_resized(self) -> None:
        self.action_move(0)

    def on_click(self, event: events.Click) -> None:
        if offset := event.get_content_offset(self._canvas):
            self._index = min(self._top + offset.y, len(self._options) - 1)
            middle = self._canvas.size.width // 2
            if offset.x < middle:
                self.action_move(0)
            else:
                self.action_change(-1 if offset.x < middle + 2 else 1)

    def action_change(self, direction: int) -> None:
        self._host.attempt(partial(self._options[self._index].step, direction))
        self.action_move(0)

    def action_move(self, rows: int) -> None:
        self._index = (self._index + rows) % len(self._options)
        width, height = self._canvas.size
        self._top = min(max(self._top, self._index - height + 1), self._index)
        lines = []
        for index, option in enumerate(self._options[self._top : self._top + height], self._top):
            value, chosen = shortened(safe(option.show(option.get())), width // 2 - 4), index == self._index
            label = Piece(0, shortened(option.label, width // 2 - 1), "title" if chosen else "plain")
            lines.append(
                (label, Piece(width // 2, f"< {value} >" if chosen else f"  {value}", "cursor" if chosen else "title"))
            )
        self._canvas.show(lines)
