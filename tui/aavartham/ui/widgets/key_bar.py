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
    """The one that a click stands for. Or several, parted by spaces: one for each character that is shown."""
    rank: int = 0
    """The highest ranks are dropped first when room is short."""
    label_key: str = ""
    """Where there are several keys, the one that a click on the label stands for."""

    def key_at(self, offset: int) -> str:
        keys = self.key.split()
        if len(keys) < 2:
            return self.key
        return keys[offset] if offset < len(keys) else self.label_key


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
            pieces += run(x, (hint.shown, "key" if hint.key else "title"), (f" {hint.label}", "plain"))
            x += len(hint.shown) + len(hint.label) + 3
        self.show([tuple(pieces)])

    def on_resize(self) -> None:
        self.offer(*self._hints)

    def on_click(self, event: events.Click) -> None:
        for x, hint in self._placed:
            if x <= event.x <= x + len(hint.shown) + len(hint.label) and (key := hint.key_at(event.x - x)):
                self.post_message(self.Clicked(key))
