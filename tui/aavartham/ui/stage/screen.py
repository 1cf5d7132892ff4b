"""The practice screen: its panes and its sets of commands, wired together."""

from collections.abc import Iterator
from functools import partial

from textual.app import SystemCommand

from aavartham.model.text import counted
from aavartham.session.problems import problems, where
from aavartham.ui.commands import bindings, every_command
from aavartham.ui.key_bar import Hint
from aavartham.ui.stage.playing import Playing


class Stage(Playing):
    BINDINGS = bindings(every_command())

    def on_mount(self) -> None:
        if count := len(problems(self.session.song)):
            self.say(f"{counted(count, 'problem')} in this file. Press ! to go to each.", "accent")

    def palette(self) -> Iterator[SystemCommand]:
        for command in every_command():
            yield SystemCommand(command.title, command.shown_keys, partial(self.app.run_action, command.action, self))

    def hints(self) -> list[Hint]:
        return [
            Hint("space", "Pause" if self.session.transport.is_playing else "Play", "play"),
            Hint("↑↓", "Aavartham", "aavartham(1)", 3),
            Hint("-+", "Tempo", "tempo(2)", 1),
            Hint("<>", "Sruti", "sruti(100)", 2),
            Hint("?", "Help", "help"),
            Hint("q", "Quit", "app.quit"),
        ]

    def standing_message(self) -> tuple[str, str]:
        return self.session.transport.player.trouble, "accent"

    def action_help(self) -> None:
        from aavartham.ui.stage.help import help_sheet

        self.app.push_screen(help_sheet())

    def action_problems(self) -> None:
        from aavartham.ui.dialogs.sheet import Sheet, listing

        rows = [(where(each), f"{each.severity}: {each.message}") for each in self.session.song.diagnostics]
        self.app.push_screen(Sheet("Problems", listing({"": rows or [("", "None.")]})))
