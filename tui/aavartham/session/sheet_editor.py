"""Going through a sheet's own lines, and saying what each is. Its cursor and the grid's follow each other."""

import re
from bisect import bisect_left

from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Corrections, SheetRow, Taken, section_key
from aavartham.model.scripts import script_of
from aavartham.model.song import Line, Passage, Place, Song
from aavartham.session.problems import problems
from aavartham.session.studio import Studio


class SheetEditor:
    def __init__(self, studio: Studio) -> None:
        self._studio, self._session = studio, studio.session
        self.index = 0
        """Of the row under the cursor."""
        self._history: list[Corrections] = []
        self._followed = -1
        """The row that the grid's cursor was last seen in."""
        self._warned: tuple[Song | None, dict[int, str]] = (None, {})
        self._session.set_editing(True)
        self.follow_grid()

    @property
    def song(self) -> Song:
        return self._session.document.song

    @property
    def row(self) -> SheetRow:
        return self.song.rows[min(self.index, len(self.song.rows) - 1)]

    @property
    def sounding(self) -> Place:
        """Where the swara under the grid's cursor is written."""
        time = self._session.written_cursor
        return (self.song.note_at(time) or self.song.line_at(time)).place

    @property
    def warnings(self) -> dict[int, str]:
        """By row."""
        if self._warned[0] is not self.song:
            self._warned = self.song, {each.place.row: each.message for each in reversed(problems(self.song))}
        return self._warned[1]

    def follow_grid(self) -> None:
        if (row := self.sounding.row) != self._followed:
            self._followed = row
            self.index = self._index_of(row)

    def move_to(self, index: int) -> None:
        self.index = min(max(index, 0), len(self.song.rows) - 1)
        if not self._session.transport.is_playing:
            line = self._line()
            notes = (note.start for note in line.melody if note.place.row == self.row.row)
            self._session.go_to(next(notes, line.melody[0].start if line.melody else line.start))
            self._followed = self.sounding.row

    def move_to_row(self, row: int) -> None:
        self.move_to(self._index_of(row))

    def move_to_warning(self) -> None:
        rows = sorted(row for row in self.warnings if row)
        if not rows:
            raise AavarthamError("No line has a warning.")
        self.move_to_row(next((row for row in rows if row > self.row.row), rows[0]))

    def _index_of(self, row: int) -> int:
        return min(bisect_left(self.song.rows, row, key=lambda each: each.row), len(self.song.rows) - 1)

    def _line(self) -> Line:
        """A heading goes with the swaras after it, and anything else with those before."""
        lines, row = self.song.lines, self.row
        at = bisect_left(lines, row.row + 1, key=lambda line: line.place.row)
        return lines[min(at, len(lines) - 1) if row.taken in (Taken.HEADING, Taken.HEADER) else max(at - 1, 0)]

    def like_it(self) -> list[SheetRow]:
        rows = self.song.rows
        shapes = [_shape(before, row) for before, row in zip((None, *rows), rows, strict=False)]
        return [row for row, shape in zip(rows, shapes, strict=True) if shape == shapes[rows.index(self.row)]]

    def take_as(self, taken: Taken, rows: list[SheetRow]) -> None:
        """A heading on a line of swaras starts a section there, and a second time ends that."""
        said, changes = self._session.document.corrections, {}
        for row in rows:
            if taken is Taken.HEADING and row.taken is Taken.SWARAS:
                key = section_key("section", row.key)
                changes[key] = "" if said.get(key) else "yes"
            else:
                changes[row.key] = str(taken)
        self._correct(changes)

    def leave_to_the_app(self) -> None:
        said = self._session.document.corrections
        if not (own := [key for key in said if key.endswith(self.row.key)]):
            raise AavarthamError("You have said nothing about this line.")
        self._correct(dict.fromkeys(own, ""))

    def section_key(self, fact: str) -> str:
        """For the section that the cursor is in."""
        first = self.song.line_at(self.song.heading_at(self._line().start).start)
        return section_key(fact, self.song.rows[self._index_of(first.place.row)].key)

    def set_for_section(self, fact: str, value: str) -> None:
        self._correct({self.section_key(fact): value})

    def undo(self) -> None:
        if not self._history:
            raise AavarthamError("Nothing to undo.")
        self._read_with(self._history[-1])
        self._history.pop()

    def _correct(self, changes: Corrections) -> None:
        before = self._session.document.corrections
        self._read_with({**before, **changes})
        self._history.append(before)

    def _read_with(self, corrections: Corrections) -> None:
        """The line is then heard, unless the song is playing already."""
        row = self.row.row
        self._studio.read_with(corrections)
        self._followed = self.sounding.row
        self.move_to_row(row)
        line, transport = self._line(), self._session.transport
        if line.melody and not transport.is_playing:
            transport.play_once(Passage(line.melody[0].start, line.end))
            self._followed = line.place.row


def _shape(before: SheetRow | None, row: SheetRow) -> tuple[object, ...]:
    """Lines are alike if they were taken alike, and have the same label or else the same look and the same kind of line above."""
    if label := re.match(r"\s*\W?([^\W\d_]{1,12}) ?\d*\s*[:>\]=]", row.text):
        return row.taken, label[1].casefold()
    words = row.text.split()
    is_spaced_out = sum(len(word) <= 3 for word in words) > len(words) / 2
    is_after_swaras = before is not None and before.taken is Taken.SWARAS and before.row == row.row - 1
    opening = re.sub(r"\d", "1", re.sub(r"[^\W\d]", "a", words[0][0]))
    return (
        row.taken,
        script_of(row.text),
        is_spaced_out,
        len(words) > 3,
        opening,
        is_after_swaras and row.taken is not Taken.SWARAS,
    )
