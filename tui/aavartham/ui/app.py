"""Wires the screens to the studio. It holds no music and draws nothing."""

import gc
import os
import threading
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from textual import events
from textual.app import App
from textual.await_complete import AwaitComplete
from textual.driver import Driver
from textual.screen import ModalScreen, Screen

from aavartham.audio.devices.errors import DeviceError
from aavartham.audio.player import open_speaker
from aavartham.editing.document import Document
from aavartham.layout.glyphs import Look
from aavartham.model.errors import AavarthamError, explained
from aavartham.session.studio import Studio
from aavartham.storage.typed_paths import typed_path
from aavartham.ui import closing, flows, terminal, themes
from aavartham.ui.first_frame import FirstFrame
from aavartham.ui.host import Action, nothing
from aavartham.ui.library import Library
from aavartham.ui.stage.screen import Stage
from aavartham.ui.type_ahead import TypeAheadApp

_SAVE_EVERY, _GUARD_EVERY = 10, 0.5  # seconds


class AavarthamApp(TypeAheadApp):
    CSS_PATH = "app.tcss"
    TITLE = "aavartham"
    ENABLE_COMMAND_PALETTE = False  # the help page does that job, and finds things by other words too

    def __init__(
        self,
        studio: Studio,
        play: bool = False,
        silent: bool = False,
        ascii_only: bool = False,
        edit: bool = False,
        remote_songs: Sequence[Path] = (),
        first_frame: FirstFrame | None = None,
    ) -> None:
        # With NO_COLOR, only Textual's ANSI mode sends no colours at all. Its usual mode sends greys.
        super().__init__(ansi_color=True if "NO_COLOR" in os.environ else None)
        self.link, self._ascii_only = terminal.Link(self.send), ascii_only
        self._had_terminal = os.isatty(0)
        self.studio, self._first_frame = studio, first_frame or FirstFrame()
        self.stage = Stage(self, self._first_frame.page)
        self._edit_at_start, self._remote_songs = edit, remote_songs
        self._play_at_start, self._silent, self._searching = play, silent, False
        self._unprotected = ""
        self.animation_level = "none"
        for theme in (themes.DARK, themes.LIGHT):
            self.register_theme(theme)
        # Set directly, since a change of theme would have the styles parsed a second time.
        self.set_reactive(App.theme, self._theme_name)
        self.stylesheet.set_variables(self.get_css_variables())

    @property
    def _theme_name(self) -> str:
        return (themes.DARK if self.studio.settings.theme == "dark" else themes.LIGHT).name

    @property
    def look(self) -> Look:
        return self.studio.look(self._ascii_only)

    def get_default_screen(self) -> Screen[None]:
        return self.stage

    def get_driver_class(self) -> type[Driver]:
        return terminal.rewriting(super().get_driver_class(), self._for_terminal)

    def _for_terminal(self, output: str) -> str:
        return self.look.for_terminal(self._first_frame.hand_over(output))

    def send(self, output: str) -> None:
        if self._driver:
            self._driver.write(output)

    def on_cursor_position(self) -> None:
        self.link.answered()

    def on_mount(self) -> None:
        if not self.studio.has_song:
            self.show_library()

    def on_ready(self) -> None:
        # A long collection would hold up the cursor. So they come often, and skip what is here to stay.
        gc.freeze()
        gc.set_threshold(700, 5, 2)
        gc.enable()
        self.set_timer(0.03, self.find_speaker)
        self.set_interval(_SAVE_EVERY, partial(self._quietly, self.studio.save))
        self.set_interval(_GUARD_EVERY, partial(self._quietly, self._guard))
        if not self.is_headless:
            closing.on_closing(self.studio.close, lambda status: self.exit(return_code=status))
            if self._had_terminal:
                self.set_interval(_GUARD_EVERY, self._end_with_the_terminal)
        self.set_timer(0.02, partial(self.attempt, self.stage.controllers.teacher.look_for_recording))
        self.attempt(self.stage.ask_about_song)
        self.attempt(
            self.stage.controllers.editing.edit_grid
            if self._edit_at_start
            else self.stage.controllers.files.offer_recovery
        )

    def _guard(self) -> None:
        self.studio.keep_edits()
        self.stage.controllers.files.watch_file()

    def _quietly(self, action: Action) -> None:
        """Housekeeping, which draws nothing unless it has something to say."""
        self._run(action)
        if self.studio.notices or self.studio.unprotected != self._unprotected:
            self._unprotected = self.studio.unprotected
            self.attempt(nothing)

    def _end_with_the_terminal(self) -> None:
        """Not every terminal that closes sends a signal, and Textual would go on reading it without a pause."""
        if not os.isatty(0):
            closing.hang_up(self.studio.close)

    async def action_quit(self) -> None:
        self.leave()

    def leave(self) -> None:
        if not isinstance(self.screen, ModalScreen) or not self.studio.session.document.is_dirty:
            self.stage.controllers.files.leaving(self._close)

    def _close(self) -> None:
        self.studio.session.transport.pause()
        if self.link.is_waiting:
            self.set_timer(0.5, self.exit)  # or its late answer would be typed into the shell
        else:
            self.exit()

    def on_unmount(self) -> None:
        self.stage.controllers.teacher.stop()
        self.studio.close()

    def _run(self, action: Action) -> None:
        try:
            action()
        except (AavarthamError, OSError) as error:
            self.studio.notices.append(str(explained(error)))

    def attempt(self, action: Action) -> None:
        self._run(action)
        if self.studio.notices:
            library = next((screen for screen in self.screen_stack if isinstance(screen, Library)), None)
            (library or self.stage).complain(" ".join(self.studio.notices))
            self.studio.notices.clear()
        self.stage.redraw()

    def later(self, action: Action) -> None:
        self.call_later(self.attempt, action)

    def show(self, dialog: Screen[Any]) -> None:
        self.push_screen(dialog)

    def refresh_dialog(self) -> None:
        self.screen.post_message(events.ScreenResume())

    def pop_screen(self) -> AwaitComplete:
        terminal.forget_closed_widgets()
        return super().pop_screen()

    def ask(self, dialog: Screen[Any], then: Callable[[Any], object]) -> None:
        def answered(answer: Any) -> None:
            if answer is not None:
                self.attempt(partial(then, answer))

        self.push_screen(dialog, answered)

    def configure(self, **changes: Any) -> None:
        self.studio.configure(**changes)
        if "device" in changes:
            self.studio.player.use(None)
            self.find_speaker()
        self.theme = self._theme_name

    def open(self, document: Document, then: Action = nothing, play: bool = False, offers_copy: bool = True) -> None:
        def go_ahead() -> None:
            self.stage.controllers.sheet_lines.close()
            self.stage.controllers.editing.stop()
            self.studio.open(document)
            while len(self.screen_stack) > 1:
                self.pop_screen()
            self.stage.controllers.reference.welcome()
            self.stage.controllers.teacher.look_for_recording()
            self._start_if_asked()
            if play and not self.studio.session.transport.is_playing:
                self.stage.controllers.playing.toggle()
            then()
            if offers_copy and (not document.is_dirty or not document.path):
                self.stage.ask_about_song()

        self.stage.controllers.files.leaving(go_ahead)

    def on_paste(self, event: events.Paste) -> None:
        """A paste that no text field took is notation, or a file that was dragged onto the terminal."""
        if not isinstance(self.screen, ModalScreen) and not self.stage.controllers.editing.source:
            self.attempt(partial(self._open_pasted, event.text))

    def _open_pasted(self, text: str) -> None:
        if text.strip() and "\n" not in text.strip() and os.path.isfile(path := typed_path(text.strip())):  # noqa: PTH113
            flows.open_file(self, path)
            return
        try:
            document = Document.unsaved(text)
        except AavarthamError as error:
            raise AavarthamError(f"What was pasted cannot be opened: {error}") from None
        self.open(document)

    def find_speaker(self) -> None:
        """Open the sound card in the background, unless it is open already."""
        if self._silent:
            self._start_if_asked()
        elif not self.studio.player.speaker and not self._searching:
            self._searching = True
            threading.Thread(target=self._open_speaker, daemon=True).start()

    def _open_speaker(self) -> None:
        settings = self.studio.settings
        try:
            found: Any = open_speaker(self.studio.session.sound, settings.device, settings.offset / 1000)
        except Exception as error:  # or there would be no sound, and no word of why
            found = DeviceError(str(explained(error)))
        if not self.call_later(self._take_speaker, found, settings.device) and not isinstance(found, DeviceError):
            found.close()

    def _take_speaker(self, found: Any, device: str) -> None:
        self._searching = False
        self.studio.player.use(found)
        gc.freeze()  # NumPy and the instruments have been loaded since the first time
        if device != self.studio.settings.device:  # another was chosen while this one was opening
            self.configure(device=self.studio.settings.device)
        self._start_if_asked()
        self.stage.tick()

    def _start_if_asked(self) -> None:
        if self._play_at_start and self.studio.has_song:
            self._play_at_start = False
            self.attempt(self.studio.session.toggle_play)

    def show_library(self) -> None:
        self.studio.session.transport.pause()
        self.stage.controllers.singing.stop()
        self.studio.save()
        self.push_screen(Library(self, self._remote_songs))

    def show_today(self) -> None:
        self.stage.controllers.today.show()

    def listen(self) -> None:
        if not self.studio.listener:
            self.stage.controllers.singing.toggle()

    def edit(self) -> None:
        self.stage.controllers.editing.edit_grid()

    def action_help_quit(self) -> None:
        """For ctrl+c."""
        is_typing = self.stage.controllers.editing.editor or self.stage.controllers.editing.source
        self.studio.notices.append(
            "Press Esc, then q, to quit." if is_typing or isinstance(self.screen, ModalScreen) else "Press q to quit."
        )
        self.attempt(nothing)
