"""Turns the network's outputs for a strip into characters, each with the other things that it might be."""

import math
import unicodedata
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from aavartham.formats.containers.lines import NearReading
from aavartham.formats.ocr import labels, network
from aavartham.formats.ocr.network import Floats

_FLOOR = 0.004  # of a peak, below which there is nothing
_VALLEY = 0.72  # of the lower of two peaks. With less of a dip between them they are one character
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


def read_strip(strip: Floats) -> list[Character]:
    kept = _worth_reading(strip)
    if not len(kept):
        return []
    centres, cells = network.run(np.pad(strip[:, kept], ((0, 0), (0, -len(kept) % labels.STRIDE))))
    found: list[Character] = []
    missed: list[tuple[Character, float]] = []
    for start, end in _peaks(centres[: len(kept)]):
        weights, pixels = centres[start:end], np.arange(start, end)
        chance = min(float(weights.sum()) / (labels.SPREAD * math.sqrt(2 * math.pi)), 1)
        if chance > _FAINT and strip[:, kept[start:end]].max() > _BLANK:
            shares = weights**2 / (weights**2).sum()
            character = _character(shares @ cells[pixels // labels.CELL], float(shares @ kept[pixels]) + 0.5, chance)
            found.append(character) if chance >= 0.5 else missed.append((character, chance))
    for character, chance in missed if found else ():
        _offer_beside(found, character, chance / (1 - chance))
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
            spans += [(start, at)] * (at > start)
            start, peak = at + 1, 0.0
        elif peak and lowest < _VALLEY * min(peak, value):
            spans.append((start, valley))
            start, peak, lowest = valley, value, value
        elif value >= peak:
            peak = lowest = value
        elif value < lowest:
            valley, lowest = at, value
    return spans


def _character(outputs: Floats, x: float, chance: float) -> Character:
    exponents = np.exp(outputs.clip(-40, 40).astype(float))
    heads = {name: exponents[start:end] / exponents[start:end].sum() for name, (start, end) in _ENDS.items()}
    sureness, likeliest = min(chance / 0.9, 1) * float(heads["sign"].max()), labels.SIGNS[heads["sign"].argmax()]
    heads["sign"] = heads["sign"][: labels.SIGNS.index(labels.INDIC)]
    best = {name: int(chances.argmax()) for name, chances in heads.items()}
    near = [NearReading("", 0, 0, (1 - chance) / chance)] if chance < 0.9 else []  # a sure peak's area varies that much
    for name in ("sign", "above", "below", "underlines", "overlines"):
        odds = heads[name] / heads[name][best[name]]
        for other in np.flatnonzero(odds > _LEAST_ODDS).tolist():
            choice = best | {name: other}
            if other != best[name]:
                near.append(NearReading(_spelt(choice), choice["underlines"], choice["overlines"], float(odds[other])))
    drop, size, width = outputs[-len(labels.MEASURES) :].tolist()
    return Character(
        _spelt(best), likeliest * (likeliest in (labels.INDIC, labels.HANDWRITTEN)), x, max(width, 0.1) * labels.CAP, best["underlines"], best["overlines"], best["spaces"],
        sureness, drop,
        math.exp(min(max(size, -1), 1)), tuple(near),
    )  # fmt: skip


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
