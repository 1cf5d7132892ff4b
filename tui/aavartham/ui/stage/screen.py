"""The practice screen: its panes and its sets of commands, wired together."""

from collections.abc import Iterator
from functools import partial

from textual.app import SystemCommand

from aavartham.model.text import counted
from aavartham.session.problems import problems, where
from aavartham.ui.commands import bindings, every_command
from aavartham.ui.key_bar import Hint
from aavartham.ui.stage.playing import Playing
from aavartham.ui.stage.practising import Practising


class Stage(Playing, Practising):
    BINDINGS = bindings(every_command())

    def on_mount(self) -> None:
        self.host.attempt(self.welcome)

    def welcome(self) -> None:
        count = len(problems(self.session.document.song))
        self.say(f"{counted(count, 'problem')} in this file. Press ! to go to each." * bool(count), "accent")

    def palette(self) -> Iterator[SystemCommand]:
        for command in every_command():
            yield SystemCommand(command.title, command.shown_keys, partial(self.app.run_action, command.action, self))

    def hints(self) -> list[Hint]:
        return [
            Hint("space", "Pause" if self.session.transport.is_playing else "Play", "play"),
            Hint("↑↓", "Move", "aavartham(1)", 5),
            Hint("l", "Loop", "loop", 1),
            Hint("123", "Speed", "speed('2')", 3),
            Hint("c", "Count-in", "count_in", 3),
            Hint("-+", "Tempo", "tempo(2)", 4),
            Hint("p", "Practice", "practice_menu", 6),
            Hint("s", "Settings", "settings", 7),
            Hint("o", "Songs", "app.library", 2),
            Hint("?", "Help", "help"),
            Hint("q", "Quit", "app.quit"),
        ]

    def standing_message(self) -> tuple[str, str]:
        return self.studio.player.trouble, "accent"

    def action_lessons(self) -> None:
        from aavartham.ui.library import flows

        flows.choose_lesson(self.host)

    def action_tala_alone(self) -> None:
        from aavartham.ui.library import flows

        flows.choose_tala(self.host)

    def action_raga(self) -> None:
        from aavartham.ui.library import flows

        flows.show_raga(self.host, self.session.song.setting_at(self.session.cursor).raga)

    def action_log(self) -> None:
        from aavartham.ui.library import flows

        flows.show_log(self.host)

    def action_help(self) -> None:
        from aavartham.ui.stage.help import help_sheet

        self.app.push_screen(help_sheet())

    def action_problems(self) -> None:
        from aavartham.ui.dialogs.sheet import Sheet, listing

        rows = [(where(each), f"{each.severity}: {each.message}") for each in self.session.document.song.diagnostics]
        self.app.push_screen(Sheet("Problems", listing({"": rows or [("", "None.")]})))
