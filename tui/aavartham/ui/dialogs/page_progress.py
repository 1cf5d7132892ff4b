"""Reads a photo or a scan in the background, and shows how far that has got."""

from pathlib import Path

from textual import work
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import Static
from textual.worker import get_current_worker

from aavartham.editing.document import Document
from aavartham.formats.reading import progress
from aavartham.model.errors import AavarthamError, explained
from aavartham.model.text import safe
from aavartham.ui.dialogs.dialog import Dialog
from aavartham.ui.widgets.key_bar import Hint, KeyBar


class PageProgress(Dialog[Document | AavarthamError]):
    BINDINGS = [("escape", "dismiss")]

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path, self._said = path, Static("Reading the picture…", markup=False)

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title = Content(safe(self._path.name))
            yield self._said
            yield KeyBar(Hint("Esc", "Cancel", "escape"))

    @work(thread=True)
    def on_mount(self) -> None:
        result: Document | AavarthamError
        try:
            with progress.followed_by(self._starting_page):
                result = Document.open(self._path, anyway=True)
        except Exception as error:
            result = explained(error)
        self.call_later(self._finish, result)

    def _starting_page(self, number: int, count: int) -> None:
        if get_current_worker().is_cancelled:
            raise AavarthamError("Cancelled.")
        self.call_later(self._said.update, f"Reading page {number} of {count}…")

    def _finish(self, result: Document | AavarthamError) -> None:
        if self.is_active:
            self.dismiss(result)
