"""Commands for a sheet's own lines: showing them beside the grid, and saying what each is."""

from functools import partial
from typing import TYPE_CHECKING

from textual.widget import Widget

from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Taken
from aavartham.model.text import counted
from aavartham.ui.dialogs.picker import FREE_RHYTHM, WORK_IT_OUT, Picker, raga_picker, tala_picker
from aavartham.ui.host import Host
from aavartham.ui.stage.controllers.base import Controller
from aavartham.ui.stage.controllers.editing import Editing
from aavartham.ui.stage.messages import Messages

if TYPE_CHECKING:
    from aavartham.session.sheet_editor import SheetEditor
    from aavartham.ui.stage.panes.sheet import SheetPane

_SCROLL = 20  # characters
_SAID = {Taken.SWARAS: "as swaras", Taken.WORDS: "as words", Taken.IGNORED: "as not music", Taken.HEADING: "again"}


class SheetLines(Controller):
    def __init__(self, host: Host, messages: Messages, editing: Editing, body: Widget) -> None:
        super().__init__(host, messages)
        self._editing, self._body = editing, body
        self.editor: SheetEditor | None = None
        """There is one only while the lines are shown."""
        self._pane: SheetPane | None = None

    @property
    def _open(self) -> "SheetEditor":
        if self.editor is None:
            raise AavarthamError("Press | to see the sheet's lines first.")
        return self.editor

    def show(self, row: int = 0) -> None:
        from aavartham.session.sheet_editor import SheetEditor
        from aavartham.ui.stage.panes.sheet import SheetPane

        document = self.session.document
        if not document.song.rows:
            raise AavarthamError(f"This is {document.notation.name}, in which each line says what it is. E shows them.")
        self._editing.stop()
        self.editor = SheetEditor(self.studio)
        if self._pane is None:
            self._pane = SheetPane()
            self._body.mount(self._pane, before=0)
        self._pane.display, self._pane.shift = True, 0
        if row:
            self.editor.move_to_row(row)
        self.messages.clear()

    def close(self) -> None:
        if self.editor and self._pane:
            self.editor, self._pane.display = None, False
            self.session.set_editing(self._editing.editor is not None or self._editing.source is not None)

    def draw(self) -> None:
        if self.editor and (self._editing.editor or self._editing.source or not self.session.document.song.rows):
            self.close()
        if self.editor and self._pane:
            self.editor.follow_grid()
            self._pane.draw(self.editor, self.host.look)

    def standing_message(self) -> tuple[str, str]:
        if unread := self.session.document.unread:
            advice = "Move to a line of swaras and press s." if self.editor else "Press | to say what each line is."
            return f"{advice} {unread[0].upper()}{unread[1:]}.", "fault"
        if self.editor and (warning := self.editor.warnings.get(self.editor.row.row)):
            return f"{warning[0].upper()}{warning[1:]}.", "fault"
        return "", "plain"

    def move(self, rows: int) -> None:
        self.move_to(self._open.index + rows)

    def move_to(self, index: int) -> None:
        self._open.move_to(index)
        self.messages.clear()

    def scroll(self, direction: int) -> None:
        if self._pane:
            longest = max(len(row.text) for row in self._open.song.rows)
            self._pane.shift = max(min(self._pane.shift + direction * _SCROLL, longest - _SCROLL), 0)

    def go_to_warning(self) -> None:
        self._open.move_to_warning()
        self.messages.clear()

    def take_as(self, taken: Taken, with_all_like_it: bool = False) -> None:
        rows = self._open.like_it() if with_all_like_it else [self._open.row]
        self._open.take_as(taken, rows)
        self.host.find_speaker()
        more = "" if with_all_like_it or len(self._open.song.rows) < 2 else " A capital does it for all like it."
        self.say(f"Read {counted(len(rows), 'line')} {_SAID[taken]}. u undoes it.{more}", "good")

    def leave_to_the_app(self) -> None:
        self._open.leave_to_the_app()
        self.say("This line is worked out again.", "good")

    def undo(self) -> None:
        self._open.undo()
        self.say("Undone.")

    def set_for_section(self, fact: str) -> None:
        from aavartham.formats.reading.corrections import UNITS

        song, time = self._open.song, self.session.written_cursor
        signature = song.signature_at(time)
        first = [WORK_IT_OUT] if self._open.section_key(fact) in self.session.document.corrections else []
        if fact == "raga":
            picker = raga_picker(self.host.look, signature.raga.name, *first)
        elif fact == "tala":
            picker = tala_picker(signature.tala.label, *first, FREE_RHYTHM)
        else:
            now = str(song.line_at(time).gati * signature.tala.kalai)
            picker = Picker("Units to a beat", [*first, *((value, words, "") for value, words in UNITS.items())], now)
        self.host.ask(picker, partial(self._set, fact, song.heading_at(time).name))

    def _set(self, fact: str, section: str, value: str) -> None:
        self._open.set_for_section(fact, value)
        self.say(f"Read again, with that for {section or 'this section'} alone. I sets it for the whole song.", "good")
