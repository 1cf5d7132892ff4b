"""Commands that edit, in the grid or in the source."""

from bisect import bisect_right
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from textual import events
from textual.timer import Timer

from aavartham.formats import registry
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Mark, between
from aavartham.practice import stepping
from aavartham.session.problems import problems, where
from aavartham.ui.commands import EDITING
from aavartham.ui.stage.filing import Filing, Then

if TYPE_CHECKING:
    from aavartham.session.editor import Editor
    from aavartham.ui.stage.source_pane import SourcePane

_ACTIONS = {key: command.action for command in EDITING for key in command.keys.split()}
_LONG_TEXT = 20_000  # characters, past which the song is read again only in a pause


class Editing(Filing):
    """The modules that do the editing load on first use, since most sittings never edit."""

    editor: "Editor | None" = None
    source: "SourcePane | None" = None
    _pause: Timer | None = None

    def edit_cursor(self) -> Fraction | None:
        return self.editor.at if self.editor else None

    def editing_message(self) -> str:
        document = self.session.document
        if document.fault:
            return f"The text cannot be read, so the grid is as it last was: {document.fault}"
        if self.source:
            line, found = self.source.cursor_location[0] + 1, problems(document.song)
            nearest = min(found, key=lambda each: abs(each.place.line - line), default=None)
            more = f" (and {len(found) - 1} more)" * (len(found) > 1)
            return f"{where(nearest).capitalize()}: {nearest.message}{more}" if nearest else ""
        return self.editor.misfit() if self.editor else ""

    async def on_key(self, event: events.Key) -> None:
        """In the grid editor the swara letters are notes, so they must not reach their usual commands."""
        key = "comma" if event.character == "," else event.character if event.is_printable else event.key
        if self.editor and key in tuple("SRGMPDN"):  # caps lock, or a phone's keyboard
            key = key and key.lower()
        if self.editor and key in tuple("45"):
            self.stop_editing()
        if self.editor and key and (action := _ACTIONS.get(key)):
            event.stop()
            event.prevent_default()
            await self.run_action(action.replace("KEY", repr(event.character)))

    def text_changed(self, offset: int | None = None) -> None:
        super().text_changed()
        if self.source:
            self.source.follow(offset)
        if self.editor:
            self.editor.move_to(self.editor.at)

    def stop_editing(self) -> None:
        if self.source:
            self.source.remove()
            self.session.reread()
        self.editor = self.source = None

    def action_back(self) -> None:
        self.stop_editing()
        self.session.mark = None
        self.say("")

    def _when_editable(self, then: Then) -> None:
        document = self.session.document
        if document.notation is registry.VNA and not document.is_bundled:
            then()
        else:
            self.offer_copy(then)

    def action_edit(self) -> None:
        def begin() -> None:
            from aavartham.session.editor import Editor

            self.stop_editing()
            self.editor = Editor(self.session)
            self.say("")

        self._when_editable(begin)

    def action_source(self) -> None:
        from aavartham.ui.stage.source_pane import SourcePane

        document = self.session.document
        if document.is_bundled or document.notation is registry.PDF:
            return self.offer_copy(self.action_source)
        self.stop_editing()
        self.session.practise(speed="1")
        place = (document.song.note_at(self.session.place) or document.song.line_at(self.session.place)).place
        self.source = pane = SourcePane(document)
        self.body.mount(pane, before=0)
        pane.focus()
        pane.call_after_refresh(pane.follow)
        pane.call_after_refresh(pane.move_cursor, (place.line - 1, place.column - 1), center=True)
        return self.say("")

    def on_text_area_changed(self) -> None:
        if self._pause:
            self._pause.stop()
        if len(self.session.document.text) < _LONG_TEXT:
            self._source_changed()
        else:
            self._pause = self.set_timer(0.4, self._source_changed)

    def _source_changed(self) -> None:
        self.text_changed()
        self.on_text_area_selection_changed()

    def on_text_area_selection_changed(self) -> None:
        notes = self.session.document.song.notes
        if self.source and notes and not self.session.transport.is_playing:
            row, column = self.source.cursor_location
            index = bisect_right(notes, (row + 1, column + 1), key=lambda note: note.place[:2])
            on_row = index < len(notes) and notes[index].place.line == row + 1 != notes[index - 1].place.line
            self.session.go_to(notes[index if on_row else max(index - 1, 0)].start)
        self.redraw()

    def action_undo(self) -> None:
        self.text_changed(self.session.document.undo())
        self.say("Undone." * (self.source is None))

    def action_redo(self) -> None:
        self.text_changed(self.session.document.redo())
        self.say("Redone." * (self.source is None))

    def action_remark(self) -> None:
        from aavartham.editing import structure

        def ask() -> None:
            document, time = self.session.document, self.editor.at if self.editor else self.session.place
            old = structure.remark_at(document.song, time)

            def accept(text: str) -> None:
                document.change(structure.set_remark(document.text, time, text).text)
                self.text_changed()
                self.say("Press w to save.")

            self.prompt(
                f"Remark on aavartham {document.song.aavartham_at(time).index + 1}", accept, old.text if old else ""
            )

        self._when_editable(ask)

    def action_phrase_octave(self, by: int) -> None:
        from aavartham.editing import cells

        def move() -> None:
            document = self.session.document
            text, said = cells.shift_phrase(document.text, self.editor.at if self.editor else self.session.place, by)
            document.change(text)
            self.text_changed()
            self.say(said)

        self._when_editable(move)

    @property
    def _editor(self) -> "Editor":
        if self.editor is None:
            raise AavarthamError("Press e to edit first.")
        return self.editor

    def _apply(self, edit: Callable[..., Any], *arguments: Any) -> None:
        self.say(self._editor.apply(edit, *arguments))

    def action_type(self, key: str) -> None:
        self.say(self._editor.type(key.upper()))

    def action_edit_step(self, direction: int) -> None:
        self._editor.step(direction)
        self.say("")

    def action_edit_aavartham(self, direction: int) -> None:
        song, at = self.session.song, self._editor.at
        self._editor.move_to(stepping.by_aavartham(song, at, direction) + at - song.aavartham_at(at).start)
        self.say("")

    def action_alter(self, name: str, value: int | str) -> None:
        from aavartham.editing import cells

        self.say(self._editor.alter(getattr(cells, name), Mark[value] if name == "toggle_mark" else int(value)))  # type: ignore[misc]

    def action_cell(self, name: str) -> None:
        from aavartham.editing import cells

        self._apply(getattr(cells, name), self._editor.cell)

    def action_backspace(self) -> None:
        self._editor.step(-1)
        self.action_cell("delete")

    def action_aavartham_edit(self, name: str) -> None:
        from aavartham.editing import structure

        editor = self._editor
        following = self.session.song.aavartham_at(editor.at).end
        self._apply(getattr(structure, f"{name}_aavartham"), editor.at)
        editor.move_to(editor.at if name == "delete" else following)

    def action_syllable(self) -> None:
        from aavartham.editing import cells

        cell = self._editor.cell
        old = "".join(each.text for each in between(self.session.song.sahitya, *cell))
        self.prompt("Syllable", lambda text: self._apply(cells.set_syllable, cell, text), old)

    def action_add_section(self) -> None:
        from aavartham.editing import structure

        def accept(name: str) -> None:
            if not name:
                raise AavarthamError("Type a name, such as charanam.")
            editor = self._editor
            self._apply(structure.add_section, editor.at, name)
            editor.move_to(stepping.by_section(self.session.song, editor.at, 1))

        self.prompt("New section", accept)

    def action_header(self) -> None:
        from aavartham.editing import structure
        from aavartham.ui.dialogs.picker import Picker, raga_picker, tala_picker

        song = self.session.song
        now = {
            "title": song.title,
            "raga": song.raga.name,
            "tala": song.tala.label,
            "composer": song.composer,
            "tempo": f"{song.tempo:g}",
        }

        def chosen(key: str) -> None:
            def accept(value: str) -> None:
                self._apply(structure.set_field, key, value)

            if key in ("raga", "tala"):
                self.host.ask(raga_picker(self.host.look, now[key]) if key == "raga" else tala_picker(now[key]), accept)
            else:
                self.prompt(key.title(), accept, now[key])

        self.host.ask(Picker("Change", [(key, key.title(), value) for key, value in now.items()]), chosen)
