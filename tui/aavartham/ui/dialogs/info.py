"""A page of text to read and close."""

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widgets import Static

from aavartham.model.text import safe
from aavartham.ui.dialogs.dialog import Dialog
from aavartham.ui.widgets.key_bar import Hint, KeyBar


class InfoDialog(Dialog[None]):
    BINDINGS = [("escape,q,question_mark,enter", "dismiss"), ("j,space", "scroll(5)"), ("k", "scroll(-5)")]

    HINTS = (Hint("↑↓", "Scroll", "k j"), Hint("Esc", "Close", "escape"))

    def __init__(self, title: str, body: RenderableType) -> None:
        super().__init__()
        self._heading, self._body = title, body

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog wide") as box:
            box.border_title = Content(self._heading)
            yield Static(self._body, markup=False)
            yield KeyBar(*self.HINTS).add_class("foot")

    def action_scroll(self, rows: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=rows, animate=False)


def listing(groups: dict[str, list[tuple[str, str]]]) -> Table:
    """Pairs of a term and its meaning, under headings."""
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", justify="right", no_wrap=True)
    table.add_column()
    for index, (heading, pairs) in enumerate(groups.items()):
        if heading:
            table.add_row("", Text.assemble("\n" if index else "", (heading, "bold underline")))
        for term, meaning in pairs:
            table.add_row(Text(safe(term)), Text(safe(meaning)))
    return table
