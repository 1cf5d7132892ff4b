"""Folds the many spellings of a name to one key: Thodi, tODi and Tōḍi are all `todi`."""

import re
import unicodedata

_SOUNDS = {
    "ee": "i", "ii": "i", "oo": "u", "uu": "u", "aa": "a", "ae": "e", "oe": "o", "ow": "au", "ou": "au",
    "w": "v", "zh": "l", "x": "ks", "f": "p",
}  # fmt: skip
_SOUND = re.compile("|".join(_SOUNDS))
_ASPIRATE = re.compile(r"(?<=[kgcjtdpbs])h+")
_DOUBLED = re.compile(r"(.)\1+")
_NOT_LETTER = re.compile("[^a-z0-9]+")


def is_indic(text: str) -> bool:
    return not text.isascii() and any("\u0900" <= char <= "\u0d7f" for char in text)


def fold(name: str) -> str:
    """Drop what romanisations disagree on: case, accents, spaces, vowel length and the h of aspirates."""
    if not name.isascii():
        if is_indic(name):
            from indic_transliteration import sanscript

            name = sanscript.transliterate(name, _to=sanscript.IAST)
        name = unicodedata.normalize("NFKD", unicodedata.normalize("NFC", name.lower()).replace("ṛ", "ri"))
    letters = _NOT_LETTER.sub("", name.lower())
    return _ASPIRATE.sub("", _SOUND.sub(lambda match: _SOUNDS[match[0]], letters))


def stem(name: str) -> str:
    """Fold, and drop the endings that differ by language: Mohanam and Mohana, Gowlai and Gowla."""
    return re.sub(r"(?<=a)(mu|m|i)$", "", fold(name))


def loose(key: str) -> str:
    """Also ignore doubled letters. Kanada and Kannada meet here, so callers must allow for a tie."""
    return _DOUBLED.sub(r"\1", key)
