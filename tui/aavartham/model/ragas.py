"""Finds a raga in the table by any spelling of its name, and never settles for a near miss."""

import re
from collections import defaultdict
from difflib import get_close_matches
from functools import cache
from pathlib import Path

from aavartham.model.names import loose, sound, stem, tamil_sound
from aavartham.model.raga import Raga, place_scale
from aavartham.model.scripts import is_indic, to_latin
from aavartham.model.swara import Swara

_BY_NUMBER = re.compile(r"(?:mela\w*\s*)?(\d{1,2})", re.IGNORECASE)
_TITLE = re.compile(r"^r[aā]+[gk]h?(?:a[mṁṃ]?u?)?\s+|\s*r[aā]+[gk]h?a[mṁṃ]?u?$", re.IGNORECASE)
_SOUTHERN_R = re.compile(r"(?i)(?<=[bhkmv])ru")  # the south says ṛ as ru: Amruta, Brundavana
_VOWELS = "aeiou"
_LONG_NAME = 8  # letters


@cache
def _rows() -> tuple[tuple[str, ...], ...]:
    lines = Path(__file__).with_name("ragas.txt").read_text("utf-8").splitlines()
    return tuple(tuple(cell.strip() for cell in line.split("|")) for line in lines if line and line[0] != "#")


@cache
def _raga(row: int) -> Raga:
    names, number, *scales = _rows()[row]
    name = names.split(", ")[0]
    if not scales:
        return Raga.of_mela(name, int(number))
    up, down, foreign = ([Swara.parse(word) for word in scale.split()] for scale in (*scales, "")[:3])
    return Raga(name, int(number), place_scale(up, True), place_scale(down, False), tuple(foreign))


@cache
def _index() -> tuple[dict[str, set[int]], ...]:
    """The rows under each of the three keys that a name has, from the strictest to the loosest."""
    indexes: tuple[dict[str, set[int]], ...] = tuple(defaultdict(set) for _ in range(3))
    for row, cells in enumerate(_rows()):
        for name in cells[0].split(", "):
            for index, key in zip(indexes, _keys(name), strict=True):
                index[key].add(row)
    return tuple(map(dict, indexes))


@cache
def _tamil_index() -> dict[str, set[int]]:
    index = defaultdict(set)
    for row, cells in enumerate(_rows()):
        for name in cells[0].split(", "):
            index[tamil_sound(name)].add(row)
    return dict(index)


@cache
def _own_spellings() -> dict[str, int]:
    return {cells[0].split(",")[0].lower(): row for row, cells in enumerate(_rows())}


def _keys(name: str) -> tuple[str, str, str]:
    return stem(name), loose(stem(name)), sound(name)


def mela(number: int) -> Raga:
    """One of the 72 parent scales, which open the table in order."""
    if not 1 <= number <= 72:
        raise ValueError(f"there is no mela {number}: they run from 1 to 72")
    return _raga(number - 1)


def all_ragas() -> list[Raga]:
    return [_raga(row) for row in range(len(_rows()))]


def find_raga(name: str) -> Raga | None:
    """The raga so named. What follows the name in brackets or after a slash is ignored."""
    if (number := _BY_NUMBER.fullmatch(name.strip())) and 1 <= int(number[1]) <= 72:
        return mela(int(number[1]))
    # The table's own spelling needs no index, and building that would be felt at start-up.
    if name.lower() in _own_spellings():
        return _raga(_own_spellings()[name.lower()])
    for spelling in _spellings(name):
        rows = next(filter(None, map(dict.get, _index(), _keys(spelling))), set())
        if len(rows) == 1:
            return _raga(min(rows))
    return None


def _spellings(name: str) -> tuple[str, str, str]:
    bare = re.split(r"[(\[{,/:;\d]", to_latin(name[:200]) if is_indic(name) else name[:200], maxsplit=1)[0].strip(" -.")
    untitled = _TITLE.sub("", bare)
    return bare, untitled, _SOUTHERN_R.sub("ri", untitled)


def raga_sounding_like(name: str) -> Raga | None:
    """The one raga that Tamil would spell so, or whose name differs only in a vowel inside it, as Reethagowlai does.

    A last vowel does tell ragas apart (Vasanta, Vasanti), and so can any vowel of a short name.
    """
    spelling = _spellings(name)[1]
    if len(rows := _tamil_index().get(tamil_sound(spelling), set())) == 1:
        return _raga(min(rows))
    key = sound(spelling)
    if len(key) < _LONG_NAME:
        return None
    inner = [at for at in range(1, len(key) - 1) if key[at] in _VOWELS]
    others = {key[:at] + vowel + key[at + 1 :] for at in inner for vowel in _VOWELS}
    rows = {row for other in others for row in _index()[2].get(other, ())}
    return _raga(min(rows)) if len(rows) == 1 else None


def hindustani_raga(name: str) -> Raga | None:
    """Some names mean another scale in the north, where Bhairavi has the swaras of the southern Todi."""
    return find_raga(f"Hindustani {_spellings(name)[1]}") or find_raga(name)


def near_ragas(name: str) -> list[str]:
    """Names to suggest for one that was not found."""
    exact = _index()[0]
    keys = get_close_matches(stem(name[:200]), exact, n=4, cutoff=0.65)
    return list(dict.fromkeys(_raga(row).name for key in keys for row in sorted(exact[key])))[:3]


def unknown_raga(name: str) -> str:
    near = near_ragas(name)
    return f"unknown raga “{name}”" + (f" (did you mean {' or '.join(near)}?)" if near else "")
