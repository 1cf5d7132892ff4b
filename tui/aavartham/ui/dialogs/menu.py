"""A list of options, each changed with left and right. A change takes effect at once, even while playing."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from textual import events
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content

from aavartham.model.text import safe
from aavartham.ui.dialogs.dialog import Dialog
from aavartham.ui.drawing.pieces import Piece, Pieces, run, shortened
from aavartham.ui.host import Action, Host
from aavartham.ui.widgets.canvas import Canvas
from aavartham.ui.widgets.key_bar import Hint, KeyBar


class Option(NamedTuple):
    label: str
    values: Sequence[Any]
    get: Callable[[], Any]
    set: Callable[[Any], object]
    show: Callable[[Any], str] = str

    def text(self) -> str:
        return self.show(self.get())

    def step(self, direction: int) -> None:
        """Numbers stop at their ends, and other values go round."""
        now, values = self.get(), self.values
        if isinstance(now, int | float) and not isinstance(now, bool):
            beyond = [value for value in values if (value - now) * direction > 1e-9]
            self.set(beyond[0 if direction > 0 else -1] if beyond else now)
        else:
            self.set(values[((values.index(now) if now in values else -1) + direction) % len(values)])


class Stepper(NamedTuple):
    """An option whose values are too many to list."""

    label: str
    text: Callable[[], str]
    step: Callable[[int], object]


class Button(NamedTuple):
    """A row that closes the menu and does something."""

    label: str
    run: Action


def on_off(value: bool) -> str:
    return "on" if value else "off"


class Menu(Dialog[None]):
    BINDINGS = [
        ("escape,q", "dismiss"), ("enter", "finish"), ("up,k", "move(-1)"), ("down,j,tab", "move(1)"),
        ("left,h,minus,comma", "change(-1)"), ("right,l,plus,equals_sign,full_stop,space", "change(1)"),
    ]  # fmt: skip

    def __init__(self, host: Host, title: str, options: Sequence[Option | Stepper | Button]) -> None:
        super().__init__()
        self._host, self._heading, self._options = host, title, options
        self._canvas = Canvas()
        self._index = self._top = 0

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title = Content(self._heading)
            self._canvas.set_height(min(len(self._options), max(self.app.size.height - 3, 1)))
            yield self._canvas
            yield KeyBar(
                Hint("↑↓", "Choose", "up down", 1), Hint("←→", "Change", "left right"), Hint("Esc", "Done", "escape")
            )

    def on_canvas_resized(self) -> None:
        self.action_move(0)

    def on_mouse_scroll_down(self) -> None:
        self.action_move(1 if self._index + 1 < len(self._options) else 0)

    def on_mouse_scroll_up(self) -> None:
        self.action_move(-1 if self._index else 0)

    def on_click(self, event: events.Click) -> None:
        """Each half of a value goes the way that its arrow points."""
        if offset := event.get_content_offset(self._canvas):
            self._index = min(self._top + offset.y, len(self._options) - 1)
            width = self._canvas.size.width
            if isinstance(self._options[self._index], Button):
                self.action_finish()
            elif offset.x < width // 2:
                self.action_move(0)
            else:
                self.action_change(-1 if offset.x < 3 * width // 4 else 1)

    def action_finish(self) -> None:
        self.dismiss()
        if isinstance(option := self._options[self._index], Button):
            self._host.later(option.run)

    def action_change(self, direction: int) -> None:
        if not isinstance(option := self._options[self._index], Button):
            self._host.attempt(partial(option.step, direction))
        self.action_move(0)

    def action_move(self, rows: int) -> None:
        self._index = (self._index + rows) % len(self._options)
        width, height = self._canvas.size
        self._top = min(max(self._top, self._index - height + 1), self._index)
        shown = enumerate(self._options[self._top : self._top + height], self._top)
        self._canvas.show(_row(option, index == self._index, width) for index, option in shown)


def _row(option: Option | Stepper | Button, is_chosen: bool, width: int) -> Pieces:
    if isinstance(option, Button):
        return (Piece(0, shortened(option.label, width), "cursor" if is_chosen else "accent"),)
    room = width - width // 2 - 4
    value = shortened(safe(option.text()), room).center(room)
    label = Piece(0, shortened(option.label, width // 2 - 1), "title" if is_chosen else "plain")
    arrow, pen = ("cursor", "cursor") if is_chosen else ("quiet", "title")
    return label, *run(width // 2, ("< ", arrow), (value, pen), (" >", arrow))
