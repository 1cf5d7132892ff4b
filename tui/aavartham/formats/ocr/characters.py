"""Turns the network's outputs for a strip into characters, each with the other things that it might be."""

import math
import unicodedata
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from aavartham.formats.containers.lines import NearReading
from aavartham.formats.ocr import labels, network
from aavartham.formats.ocr.network import Floats

_FLOOR = 0.004  # of a peak, below which there is nothing
_VALLEY = 0.72  # of the lower of two peaks. With less of a dip between them they are one character
_AREA = labels.SPREAD * math.sqrt(2 * math.pi)  # of the peak of a character that is surely there
_WHOLE = 0.9  # of that area, which is as good as all of it
_FAINT = 0.02  # the chance below which a character is not even offered
_LEAST_ODDS = 0.004
_BLANK, _LONGEST_BLANK = 0.25, 64  # the ink of an empty column, and the pixels of such that are worth reading
_ABOVE = {"dot": "\u0307", "two dots": "\u0308", "macron": "\u0304", "acute": "\u0301", "tilde": "\u0303"}
_BELOW = ("", "\u0323", "\u0324")
_ENDS = dict(zip(labels.HEADS, pairwise(accumulate(labels.HEADS.values(), initial=0)), strict=True))


class Character(NamedTuple):
    text: str
    """With its dots and accents."""
    kind: str
    """INDIC or HANDWRITTEN if it looks so, and otherwise empty. Its text is then the nearest that print has."""
    x: float
    width: float
    """In the pixels of the strip, and then of the page."""
    underlines: int
    overlines: int
    spaces: int
    sureness: float
    """The chance that it is there, and is this sign."""
    drop: float
    size: float
    """Where its baseline is in the strip, in capitals' heights, and how large its type is beside that expected."""
    near_readings: tuple[NearReading, ...]
    rules: tuple[float, ...] = ()
    """How far below the baseline each level rule passes it, in capitals' heights."""


def read_strip(strip: Floats) -> list[Character]:
    kept = _worth_reading(strip)
    if not len(kept):
        return []
    centres, cells = network.run(np.pad(strip[:, kept], ((0, 0), (0, -len(kept) % labels.STRIDE))))
    # A peak counts only where there is ink, since the edge of a strip can look like a cut letter.
    centres = centres[: len(kept)] * (np.convolve(strip[:, kept].max(axis=0) > _BLANK, np.ones(11))[5:-5] > 0)
    peaks = [(start, end, float(centres[start:end].sum()) / _AREA) for start, end in _peaks(centres)]
    peaks = [(start, end, min(chance, 1)) for start, end, chance in peaks if chance > _FAINT]
    shares = np.zeros((len(peaks), len(kept)), np.float32)
    for row, (start, end, _) in zip(shares, peaks, strict=True):
        row[start:end] = centres[start:end] ** 2
    shares /= shares.sum(axis=1, keepdims=True)
    chances = [chance for *_, chance in peaks]
    outputs = shares @ cells[np.arange(len(kept)) // labels.CELL]
    characters = list(zip(_characters(outputs, shares @ kept + 0.5, chances), chances, strict=True))
    found = [each for each, chance in characters if chance >= 0.5]
    for each, chance in characters:
        if found and chance < 0.5:
            _offer_beside(found, each, chance / (1 - chance))
    return found


def _worth_reading(strip: Floats) -> np.ndarray:
    """The columns that are near some ink at the height of the line itself."""
    body = strip[int(labels.BASELINE - labels.CAP) : int(labels.BASELINE + labels.CAP / 4)]
    has_ink = np.ptp(body, axis=0) > _BLANK
    has_ink |= body.min(axis=0) > _BLANK
    nearby = np.convolve(has_ink, np.ones(_LONGEST_BLANK + 1))[_LONGEST_BLANK // 2 :][: len(has_ink)]
    return np.flatnonzero(nearby)


def _peaks(centres: Floats) -> list[tuple[int, int]]:
    """Each runs from one valley to the next. Its area is the chance that a character is there."""
    spans: list[tuple[int, int]] = []
    start, peak, valley, lowest = 0, 0.0, 0, 0.0
    for at, value in enumerate([*centres.tolist(), 0.0]):
        if value < _FLOOR:
            if at > start:
                spans.append((start, at))
            start, peak = at + 1, 0.0
        elif peak and lowest < _VALLEY * min(peak, value):
            spans.append((start, valley))
            start, peak, lowest = valley, value, value
        elif value >= peak:
            peak = lowest = value
        elif value < lowest:
            valley, lowest = at, value
    return spans


def _characters(outputs: Floats, xs: np.ndarray, chances: list[float]) -> Iterator[Character]:
    """`outputs` has a row for each."""
    exponents = np.exp(outputs.clip(-40, 40).astype(float))
    heads = {name: exponents[:, start:end] for name, (start, end) in _ENDS.items()}
    sureness, likeliest = heads["sign"].max(axis=1) / heads["sign"].sum(axis=1), heads["sign"].argmax(axis=1)
    heads["sign"] = heads["sign"][:, : labels.SIGNS.index(labels.INDIC)]
    choices = [
        dict(zip(heads, each, strict=True))
        for each in np.array([head.argmax(axis=1) for head in heads.values()]).T.tolist()
    ]
    near = [[NearReading("", 0, 0, (1 - chance) / chance)] if chance < _WHOLE else [] for chance in chances]
    for name in ("sign", "above", "below", "underlines", "overlines"):
        odds = heads[name] / heads[name].max(axis=1, keepdims=True)
        for at, other in np.argwhere((odds > _LEAST_ODDS) & (odds < 1)).tolist():
            choice = choices[at] | {name: other}
            near[at].append(
                NearReading(_spelt(choice), choice["underlines"], choice["overlines"], float(odds[at, other]))
            )
    for at, (best, (drop, size, width)) in enumerate(
        zip(choices, outputs[:, -len(labels.MEASURES) :].tolist(), strict=True)
    ):
        kind = labels.SIGNS[likeliest[at]]
        yield Character(
            text=_spelt(best),
            kind=kind if kind in (labels.INDIC, labels.HANDWRITTEN) else "",
            x=float(xs[at]),
            width=max(width, 0.1) * labels.CAP,
            underlines=best["underlines"],
            overlines=best["overlines"],
            spaces=best["spaces"],
            sureness=min(chances[at] / _WHOLE, 1) * float(sureness[at]),
            drop=drop,
            size=math.exp(min(max(size, -1), 1)),
            near_readings=tuple(near[at]),
        )


def _spelt(choice: dict[str, int]) -> str:
    sign, above = labels.SIGNS[choice["sign"]], labels.ABOVE[choice["above"]]
    if above == "circle" and (sign.islower() or sign in "123456789"):
        return chr(ord("ⓐ") + ord(sign) - ord("a") if sign.islower() else ord("①") + int(sign) - 1)
    if not sign.isalpha():
        return sign
    mark = "" if sign in "ij" and above == "dot" else _ABOVE.get(above, "")
    return unicodedata.normalize("NFC", sign + _BELOW[choice["below"]] + mark)


def _offer_beside(found: list[Character], missed: Character, odds: float) -> None:
    """A character that is probably not there becomes a near reading of its nearest neighbour."""
    at = min(range(len(found)), key=lambda index: abs(found[index].x - missed.x))
    own = found[at]
    first, second = sorted((own, missed), key=lambda each: each.x)
    reading = NearReading(first.text + " " * second.spaces + second.text, own.underlines, own.overlines, odds)
    found[at] = own._replace(near_readings=(*own.near_readings, reading))
