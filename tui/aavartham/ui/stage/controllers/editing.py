"""Owns the two ways of editing, in the grid and in the source, and the commands that belong to neither.

The editor and the source pane are slow to load, and most sittings never edit, so they load on first use.
"""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING

from textual.timer import Timer
from textual.widget import Widget

from aavartham.formats import registry
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Note
from aavartham.model.text import counted
from aavartham.session.problems import problems, where
from aavartham.ui.dialogs.prompt import Answer, Prompt, Question
from aavartham.ui.host import Action, Host
from aavartham.ui.stage.controllers.base import Controller
from aavartham.ui.stage.controllers.files import Files
from aavartham.ui.stage.messages import Messages

if TYPE_CHECKING:
    from aavartham.session.editor import Editor
    from aavartham.ui.stage.controllers.grid_editing import GridEditing
    from aavartham.ui.stage.panes.source import SourcePane

_LONG_TEXT = 20_000  # characters, past which the song is read again only in a pause
_PAUSE = 0.4  # seconds


class Editing(Controller):
    def __init__(self, host: Host, messages: Messages, files: Files, body: Widget) -> None:
        """`body` is the container that the source pane goes in."""
        super().__init__(host, messages)
        self._files, self._body = files, body
        self.editor: Editor | None = None
        """There is one only while the grid is being edited."""
        self._pane: SourcePane | None = None
        self._pause: Timer | None = None

    @cached_property
    def grid(self) -> "GridEditing":
        from aavartham.ui.stage.controllers.grid_editing import GridEditing

        return GridEditing(self.host, self.messages, lambda: self.editor)

    @property
    def source(self) -> "SourcePane | None":
        """The source pane, while it is open."""
        return self._pane if self._pane and self._pane.display else None

    @property
    def _time(self) -> Fraction:
        return self.editor.at if self.editor else self.session.written_cursor

    def trouble(self) -> str:
        """What is wrong near the cursor."""
        document = self.session.document
        if document.fault:
            return f"The text cannot be read, so the grid is as it last was: {document.fault}"
        if self.editor:
            return self.editor.misfit()
        if not self.source or not (found := problems(document.song)):
            return ""
        line = self.source.cursor_location[0] + 1
        nearest = min(found, key=lambda each: abs(each.place.line - line))
        said = f"{where(nearest).capitalize()}: {nearest.message}"
        return f"{said} (and {len(found) - 1} more)" if len(found) > 1 else said

    def keep_up(self) -> None:
        """Follow the document and the cursor, whatever changed them."""
        if self.source and self.source.is_behind:
            self.source.follow()
        if self.editor:
            self.editor.settle()

    def edit_grid(self) -> None:
        def begin() -> None:
            from aavartham.session.editor import Editor

            self.stop()
            self.editor = Editor(self.session)
            self.messages.clear()

        self._when_editable(begin)

    def edit_source(self) -> None:
        from aavartham.ui.stage.panes.source import SourcePane

        document, time = self.session.document, self.session.written_cursor
        if document.is_bundled or document.container:
            self._files.offer_copy(self.edit_source)
            return
        self.stop()
        self.session.set_editing(True)
        if self._pane is None:
            self._pane = SourcePane(document)
            self._body.mount(self._pane, before=0)
        self._pane.open(document, (document.song.note_at(time) or document.song.line_at(time)).place)
        self.messages.clear()

    def stop(self) -> None:
        self.editor = None
        if self._pause:
            self._pause.stop()
        if self.source:
            self.source.close()
            self.session.reread()
        self.session.set_editing(False)

    def go_back(self) -> None:
        self.stop()
        self.session.range_start = None
        self.messages.clear()

    def source_typed(self) -> None:
        if self._pause:
            self._pause.stop()
        if len(self.session.document.text) < _LONG_TEXT:
            self._read_source()
        elif self.source:
            self._pause = self.source.set_timer(_PAUSE, lambda: self.host.attempt(self._read_source))

    def _read_source(self) -> None:
        self.session.reread()
        self.source_cursor_moved()

    def source_cursor_moved(self) -> None:
        notes = self.session.document.song.notes
        if not self.source or not notes or self.session.transport.is_playing:
            return
        row, column = self.source.cursor_location
        after = bisect_right(notes, (row + 1, column + 1), key=lambda note: note.place[:2])
        opens_row = after < len(notes) and notes[after].place.line == row + 1 != notes[after - 1].place.line
        self.session.go_to(notes[after if opens_row else max(after - 1, 0)].start)

    def undo(self) -> None:
        self._travelled(self.session.document.undo(), "Undone.")

    def redo(self) -> None:
        self._travelled(self.session.document.redo(), "Redone.")

    def _travelled(self, offset: int, said: str) -> None:
        self.session.reread()
        if self.source:
            self.source.follow(offset)
            self.messages.clear()
        else:
            self.say(said)

    def write_remark(self) -> None:
        from aavartham.editing import structure

        song, time = self.session.document.song, self._time
        old = structure.remark_at(song, time)

        def write(text: str) -> None:
            self._change(structure.set_remark(self.session.document.text, time, text).text, "Press w to save.")

        def accept(text: str) -> None:
            self.host.later(partial(self._when_editable, partial(write, text)))

        self.host.show(
            Prompt(f"Remark on aavartham {song.aavartham_at(time).index + 1}", accept, old.text if old else "")
        )

    def move_octave(self, by: int) -> None:
        self._when_editable(partial(self._ask_how_many, by))

    def _ask_how_many(self, by: int) -> None:
        from aavartham.editing import octave_moves

        session, song, time = self.session, self.session.document.song, self._time
        chosen = session.selection
        choices = {
            "a": ("The selection", octave_moves.selected(song, chosen) if chosen else []),
            "s": ("This swara", octave_moves.one_swara(song, time)),
            "p": ("This phrase", octave_moves.phrase(song, time)),
            "m": ("From here to the next marked octave", octave_moves.up_to_a_marked_octave(song, time)),
        }
        answers = [
            Answer(
                key, words if key == "s" else f"{words}: {counted(len(notes), 'swara')}", partial(self._move, notes, by)
            )
            for key, (words, notes) in choices.items()
            if notes
        ]
        if not answers:
            raise AavarthamError("There are no swaras here to move.")
        text = "Which swaras? Enter takes the first." + ("" if chosen else " To select some, mark each end with a.")
        self.host.ask(
            Question(f"{'Up' if by > 0 else 'Down'} an octave", text, *answers, has_default=True), self.host.later
        )

    def _move(self, notes: Sequence[Note], by: int) -> None:
        from aavartham.editing import cells

        text = cells.shift_notes(self.session.document.text, {note.start: by for note in notes})
        self.session.range_start = None
        self._change(
            text,
            f"Moved {counted(len(notes), 'swara')} {'up' if by > 0 else 'down'} an octave. u undoes it, and w saves.",
        )
        self.session.sound_note(self.session.cursor)

    def take_singers_octaves(self) -> None:
        from aavartham.editing import cells
        from aavartham.recordings.octaves import octaves_heard

        recordings, song = self.studio.load_recordings(), self.session.written
        if recordings.teacher is None or not recordings.is_ready(song):
            raise AavarthamError("This takes the octaves from a recording. Press A to attach one.")
        octaves = {note.start: by for note, by in octaves_heard(song, recordings.teacher).items()}
        if not octaves:
            raise AavarthamError("The singer contradicts no octave that was inferred.")

        def move() -> None:
            text = cells.shift_notes(self.session.document.text, octaves)
            self._change(
                text, f"Moved {counted(len(octaves), 'swara')} to the singer's octave. u undoes it, and w saves."
            )

        self._when_editable(move)

    def _change(self, text: str, said: str) -> None:
        self.session.document.change(text)
        self.session.reread()
        self.say(said)

    def _when_editable(self, then: Action) -> None:
        document = self.session.document
        if document.notation is registry.VNA and not document.is_bundled:
            then()
        else:
            self._files.offer_copy(then)
