"""Finds roughly where the lines of a flattened page are. The recogniser then says how far off each guess is.

Lengths are in capitals' heights, unless they are a line's own.
"""

from typing import NamedTuple

import numpy as np

from aavartham.formats.ocr.dewarping import Warp
from aavartham.formats.ocr.ink import Blots

_LEAST_HEIGHT, _LEAST_AREA = 5, 10  # pixels
_LETTER_HEIGHTS = (0.42, 3.5)
_SAME_LINE = 0.62  # between a letter's middle and its line's
_OWN_ROOM = 1.1  # between the middles of two lines, at least
_ALONGSIDE = 4  # across, from a blot to the nearest letter of the line that it belongs to
_BAND = (1.25, 1.0)  # over and under a line's middle, within which its dots and rules lie
_MARGIN = 12  # past a line's last letter, where its commas and bars may be
_FEWEST_MARKS = 3  # in a line that has no letters
# The heights from which a line is in another size. Letters joined by an underline are tall.
_LARGER, _SMALLER = 1.6, 0.8
_ENOUGH = 10  # letters, for a line to have some tall ones
_MOST_LINES = 200


class Line(NamedTuple):
    left: float
    right: float
    baseline: float
    cap: float


class _Chain(NamedTuple):
    blots: Blots
    middle: float
    left: float
    right: float


def cap_of(blots: Blots) -> float:
    """The height of a capital in the commonest type, or 0 if there are no letters."""
    likely = blots.only((blots.height >= _LEAST_HEIGHT) & (blots.area >= _LEAST_AREA))
    likely = likely.only((likely.width > 0.3 * likely.height) & (likely.width < 4 * likely.height))
    if not len(likely.area):
        return 0.0
    heights = np.sort(likely.height)
    weights = np.cumsum(np.minimum(heights, 3 * np.percentile(heights, 90)))  # so specks count for little
    usual = heights[np.searchsorted(weights, weights[-1] / 2)]
    return float(np.percentile(heights[(heights > 0.6 * usual) & (heights < 1.7 * usual)], 80))


def is_letter(blots: Blots, cap: float) -> np.ndarray:
    height, width = blots.height / cap, blots.width / cap
    is_bar = (height > 1.3) & (blots.area < 0.22 * cap * blots.height)
    is_rule = (width > 3) & (blots.area < 0.16 * cap * blots.width)
    return np.asarray((height > _LETTER_HEIGHTS[0]) & (height < _LETTER_HEIGHTS[1]) & (width < 30) & ~is_bar & ~is_rule)


def lines_of(blots: Blots, cap: float, warp: Warp) -> list[Line]:
    """The longest first."""
    sag = warp.sag(blots.x, blots.bottom)
    blots = blots._replace(top=blots.top - sag, bottom=blots.bottom - sag)
    letters = is_letter(blots, cap)
    chains = _apart(_chains(blots.only(letters), cap), cap)
    marks = blots.only(~letters & (blots.area > (0.1 * cap) ** 2) & (blots.height < 2 * cap) & (blots.width < 2 * cap))
    for chain in chains:
        rise = (chain.middle - (marks.top + marks.bottom) / 2) / max(cap, float(np.median(chain.blots.height)))
        marks = marks.only((rise > _BAND[0]) | (rise < -_BAND[1]))
    chains += [each for each in _apart(_chains(marks, cap), cap) if len(each.blots.area) >= _FEWEST_MARKS]
    return [_line(chain, chains, blots, cap) for chain in chains[:_MOST_LINES]]


def _chains(blots: Blots, cap: float) -> list[_Chain]:
    """From the left, each blot joins the line whose middle is nearest its own, or starts one."""
    middles, members = np.zeros(len(blots.area)), list[list[int]]()
    own, reaches = ((blots.top + blots.bottom) / 2).tolist(), np.clip(0.8 * blots.height, cap, 1.5 * cap).tolist()
    for index in np.argsort(blots.left).tolist():
        distances = abs(middles[: len(members)] - own[index])
        at = int(distances.argmin()) if members else 0
        if not members or distances[at] > _SAME_LINE * reaches[index]:
            at = len(members)
            members.append([])
        members[at].append(index)
        middles[at] += (own[index] - middles[at]) / len(members[at])
    parts = [blots.only(np.array(each)) for each in members]
    return [_Chain(each, at, each.left.min(), each.right.max()) for each, at in zip(parts, middles, strict=False)]


def _apart(chains: list[_Chain], cap: float) -> list[_Chain]:
    """A chain that is close over or under the letters of a longer one is only its superscripts, or its commas."""
    kept: list[_Chain] = []
    for chain in sorted(chains, key=lambda each: -each.blots.area.sum())[: 2 * _MOST_LINES]:
        near = [each.blots.x for each in kept if _crowds(each, chain, cap)]
        if not near or np.median(abs(chain.blots.x[:50, None] - np.concatenate(near)).min(axis=1)) > _ALONGSIDE * cap:
            kept.append(chain)
    return kept


def _crowds(one: _Chain, other: _Chain, cap: float) -> bool:
    """At the far end of a photo the type is smaller, so two rows of real letters are judged by their own height."""
    apart = abs(one.middle - other.middle)
    if apart >= _OWN_ROOM * cap:
        return False
    heights = [float(np.median(each.blots.height)) for each in (one, other)]
    are_lines = min(len(one.blots.area), len(other.blots.area)) >= _ENOUGH and min(heights) > _LETTER_HEIGHTS[0] * cap
    return not (are_lines and apart > _OWN_ROOM * sum(heights) / 2)


def _line(chain: _Chain, chains: list[_Chain], blots: Blots, cap: float) -> Line:
    """It takes in whatever is beside it, up to any line of another column that is a little higher or lower."""
    beside = blots.only((blots.top < chain.middle + 0.6 * cap) & (blots.bottom > chain.middle - 0.2 * cap))
    beside = beside.only((beside.area > (0.1 * cap) ** 2) & (beside.height < 20 * cap) & (beside.width < 30 * cap))
    left, right = chain.left, chain.right
    for start, end in sorted(
        zip(beside.left.tolist(), beside.right.tolist(), strict=True), key=lambda ends: abs(ends[0] - chain.left)
    ):
        if left - _MARGIN * cap < end and start < right + _MARGIN * cap:
            left, right = min(left, start), max(right, end)
    left, right = left - 2 * cap, right + 2 * cap
    for other in chains:
        if other is not chain and _crowds(other, chain, cap):
            left = max(left, (other.right + chain.left) / 2) if other.right < chain.left else left
            right = min(right, (other.left + chain.right) / 2) if other.left > chain.right else right
    height = float(np.percentile(chain.blots.height, 70))
    if height < _LETTER_HEIGHTS[0] * cap:
        return Line(left, right, chain.middle + 0.15 * cap, cap)
    if height > _LARGER * cap:
        cap = height / 1.1
    elif (
        len(chain.blots.area) >= _ENOUGH and (tallest := float(np.percentile(chain.blots.height, 92))) < _SMALLER * cap
    ):
        cap = tallest
    return Line(left, right, float(np.percentile(chain.blots.bottom, 35)), cap)
