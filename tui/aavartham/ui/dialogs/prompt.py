"""Ask for a line of text, or for one of a few keys."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from textual import events
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.suggester import Suggester
from textual.widgets import Input, Static

from aavartham.model.errors import AavarthamError, explained
from aavartham.model.text import safe
from aavartham.ui.dialogs.dialog import Dialog
from aavartham.ui.host import Action
from aavartham.ui.widgets.key_bar import Hint, KeyBar


class _Files(Suggester):
    def __init__(self, folder: Path) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._folder = folder

    async def get_suggestion(self, value: str) -> str | None:
        folder, start = os.path.split(os.path.expanduser(value))  # noqa: PTH111
        with suppress(OSError, ValueError):
            for entry in sorted(os.scandir(self._folder / folder), key=lambda entry: entry.name):
                if start and entry.name.startswith(start):
                    return value + safe(entry.name[len(start) :]) + (os.sep if entry.is_dir() else "")
        return None


class Prompt(Dialog[None]):
    BINDINGS = [("escape", "dismiss")]

    def __init__(
        self,
        title: str,
        accept: Callable[[str], object],
        value: str = "",
        hint: str = "",
        is_path: bool = False,
        folder: Path = Path(),
    ) -> None:
        """If `accept` raises AavarthamError, the prompt stays open with its message and the text as typed.

        A relative path is completed from `folder`.
        """
        super().__init__()
        self._heading, self._accept, self._value = title, accept, safe(value)
        self._suggester = _Files(folder) if is_path else None
        self._hint = Static(safe(hint), markup=False, classes="hint")
        self._hint.display = bool(hint)

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title = Content(self._heading)
            field = Input(self._value, compact=True, max_length=2000, suggester=self._suggester)
            field.cursor_blink = False  # an idle screen sends nothing
            yield field
            yield self._hint
            yield KeyBar(Hint("Enter", "Accept", "enter"), Hint("Esc", "Cancel", "escape"))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        try:
            self._accept(safe(event.value).strip())
        except (AavarthamError, OSError) as error:
            self._hint.update(safe(str(explained(error))))
            self._hint.display = True
        else:
            self.dismiss()


class Answer(NamedTuple):
    key: str
    label: str
    action: Action


class Question(Dialog[Action | None]):
    """Closes with the action of the answer that was chosen. Escape leaves things as they are."""

    def __init__(self, title: str, text: str, *answers: Answer, has_default: bool = False) -> None:
        """If it has a default, Enter gives the first answer."""
        super().__init__()
        self._default = answers[0].key if has_default else ""
        self._heading, self._text, self._answers = title, safe(text), answers

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title = Content(self._heading)
            yield Static(self._text + "\n", markup=False)
            yield from (KeyBar(Hint(key, label, key)) for key, label, _ in self._answers)
            yield KeyBar(Hint("Esc", "Cancel", "escape"))

    def on_key(self, event: events.Key) -> None:
        event.stop()
        self._answer(self._default if event.key == "enter" else event.key)

    def _answer(self, key: str) -> None:
        action = next((answer.action for answer in self._answers if answer.key == key), None)
        if (action or key == "escape") and self.is_active:
            self.dismiss(action)
