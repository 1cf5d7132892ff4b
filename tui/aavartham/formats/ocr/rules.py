"""Finds the underlines and overlines that the recogniser missed, from where the page has the ones that it saw.

The recogniser sees only a short stretch, in which a long underline is like a table's border. Lengths are in capitals' heights.
"""

import unicodedata
from collections.abc import Sequence
from functools import reduce
from statistics import median
from typing import NamedTuple

import numpy as np

from aavartham.formats.containers.lines import NearReading
from aavartham.formats.ocr import labels
from aavartham.formats.ocr.characters import Character
from aavartham.formats.ocr.network import Floats

_SHORTEST = 17  # pixels of a strip. No letter has a level stroke as long
_INK = 0.25  # of the usual ink, which a hairline has after blurring
_BORDER = 0.97  # of a line's length
_SLACK = 0.25  # around the depths at which rules were seen
_FEWEST, _LEAST_SEEN = 8, 0.2  # the ruled signs that show a page's habit, and their share of all with a rule there
_SWARAS, _MOSTLY = set("srgmpdnSRGMPDN"), 0.8
_DOUBT = 0.03  # the odds that are left for there being no rule


class _Side(NamedTuple):
    field: str
    top: float
    bottom: float
    """The depths below the baseline between which its rules lie."""

    def depth(self, character: Character) -> float | None:
        """Of the rule that is nearest the character."""
        return min((each for each in character.rules if self.top < each < self.bottom), key=abs, default=None)


# Any nearer, and blurred serifs would pass for a rule. The recogniser misses only the far ones.
_SIDES = (_Side("underlines", 0.35, 1.15), _Side("overlines", -1.95, -1.2))


def with_rules(characters: list[Character], strip: Floats) -> list[Character]:
    """Gives each the depths of the rules that pass it. One that runs from end to end is a border, and is left out."""
    if not characters:
        return []
    is_ink = np.maximum(strip[:-1], strip[1:]) > _INK  # two rows together, since a rule is never quite level
    is_rule = _along(_along(is_ink, _SHORTEST, np.minimum), _SHORTEST, np.maximum)
    xs = np.array([each.x for each in characters]).astype(int).clip(0, strip.shape[1] - 1)
    passes = is_rule[:, xs]
    passes[_along(is_rule[:, xs[0] : xs[-1] + 1].T, 5, np.maximum).mean(axis=0) > _BORDER] = False
    baseline = labels.BASELINE + labels.CAP * median(each.drop for each in characters)
    cap = labels.CAP * median(each.size for each in characters)
    owners, edges = np.nonzero(np.diff(passes.T, prepend=False, append=False))
    depths = ((edges[::2] + edges[1::2] + 1) / 2 - baseline) / cap
    found = list(characters)
    for at, depth in zip(owners[::2].tolist(), depths.tolist(), strict=True):
        found[at] = found[at]._replace(rules=(*found[at].rules, depth))
    return found


def _along(pixels: np.ndarray, size: int, pick: np.ufunc) -> np.ndarray:
    """The least or the most in a window that slides along each row."""
    padded = np.pad(pixels, ((0, 0), (size // 2, size // 2)))
    return np.asarray(reduce(pick, (padded[:, at : at + pixels.shape[1]] for at in range(size))))


def with_missed_rules(lines: Sequence[list[Character]]) -> list[list[Character]]:
    is_music = list(map(_is_swaras, lines))
    signs = [each for line, wanted in zip(lines, is_music, strict=True) if wanted for each in line]
    side = max(_SIDES, key=lambda side: sum(getattr(each, side.field) > 0 for each in signs))
    ruled = [(depth, getattr(each, side.field)) for each in signs if (depth := side.depth(each)) is not None]
    seen = [depth for depth, count in ruled if count]
    if len(seen) < _FEWEST:
        return list(lines)
    top, bottom = np.percentile(seen, [10, 90]) + (-_SLACK, _SLACK)  # noqa: RUF005
    if len(seen) < _LEAST_SEEN * sum(top < depth < bottom for depth, _ in ruled):
        return list(lines)
    usual = _Side(side.field, max(top, side.top), min(bottom, side.bottom))
    return [
        [_ruled(each, usual) for each in line] if wanted else line for line, wanted in zip(lines, is_music, strict=True)
    ]


def _is_swaras(line: list[Character]) -> bool:
    letters = [unicodedata.normalize("NFD", each.text)[0] for each in line if each.text[0].isalpha()]
    return sum(each in _SWARAS for each in letters) > _MOSTLY * len(letters)


def _ruled(character: Character, side: _Side) -> Character:
    if getattr(character, side.field) or side.depth(character) is None or character.text in "|‖" + labels.LONG_BAR:
        return character
    under, over = (1, character.overlines) if side.field == "underlines" else (character.underlines, 1)
    others = [
        each._replace(underlines=under, overlines=over)
        for each in character.near_readings
        if each.text != character.text
    ]
    unruled = NearReading(character.text, character.underlines, character.overlines, _DOUBT)
    return character._replace(underlines=under, overlines=over, near_readings=(*others, unruled))
