"""The footer: as many of the main keys as fit, each of which can be clicked."""

from typing import NamedTuple

from textual import events
from textual.message import Message

from aavartham.ui.drawing.pieces import Piece, run
from aavartham.ui.widgets.canvas import Canvas


class Hint(NamedTuple):
    shown: str
    label: str
    key: str = ""
    """The one that a click stands for."""
    rank: int = 0
    """The highest ranks are dropped first when room is short."""


class KeyBar(Canvas):
    DEFAULT_CSS = "KeyBar { height: 1; }"

    class Clicked(Message):
        def __init__(self, key: str) -> None:
            super().__init__()
            self.key = key

    def __init__(self, *hints: Hint) -> None:
        super().__init__()
        self._hints = hints
        self._placed: list[tuple[int, Hint]] = []

    def offer(self, *hints: Hint) -> None:
        self._hints, kept = hints, list(hints)
        while kept and sum(len(hint.shown) + len(hint.label) + 3 for hint in kept) - 1 > self.room.width:
            kept.remove(max(reversed(kept), key=lambda hint: hint.rank))
        self._placed, x = [], 1
        pieces: list[Piece] = []
        for hint in kept:
            self._placed.append((x, hint))
            pieces += run(x, (hint.shown, "key"), (f" {hint.label}", "plain"))
            x += len(hint.shown) + len(hint.label) + 3
        self.show([tuple(pieces)])

    def on_resize(self) -> None:
        self.offer(*self._hints)

    def on_click(self, event: events.Click) -> None:
        for x, hint in self._placed:
            if hint.key and x <= event.x <= x + len(hint.shown) + len(hint.label):
                self.post_message(self.Clicked(hint.key))
