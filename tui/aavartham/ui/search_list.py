"""A list that narrows as you type. It draws only the rows in view, so its length does not matter."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from textual import events
from textual.message import Message

from aavartham.layout.glyphs import padded, room_for
from aavartham.model.search import Query
from aavartham.model.text import safe
from aavartham.ui.canvas import Canvas, Piece, Pieces, run, shortened


@dataclass(frozen=True, slots=True)
class Choice:
    value: Any
    columns: tuple[str, ...]
    words: str
    """What a search looks through."""
    is_faulty: bool = False
    only_when_sought: bool = False


class SearchList(Canvas, can_focus=True):
    BINDINGS = [
        ("up", "move(-1)"), ("down", "move(1)"), ("pageup", "move(-10)"), ("pagedown", "move(10)"),
        ("home", "move(-99999)"), ("end", "move(99999)"), ("enter", "choose"),
    ]  # fmt: skip

    @dataclass
    class Chosen(Message):
        value: Any

    class Moved(Message):
        pass

    def __init__(self, prompt: str, shares: Sequence[int], commands: str = "") -> None:
        """`commands` are characters that stay keys for as long as nothing has been typed."""
        super().__init__()
        self.typed = ""
        self._prompt, self._shares, self._commands = prompt, shares, commands
        self._choices: Sequence[Choice] = ()
        self._found: Sequence[Choice] = ()
        self._index = self._top = 0

    @property
    def current(self) -> Choice | None:
        return self._found[self._index] if self._found else None

    def offer(self, choices: Sequence[Choice], selected: Any = None) -> None:
        kept = self.current.value if selected is None and self.current else selected
        self._choices = choices
        self._search()
        self._index = next((index for index, choice in enumerate(self._found) if choice.value == kept), 0)
        self.action_move(0)

    def retype(self, text: str) -> None:
        self.typed, self._index = text[:80], 0
        self._search()
        self.action_move(0)

    def _search(self) -> None:
        if not self.typed.strip():
            self._found = [choice for choice in self._choices if not choice.only_when_sought]
            return
        query = Query(self.typed)
        found = (choice for choice in self._choices if query.matches(choice.words))
        self._found = sorted(found, key=lambda choice: (choice.only_when_sought, query.rank(choice.columns[0])))

    def on_key(self, event: events.Key) -> None:
        if event.key in ("backspace", "ctrl+u") or (event.key == "escape" and self.typed):
            self.retype(self.typed[:-1] * (event.key == "backspace"))
        elif event.is_printable and event.character and (self.typed or event.character not in self._commands):
            self.retype(self.typed + event.character)
        else:
            return
        event.stop()

    def on_paste(self, event: events.Paste) -> None:
        if "\n" not in event.text.strip().replace("\r", "\n"):
            event.stop()
            self.retype(self.typed + safe(event.text))

    def on_click(self, event: events.Click) -> None:
        if event.y and (index := self._top + event.y - 1) < len(self._found):
            again = index == self._index
            self.action_move(index - self._index)
            if again:
                self.action_choose()

    def on_mouse_scroll_down(self) -> None:
        self.action_move(1)

    def on_mouse_scroll_up(self) -> None:
        self.action_move(-1)

    def on_resize(self) -> None:
        self.action_move(0)

    def action_choose(self) -> None:
        if self.current:
            self.post_message(self.Chosen(self.current.value))

    def action_move(self, rows: int) -> None:
        height = max(self.size.height - 1, 1)
        self._index = min(max(self._index + rows, 0), max(len(self._found) - 1, 0))
        if not self._top <= self._index < self._top + height:
            self._top = self._index - height // 2
        self._top = max(min(self._top, len(self._found) - height), 0)
        count = f"{self._index + 1} of {len(self._found)}" if self._found else "nothing found"
        typed = ((shortened(self.typed, self.size.width - len(count) - 6), "title"), (" ", "cursor"))
        prompt = shortened(f" {self._prompt}", self.size.width - len(count) - 6) * (not self.typed)
        head = (
            *run(1, ("> ", "key"), *typed, (prompt, "quiet")),
            Piece(self.size.width - len(count) - 1, count, "quiet"),
        )
        visible = enumerate(self._found[self._top : self._top + height], self._top)
        self.show([head, *(self._row(choice, index == self._index) for index, choice in visible)])
        self.post_message(self.Moved())

    def _row(self, choice: Choice, selected: bool) -> Pieces:
        room = self.size.width - 3
        shares = self._shares[: max(room // 17, 1)]
        parts = [(" ! " if choice.is_faulty else " ▶ " if selected else "   ", "fault" if choice.is_faulty else "key")]
        for index, (text, share) in enumerate(zip(choice.columns, shares, strict=False)):
            width = room * (sum(shares[index:]) if index == len(choice.columns) - 1 else share) // sum(shares)
            text = shortened(text, width - 1)
            parts.append((padded(text) + " " * (width - room_for(text)), "plain" if index else "title"))
        return run(0, *((text, "cursor" if selected else pen) for text, pen in parts))
