"""Respells a sheet's rarer bar lines, holds and octave marks as the ones that `signs` knows. Every character keeps its place."""

import re

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.sheet.rows import Role, Row, blanked
from aavartham.formats.sheet.signs import REST_SIGN, is_swara_line, is_swaras_in_any_alphabet
from aavartham.formats.sheet.swara_runs import longest_run_in_any_alphabet

_BARS = str.maketrans(
    {**dict.fromkeys("।│┃｜ǀ∣", "|"), **dict.fromkeys("॥ǁ║∥", "‖"), "ˌ": "`", "ˏ": "`", "⁺": "+", "₋": "↓"}
)
_LETTER_BAR = re.compile(r"(?<![^\s,;])(?:ll?|II?|//?|!!?)(?!\S)")
_GROUPS = re.compile(r"\s*+(?:[\[({][^\[\](){}|]++[\])}]\s*+)+")
_BRACKET_BARS = str.maketrans("[({])}", "   |||")
_SWARAS_ABOUT = re.compile(r"(?i)(?<![a-z])[srgmpdn,;_-]+(?![a-z])")
_LETTERED_OCTAVE = re.compile(r"(?<=[SRGMPDN1-3])(?:(?P<up>[uh]|\([uhUH]\))|[lv]|\([lL]\))(?![a-z])")
_NAMED_OCTAVE = re.compile(
    r"(?i)(?<=[a-z1-3]) ?\((?:(?P<up>[hu]|hi|high(?:er)?|up|upper|top|tara)|l|lo|low(?:er)?|down|mandra)\)"
)
_ONLY_SWARAS = re.compile(r"[SRGMPDN\W\d_]+")
_QUOTED = re.compile(r'[\s-]*"([^"]+)",?\s*')
_REST = re.compile(r"(?i)(?<!\S)(?:\(rest\)|rest)(?!\S)")
_RARE_HOLD = re.compile(r"(?<=\s)[·∙•=](?=\s[^|‖]{0,80}[|‖])")


def with_plain_bars(line: TextLine) -> TextLine:
    return line if line.text.isascii() else line._replace(text=line.text.translate(_BARS))


def with_rest_signs(line: TextLine) -> TextLine:
    """The word “rest” among swaras is one unit of silence. After a closing bar line it is only advice."""
    if (first := _REST.search(line.text)) is None or line.text[: first.start()].rstrip().endswith(("||", "‖")):
        return line
    text = _REST.sub(lambda word: REST_SIGN.ljust(len(word[0])), line.text)
    run = longest_run_in_any_alphabet(text)
    if run and run.start <= first.start() < run.end and (run.is_barred or run.end == len(text)):
        return line._replace(text=text)
    return line


def with_plain_marks(line: TextLine) -> TextLine:
    """Those that would hide a line of swaras from the search for its label."""
    return _with_usual_holds(_with_named_octaves(_unquoted(line)))


def with_bars_and_arrows(rows: list[Row]) -> list[Row]:
    """For the letters and brackets that stand for them, once the labels are off."""
    rows = _with_brackets_as_bars([row._replace(line=_with_arrows(row.line)) for row in rows])
    lettered = sum(_has_letter_bars(row.line.text) for row in rows)
    if lettered > sum("|" in row.line.text for row in rows) / 2:
        return [row if row.role is Role.COUNTS else row._replace(line=_with_letter_bars(row.line)) for row in rows]
    return rows


def _unquoted(line: TextLine) -> TextLine:
    """Quotes around a whole line of swaras, as in a list in a program, are no octave marks."""
    quoted = _QUOTED.fullmatch(line.text)
    if quoted is None or not is_swaras_in_any_alphabet(quoted[1]):
        return line
    return blanked(blanked(line, quoted.start(1)), len(line.text), quoted.end(1))


def _arrow(mark: re.Match[str]) -> str:
    return ("↑" if mark["up"] else "↓").ljust(len(mark[0]))


def _with_named_octaves(line: TextLine) -> TextLine:
    """As in `Sa(high)`, in a line of swaras."""
    text = _NAMED_OCTAVE.sub(_arrow, line.text)
    is_swaras = text != line.text and is_swaras_in_any_alphabet(text.rpartition(":")[2])
    return line._replace(text=text) if is_swaras else line


def _with_usual_holds(line: TextLine) -> TextLine:
    text = _RARE_HOLD.sub("_", line.text) if "|" in line.text else line.text
    return line._replace(text=text) if text != line.text and is_swaras_in_any_alphabet(text) else line


def _with_arrows(line: TextLine) -> TextLine:
    """`Su`, `S(h)` and `Dl` mark octaves, in a line that has nothing else but swaras."""
    text = _LETTERED_OCTAVE.sub(_arrow, line.text)
    is_swaras = text != line.text and _ONLY_SWARAS.fullmatch(text) and len(re.findall("[A-Z]", text)) > 3
    return line._replace(text=text) if is_swaras else line


def _with_brackets_as_bars(rows: list[Row]) -> list[Row]:
    """Where every swara of the sheet is in brackets, they only group, since nothing is left to be quicker than."""
    grouped = {at for at, row in enumerate(rows) if _GROUPS.fullmatch(row.line.text) and is_swara_line(row.line.text)}
    if not grouped or any(is_swara_line(row.line.text) for at, row in enumerate(rows) if at not in grouped):
        return rows
    return [
        row._replace(line=row.line._replace(text=row.line.text.translate(_BRACKET_BARS))) if at in grouped else row
        for at, row in enumerate(rows)
    ]


def _has_letter_bars(text: str) -> bool:
    return bool(_LETTER_BAR.search(text)) and len("".join(_SWARAS_ABOUT.findall(text))) > len(text.split()) / 2


def _with_letter_bars(line: TextLine) -> TextLine:
    if len(re.findall(r"[a-z]{4}", line.text)) > 2 * len(_LETTER_BAR.findall(line.text)):  # prose, where I is a word
        return line
    return line._replace(text=_LETTER_BAR.sub(lambda bar: "|" * len(bar[0]), line.text))
