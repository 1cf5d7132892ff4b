"""A row over the swaras that shows how they are counted: `I4 O O`, `Laghu | Drutam`, `X 1 2 3 X V X V` or `1 2 3 4`."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

_LAGHU = re.compile(r"(?i)(?:lagh?u[a-z]?|[Il1|](?=[3-9₃-₉]))[ (-]{0,2}([3-9₃-₉])?\)?|I")
_TOKEN = re.compile(r"(?i)lagh?u[a-z]?[ (-]{0,2}[3-9]\)?|(?:beat|count|akshara) ?\d+|\|[3-9]|[^\s|‖]+")
_DRUTAM, _ANUDRUTAM = re.compile(r"(?i)dh?r[ui]th?am?\w?\d?|[O0][2₂]?"), re.compile(r"(?i)anu\w*dh?r[ui]th?am?|U[1₁]?")
_BEAT = re.compile(r"(?i)(?:[a-z]|beat ?|count ?|akshara ?)?(\d{1,2})")
_KRIYAS = {"x": "+", "+": "+", "clap": "+", "v": "0", "o": "0", "0": "0", "wave": "0"}
_KRIYAS |= dict.fromkeys(("little", "pinky", "ring", "middle", "index", "thumb", "finger"), "2")
_LABELS = 4  # words that may stand before it
_FEWEST_BEATS = 3


class CountRow(NamedTuple):
    tala: str
    """As `find_tala` reads it. Empty if the row does not give one."""
    beats: int
    """In a cycle, where the row only numbers them."""
    cycles: int
    """In a line."""


def count_row(text: str) -> CountRow | None:
    if len(text) > 400 or not re.search(r"(?i)\d|lagh?u|\bI\b|clap", text):
        return None
    tokens = _TOKEN.findall(text)
    for start in range(min(_LABELS + 1, len(tokens) - 1)):
        if found := _angas(tokens[start:]) or _numbers(tokens[start:]) or _kriyas(tokens[start:]):
            return found
        if not re.fullmatch(r"[^\W\d]{2,}[.:]?|#", tokens[start]) or tokens[start].lower() in _KRIYAS:
            break
    return None


def _one_cycle(signs: Sequence[str]) -> tuple[Sequence[str], int]:
    size = next(size for size in range(1, len(signs) + 1) if list(signs) == list(signs[:size]) * (len(signs) // size))
    return signs[:size], len(signs) // size


def _angas(tokens: Sequence[str]) -> CountRow | None:
    signs = []
    for token in tokens:
        if laghu := _LAGHU.fullmatch(token):
            signs.append("I" + (laghu[1] or "").translate(str.maketrans("₃₄₅₆₇₈₉", "3456789")))
        elif _ANUDRUTAM.fullmatch(token):
            signs.append("U")
        elif _DRUTAM.fullmatch(token):
            signs.append("O")
        else:
            return None
    if not any(sign[0] == "I" for sign in signs):
        return None
    cycle, cycles = _one_cycle(signs)
    return CountRow("" if "I" in cycle else " ".join(cycle), 0, cycles)


def _numbers(tokens: Sequence[str]) -> CountRow | None:
    """They may start again with each anga."""
    numbers = [int(found[1]) if (found := _BEAT.fullmatch(token)) else 0 for token in tokens]
    if not all(number in (1, before + 1) for before, number in pairwise([0, *numbers])) or max(numbers) < _FEWEST_BEATS:
        return None
    cycle, cycles = _one_cycle(list(map(str, numbers)))
    return CountRow("", len(cycle), cycles)


def _kriyas(tokens: Sequence[str]) -> CountRow | None:
    signs = [_KRIYAS.get(token.lower(), "2" if re.fullmatch("[1-9]", token) else "") for token in tokens]
    if not all(signs) or signs[0] != "+" or len(signs) < _FEWEST_BEATS:
        return None
    cycle, cycles = _one_cycle(signs)
    return CountRow("".join(cycle), 0, cycles)
