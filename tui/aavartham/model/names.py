"""Folds the many spellings of a name to one key: Thodi, tODi and Tōḍi are all `todi`."""

import re
import unicodedata
from functools import lru_cache

from aavartham.model.scripts import is_indic, to_latin

_SOUNDS = {
    "ee": "i", "ii": "i", "oo": "u", "uu": "u", "aa": "a", "ae": "e", "oe": "o", "ow": "au", "ou": "au",
    "w": "v", "zh": "l", "x": "ks", "f": "p",
}  # fmt: skip
_SOUND = re.compile("|".join(_SOUNDS))
_ASPIRATE = re.compile(r"(?<=[kgcjtdpbs])h+")
_DOUBLED = re.compile(r"(.)\1+")
# Tamil has one letter for k and g, for t and d and so on, and its spellings carry over into English.
_UNVOICED = str.maketrans("gdbjc", "ktpss")
_NASAL = re.compile("m(?=[ktsp])")
_LAST_Y = re.compile("(?<=[^aeiou])y$")  # as in Revathy
# Tamil has no h, which it drops or writes as k, and it parts two consonants with a vowel.
_DROPPED_H = re.compile("^h|(?<=m)h")
_PARTING_VOWEL = re.compile("(?<=[^aeiou])[aiu](?=[ry][aeiou])")
_NOT_LETTER = re.compile("[^a-z0-9]+")


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """Drop what romanisations disagree on: case, accents, spaces, vowel length and the h of aspirates."""
    if not name.isascii():
        if is_indic(name):
            name = to_latin(name).replace("r̥", "ṛ")
        name = unicodedata.normalize("NFKD", unicodedata.normalize("NFC", name.lower()).replace("ṛ", "ri"))
    letters = _NOT_LETTER.sub("", name.lower())
    return _ASPIRATE.sub("", _SOUND.sub(lambda match: _SOUNDS[match[0]], letters))


def stem(name: str) -> str:
    """Fold, and drop the endings that differ by language: Mohanam and Mohana, Gowlai and Gowla."""
    return re.sub(r"(?<=a)(mu|m|i)$", "", _LAST_Y.sub("i", fold(name)))


def loose(key: str) -> str:
    """Also ignore doubled letters. Kanada and Kannada meet here, so callers must allow for a tie."""
    return _DOUBLED.sub(r"\1", key)


@lru_cache(maxsize=4096)
def sound(name: str) -> str:
    """The loosest key: voiced and unvoiced consonants meet too, as do the nasals before them."""
    return _NASAL.sub("n", loose(stem(name).translate(_UNVOICED)))


def tamil_sound(name: str) -> str:
    """Looser still, for a name spelt as Tamil says it: Amsathvani for Hamsadhwani, Chakkaravagam for Chakravakam."""
    return _PARTING_VOWEL.sub("", _DROPPED_H.sub("", sound(name)).replace("h", "k"))
