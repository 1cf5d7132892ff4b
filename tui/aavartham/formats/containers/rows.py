"""Gathers a page's characters into lines, with the underlines, dots and bars that are drawn and not typed.

Distances are in heights of the type, unless they are said to be points.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from aavartham.formats.containers.lines import PLAIN, NearReading, TextLine, Type
from aavartham.formats.reading.decode import straighten

_THIN = 1.8  # points
_DOT_SIZES = (0.5, 3.6)  # points
_SAME_RULE = 0.6  # points between two strokes that only thicken one rule
_DOUBLE_BAR = 5.0  # points between its strokes, at most
_PAST_TEXT = 30  # points that a rule may run past a line. One that runs further is the edge of a table
_SAME_ROW = 0.42  # a subscript is this far off the baseline, and still belongs to its line
_UNDER, _CLOSE_UNDER, _OVER = 0.8, 0.42, 1.1
_DOT_OVER, _DOT_UNDER = (0.25, 1.0), (0.1, 0.55)
_SPACE, _TYPED_SPACE, _WIDE_SPACE = 0.13, 0.02, 0.9
_EM = 0.45
_TYPED_DOTS = set(".˙•·∙●")
_TYPED_BARS = set("|।॥‖ǁ")


class Char(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    height: float
    after_space: bool = False
    is_bold: bool = False
    dots: int = 0
    underlines: int = 0
    overlines: int = 0
    """Those that were recognised with it. A PDF's are drawn apart."""
    near_readings: tuple[NearReading, ...] = ()

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


class Box(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.bottom + self.top) / 2


def rows_of(chars: list[Char]) -> Iterator[list[Char]]:
    """Top to bottom, each from left to right."""
    row: list[Char] = []
    for char in sorted(chars, key=lambda each: -each.baseline):
        middle = row[len(row) // 2] if row else char
        if middle.baseline - char.baseline > _SAME_ROW * max(char.height, middle.height):
            yield sorted(row, key=lambda each: each.left)
            row = []
        row.append(char)
    if row:
        yield sorted(row, key=lambda each: each.left)


def lines_on(columns: list[list[Char]], drawn: list[Box], page: int) -> list[TextLine]:
    sizes = [(box, box.right - box.left, box.top - box.bottom) for box in drawn]
    rules = sorted((box for box, width, height in sizes if height < _THIN < width > 2 * height), key=lambda box: box.y)
    uprights = [box for box, width, height in sizes if width < 2 * _THIN < height / 2]
    dots = [
        box for box, *sides in sizes if _DOT_SIZES[0] < min(sides) <= max(sides) < min(_DOT_SIZES[1], 2 * min(sides))
    ]
    lines: list[TextLine] = []
    for column, chars in enumerate(columns):
        rows = list(rows_of(_dotted(chars, dots)))
        baselines = [median(char.baseline for char in row) for row in rows]
        has_typed_bars = sum(char.text in _TYPED_BARS for char in chars) > 2
        for index, (row, baseline) in enumerate(zip(rows, baselines, strict=True)):
            height = median(char.height for char in row)
            # A rule further down is an underline too, unless the next line is in its way.
            below = (at for at in range(index + 1, min(index + 4, len(rows))) if _overlap(row, rows[at]))
            room = next((baseline - baselines[at] - 0.7 * height for at in below), height)
            depth = max(min(_UNDER * height, room), _CLOSE_UNDER * height)
            under = _between(rules, baseline - depth, baseline + 0.3, row)
            ceiling = baselines[index - 1] - _CLOSE_UNDER * height if index else baseline + height
            over = _between(rules, baseline + height / 2, min(baseline + _OVER * height, ceiling), row)
            if not has_typed_bars:
                row = sorted([*row, *_bars(row, uprights, baseline, height)], key=lambda char: char.middle)
            lines.append(
                _line(row, under, over, height)._replace(
                    number=len(lines) + 1, page=page, is_in_column=column in (1, 2), baseline=baseline, height=height
                )
            )
    return lines


def _overlap(row: list[Char], other: list[Char]) -> bool:
    return any(row[0].left < char.middle < row[-1].right for char in other)


def _dotted(chars: list[Char], drawn: list[Box]) -> list[Char]:
    """Give each dot to the letter that it is over or under. Some are drawn, and some are full stops moved there."""
    letters = sorted((char for char in chars if char.text[0].isalpha()), key=lambda char: char.baseline)
    baselines = [char.baseline for char in letters]
    reach = max((char.height for char in letters), default=0)
    dots: dict[Char, int] = {}

    def give(x: float, y: float) -> bool:
        near = letters[bisect_left(baselines, y - reach) : bisect_right(baselines, y + reach)]
        for char in sorted(near, key=lambda char: abs(char.middle - x))[:6]:
            rise = (y - char.baseline) / char.height
            is_over, is_under = _DOT_OVER[0] < rise < _DOT_OVER[1], _DOT_UNDER[0] < -rise < _DOT_UNDER[1]
            if char.left - 1 < x < char.right + 1 and (is_over or is_under):
                dots[char] = 1 if is_over else -1
                return True
        return False

    for box in drawn:
        give(box.x, box.y)
    kept = []
    for char in chars:
        if (
            char.text not in _TYPED_DOTS
            or _is_in_text(char, letters, baselines)
            or not give(char.middle, char.baseline + (0.05 if char.text == "." else 0.4) * char.height)
        ):
            kept.append(char)
    return [char._replace(dots=dots[char]) if char in dots else char for char in kept]


def _is_in_text(dot: Char, letters: list[Char], baselines: list[float]) -> bool:
    """Whether a typed dot stands among the letters of a line, as a full stop does."""
    level = letters[bisect_left(baselines, dot.baseline - 0.5) : bisect_right(baselines, dot.baseline + 0.5)]
    return bool(level) and not any(char.left < dot.middle < char.right for char in level)


def _between(rules: list[Box], low: float, high: float, row: list[Char]) -> list[Box]:
    level = rules[bisect_right(rules, low, key=lambda box: box.y) : bisect_left(rules, high, key=lambda box: box.y)]
    return [box for box in level if box.left > row[0].left - _PAST_TEXT and box.right < row[-1].right + _PAST_TEXT]


def _bars(row: list[Char], uprights: list[Box], baseline: float, height: float) -> list[Char]:
    reach = (row[0].left - 4 * height, row[-1].right + 6 * height)
    xs = sorted(
        box.x for box in uprights if box.bottom < baseline + height / 4 < box.top and reach[0] < box.x < reach[1]
    )
    strokes: list[list[float]] = []
    for x in xs:
        if strokes and x - strokes[-1][-1] < _DOUBLE_BAR:
            strokes[-1].append(x)
        else:
            strokes.append([x])
    if len(strokes) > max(len(row) * 2 // 3, 3):  # the lines of a table with a cell for every character
        return []
    # A heavy bar is drawn as several strokes that touch.
    signs = ["||" if any(b - a > _THIN for a, b in pairwise(each)) else "|" for each in strokes]
    return [Char(sign, each[0], each[0], baseline, height) for sign, each in zip(signs, strokes, strict=True)]


def _line(row: list[Char], under: list[Box], over: list[Box], height: float) -> TextLine:
    text, right = "", row[0].left
    xs: list[float] = []
    types: dict[int, Type] = {}
    for char in row:
        gap = (char.left - right) / height
        if gap > (_TYPED_SPACE if char.after_space else _SPACE):
            spaces = 2 if gap > _WIDE_SPACE else 1
            text += " " * spaces
            xs += [right] * spaces
        rules = char.underlines or _count(under, char.middle), char.overlines or _count(over, char.middle)
        set_as = Type(char.is_bold, *rules, char.dots, "", char.near_readings)
        if set_as != PLAIN:
            types[len(text)] = set_as
        text += char.text
        xs += [char.left] * len(char.text)
        right = max(char.right, right)
    return TextLine(straighten(text), 0, xs, types, _EM * height)


def _count(rules: list[Box], x: float) -> int:
    levels = [rule.y for rule in rules if rule.left < x < rule.right]
    return 1 + sum(upper - lower > _SAME_RULE for lower, upper in pairwise(levels)) if levels else 0
