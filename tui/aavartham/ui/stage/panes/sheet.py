"""A sheet's own lines beside the grid, each marked with how it was taken."""

from textual import events
from textual.message import Message

from aavartham.layout.glyphs import Look
from aavartham.model.facts import SheetRow, Taken
from aavartham.model.song import Place
from aavartham.session.sheet_editor import SheetEditor
from aavartham.ui.drawing.pieces import Piece, Pieces, run, shortened
from aavartham.ui.widgets.canvas import Canvas

_PENS = {
    Taken.SWARAS: "swara", Taken.WORDS: "syllable", Taken.HEADER: "accent", Taken.HEADING: "heading",
    Taken.REMARK: "remark", Taken.SIGNS: "sign", Taken.IGNORED: "quiet",
}  # fmt: skip
_TEXT_X = 11
_MARGIN = 2  # rows that stay in view past the cursor


class SheetPane(Canvas):
    class Pointed(Message):
        def __init__(self, index: int) -> None:
            super().__init__()
            self.index = index

    def __init__(self) -> None:
        super().__init__()
        self.display = False
        self.shift = 0
        """Characters that are scrolled off to the left."""
        self._top = self._index = 0

    def draw(self, editor: SheetEditor, look: Look) -> None:
        rows, (width, height) = editor.song.rows, self.room
        self._index, margin = editor.index, min(_MARGIN, (height - 1) // 2)
        if not self._top - 1 <= self._index <= self._top + height:
            self._top = self._index - height // 2
        self._top = min(max(self._top, self._index + margin - height + 1), self._index - margin, len(rows) - height)
        self._top = max(self._top, 0)
        self.show(
            self._row(row, row is editor.row, row.row in editor.warnings, editor.sounding, width, look)
            for row in rows[self._top : self._top + height]
        )

    def _row(self, row: SheetRow, is_current: bool, is_warned: bool, sounding: Place, width: int, look: Look) -> Pieces:
        sign = ("!", "fault") if is_warned else (look.text("✓"), "good") if row.is_chosen else (" ", "plain")
        label = Piece(1, f" {row.taken:8}", "cursor" if is_current else _PENS[row.taken])
        text, pen = shortened(row.text[self.shift :].replace("\t", " "), width - _TEXT_X), _PENS[row.taken]
        start = sounding.column - 1 - self.shift
        end = start + sounding.length if sounding.row == row.row and start >= 0 else start
        parts = [(text[:start], pen), (text[start:end], "sung"), (text[end:], pen)] if end > start else [(text, pen)]
        return Piece(0, *sign), label, *run(_TEXT_X, *((look.text(part), ink) for part, ink in parts if part))

    def on_click(self, event: events.Click) -> None:
        if offset := event.get_content_offset(self):
            self.post_message(self.Pointed(self._top + offset.y))

    def on_mouse_scroll_down(self) -> None:
        self.post_message(self.Pointed(self._index + 1))

    def on_mouse_scroll_up(self) -> None:
        self.post_message(self.Pointed(self._index - 1))
