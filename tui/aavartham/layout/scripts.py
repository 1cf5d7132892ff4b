"""Sahitya and swara names in another script. The library that does the work is loaded only when one is chosen."""

import re
import unicodedata
from functools import lru_cache

from aavartham.model.names import is_indic
from aavartham.model.song import Song

SCRIPTS = ("as written", "latin", "tamil", "telugu", "kannada", "malayalam", "devanagari")
SWARA_NAMES = {"S": "sa", "R": "ri", "G": "ga", "M": "ma", "P": "pa", "D": "dha", "N": "ni"}
# English-style spelling, in which `th` is the plain dental and a capital inside a word is a long or retroflex letter.
_INFORMAL = {
    "aa": "ā", "ee": "ī", "ii": "ī", "oo": "ū", "uu": "ū", "ae": "ē", "oe": "ō", "ow": "au", "ou": "au", "th": "t",
    "sh": "ś", "ksh": "kṣ", "ch": "c", "zh": "ḻ", "w": "v", "f": "ph", "x": "kṣ", "z": "j", "q": "k",
    "A": "ā", "I": "ī", "U": "ū", "E": "ē", "O": "ō", "T": "ṭ", "D": "ḍ", "N": "ṇ", "L": "ḷ", "S": "ṣ",
}  # fmt: skip
_INFORMAL_LETTER = re.compile("|".join(sorted(_INFORMAL, key=len, reverse=True)))


def is_informal(song: Song) -> bool:
    """A song with no diacritic at all is spelt the English way."""
    return all(each.text.isascii() for each in song.sahitya[:100])


@lru_cache(maxsize=4096)
def transliterated(text: str, script: str, informal: bool = False) -> str:
    if script == SCRIPTS[0] or (script == "latin" and not is_indic(text)):
        return text
    from indic_transliteration import sanscript

    if not is_indic(text):
        latin = text[:1].lower() + text[1:]
        latin = _INFORMAL_LETTER.sub(lambda match: _INFORMAL[match[0]], latin) if informal else latin
        latin = latin.lower().replace("ṛ", "r̥").replace("ṃ", "ṁ")
    elif (own := unicodedata.name(next(filter(is_indic, text)), "").split(" ")[0].lower()) == script:
        return text
    else:
        latin = sanscript.transliterate(text, own, "iso") if own in sanscript.SCHEMES else text
        if own == "tamil":  # one letter stands for four Sanskrit ones, and the library picks the last
            latin = re.sub("gh|jh|ḍh|dh|bh", lambda match: "kcṭtp"["gjḍdb".index(match[0][0])], latin)
    if script == "latin":
        return unicodedata.normalize("NFC", latin)
    if script == "devanagari":  # it has no short e or o in ordinary use
        latin = latin.replace("e", "ē").replace("o", "ō")
    written: str = sanscript.transliterate(latin, "iso", script)
    return re.sub("ந்$", "ன்", written.replace("'", "")) if script == "tamil" else written
