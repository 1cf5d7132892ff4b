"""Finds the stretch of a line that is all notation, whatever words stand around it."""

import re
from functools import cache
from typing import NamedTuple

from aavartham.formats.sheet.alphabets import alphabets_for, pattern_of
from aavartham.formats.sheet.signs import DIGIT, MARK, undotted

_LONGEST_LINE = 400  # characters that are searched, which bounds the time
_LEAST_SWARAS, _LEAST_SIGNS = 2, 4  # different swaras, and swaras and holds in all. Fewer may be words


class Run(NamedTuple):
    alphabet: str
    start: int
    end: int
    signs: int
    """Its swaras, commas and semicolons."""
    words: int
    is_barred: bool


def longest_run(text: str, alphabet: str) -> Run | None:
    """Of whole words, in the alphabet with this key."""
    runs, swaras = _patterns(alphabet)
    found = []
    for run in runs.finditer(undotted(text[:_LONGEST_LINE])):
        names = swaras.findall(run[0].lower())
        signs = len(names) + run[0].count(",") + run[0].count(";")
        if signs >= _LEAST_SIGNS and len(set(names)) >= _LEAST_SWARAS:
            is_barred = "|" in run[0] or "‖" in run[0]
            found.append(Run(alphabet, run.start(), run.end(), signs, len(run[0].split()), is_barred))
    return max(found, key=lambda run: run.signs, default=None)


def longest_run_in_any_alphabet(text: str) -> Run | None:
    runs = (longest_run(text, each.key) for each in alphabets_for(text))
    return max(filter(None, runs), key=lambda run: run.signs, default=None)


def is_all_swaras(text: str, alphabet: str) -> bool:
    runs, _ = _patterns(alphabet)
    return runs.fullmatch(undotted(text.lstrip())) is not None


def count_of_swara_words(text: str, alphabet: str) -> int:
    """Those that are one swara, with any signs after it, known or not."""
    return len(_swara_word(alphabet).findall(undotted(text[:_LONGEST_LINE])))


@cache
def _swara_word(alphabet: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)[^\w\s]?(?:{pattern_of(alphabet)})(?![^\W\d_]|[\u0900-\u0d7f])", re.IGNORECASE)


@cache
def _patterns(alphabet: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    swara = pattern_of(alphabet)
    word = rf"(?:(?:{swara}){DIGIT}?|{MARK}|[|‖])++(?:\s++|$)"
    return re.compile(rf"(?<!\S)(?:{word})++", re.IGNORECASE), re.compile(swara)
