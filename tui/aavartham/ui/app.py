"""Wires the screens to the player. It holds no music and draws nothing."""

import gc
import threading
from collections.abc import Iterable, Mapping
from typing import Any

from textual.app import App, SystemCommand
from textual.dom import DOMNode
from textual.driver import Driver
from textual.screen import Screen

from aavartham.audio.devices import DeviceError
from aavartham.audio.player import Player, open_speaker
from aavartham.audio.sound import Sound
from aavartham.layout.glyphs import Look, pin_indic
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.session.session import Session
from aavartham.ui import terminal, themes
from aavartham.ui.stage.screen import Stage


class AavarthamApp(App[None]):
    CSS_PATH = "app.tcss"
    TITLE = "aavartham"

    def __init__(self, song: Song, play: bool = False, silent: bool = False) -> None:
        super().__init__()
        self.player, self.look = Player(), Look()
        self.stage = Stage(Session(song, self.player, Sound()))
        self._play_at_start, self._silent, self._searching = play, silent, False
        self.animation_level = "none"
        for theme in (themes.DARK, themes.LIGHT):
            self.register_theme(theme)
        self.theme = themes.DARK.name

    def get_default_screen(self) -> Screen[None]:
        return self.stage

    def get_driver_class(self) -> type[Driver]:
        return terminal.rewriting(super().get_driver_class(), pin_indic)

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        return screen.palette() if isinstance(screen, Stage) else ()

    def on_ready(self) -> None:
        # What is loaded by now stays, and a collection that walks it all would starve the audio callback.
        gc.freeze()
        self.set_timer(0.03, self.find_speaker)

    def on_unmount(self) -> None:
        self.player.close()

    async def run_action(
        self, action: Any, default_namespace: DOMNode | None = None, namespaces: Mapping[str, DOMNode] | None = None
    ) -> bool:
        """Any command may fail with a message, and any may have changed what the stage should show."""
        try:
            return await super().run_action(action, default_namespace, namespaces)
        except AavarthamError as error:
            self.stage.say(str(error), "fault")
            return True
        finally:
            self.stage.redraw()

    def find_speaker(self) -> None:
        """Open the sound card in the background, unless it is open already."""
        if self._silent:
            self._start_if_asked()
        elif not self.player.speaker and not self._searching:
            self._searching = True
            threading.Thread(target=self._open_speaker, daemon=True).start()

    def _open_speaker(self) -> None:
        try:
            found: Any = open_speaker(self.stage.session.sound)
        except DeviceError as error:
            found = error
        if not self.call_later(self._take_speaker, found) and not isinstance(found, DeviceError):
            found.close()

    def _take_speaker(self, found: Any) -> None:
        self._searching = False
        self.player.use(found)
        self._start_if_asked()
        self.stage.tick()

    def _start_if_asked(self) -> None:
        if self._play_at_start:
            self._play_at_start = False
            self.stage.session.toggle_play()
            self.stage.redraw()

    def action_toggle_theme(self) -> None:
        self.theme = (themes.LIGHT if self.current_theme.dark else themes.DARK).name


def launch(song: Song, play: bool, silent: bool) -> int:
    with terminal.shielded_screen():
        app = AavarthamApp(song, play, silent)
        app.run()
    return app.return_code or 0
