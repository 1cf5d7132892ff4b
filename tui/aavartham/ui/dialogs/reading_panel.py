"""How the file was read, a fact to a row. Choosing one corrects it."""

from collections.abc import Callable, Sequence

from textual import events, on
from textual.app import ComposeResult
from textual.containers import Vertical

from aavartham.layout.glyphs import room_for
from aavartham.model.facts import Basis, Fact
from aavartham.ui.dialogs.dialog import Dialog
from aavartham.ui.drawing.pieces import Piece, Pieces, shortened
from aavartham.ui.widgets.canvas import Canvas
from aavartham.ui.widgets.key_bar import Hint, KeyBar

_PENS = {Basis.WRITTEN: "quiet", Basis.GUESSED: "plain", Basis.DOUBTFUL: "near", Basis.CHOSEN: "good"}
_SIGNS = {Basis.DOUBTFUL: "?", Basis.CHOSEN: "✓"}
_BASIS_WIDTH = max(map(len, Basis))
_ROW_KEYS = "123456789abcdefghimnoprstuvwxyz"  # without those that move and close
_WIDE = 60  # cells, from which each row has room for its basis


class ReadingDialog(Dialog[None]):
    BINDINGS = [
        ("escape,q,I", "dismiss"),
        ("up,k", "move(-1)"),
        ("down,j,tab", "move(1)"),
        ("enter,space", "change"),
        ("l,vertical_line", "lines"),
    ]

    def __init__(
        self,
        facts: Callable[[], Sequence[Fact]],
        change: Callable[[Fact], None],
        show_lines: Callable[[], object] | None,
        first: str,
    ) -> None:
        """The facts are asked for afresh after every change, since one may move the others. `first` is a key to start on."""
        super().__init__()
        self._facts, self._change, self._show_lines = facts, change, show_lines
        self._canvas = Canvas()
        doubts = (index for index, fact in enumerate(facts()) if fact.basis is Basis.DOUBTFUL)
        wanted = (index for index, fact in enumerate(facts()) if fact.key == first)
        self._index, self._top = next(wanted, next(doubts, 0)), 0

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog wide") as box:
            box.border_title = "How this was read"
            self._canvas.set_height(self._rows + 2)
            yield self._canvas
            lines = [Hint("l", "See and correct each line", "l", 1)] if self._show_lines else []
            yield KeyBar(Hint("Enter", "Change", "enter"), *lines, Hint("Esc", "Done", "escape"))

    @property
    def _rows(self) -> int:
        return max(min(len(self._facts()), self.app.size.height - 5), 1)

    def action_move(self, rows: int) -> None:
        self._index = (self._index + rows) % len(self._facts())
        self._draw()

    def action_change(self) -> None:
        self._change(self._facts()[self._index])

    def on_key(self, event: events.Key) -> None:
        if len(event.key) == 1 and 0 <= (index := _ROW_KEYS.find(event.key)) < len(self._facts()):
            event.stop()
            self._choose(index)

    def _choose(self, index: int) -> None:
        self._index = index
        self._draw()
        self.action_change()

    def action_lines(self) -> None:
        if self._show_lines and self.is_active:
            self.dismiss()
            self._show_lines()

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self._canvas)) and offset.y < self._rows:
            self._choose(self._top + offset.y)

    @on(Canvas.Resized)
    @on(events.ScreenResume)
    def _draw(self) -> None:
        facts, width, height = self._facts(), self._canvas.size.width, self._rows
        if not facts:  # the last doubt has been settled
            if self.is_active:
                self.dismiss()
            return
        self._canvas.set_height(height + 2)
        self._index = min(self._index, len(facts) - 1)
        self._top = max(min(max(self._top, self._index - height + 1), self._index, len(facts) - height), 0)
        x = min(max(len(fact.label) for fact in facts) + 6, width // 2)
        rows = [
            _row(fact, _ROW_KEYS[index : index + 1], x, width, index == self._index) for index, fact in enumerate(facts)
        ]
        fact = facts[self._index]
        grounds = Piece(0, shortened(f"{fact.grounds[0].upper()}{fact.grounds[1:]}.", width), _PENS[fact.basis])
        self._canvas.show([*rows[self._top : self._top + height], (), (grounds,)])


def _row(fact: Fact, key: str, x: int, width: int, is_current: bool) -> Pieces:
    room = width - x - (_BASIS_WIDTH + 1 if width >= _WIDE else 0)
    words = shortened(fact.words, room)
    pieces = [
        Piece(0, _SIGNS.get(fact.basis, " "), _PENS[fact.basis]),
        Piece(2, key, "key"),
        Piece(4, shortened(fact.label, x - 5), "title" if is_current else "plain"),
        Piece(x, words + " " * (room - room_for(words)), "cursor" if is_current else "title"),
    ]
    if width >= _WIDE:
        pieces.append(Piece(width - _BASIS_WIDTH, fact.basis, _PENS[fact.basis]))
    return tuple(pieces)
