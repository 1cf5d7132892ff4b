"""Takes a note such as “slowly” off the end of a line of swaras, which it would otherwise turn into prose."""

import re
from collections import Counter
from collections.abc import Sequence

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading.labels import fields_in, key_of
from aavartham.formats.reading.vocabulary import is_section_name
from aavartham.formats.sheet.rows import blanked, cell, with_tabs
from aavartham.formats.sheet.signs import is_swara_line, is_swaras_in_any_alphabet
from aavartham.formats.sheet.swara_runs import Run, longest_run_in_any_alphabet

_COMMENT_SIGN = re.compile(r"\s(?:#+|//|<-+)\s*$")
_SET_APART = re.compile(r"(?:(?<=[|‖])|\s\s|\t)\s*(?:-+ ?)?$")
_COMMENTS = re.compile(r"(?i)(?:[\w']+ )?(?:comments?|remarks?|feedback|tips?|notes?)")
_WORD = re.compile(r"[^\W\d_]{4}|[\u0900-\u0d7f]{4}")  # too long to be a mistyped swara
_NEAR = 6  # lines
_ALIKE = 0.6  # the least that the signs of one line may be of another's


def without_margin_notes(lines: Sequence[TextLine]) -> tuple[list[TextLine], dict[int, str]]:
    """And the notes, by row. Where most lines have words beside them, those are left to be lyrics."""
    lines, notes = _without_comment_column(lines)
    runs = _runs_in_the_usual_alphabet(lines)
    plain = {at: run for at, run in runs.items() if not re.search(r"[^\W\d_]", lines[at].text[run.end :])}
    has_dashes = not plain or any("-" in lines[at].text for at in plain)
    cuts = {
        at: cut for at, run in runs.items() if at not in plain and (cut := _start_of_note(lines[at], run, has_dashes))
    }
    kept = list(lines)
    if len(cuts) > len(plain) and not any(lines[at].cells for at in cuts):
        return kept, notes
    peers = plain.keys() | cuts.keys() if len(cuts) > len(plain) else plain.keys()
    for at, cut in cuts.items():
        line, run = lines[at], runs[at]
        note = " ".join(line.text[run.end :].split())
        near = [runs[other] for other in range(at - _NEAR, at + _NEAR + 1) if other in peers and other != at]
        is_whole = line.text[:cut].endswith(("|", "‖")) or all(run.words >= other.words for other in near)
        if any(_are_alike(run, other) for other in near) and (is_whole or _WORD.search(note)):
            kept[at], notes[line.row] = _cut_at(line, cut), note
    return kept, notes


def without_words_around(line: TextLine) -> TextLine:
    """For a line that is known to be swaras: words on either side, and the dash that sets them off, are not music."""
    if (run := longest_run_in_any_alphabet(line.text)) is None:
        return line
    before, after = line.text[: run.start], line.text[run.end :]
    if _WORD.search(after) and "|" not in after and not longest_run_in_any_alphabet(after):
        line = _cut_at(line, len(line.text[: run.end].removesuffix(" - ")))
    if _WORD.search(before) and not ("|" in before or is_section_name(before) or longest_run_in_any_alphabet(before)):
        line = blanked(line, run.start)
    return line


def _cut_at(line: TextLine, cut: int) -> TextLine:
    cells = [(start, min(end, cut)) for start, end in line.cells if start < cut]
    return line._replace(text=line.text[:cut], xs=line.xs[:cut], cells=cells)


def _without_comment_column(lines: Sequence[TextLine]) -> tuple[list[TextLine], dict[int, str]]:
    """The last of a table, if its heading says that it is one. “Notes” may head the swaras too."""
    kept, notes, column = list(lines), {}, 0
    for at, line in enumerate(lines):
        if len(line.cells) > 2 and _COMMENTS.fullmatch(cell(line, len(line.cells) - 1)):
            below = [cell(each, len(line.cells) - 1) for each in lines[at + 1 : at + 1 + _NEAR]]
            is_music = any(map(longest_run_in_any_alphabet, below)) or is_swaras_in_any_alphabet(" ".join(below))
            column = 0 if is_music else len(line.cells) - 1
            kept[at] = _cut_at(line, line.cells[-2][1]) if column else line
        elif column and len(line.cells) == column + 1 and (note := cell(line, column)):
            kept[at], notes[line.row] = _cut_at(line, line.cells[column - 1][1]), note
    return kept, notes


def _runs_in_the_usual_alphabet(lines: Sequence[TextLine]) -> dict[int, Run]:
    """By each line's index. A run in another alphabet is lyrics that happen to spell swaras."""
    runs = {at: run for at, line in enumerate(lines) if (run := longest_run_in_any_alphabet(line.text))}
    counts = Counter(run.alphabet for run in runs.values())
    usual = max(counts, key=counts.__getitem__, default="")
    return {at: run for at, run in runs.items() if run.alphabet == usual}


def _start_of_note(line: TextLine, run: Run, has_dashes: bool) -> int | None:
    """Words that end a barred line of letters are left, since they may stand for the swaras of the line before.

    On a sheet that `has_dashes` among its swaras, one alone sets nothing apart.
    """
    swaras, note = with_tabs(line)[: run.end], line.text[run.end :]
    names_a_scale = any(key_of(word) in ("arohana", "avarohana") for word in re.findall(r"\w+", note))
    if "|" in note or names_a_scale or fields_in(line.text) or longest_run_in_any_alphabet(note):
        return None
    if sign := _COMMENT_SIGN.search(swaras):
        return sign.start()
    gap = _SET_APART.search(swaras) or (None if has_dashes else re.search(" - $", swaras))
    return None if gap is None or is_swara_line(line.text) else gap.start()


def _are_alike(one: Run, other: Run) -> bool:
    return one.is_barred == other.is_barred and min(one.signs, other.signs) >= _ALIKE * max(one.signs, other.signs)
