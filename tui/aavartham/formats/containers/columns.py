"""Finds whether a page is set in two columns, so that one can be read before the other."""

import re
from itertools import pairwise
from statistics import median

from aavartham.formats.containers.rows import Char, rows_of

_LEAST_GUTTER = 1.5  # heights of the type
_WIDE_GUTTER = 3.5
_LEAST_ROWS = 3  # in each column
_MOST_ACROSS = 0.3  # the share of the rows that may span both, as a heading or a footer does
_HEADER_ROWS = 6  # that may span both, however short the page
_OPEN_ENDED = 0.55  # of the barred rows on the left may end with no double bar, since lyrics often do
_MIDDLE = (0.3, 0.75)  # of the text's width


def columns_of(chars: list[Char], said: str = "") -> list[list[Char]]:
    """The characters in reading order: any heading across the top, each column, and any footer.

    `said` is the student's correction: `1` or `2` columns.
    """
    rows = list(rows_of(chars))
    if len(rows) < _LEAST_ROWS or said == "1":
        return [chars]
    height = median(char.height for char in chars)
    left, right = min(row[0].left for row in rows), max(row[-1].right for row in rows)
    edges = [edge for row in rows for edge in _after_gaps(row, height)]
    edges = [x for x in edges if _MIDDLE[0] < (x - left) / (right - left + 1) < _MIDDLE[1]]
    if len(edges) < _LEAST_ROWS:
        return [chars]
    # The second column starts where most rows do, or as far left as any near that.
    common = max(edges[:400], key=lambda x: sum(abs(x - other) < 1 for other in edges))
    start = min(x for x in edges if x > common - _LEAST_GUTTER * height)
    is_clear = [
        not any(start - _LEAST_GUTTER * height < char.right and char.left < start - 1 for char in row) for row in rows
    ]
    first, last = _longest_run(is_clear)
    first = min(max(first, _end_of_header(rows[:_HEADER_ROWS], start)), last)
    body = rows[first:last]
    sides = [([c for c in row if c.left < start - 1], [c for c in row if c.left >= start - 1]) for row in body]
    is_most = len(body) >= min((1 - _MOST_ACROSS) * len(rows), len(rows) - _HEADER_ROWS)
    if said != "2" and not (is_most and _are_apart(sides, start, height)):
        return [chars]
    parts = (rows[:first], [side[0] for side in sides], [side[1] for side in sides], rows[last:])
    return [[char for row in part for char in row] for part in parts]


def _end_of_header(rows: list[list[Char]], start: float) -> int:
    """Of one that has different labels on each side, such as the raga at the left and the tala at the right. Else 0."""
    sides: list[dict[str, int]] = [{}, {}]
    for count, row in enumerate(rows, 1):
        for is_right, labels in enumerate(sides):
            text = "".join(char.text for char in row if (char.left >= start - 1) == is_right)
            if label := re.match(r"(?i)(?:r[aā]+ga|th?[aā]+[lḷ]a)m?:", text):
                labels[label[0]] = count
    left, right = sides
    return max(*left.values(), *right.values()) if left and right and not left.keys() & right.keys() else 0


def _after_gaps(row: list[Char], height: float) -> list[float]:
    starts = [b.left for a, b in pairwise(row) if b.left - a.right > _LEAST_GUTTER * height]
    return [row[0].left, *starts]


def _longest_run(flags: list[bool]) -> tuple[int, int]:
    best, first = (0, 0), 0
    for index, flag in enumerate(flags):
        if not flag:
            first = index + 1
        elif index + 1 - first > best[1] - best[0]:
            best = (first, index + 1)
    return best


def _are_apart(sides: list[tuple[list[Char], list[Char]]], start: float, height: float) -> bool:
    """Whether the two sides are texts of their own, and not the two halves of lines that tabs have lined up."""
    lefts, rights = ([side[at] for side in sides if side[at]] for at in (0, 1))
    if min(len(lefts), len(rights)) < _LEAST_ROWS or sum(map(len, rights)) < sum(map(len, lefts)) / 5:
        return False  # there are only notes in the margin
    barred = [row for row in lefts if _has_bar(row)]
    if sum(_ending(row) != "||" for row in barred) > len(barred) * _OPEN_ENDED or (
        not barred and any(map(_has_bar, rights))
    ):
        return False  # the left side stops in the middle of things
    unlike = sum(bool(right) and (not left or _has_bar(left) != _has_bar(right)) for left, right in sides)
    gap = start - max(row[-1].right for row in lefts)
    # The right half of a line is never a heading, nor does it stand alone.
    usual = median(row[-1].right - row[0].left for row in rights)
    has_heading = any(_is_a_name(row) and row[-1].right - row[0].left < 0.7 * usual for row in rights)
    return unlike >= max(len(rights) / 4, 2) or (gap > _WIDE_GUTTER * height and bool(unlike or barred or has_heading))


def _is_a_name(row: list[Char]) -> bool:
    return (
        bool(re.fullmatch(r"[A-Z][a-zA-Z]{5,}\d?:?", "".join(char.text for char in row)))
        and sum(char.after_space for char in row[1:]) < 3
    )


def _has_bar(row: list[Char]) -> bool:
    return any(char.text in "|।॥" for char in row)


def _ending(row: list[Char]) -> str:
    return "".join(char.text for char in row[-2:]).replace("॥", "||")[-2:]
