"""A list that narrows as you type. It draws only the rows in view, so its length does not matter."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from textual import events, on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.widgets import Input

from aavartham.layout.glyphs import padded, room_for
from aavartham.model.search import Query
from aavartham.model.text import safe
from aavartham.ui.drawing.pieces import Piece, Pieces, run, shortened
from aavartham.ui.widgets.canvas import Canvas

_LONGEST_SEARCH = 80
_LONG, _WHEEL = 60, 3  # choices from which the wheel moves by so many
_COLUMN = 17  # cells that a column needs to be worth showing


class Choice(NamedTuple):
    value: Any
    columns: tuple[str, ...]
    words: str
    """What a search looks through."""
    is_faulty: bool = False
    only_when_sought: bool = False
    is_heading: bool = False
    name: str = ""
    """What it is ranked by, if that is not its first column."""


class SearchField(Input):
    """An Input that leaves some keys, and any paste of several lines, to the screen."""

    def __init__(self, commands: str) -> None:
        super().__init__(compact=True, max_length=_LONGEST_SEARCH, select_on_focus=False)
        self._commands = commands
        self.cursor_blink = False  # an idle screen sends nothing

    def check_consume_key(self, key: str, character: str | None) -> bool:
        is_command = not self.value and character is not None and character in self._commands
        return not is_command and super().check_consume_key(key, character)

    def on_key(self, event: events.Key) -> None:
        if event.key == "escape" and self.value:
            event.stop()
            self.clear()
        elif event.is_printable and not self.check_consume_key(event.key, event.character):
            event.prevent_default()

    def on_paste(self, event: events.Paste) -> None:
        event.prevent_default()
        if "\n" not in event.text.strip().replace("\r", "\n"):
            event.stop()
            self.insert_text_at_cursor(safe(event.text)[: _LONGEST_SEARCH - len(self.value)])


class SearchList(Vertical):
    DEFAULT_CSS = """
    SearchList {
        & > Horizontal { height: 1; }
        .sign { width: 3; }
        .rows { height: 1fr; }
        SearchField, SearchField:focus { width: 1fr; background: $background; background-tint: transparent; text-style: bold; }
        SearchField > .input--cursor { color: $warm; background: $background; text-style: bold reverse; }
        SearchField > .input--placeholder { color: $quiet; text-style: not bold; }
    }
    """
    BINDINGS = [
        Binding("up", "move(-1)"), Binding("down", "move(1)"), Binding("pageup", "move(-10)"),
        Binding("pagedown", "move(10)"), Binding("home", "move(-99999)", priority=True),
        Binding("end", "move(99999)", priority=True),
    ]  # fmt: skip

    class Chosen(Message):
        def __init__(self, value: Any) -> None:
            super().__init__()
            self.value = value

    class Moved(Message):
        pass

    def __init__(self, prompt: str, shares: Sequence[int], commands: str = "", is_quick: bool = False) -> None:
        """`commands` are characters that stay keys for as long as nothing has been typed. In a quick list, one click chooses."""
        super().__init__()
        self.more: Callable[[str], Sequence[Choice]] = lambda _: ()
        """Further choices for what has been typed."""
        self._is_quick = is_quick
        self.field, self.rows = SearchField(commands), Canvas(classes="rows")
        self._sign, self._count = Canvas(classes="sign"), Canvas()
        self._prompt, self._shares = prompt, shares
        self._choices: Sequence[Choice] = ()
        self._found: Sequence[Choice] = ()
        self._index = self._top = 0

    @property
    def current(self) -> Choice | None:
        return self._found[self._index] if self._found else None

    def compose(self) -> ComposeResult:
        self._sign.show([(Piece(1, ">", "key"),)])
        yield Horizontal(self._sign, self.field, self._count)
        yield self.rows

    def offer(self, choices: Sequence[Choice], selected: Any = None) -> None:
        kept = self.current.value if selected is None and self.current else selected
        self._choices = choices
        self._search()
        self._index = next(
            (index for index, choice in enumerate(self._found) if kept is not None and choice.value == kept), 0
        )
        self.action_move(0)

    @on(Input.Changed)
    def _narrow(self) -> None:
        self._index = 0
        self._search()
        self.action_move(0)

    @on(Input.Submitted)
    def choose(self) -> None:
        if self.current:
            self.post_message(self.Chosen(self.current.value))

    def _search(self) -> None:
        if not self.field.value.strip():
            self._found = [choice for choice in self._choices if not choice.only_when_sought]
            return
        query = Query(self.field.value)
        found = (choice for choice in self._choices if choice.words and query.matches(choice.words))
        ranked = sorted(
            found, key=lambda choice: (choice.only_when_sought, query.rank(choice.name or choice.columns[0]))
        )
        more = self.more(self.field.value)
        # Lone letters match nearly any title, so a phrase of them goes before the titles.
        is_spelt_out = all(len(word.strip("'.,")) <= 1 for word in self.field.value.split())
        self._found = [*more, *ranked] if is_spelt_out else [*ranked, *more]

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self.rows)
        if offset is None or (index := self._top + offset.y) >= len(self._found):
            return
        is_chosen = index == self._index or self._is_quick
        self.action_move(index - self._index)
        if is_chosen and index == self._index:
            self.choose()

    def on_mouse_scroll_down(self) -> None:
        self.action_move(1 if len(self._found) < _LONG else _WHEEL)

    def on_mouse_scroll_up(self) -> None:
        self.action_move(-1 if len(self._found) < _LONG else -_WHEEL)

    def action_move(self, rows: int) -> None:
        self._index = min(max(self._index + rows, 0), max(len(self._found) - 1, 0))
        if self.current and self.current.is_heading:
            self._index = min(self._index + (-1 if rows < 0 < self._index else 1), len(self._found) - 1)
        self._draw()

    @on(Canvas.Resized)
    def _draw(self) -> None:
        height = max(self.rows.size.height, 1)
        if not self._top <= self._index < self._top + height:
            self._top = self._index - height // 2
        if self._top == self._index > 0 and height > 1 and self._found[self._top - 1].is_heading:
            self._top -= 1
        self._top = max(min(self._top, len(self._found) - height), 0)
        count = f"{self._index + 1} of {len(self._found)}" if self._found else "nothing found"
        self._count.styles.width = len(count) + 2
        self._count.show([(Piece(1, count, "quiet"),)])
        self.field.placeholder = shortened(f"  {self._prompt}", self.size.width - len(count) - 5)
        visible = enumerate(self._found[self._top : self._top + height], self._top)
        self.rows.show(self._row(choice, index == self._index) for index, choice in visible)
        self.post_message(self.Moved())

    def _row(self, choice: Choice, selected: bool) -> Pieces:
        room = self.size.width - 3
        if choice.is_heading:
            return run(1, (choice.columns[-1], "heading"))
        shares = self._shares[: max(room // _COLUMN, 2 if self._shares[0] < self._shares[1] / 2 else 1)]
        parts = [(" ! ", "fault") if choice.is_faulty else (" ▶ " if selected else "   ", "key")]
        for index, (text, share) in enumerate(zip(choice.columns, shares, strict=False)):
            is_last = index == len(choice.columns) - 1
            width = room * (sum(shares[index:]) if is_last else share) // sum(shares)
            text = shortened(text, width - 1)
            parts.append((padded(text) + " " * (width - room_for(text)), "plain" if index else "title"))
        return run(0, *((text, "cursor" if selected else pen) for text, pen in parts))
