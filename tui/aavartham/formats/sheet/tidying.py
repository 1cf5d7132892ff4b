"""Takes off what is the same whatever the style: the forms of bar lines, labels, comments and rows of marks."""

import re

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.sheet.account import Account
from aavartham.formats.sheet.count_rows import count_row
from aavartham.formats.sheet.mark_rows import without_mark_rows
from aavartham.formats.sheet.near_names import with_known_names
from aavartham.formats.sheet.row_labels import labelled_rows
from aavartham.formats.sheet.rows import Role, Row, blanked
from aavartham.formats.sheet.signs import is_swara_line, is_swaras_in_any_alphabet
from aavartham.formats.sheet.tables import with_only_swaras_and_words, with_plain_headers, without_label_columns
from aavartham.model.facts import Taken

_BARS = str.maketrans({**dict.fromkeys("।│┃｜ǀ∣", "|"), **dict.fromkeys("॥ǁ║∥", "‖"), "ˌ": "`", "ˏ": "`", "⁺": "+"})
_LETTER_BAR = re.compile(r"(?<![^\s,;])(?:ll?|II?|//?|!!?)(?!\S)")
_SWARAS_ABOUT = re.compile(r"(?i)(?<![a-z])[srgmpdn,;_-]+(?![a-z])")
_LETTERED_OCTAVE = re.compile(r"(?<=[SRGMPDN1-3])(?:(?P<up>[uh]|\([uhUH]\))|[lv]|\([lL]\))(?![a-z])")
_ONLY_SWARAS = re.compile(r"[SRGMPDN\W\d_]+")
_OPENING_BAR = re.compile(r"((?!\|\| )\S{1,3}(?= +\|\|)|[^\s|]{0,3}) *\|")
_DATE, _TIME = r"\d{1,4}[/.-]\d{1,2}(?:[/.-]\d{1,4})?", r"\d{1,2}[:.]\d\d(?::\d\d)?(?:\s?[AaPp]\.?[Mm]\.?)?"
_CHAT_STAMP = re.compile(rf"\W{{0,2}}(?:{_DATE},? {_TIME}|{_TIME}, {_DATE})(?:\]| -) [^:|]{{1,40}}: ")
_NAMED_OCTAVE = re.compile(
    r"(?i)(?<=[a-z1-3]) ?\((?:(?P<up>hi|high(?:er)?|up|upper|top|tara)|lo|low(?:er)?|down|mandra)\)"
)
_GROUPS = re.compile(r"\s*+(?:[\[({][^\[\](){}|]++[\])}]\s*+)+")
_BRACKET_BARS = str.maketrans("[({])}", "   |||")
_QUOTED = re.compile(r'[\s-]*"([^"]+)",?\s*')
_RARE_HOLD = re.compile(r"(?<=\s)[·∙•=](?=\s[^|‖]*[|‖])")
_HEADER_LINES = 30
_ROLES = {Taken.SWARAS: Role.SWARAS, Taken.WORDS: Role.LYRICS, Taken.HEADING: Role.HEADING}


def tidied(account: Account) -> list[Row]:
    lines = [line for line in account.lines if account.chosen.get(line.row) is not Taken.IGNORED]
    lines = [line if line.text.isascii() else line._replace(text=line.text.translate(_BARS)) for line in lines]
    lines = [_without_chat_stamp(line) for line in lines]
    if any(line.picture for line in lines[:3]):
        lines = [with_known_names(line, index < _HEADER_LINES) for index, line in enumerate(lines)]
        lines = _without_margin_numbers(lines)
    plain = without_label_columns(with_only_swaras_and_words(with_plain_headers(lines)))
    plain = [_with_usual_holds(_with_named_octaves(_unquoted(line))) for line in plain]
    rows = [_with_role(row, account) for row in labelled_rows(without_mark_rows(plain, account.chosen))]
    left = {row.line.row for row in rows if row.line.text.strip()}
    account.taken |= {line.row: Taken.SIGNS for line in lines if line.row not in left}
    rows = _with_brackets_as_bars([row._replace(line=_with_arrows(row.line)) for row in rows])
    lettered = sum(_has_letter_bars(row.line.text) for row in rows)
    if lettered > sum("|" in row.line.text for row in rows) / 2:
        return [row if row.role is Role.COUNTS else row._replace(line=_with_letter_bars(row.line)) for row in rows]
    return rows


def _with_brackets_as_bars(rows: list[Row]) -> list[Row]:
    """Where every swara of the sheet is in brackets, they only group, since nothing is left to be quicker than."""
    grouped = {at for at, row in enumerate(rows) if _GROUPS.fullmatch(row.line.text) and is_swara_line(row.line.text)}
    if not grouped or any(is_swara_line(row.line.text) for at, row in enumerate(rows) if at not in grouped):
        return rows
    return [
        row._replace(line=row.line._replace(text=row.line.text.translate(_BRACKET_BARS))) if at in grouped else row
        for at, row in enumerate(rows)
    ]


def _without_chat_stamp(line: TextLine) -> TextLine:
    """The message is moved to the margin, where its later lines are."""
    if (stamp := _CHAT_STAMP.match(line.text)) is None or stamp.end() == len(line.text):
        return line
    width = line.xs[stamp.end()] - line.xs[0]
    return blanked(line, stamp.end())._replace(xs=[x - width for x in line.xs])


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


def _unquoted(line: TextLine) -> TextLine:
    """Quotes around a whole line of swaras, as in a list in a program, are no octave marks."""
    quoted = _QUOTED.fullmatch(line.text)
    if quoted is None or not is_swaras_in_any_alphabet(quoted[1]):
        return line
    return blanked(blanked(line, quoted.start(1)), len(line.text), quoted.end(1))


def _with_usual_holds(line: TextLine) -> TextLine:
    text = _RARE_HOLD.sub("_", line.text) if "|" in line.text else line.text
    return line._replace(text=text) if text != line.text and is_swaras_in_any_alphabet(text) else line


def _with_named_octaves(line: TextLine) -> TextLine:
    """As in `Sa(high)`, in a line of swaras."""
    text = _NAMED_OCTAVE.sub(lambda mark: ("↑" if mark["up"] else "↓").ljust(len(mark[0])), line.text)
    is_swaras = text != line.text and is_swaras_in_any_alphabet(text.rpartition(":")[2])
    return line._replace(text=text) if is_swaras else line


def _with_arrows(line: TextLine) -> TextLine:
    """`Su`, `S(h)` and `Dl` mark octaves, in a line that has nothing else but swaras."""
    text = _LETTERED_OCTAVE.sub(lambda mark: ("↑" if mark["up"] else "↓").ljust(len(mark[0])), line.text)
    is_swaras = text != line.text and _ONLY_SWARAS.fullmatch(text) and len(re.findall("[A-Z]", text)) > 3
    return line._replace(text=text) if is_swaras else line


def _has_letter_bars(text: str) -> bool:
    return bool(_LETTER_BAR.search(text)) and len("".join(_SWARAS_ABOUT.findall(text))) > len(text.split()) / 2


def _with_letter_bars(line: TextLine) -> TextLine:
    if len(re.findall(r"[a-z]{4}", line.text)) > 2 * len(_LETTER_BAR.findall(line.text)):  # prose, where I is a word
        return line
    return line._replace(text=_LETTER_BAR.sub(lambda bar: "|" * len(bar[0]), line.text))
