"""Takes off what is the same whatever the style: labels, comments and rows of marks."""

import re

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading.vocabulary import INITIALS
from aavartham.formats.sheet.account import Account
from aavartham.formats.sheet.count_rows import count_row
from aavartham.formats.sheet.margin_notes import without_margin_notes
from aavartham.formats.sheet.mark_rows import without_mark_rows
from aavartham.formats.sheet.near_names import with_known_names
from aavartham.formats.sheet.note_lists import with_notes_in_lines
from aavartham.formats.sheet.respelling import with_bars_and_arrows, with_plain_bars, with_plain_marks, with_rest_signs
from aavartham.formats.sheet.row_labels import labelled_rows
from aavartham.formats.sheet.rows import Role, Row, blanked, reworded
from aavartham.formats.sheet.signs import is_swara_line, is_swaras_in_any_alphabet
from aavartham.formats.sheet.tables import with_only_swaras_and_words, with_plain_headers, without_label_columns
from aavartham.model.facts import Taken

_OPENING_BAR = re.compile(r"((?!\|\| )\S{1,3}(?= +\|\|)|[^\s|]{0,3}) *\|")
_DATE, _TIME = r"\d{1,4}[/.-]\d{1,2}(?:[/.-]\d{1,4})?", r"\d{1,2}[:.]\d\d(?::\d\d)?(?:\s?[AaPp]\.?[Mm]\.?)?"
_CHAT_STAMP = re.compile(rf"\W{{0,2}}(?:{_DATE},? {_TIME}|{_TIME}, {_DATE})(?:\]| -) [^:|]{{1,40}}: ")
_LIST_LETTER = re.compile(r"\s*(?:([a-z])\.|\(([a-z])\))\s")
_QUOTE_SIGNS = re.compile(r"(?:> ?)+")
_BULLET = re.compile(r"\s*([-*+]) ")
_INITIAL = re.compile(r"\s*(P|AP?|C) ?:(?=\s)")
_HEADER_LINES = 30
_ROLES = {Taken.SWARAS: Role.SWARAS, Taken.WORDS: Role.LYRICS, Taken.HEADING: Role.HEADING}


def tidied(account: Account) -> list[Row]:
    lines = [line for line in account.lines if account.chosen.get(line.row) is not Taken.IGNORED]
    lines = [with_rest_signs(_without_chat_stamp(with_plain_bars(line))) for line in lines]
    lines = _without_bullets(_without_list_letters(_without_quote_signs(lines)))
    if any(line.picture for line in lines[:3]):
        lines = [with_known_names(line, index < _HEADER_LINES) for index, line in enumerate(lines)]
        lines = _without_margin_numbers(lines)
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


def _without_chat_stamp(line: TextLine) -> TextLine:
    """The message is moved to the margin, where its later lines are."""
    if (stamp := _CHAT_STAMP.match(line.text)) is None or stamp.end() == len(line.text):
        return line
    width = line.xs[stamp.end()] - line.xs[0]
    return blanked(line, stamp.end())._replace(xs=[x - width for x in line.xs])


def _without_quote_signs(lines: list[TextLine]) -> list[TextLine]:
    """A mail program sets `>` before each line that it forwards."""
    signs = {line.row: found.end() for line in lines if (found := _QUOTE_SIGNS.match(line.text))}
    if len(signs) < 2:
        return lines
    return [blanked(line, signs[line.row]) if line.row in signs else line for line in lines]


def _without_list_letters(lines: list[TextLine]) -> list[TextLine]:
    """In a list that has come through `a.`, `b.` and `c.`, a `d.` is no lower Da, and nor is `(d)` a quick one."""
    kept, expected = list(lines), "a"
    for at, line in enumerate(lines):
        if (label := _LIST_LETTER.match(line.text)) and (letter := label[1] or label[2]) in (expected, "a"):
            expected = chr(ord(letter) + 1)
            if letter > "c":
                kept[at] = line._replace(text=f"{letter}) ".rjust(label.end()) + line.text[label.end() :])
    return kept


def _without_bullets(lines: list[TextLine]) -> list[TextLine]:
    """A dash or a star that opens every line of swaras, and stands nowhere else in them, is no hold and no entry."""
    bullets = {line.row: found for line in lines if (found := _BULLET.match(line.text))}
    if len(bullets) < 2 or any(is_swaras_in_any_alphabet(line.text) for line in lines if line.row not in bullets):
        return lines
    bullets = {row: found for row, found in bullets.items() if is_swaras_in_any_alphabet(found.string)}
    if any(found[1] in found.string[found.end() :] for found in bullets.values()):
        return lines
    return [blanked(line, bullets[line.row].end()) if line.row in bullets else line for line in lines]


def _without_margin_numbers(lines: list[TextLine]) -> list[TextLine]:
    """In a picture, a small number before the bar line that opens each row may have been read as a swara."""
    openings = {line.row: found for line in lines if (found := _OPENING_BAR.match(line.text))}
    plain = sum(not found[1] or found[1].isdigit() for found in openings.values())
    if len(openings) < 0.7 * sum("|" in line.text for line in lines) or plain < max(len(openings) / 4, 2):
        return lines
    return [blanked(line, openings[line.row].end(1)) if line.row in openings else line for line in lines]


def _with_role(row: Row, account: Account) -> Row:
    said = account.chosen.get(row.line.row)
    # A heading that was taken from a table's column shares its row with the swaras beside it.
    is_from_a_column = row.line.is_heading and bool(account.lines[row.line.row - 1].cells)
    if is_from_a_column:
        return Row(row.line._replace(row=0), Role.HEADING)
    if said in _ROLES:
        return Row(row.line, _ROLES[said], is_chosen=True)
    return Row(row.line, Role.COUNTS) if row.role is Role.UNKNOWN and count_row(row.line.text) else row
