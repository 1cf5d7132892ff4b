"""Choose one thing from a list, by typing or by moving."""

from collections.abc import Sequence
from typing import Any

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content

from aavartham.layout.glyphs import Look
from aavartham.model import ragas
from aavartham.model.search import haystack
from aavartham.model.talas import named_talas
from aavartham.ui.dialogs.dialog import Dialog
from aavartham.ui.widgets.key_bar import Hint, KeyBar
from aavartham.ui.widgets.search_list import Choice, SearchList

WORK_IT_OUT = ("", "Work it out", "as when it was first opened")
FREE_RHYTHM = ("Free rhythm", "Free rhythm", "no tala: each line is a phrase")


class Picker(Dialog[Any]):
    BINDINGS = [("escape", "dismiss")]

    def __init__(
        self, title: str, options: Sequence[tuple[Any, str, str]], selected: Any = None, is_wide: bool = False
    ) -> None:
        """Each option is a value, its name, and a few words about it."""
        super().__init__()
        self._heading, self._selected, self._is_wide = title, selected, is_wide
        self._choices = [
            Choice(value, (name, about) if about else (name,), haystack(name)) for value, name, about in options
        ]
        self._list = SearchList("type to search", (2, 3), is_quick=True)

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog wide" if self._is_wide else "dialog") as box:
            box.border_title = Content(self._heading)
            self._list.styles.height = min(len(self._choices) + 1, max(self.app.size.height - 5, 3), 16)
            yield self._list
            yield KeyBar(Hint("Enter", "Choose", "enter"), Hint("Esc", "Back", "escape"))

    def on_mount(self) -> None:
        self._list.offer(self._choices, self._selected)

    def on_search_list_chosen(self, message: SearchList.Chosen) -> None:
        self.dismiss(message.value)


def raga_picker(look: Look, selected: str, *first: tuple[str, str, str]) -> Picker:
    return Picker("Raga", [*first, *((raga.name, raga.name, look.scale(raga)) for raga in ragas.all_ragas())], selected)


def tala_picker(selected: str, *first: tuple[str, str, str]) -> Picker:
    talas = [(name, name, " + ".join(map(str, tala.anga_beats))) for name, tala in named_talas().items()]
    slow = [(f"{name} ({kalai} kalai)",) * 2 + (beats,) for kalai in (2, 4) for name, _, beats in talas[:36]]
    return Picker("Tala", [*first, *talas, *slow], selected)
