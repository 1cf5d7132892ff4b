"""Takes off what is the same whatever the style: labels, comments and rows of marks."""

import re

from aavartham.formats.reading.vocabulary import INITIALS
from aavartham.formats.sheet.account import Account
from aavartham.formats.sheet.count_rows import count_row
from aavartham.formats.sheet.line_openings import without_first_words, without_margin_numbers, without_openings
from aavartham.formats.sheet.margin_notes import without_margin_notes
from aavartham.formats.sheet.mark_rows import without_mark_rows
from aavartham.formats.sheet.near_names import with_known_names
from aavartham.formats.sheet.note_lists import with_notes_in_lines
from aavartham.formats.sheet.respelling import with_bars_and_arrows, with_plain_bars, with_plain_marks, with_rest_signs
from aavartham.formats.sheet.row_labels import labelled_rows
from aavartham.formats.sheet.rows import Role, Row, blanked, reworded
from aavartham.formats.sheet.signs import is_swara_line
from aavartham.formats.sheet.tables import with_only_swaras_and_words, with_plain_headers, without_label_columns
from aavartham.model.facts import Taken

_INITIAL = re.compile(r"\s*(P|AP?|C) ?:(?=\s)")
_HEADER_LINES = 30
_ROLES = {Taken.SWARAS: Role.SWARAS, Taken.WORDS: Role.LYRICS, Taken.HEADING: Role.HEADING}


def tidied(account: Account, has_labels: bool) -> list[Row]:
    """It `has_labels` if the student says that the first word of each line is one."""
    lines = [line for line in account.lines if account.chosen.get(line.row) is not Taken.IGNORED]
    lines = [with_plain_bars(line) for line in lines]
    lines = [with_rest_signs(line) for line in without_openings(without_first_words(lines) if has_labels else lines)]
    if any(line.picture for line in lines[:3]):
        lines = [with_known_names(line, index < _HEADER_LINES) for index, line in enumerate(lines)]
        lines = without_margin_numbers(lines)
    plain = with_only_swaras_and_words(with_plain_headers(with_notes_in_lines(lines)))
    plain, account.margin_notes = without_margin_notes(plain)
    plain = [with_plain_marks(line) for line in without_label_columns(plain)]
    rows = [_with_role(row, account) for row in labelled_rows(without_mark_rows(plain, account.chosen))]
    rows = [each for row in rows for each in _with_its_initial_apart(row)]
    left = {row.line.row for row in rows if row.line.text.strip()}
    account.taken |= {line.row: Taken.SIGNS for line in lines if line.row not in left}
    return with_bars_and_arrows(rows)


def _with_its_initial_apart(row: Row) -> list[Row]:
    """The `P:` before a pallavi's swaras is no Pa."""
    label = _INITIAL.match(row.line.text)
    if label is None or not is_swara_line(row.line.text[label.end() :]):
        return [row]
    heading = reworded(row.line, INITIALS[f"{label[1]}:"])._replace(row=0)
    return [Row(heading, Role.HEADING), row._replace(line=blanked(row.line, label.end()))]


def _with_role(row: Row, account: Account) -> Row:
    said = account.chosen.get(row.line.row)
    # A heading that was taken from a table's column shares its row with the swaras beside it.
    is_from_a_column = row.line.is_heading and bool(account.lines[row.line.row - 1].cells)
    if is_from_a_column:
        return Row(row.line._replace(row=0), Role.HEADING)
    if said in _ROLES:
        return Row(row.line, _ROLES[said], is_chosen=True)
    return Row(row.line, Role.COUNTS) if row.role is Role.UNKNOWN and count_row(row.line.text) else row
