"""Gives a dot between two close lines to one of them. The recogniser reads each line alone, and may give it to both."""

import unicodedata
from collections.abc import Sequence
from itertools import permutations

from aavartham.formats.containers.lines import NearReading
from aavartham.formats.ocr.characters import Character
from aavartham.formats.ocr.line_finder import Line

_OVER, _UNDER = "\u0307", "\u0323"
_CLOSE, _IN_LINE = 1.85, 0.6  # capitals' heights: between the baselines, and across between the two letters


def with_each_dot_once(lines: Sequence[Line], characters: Sequence[list[Character]]) -> list[list[Character]]:
    found = [list(each) for each in characters]
    for (upper, uppers), (lower, lowers) in permutations(zip(lines, found, strict=True), 2):
        if not 0 < lower.baseline - upper.baseline < _CLOSE * lower.cap:
            continue
        for high, above in enumerate(uppers):
            low = min(range(len(lowers)), key=lambda index: abs(lowers[index].x - above.x))
            claim, rival = _chance(above, _UNDER), _chance(lowers[low], _OVER)
            if abs(lowers[low].x - above.x) < _IN_LINE * lower.cap and 0 < min(claim, rival) < 1:
                if claim > max(rival, 0.5):
                    lowers[low] = _without(lowers[low], _OVER)
                elif rival > 0.5:
                    uppers[high] = _without(above, _UNDER)
    return found


def _has(text: str, dot: str) -> bool:
    return dot in unicodedata.normalize("NFD", text)


def _chance(character: Character, dot: str) -> float:
    is_read = _has(character.text, dot)
    odds = sum(each.odds for each in character.near_readings if each.text and _has(each.text, dot) != is_read)
    return (1 if is_read else odds) / (1 + odds)


def _without(character: Character, dot: str) -> Character:
    def bare(text: str) -> str:
        return unicodedata.normalize("NFC", unicodedata.normalize("NFD", text).replace(dot, ""))

    own = NearReading(bare(character.text), character.underlines, character.overlines, 1)
    near = (each._replace(text=bare(each.text)) for each in character.near_readings)
    return character._replace(text=own.text, near_readings=tuple(each for each in near if each[:3] != own[:3]))
