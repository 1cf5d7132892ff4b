"""Takes off what stands before a line and is no part of it: a chat's stamp, a quote sign, a bullet or a list's letter."""

import re
from collections.abc import Iterable

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading.labels import fields_in
from aavartham.formats.sheet.rows import blanked
from aavartham.formats.sheet.signs import Scan, is_swaras_in_any_alphabet
from aavartham.formats.sheet.swara_runs import longest_run_in_any_alphabet

_OPENING_BAR = re.compile(r"((?!\|\| )\S{1,3}(?= +\|\|)|[^\s|]{0,3}) *\|")
_DATE, _TIME = r"\d{1,4}[/.-]\d{1,2}(?:[/.-]\d{1,4})?", r"\d{1,2}[:.]\d\d(?::\d\d)?(?:\s?[AaPp]\.?[Mm]\.?)?"
_CHAT_STAMP = re.compile(rf"\W{{0,2}}(?:{_DATE},? {_TIME}|{_TIME}, {_DATE})(?:\]| -) [^:|]{{1,40}}: ")
_LIST_LETTER = re.compile(r"\s*(?:([a-z])\.|\(([a-z])\))\s")
_QUOTE_SIGNS = re.compile(r"(?:> ?)+")
_FIRST_WORD = re.compile(r"\s*([^\s|]+)")
_LIKE_A_LABEL = re.compile(r"(?:\w\d[.:)]?|[-*+]|\(?\w[.:)])\s")
_BULLET = re.compile(r"\s*([-*+]) ")


def without_openings(lines: list[TextLine]) -> list[TextLine]:
    unquoted = _without_quote_signs([_without_chat_stamp(line) for line in lines])
    return _without_bullets(_without_list_letters(unquoted))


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
    swaras = {row: _swaras_after(found) for row, found in bullets.items()}
    bullets = {row: found for row, found in bullets.items() if swaras[row]}
    if any(found[1] in swaras[row] for row, found in bullets.items()):
        return lines
    return [blanked(line, bullets[line.row].end()) if line.row in bullets else line for line in lines]


def _swaras_after(bullet: re.Match[str]) -> str:
    """Those that come straight after it, without any note beside them."""
    rest = bullet.string[bullet.end() :].lstrip()
    if is_swaras_in_any_alphabet(rest):
        return rest
    run = longest_run_in_any_alphabet(rest)
    return rest[: run.end].removesuffix(" - ") if run and not run.start else ""


def without_first_words(lines: list[TextLine]) -> list[TextLine]:
    """Where the student says that they are labels. A line of swaras that is set in from the others has none."""
    firsts = {
        line.row: (line.xs[word.start(1)], word.end(1))
        for line in lines
        if longest_run_in_any_alphabet(line.text)
        and not fields_in(line.text)
        and (word := _FIRST_WORD.match(line.text))
    }
    margin = min((x for x, _ in firsts.values()), default=0)
    ends = {row: end for row, (x, end) in firsts.items() if x < margin + lines[0].em}
    return [blanked(line, ends[line.row]) if line.row in ends else line for line in lines]


def may_open_with_labels(music: Iterable[Scan]) -> bool:
    """Some lines are played from a first word that could as well be one."""
    openings = (found.line.text[found.signs[0].index :] for found in music if found.signs)
    return sum(bool(_LIKE_A_LABEL.match(text)) for text in openings) > 1


def without_margin_numbers(lines: list[TextLine]) -> list[TextLine]:
    """In a picture, a small number before the bar line that opens each row may have been read as a swara."""
    openings = {line.row: found for line in lines if (found := _OPENING_BAR.match(line.text))}
    plain = sum(not found[1] or found[1].isdigit() for found in openings.values())
    if len(openings) < 0.7 * sum("|" in line.text for line in lines) or plain < max(len(openings) / 4, 2):
        return lines
    return [blanked(line, openings[line.row].end(1)) if line.row in openings else line for line in lines]
