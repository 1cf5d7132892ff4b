"""The practice screen: its panes and its sets of commands, wired together."""

from collections.abc import Iterator
from functools import partial

from textual.app import SystemCommand

from aavartham.model.song import sounding
from aavartham.model.text import counted
from aavartham.session.problems import problems, where
from aavartham.ui.commands import EDITING, bindings, every_command
from aavartham.ui.key_bar import Hint
from aavartham.ui.stage.editing import Editing
from aavartham.ui.stage.grid import Grid
from aavartham.ui.stage.playing import Playing
from aavartham.ui.stage.singing import Singing

EDITING_HINTS = [
    Hint("srgmpdn,-", "Type"),
    Hint("'.", "Octave", rank=1),
    Hint("t", "Syllable", "syllable", 1),
    Hint("i", "Insert", "cell('insert')", 3),
    Hint("x", "Delete", "cell('delete')", 3),
    Hint("()", "Split, join", "cell('split')", 4),
    Hint("u", "Undo", "undo", 2),
    Hint("w", "Save", "save"),
    Hint("?", "More", "help"),
    Hint("e", "Done", "back"),
]


class Stage(Editing, Playing, Singing):
    BINDINGS = bindings(every_command())

    def on_mount(self) -> None:
        self.host.attempt(self.welcome)

    def on_grid_clicked(self, message: Grid.Clicked) -> None:
        if self.editor:
            self.editor.move_to(message.beat)
        else:
            self.session.seek(message.beat)
        if message.twice and not self.session.transport.is_playing:
            self.session.toggle_play()
        self.redraw()

    def redraw(self) -> None:
        if self.editor:
            self.editor.settle()
        super().redraw()

    def progress(self) -> str:
        return " · ".join(filter(None, ("EDIT" * bool(self.editor), super().progress())))

    def welcome(self) -> None:
        count = len(problems(self.session.document.song))
        self.say(f"{counted(count, 'problem')} in this file. Press ! to go to each." * bool(count), "accent")

    def palette(self) -> Iterator[SystemCommand]:
        for command in (*[each for each in EDITING if "KEY" not in each.action] * bool(self.editor), *every_command()):
            yield SystemCommand(command.title, command.shown_keys, partial(self.app.run_action, command.action, self))

    def hints(self) -> list[Hint]:
        if self.source:
            return [
                Hint("Esc", "Close", "back"),
                Hint("^s", "Save", "save"),
                Hint("^z", "Undo", "undo", 1),
                Hint("^y", "Redo", "redo", 2),
            ]
        if self.editor:
            return EDITING_HINTS
        return [
            *[Hint("w", "Save", "save")] * self.session.document.is_dirty,
            Hint("space", "Pause" if self.session.transport.is_playing else "Play", "play"),
            Hint("↑↓", "Move", "aavartham(1)", 6),
            Hint("l", "Loop", "loop", 1),
            Hint("123", "Speed", "speed('2')", 3),
            Hint("c", "Count-in", "count_in", 3),
            Hint("-+", "Tempo", "tempo(2)", 6),
            Hint("v", "Mic off" if self.studio.listener else "Sing", "microphone", 0 if self.studio.listener else 5),
            Hint("e", "Edit", "edit", 4),
            Hint("p", "Practice", "practice_menu", 6),
            Hint("s", "Settings", "settings", 7),
            Hint("o", "Songs", "app.library", 2),
            Hint("?", "Help", "help"),
            Hint("q", "Quit", "app.quit"),
        ]

    def standing_message(self) -> tuple[str, str]:
        if message := self.editing_message():
            return message, "fault"
        if self.editor or self.source:
            return "", "plain"
        message, pen = self.singing_message()
        return (message, pen) if message else (self.studio.player.trouble, "accent")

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

        self.app.push_screen(help_sheet(editing=self.editor is not None))

    def action_read_remarks(self) -> None:
        from aavartham.ui.dialogs.sheet import Sheet, listing

        aavartham = self.session.song.aavartham_at(self.session.cursor)
        lines = sounding(self.session.song.lines, aavartham.start, aavartham.end)
        rows = [("", remark.text) for line in lines for remark in line.remarks] or [
            ("", "None here. Press n to add one.")
        ]
        self.app.push_screen(Sheet(f"Aavartham {aavartham.index + 1}", listing({"": rows})))

    def action_problems(self) -> None:
        from aavartham.ui.dialogs.sheet import Sheet, listing

        rows = [(where(each), f"{each.severity}: {each.message}") for each in self.session.document.song.diagnostics]
        self.app.push_screen(Sheet("Problems", listing({"": rows or [("", "None.")]})))
