"""Accounts for every line of a sheet: how it was taken, and what the student has said that it is instead."""

import zlib
from collections import Counter
from collections.abc import Sequence

from aavartham.formats.containers.lines import TextLine
from aavartham.model.facts import Corrections, SheetRow, Taken, section_key
from aavartham.model.text import safe

_LONGEST = 500  # characters of a line that are kept to be shown


class Account:
    def __init__(self, source: Sequence[TextLine], corrections: Corrections) -> None:
        self.lines = [line._replace(row=row) for row, line in enumerate(source, 1)]
        self.taken: dict[int, Taken] = {}
        """By row. Any other line is ignored."""
        self.margin_notes: dict[int, str] = {}
        """By row: the words that were taken off the end of a line of swaras."""
        self._keys, self._corrections = _keys_of(self.lines), corrections
        kinds = {str(each): each for each in Taken}
        self.chosen = {row: kinds[said] for row, key in self._keys.items() if (said := corrections.get(key)) in kinds}

    def said_of_section(self, fact: str, row: int) -> str:
        """The student's correction for the section that starts on this row."""
        return self._corrections.get(section_key(fact, self._keys.get(row, "")), "")

    def rows(self) -> tuple[SheetRow, ...]:
        return tuple(
            SheetRow(
                line.row,
                safe(line.text[:_LONGEST].rstrip()),
                self.taken.get(line.row, Taken.IGNORED),
                self._keys[line.row],
                line.row in self.chosen or bool(self.said_of_section("section", line.row)),
                line.number,
                line.page,
                line.picture,
            )
            for line in self.lines
            if line.row in self._keys
        )


def _keys_of(lines: Sequence[TextLine]) -> dict[int, str]:
    """For each line that is not blank: a checksum of its text, and how many lines before it are the same."""
    keys: dict[int, str] = {}
    seen: Counter[int] = Counter()
    for line in lines:
        if text := "".join(line.text.split()):
            checksum = zlib.crc32(text.encode(errors="replace"))
            keys[line.row] = f"line:{checksum:08x}:{seen[checksum]}"
            seen[checksum] += 1
    return keys
