"""What a screen or a controller may ask of the app. They know it only by this, so that none need import it."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, Protocol

from textual.geometry import Size
from textual.screen import Screen

from aavartham.editing.document import Document
from aavartham.layout.glyphs import Look
from aavartham.session.studio import Studio
from aavartham.ui.terminal import Link

Action = Callable[[], object]


def nothing() -> None:
    pass


class Host(Protocol):
    studio: Studio
    link: Link

    @property
    def look(self) -> Look: ...

    @property
    def size(self) -> Size: ...

    def attempt(self, action: Action) -> None:
        """Run a command. If it fails with a message, that is shown. Either way the screen is brought up to date."""

    def later(self, action: Action) -> None:
        """Attempt it after the dialog that asked for it has closed."""

    def show(self, dialog: Screen[Any]) -> None: ...

    def refresh_dialog(self) -> None:
        """Have the one on top draw itself again."""

    def ask(self, dialog: Screen[Any], then: Callable[[Any], object]) -> None:
        """Show a dialog, and attempt `then` with its answer, if it gives one."""

    def open(self, document: Document, then: Action = nothing, play: bool = False, offers_copy: bool = True) -> None:
        """Put another song on the stage, after asking about unsaved edits, and about any corrected copy of it."""

    def configure(self, **changes: Any) -> None: ...

    def find_speaker(self) -> None: ...

    def show_library(self) -> None: ...

    def show_today(self) -> None: ...

    def listen(self) -> None:
        """Turn the microphone on, if it is off."""

    def edit(self) -> None:
        """Edit the open song in the grid."""

    def leave(self) -> None: ...

    def send(self, output: str) -> None:
        """Straight to the terminal, for what Textual cannot draw."""

    def bell(self) -> None: ...

    def suspend(self) -> AbstractContextManager[None]: ...
