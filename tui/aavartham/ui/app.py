"""Wires the screens to the studio. It holds no music and draws nothing."""

import gc
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

from textual.app import App, SystemCommand
from textual.dom import DOMNode
from textual.driver import Driver
from textual.screen import Screen

from aavartham.audio.devices import DeviceError
from aavartham.audio.player import open_speaker
from aavartham.editing.document import Document
from aavartham.layout.glyphs import Look, pin_indic
from aavartham.model.errors import AavarthamError
from aavartham.session.studio import Studio
from aavartham.ui import terminal, themes
from aavartham.ui.stage.screen import Stage

_SAVE_EVERY = 10  # seconds


class AavarthamApp(App[None]):
    CSS_PATH = "app.tcss"
    TITLE = "aavartham"

    def __init__(self, document: Document | None, play: bool = False, silent: bool = False) -> None:
        super().__init__()
        self.studio = Studio(document)
        self.stage = Stage(self.studio)
        self._play_at_start, self._silent, self._searching = play, silent, False
        self.animation_level = "none"
        for theme in (themes.DARK, themes.LIGHT):
            self.register_theme(theme)
        self.configure()

    @property
    def look(self) -> Look:
        return Look(script=self.studio.settings.script)

    def get_default_screen(self) -> Screen[None]:
        return self.stage

    def get_driver_class(self) -> type[Driver]:
        return terminal.rewriting(super().get_driver_class(), pin_indic)

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        return screen.palette() if isinstance(screen, Stage) else [SystemCommand("Quit", "q", self.action_quit)]

    def on_mount(self) -> None:
        if not self.studio.has_song:
            self.action_library()

    def on_ready(self) -> None:
        # What is loaded by now stays, and a collection that walks it all would starve the audio callback.
        gc.freeze()
        self.set_timer(0.03, self.find_speaker)
        self.set_interval(_SAVE_EVERY, partial(self.attempt, self.studio.save))

    def on_unmount(self) -> None:
        self.studio.close()

    async def run_action(
        self, action: Any, default_namespace: DOMNode | None = None, namespaces: Mapping[str, DOMNode] | None = None
    ) -> bool:
        with self._reporting():
            return await super().run_action(action, default_namespace, namespaces)
        return True

    def attempt(self, act: Callable[[], object]) -> None:
        with self._reporting():
            act()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        """Any command may fail with a message, and any may have changed what the stage should show."""
        try:
            yield
        except AavarthamError as error:
            self.studio.notices.append(str(error))
        if self.studio.notices:
            speaker = next(screen for screen in reversed(self.screen_stack) if hasattr(screen, "complain"))
            speaker.complain(" ".join(self.studio.notices))
            self.studio.notices.clear()
        self.stage.redraw()

    def ask(self, dialog: Screen[Any], then: Callable[[Any], object]) -> None:
        self.push_screen(dialog, lambda answer: None if answer is None else self.attempt(partial(then, answer)))

    def configure(self, **changes: Any) -> None:
        self.studio.configure(**changes)
        self.theme = (themes.DARK if self.studio.settings.theme == "dark" else themes.LIGHT).name

    def open(self, document: Document, play: bool = False) -> None:
        self.studio.open(document)
        while len(self.screen_stack) > 1:
            self.pop_screen()
        self.stage.welcome()
        if play or self._play_at_start:
            self._play_at_start = False
            self.stage.action_play()

    def find_speaker(self) -> None:
        """Open the sound card in the background, unless it is open already."""
        if self._silent:
            self._start_if_asked()
        elif not self.studio.player.speaker and not self._searching:
            self._searching = True
            threading.Thread(target=self._open_speaker, daemon=True).start()

    def _open_speaker(self) -> None:
        try:
            found: Any = open_speaker(self.studio.session.sound)
        except DeviceError as error:
            found = error
        if not self.call_later(self._take_speaker, found) and not isinstance(found, DeviceError):
            found.close()

    def _take_speaker(self, found: Any) -> None:
        self._searching = False
        self.studio.player.use(found)
        self._start_if_asked()
        self.stage.tick()

    def _start_if_asked(self) -> None:
        if self._play_at_start and self.studio.has_song:
            self._play_at_start = False
            self.attempt(self.studio.session.toggle_play)

    def action_library(self) -> None:
        from aavartham.ui.library.screen import Library

        self.studio.session.transport.pause()
        self.studio.save()
        self.push_screen(Library())

    def action_toggle_theme(self) -> None:
        self.configure(theme="light" if self.current_theme.dark else "dark")


def launch(document: Document | None, play: bool, silent: bool) -> int:
    with terminal.shielded_screen():
        app = AavarthamApp(document, play, silent)
        app.run()
    return app.return_code or 0
