"""Editing in the grid: a cursor of its own, which stays put while a loop goes on playing."""

from collections.abc import Callable
from fractions import Fraction
from itertools import islice
from typing import Any

from aavartham.editing import cells, structure, words
from aavartham.editing.cells import Edit
from aavartham.formats.units import HOLD, misfit
from aavartham.layout.glyphs import Look
from aavartham.layout.slots import staff_of
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Passage, index_from
from aavartham.model.strays import is_stray
from aavartham.session.problems import located
from aavartham.session.session import Session


class Editor:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.at = session.written_cursor
        self._typed: Fraction | None = None
        """The cell just typed in. Marks go on it although the cursor has moved on, so that `s'` can be typed as written."""
        self._deleted: tuple[str, str, Passage] | None = None
        """The text after the last deletion, the text before it, and the cell, so that it can be put back as it was."""
        self._was_playing = False
        self._revision = session.document.revision
        session.set_editing(True)
        self.move_to(self.at)

    @property
    def cell(self) -> Passage:
        return self._cell_at(self.at)

    def move_to(self, time: Fraction) -> None:
        self.at, self._typed = self._cell_at(time).start, None
        if not self.session.transport.is_playing:
            self.session.go_to(self.at)

    def _refit(self) -> None:
        """After the text has changed by some other means, find the cell that is now under the cursor."""
        if self._revision != self.session.document.revision:
            self._revision = self.session.document.revision
            self.move_to(self.at)

    def settle(self) -> None:
        """Bring the two cursors together: play that has stopped leaves this one where it was, and a jump takes it along."""
        self._refit()
        was_playing, self._was_playing = self._was_playing, self.session.transport.is_playing
        if not self._was_playing and self.at != self.session.cursor:
            self.move_to(self.at if was_playing else self.session.cursor)

    def step(self, direction: int) -> None:
        index = self.session.song.aavartham_at(self.at).index
        near = (index + away * direction for away in range(3) if index + away * direction >= 0)
        starts = (cell.start for each in near for cell in self._cells(each)[::direction])
        self.move_to(next((start for start in starts if (start - self.at) * direction > 0), self.at))

    @property
    def is_past_the_end(self) -> bool:
        """The last unit has just been typed in, and the cursor had nowhere to go."""
        return self._typed == self.at

    def type(self, sign: str) -> str:
        is_added = self.is_past_the_end
        if is_added:
            end, following = self.cell.end, self.session.song.aavartham_at(self.at).end
            self.apply(structure.add_aavartham if end == following else structure.fill_aavartham, self.at)
            self.move_to(end)
        at = self.at
        said = self.apply(cells.overwrite, self.cell, sign, continues=is_added)
        self.session.sound_note(at)
        self.step(1)
        self._typed = at
        return said

    @property
    def marked(self) -> Passage:
        """The cell that a mark would go on."""
        return self._cell_at(self.at if self._typed is None else self._typed)

    def alter(self, edit: Callable[..., Edit], *values: Any) -> str:
        typed, cell = self._typed, self.marked
        said = self.apply(edit, cell, *values)
        self.session.sound_note(cell.start)
        self._typed = typed
        return said

    def delete(self) -> str:
        before, cell = self.session.document.text, self.cell
        said = self.apply(cells.delete, cell)
        self._deleted = (self.session.document.text, before, cell)
        return said

    def insert(self) -> str:
        """Straight after a deletion, the unit comes back as a hold with its own syllable."""
        if self._deleted and (self._deleted[0], self._deleted[2].start) == (self.session.document.text, self.at):
            _, before, cell = self._deleted
            return self.apply(lambda _: Edit(cells.overwrite(before, cell, HOLD).text))
        return self.apply(cells.insert, self.cell)

    def write_words(self, typed: str) -> None:
        """One syllable goes on the cell itself, and more go on the swaras from there. The cursor moves on to the next."""
        syllables, song = words.syllables_in(typed) or [""], self.session.song
        later = (note.start for note in song.notes[index_from(song.notes, self.at) :] if note.duration)
        places = list(dict.fromkeys(map(self._cell_at, islice(later, 2 * len(syllables) + 1))))
        if len(syllables) == 1:
            places = list(dict.fromkeys([self.cell, *places]))
        self.apply(words.spread, places, syllables)
        self.move_to(places[: len(syllables) + 1][-1].start)

    def apply(self, edit: Callable[..., Edit], *arguments: Any, continues: bool = False) -> str:
        document = self.session.document
        if document.fault:
            raise AavarthamError(f"The text cannot be read ({document.fault}). Undo, or mend it with E.")
        text, said = edit(document.text, *arguments)
        document.change(text, continues)
        self.session.reread()
        self._revision = document.revision
        self.move_to(self.at)
        return said

    def misfit(self) -> str:
        """By how much the cursor's aavartham is over or short, or that its swara is outside the raga."""
        song = self.session.song
        aavartham, line = song.aavartham_at(self.at), song.line_at(self.at)
        if line.fitted:
            own = (each.message for start, each in located(song) if start == line.start)
            said = (message for message in own if " by " in message or message.startswith("in the original"))
            return f"Aavartham {aavartham.index + 1}: " + "; ".join(
                message.removesuffix(": fitted to the tala") for message in said
            )
        end = song.heading_at(self.at).end
        if aavartham.start < end < aavartham.end and not aavartham.tala.is_free:
            return f"Aavartham {aavartham.index + 1} is {misfit(end - aavartham.end, Fraction(1, line.gati * aavartham.tala.kalai))}"
        note = song.note_at(self.marked.start)
        if note and is_stray(note, raga := song.signature_at(note.start).raga):
            return f"{note.swara.name} is not in {raga.name}. If it is meant, f marks it as foreign."
        return ""

    def _cells(self, index: int) -> list[Passage]:
        song = self.session.song
        slots = staff_of(song, song.aavarthams[index], Look()).slots if index < len(song.aavarthams) else []
        return [Passage(slot.start, slot.end) for slot in slots if slot.glyphs[0]]

    def _cell_at(self, time: Fraction) -> Passage:
        aavartham = self.session.song.aavartham_at(time)
        found = self._cells(aavartham.index) or [Passage(aavartham.start, aavartham.end)]
        return next((cell for cell in found if cell.end > time), found[-1])
