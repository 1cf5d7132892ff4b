"""A table with a row to each swara, and columns for its length, octave and syllable, is set out as lines of swaras."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import dropwhile, groupby
from math import lcm

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading import limits
from aavartham.formats.sheet.row_labels import LYRICS_LABEL, SWARAS_LABEL
from aavartham.formats.sheet.rows import cell, reworded
from aavartham.formats.sheet.signs import REST_SIGN, is_swaras_in_any_alphabet
from aavartham.model.errors import AavarthamError

_COLUMNS = {
    "swara": r"s[vw]aram?|note",
    "length": r"beats|counts|aksharas|duration|dur|length|units",
    "octave": r"octave|sth?aa?yi",
    "syllable": r"syllable|sah?ith?yam?|lyrics?|words?",
    "line": r"line|phrase|cycle|bar|aa?varth?a\w*",
}
_OCTAVE_MARKS = {r"up|high|top|th?aa?ra|mel|\+": "↑", r"low|down|mandra|kee|-\d": "↓"}
_ONE_SWARA = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f\u0900-\u0d7f]){1,4}[1-3]?['.]?|[,;-]")
_LENGTH = re.compile(r"\d{0,2}\.?\d{1,12}(?:[eE][+-]?0?\d)?|\d{1,2}/[1-9]\d?")
_FEWEST_ROWS, _MOST_COLUMNS = 6, 20
_FINEST, _LONGEST = 8, 32  # units to a beat, and beats in a swara
_MOST_UNITS = 16
_IN_A_LINE = 16  # rows, where no column numbers the lines

Entry = tuple[TextLine, dict[str, str]]
"""A row, and its cells by the kind of their column."""


def with_notes_in_lines(lines: Sequence[TextLine]) -> list[TextLine]:
    for at, heading in enumerate(lines):
        columns = _columns_of(heading)
        if "swara" not in columns:
            continue
        if sum(map(_is_a_note, _entries(lines[at + 1 : at + 1 + _IN_A_LINE], columns))) >= _FEWEST_ROWS:
            # A faulty row is kept, to be warned of, if it is among the swaras.
            entries = list(dropwhile(lambda entry: not _is_a_note(entry), _entries(lines[at + 1 :], columns)))
            while not _is_a_note(entries[-1]):
                entries.pop()
            after = (line for line in lines[at:] if line.row > entries[-1][0].row)
            return [*lines[:at], *_set_out(heading, entries), *after]
    return list(lines)


def _columns_of(heading: TextLine) -> dict[str, int]:
    names = [cell(heading, at) for at in range(min(len(heading.cells), _MOST_COLUMNS))]
    return {
        kind: at
        for at, name in enumerate(names)
        for kind, pattern in _COLUMNS.items()
        if re.fullmatch(pattern, name, re.IGNORECASE)
    }


def _entries(lines: Sequence[TextLine], columns: dict[str, int]) -> Iterator[Entry]:
    return ((line, {kind: cell(line, at) for kind, at in columns.items()}) for line in lines if line.cells)


def _is_a_note(entry: Entry) -> bool:
    text = entry[1]["swara"]
    if not _ONE_SWARA.fullmatch(text):
        return False
    return text.lower() in (",", ";", "-", "rest") or is_swaras_in_any_alphabet(f"{text} {text}")


def _swara(entry: Entry) -> str:
    cells = entry[1]
    if cells["swara"].lower() == "rest":
        return REST_SIGN
    marks = (mark for words, mark in _OCTAVE_MARKS.items() if re.match(words, cells.get("octave", "").lower()))
    return cells["swara"] + next(marks, "") if cells["swara"] else ","


def _length(entry: Entry) -> Fraction:
    line, cells = entry
    text = cells.get("length", "").replace(",", ".") or "1"
    length = Fraction(text).limit_denominator(_FINEST) if _LENGTH.fullmatch(text) else 0
    if not 0 < length <= _LONGEST:
        raise AavarthamError(f"line {line.number}: “{text[:20]}” is not a length, such as 1, 0.5 or 3/2")
    return Fraction(length)


def _set_out(heading: TextLine, entries: Sequence[Entry]) -> Iterator[TextLine]:
    lengths = {entry[0].row: _length(entry) for entry in entries}
    units = lcm(*(length.denominator for length in lengths.values()))
    if units > _MOST_UNITS:
        raise AavarthamError(f"line {heading.number}: the lengths below would need {units} units to a beat")
    limits.check_units(int(units * sum(lengths.values())))
    is_in_beats = re.search(r"(?i)\b(?:beats|counts|aksharas)\b", heading.text)
    yield reworded(heading, f"{units} units per beat" if is_in_beats or units > 1 else "")
    keys = [cells.get("line") or at // _IN_A_LINE for at, (_, cells) in enumerate(entries)]
    for _, group in groupby(zip(keys, entries, strict=True), lambda pair: pair[0]):
        own = [entry for _, entry in group]
        swaras, words = SWARAS_LABEL, LYRICS_LABEL
        for entry in own:
            line, cells = entry
            held, sung = _swara(entry) + " ," * (int(lengths[line.row] * units) - 1), cells.get("syllable", "")
            width = max(len(held), len(sung)) + 1
            swaras, words = swaras + held.ljust(width), words + sung.ljust(width)
        yield reworded(own[0][0], swaras)
        if words.removeprefix(LYRICS_LABEL).strip():
            yield reworded(own[0][0], words)._replace(row=0)
