"""Labels such as `S:` or `Line 2>` before a row. What one means is known from the rows that it stands before."""

import re
from collections import defaultdict
from collections.abc import Sequence

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading import lyrics
from aavartham.formats.reading.labels import key_of
from aavartham.formats.reading.vocabulary import is_section_name
from aavartham.formats.sheet.rows import Role, Row, blanked, with_tabs
from aavartham.formats.sheet.signs import is_swaras_in_any_alphabet
from aavartham.model.names import fold

SWARAS_LABEL, LYRICS_LABEL = "S: ", "L: "
_KNOWN = re.compile(
    r"(?i)\s*(?:\d{1,2}[.)] +)?\[?(?:(?P<swaras>s|sw|s[vw]ara[ms]{0,2}|notation|notes|sargam)|(?P<short>l|sh)|sah?ith?yam?|lyrics?|words)"
    r"(?:\]\s*:?|\s*[:=]|(?<=\w{5})(?=\s{2,}\S))"
)
_NAME = r"(?:[^\W\d_]|[\u0900-\u0d7f]){1,14}+(?: [^\W\d_]{2,10}+)?"
_ANY = re.compile(
    rf"\s*(?:[\[(<]({_NAME}) ?\d{{0,3}}[\])>] *:?|({_NAME})[ .]?\d{{0,3}} *(?::-?|=>?|-?>|\)|(?<=\w{{3}})(?=  |\t)))"
)
_COMMENT = re.compile(r"\s*(?:#+|//(?!.*//)|%|\\(?=[a-z]{4}))")
_MOSTLY = 0.6  # of the rows with one label
_SAMPLE = 6  # rows of each label that are looked at
_NOT_LYRICS = ("meaning", "note", "trans")
_SECTIONS = ("p", "a", "ap", "c")  # the initials of sections


def labelled_rows(lines: Sequence[TextLine]) -> list[Row]:
    """Each without its label. A label alone on its line is for the next."""
    labels = _known_labels(lines) | _learnt_labels(lines)
    rows, waiting = [], Role.UNKNOWN
    for index, line in enumerate(lines):
        if comment := _COMMENT.match(line.text):
            rows.append(Row(blanked(line, comment.end()), Role.COMMENT))
        elif index in labels:
            role, end = labels[index]
            waiting = Role.UNKNOWN if line.text[end:].strip() else role
            if line.text[end:].strip():
                rows.append(Row(blanked(line, end), role))
        elif line.text.strip():
            rows.append(Row(line, waiting))
            waiting = Role.UNKNOWN
        elif waiting is Role.UNKNOWN:
            rows.append(Row(line))
    return rows


def _known_labels(lines: Sequence[TextLine]) -> dict[int, tuple[Role, int]]:
    """By each line's index: its role, and where its label ends."""
    found = {index: label for index, line in enumerate(lines) if (label := _KNOWN.match(line.text))}
    # `Sahityam:` also heads the words of a whole section, on sheets whose rows have no labels.
    found = {index: label for index, label in found.items() if not _is_heading(label)}
    has_swaras = any(label["swaras"] for label in found.values())
    return {
        index: (Role.SWARAS if label["swaras"] else Role.LYRICS, label.end())
        for index, label in found.items()
        if has_swaras or label["short"]
    }


def _is_heading(label: re.Match[str]) -> bool:
    return "[" not in label[0] and not label.string[label.end() :].strip() and is_section_name(label[0])


def _learnt_labels(lines: Sequence[TextLine]) -> dict[int, tuple[Role, int]]:
    """One that keeps standing before swaras marks swaras. One that keeps standing beside those, before words, marks lyrics."""
    filled = [index for index, line in enumerate(lines) if line.text.strip()]
    places: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for at, index in enumerate(filled):
        if label := _ANY.match(with_tabs(lines[index])):
            places[(label[1] or label[2]).casefold()].append((at, label.end()))

    def rest(at: int, end: int) -> tuple[int, str]:
        text = lines[filled[at]].text[end:]
        return (at, text) if text.strip() or at + 1 == len(filled) else (at + 1, lines[filled[at + 1]].text)

    def is_usual(truths: Sequence[bool]) -> bool:
        return sum(truths) >= _MOSTLY * len(truths)

    names = [name for name, own in places.items() if len(own) > 1 and key_of(name) is None and name not in _SECTIONS]
    roles = {}
    for name in names:
        opening = lines[filled[places[name][0][0]]].text[: places[name][0][1]]
        is_music = is_swaras_in_any_alphabet(f"{opening} {opening}" * 2) and opening[-1].isalnum()
        is_alone = not all(lines[filled[at]].text[end:].strip() for at, end in places[name])
        # `Swaram:` heads a section, unless it is on the swaras' own line or has a partner for the words.
        has_partner = any(len(places[other]) == len(places[name]) and not is_section_name(other) for other in names)
        is_row_label = fold(name).startswith("svar") and not re.search(r"\d", opening) and (has_partner or not is_alone)
        is_heading = not is_row_label and (is_section_name(name) or (is_alone and re.search(r"\d", opening)))
        sample = [rest(*place)[1] for place in places[name][:_SAMPLE]]
        if not (is_music or is_heading) and is_usual([is_swaras_in_any_alphabet(text) for text in sample]):
            roles[name] = Role.SWARAS
    music = {each for name in roles for at, end in places[name] for each in (at, rest(at, end)[0])}
    for name in names:
        if music and name not in roles and not name.startswith(_NOT_LYRICS):
            rests = [(at, *rest(at, end)) for at, end in places[name]]
            if is_usual(
                [bool({first - 1, last + 1} & music) and lyrics.is_lyrics(text) for first, last, text in rests]
            ):
                roles[name] = Role.LYRICS
    return {filled[at]: (role, end) for name, role in roles.items() for at, end in places[name]}
