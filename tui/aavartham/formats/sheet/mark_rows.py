"""Rows that hold only octave dots or ornaments. Each sign is given to the letter that it is over or under."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.sheet.rows import blanked
from aavartham.formats.sheet.swara_runs import longest_run

_DOTS = re.compile(r"[\s.•·˙∙*]+")
_DIVIDERS = ("* * *", "***")
_DOTTED_RULE = re.compile(r"\s*(?:\S ?){8,}\s*")  # unless its dots all fall on swaras that usually have them
_ORNAMENTS = re.compile(r"(?=.*[~∿≈〰^/\\↗↘])[\s|‖~∿≈〰^/\\↗↘w]+")
_ORNAMENT = re.compile(r"[~∿≈〰^w]+|[/\\↗↘]")
_LABEL = re.compile(r"(?i)\s*(?:gamaka\w*|ornaments?)\s*[:=]?")
_NAMED = re.compile(r"(?i)(?P<shake>[~∿≈〰^]+|\b(?:k|kampita\w*|w+)\b)|[/\\↗↘]|\b(?:j|jaa?ru)\b")
_UNLIKELY = 1.5  # letters of distance, which it counts as
_MOST = 200  # signs in a row


class _Dotted(NamedTuple):
    """A letter that a dot is near."""

    distance: int
    is_usual: bool
    """Upper Sa to Ma and lower Pa to Ni are."""
    row: int
    at: int
    side: int
    """1 if the dot is over it, and -1 if under."""

    def doubt(self, votes: int) -> tuple[float, int]:
        """`votes` are for the side of the whole row."""
        is_likely = votes * self.side > 0 if votes else self.is_usual
        return self.distance + (0 if is_likely else _UNLIKELY), self.row


def without_mark_rows(lines: Sequence[TextLine], spared: Collection[int]) -> list[TextLine]:
    """`spared` has the rows that the student has said are something else."""
    kept, dropped = list(lines), set()
    for index, line in enumerate(lines):
        if line.text.strip() and line.row not in spared and (_give_dots(kept, index) or _give_ornaments(kept, index)):
            dropped.add(index)
    return [line for index, line in enumerate(kept) if index not in dropped]


def _give_dots(lines: list[TextLine], index: int) -> bool:
    line = lines[index]
    if not _DOTS.fullmatch(line.text) or line.text.strip() in _DIVIDERS:
        return False
    xs = [line.xs[at] for at, char in enumerate(line.text) if char != " "]
    near = [_letters_at(lines, index, x) for x in xs[:_MOST]]
    # A row mostly belongs to one line: the one where more of its dots are on swaras that usually have them.
    votes = sum(each.side for letters in near for each in letters if each.is_usual)
    found = [min(letters, key=lambda each: each.doubt(votes)) for letters in near if letters]
    if len(found) <= len(xs) / 2 or _holds_words(lines, index, len(xs)):
        return False
    if _DOTTED_RULE.fullmatch(line.text) and sum(each.is_usual for each in found) < len(xs) - 1:
        return False
    for _, _, row, at, side in found:
        dotted = lines[row].type_at(at)
        lines[row] = lines[row]._replace(types={**lines[row].types, at: dotted._replace(dots=dotted.dots + side)})
    return True


def _give_ornaments(lines: list[TextLine], index: int) -> bool:
    """To the line below, or else to the line above."""
    line = lines[index]
    if (label := _LABEL.match(line.text)) and not re.search(r"\w{9}|(?:\w{3,} +){3}", line.text[label.end() :]):
        signs = [(each.start(), bool(each["shake"])) for each in _NAMED.finditer(blanked(line, label.end()).text)]
    elif _ORNAMENTS.fullmatch(line.text[: 4 * _MOST]):
        signs = [(each.start(), each[0] not in "/\\↗↘") for each in _ORNAMENT.finditer(line.text)]
    else:
        return False
    sides: list[tuple[int, int, int, list[tuple[float, int]]]] = []
    for row in (row for row in (index + 1, index - 1) if 0 <= row < len(lines)):
        other = lines[row]
        letters = [each.start() for each in re.finditer(r"(?i)(?<![aeiou])[srgmpdn\u1e00-\u1eff]", other.text[:400])]
        if signs and len(letters) > 1 and _is_mostly_short_words(other.text.partition(":")[2] or other.text):
            nearest = [min((abs(other.xs[at] - line.xs[sign]), at) for at in letters) for sign, _ in signs[:_MOST]]
            sides.append((sum(apart > 2 * other.em for apart, _ in nearest), len(sides), row, nearest))
    if not sides:
        return False
    *_, row, nearest = min(sides)
    for (_, at), (_, is_shake) in zip(nearest, signs, strict=False):
        marked = lines[row].type_at(at)._replace(ornament="~" if is_shake else "/")
        lines[row] = lines[row]._replace(types={**lines[row].types, at: marked})
    return True


def _holds_words(lines: list[TextLine], index: int, dots: int) -> bool:
    """A dot under nearly every swara is a line of lyrics that only holds the last syllable."""
    above = lines[index - 1].text if index else ""
    return dots > 3 and dots >= 0.8 * len(re.findall(r"[^\W\d_]", above)) > 0


def _letters_at(lines: list[TextLine], index: int, x: float) -> list[_Dotted]:
    """Those that a dot may belong to, in the lines on either side."""
    near = []
    for row, side, usual in ((index + 1, 1, "SRGMsrgm"), (index - 1, -1, "PDNpdn")):
        if 0 <= row < len(lines) and _is_mostly_short_words(lines[row].text):
            line = lines[row]
            for at, char in enumerate(line.text[:400]):
                is_first = at == 0 or not (line.text[at - 1].isalpha() and char in "aeiouh")
                if char.isalpha() and is_first and abs(line.xs[at] - x) <= line.em:
                    is_usual = char in usual or (not char.isascii() and side == 1)
                    near.append(_Dotted(round(abs(line.xs[at] - x) / line.em), is_usual, row, at, side))
    return near


def _is_mostly_short_words(text: str) -> bool:
    """Lyrics and prose have many letters that no swara has. So has a cue beside a run of swaras."""
    letters = re.findall(r"[a-zA-Z]", text)
    others = re.findall(r"[bcfj-loqt-z]", text.lower())
    return len(others) <= len(letters) / 10 or longest_run(text, "letters") is not None
