"""The names that swaras are written by: letters, syllables, and the letters of five Indian scripts."""

import re
from functools import cache
from typing import NamedTuple

from aavartham.model.scripts import letter_in, script_of


class Name(NamedTuple):
    letter: str
    is_long: bool = False
    """It has a long vowel."""
    octave: int = 0


class Alphabet(NamedTuple):
    key: str
    words: str
    names: dict[str, Name]
    """In small letters."""
    weight: float = 1.0
    """Less for one that also matches what another does, so that it wins only by reading much more."""
    has_vowels: bool = True
    """Then lyrics can look like it."""


_LETTERS = {letter.lower(): Name(letter) for letter in "SRGMPDN"}
_SHORT = {"S": "sa", "R": "ri re", "G": "ga", "M": "ma", "P": "pa", "D": "da dha", "N": "ni"}
_LONG = {
    "S": "saa sā", "R": "ree rii rī rē", "G": "gaa gā", "M": "maa mā", "P": "paa pā", "D": "daa dhaa dā dhā",
    "N": "nee nii nī",
}  # fmt: skip
_SYLLABLES = {
    name: Name(letter, is_long)
    for table, is_long in ((_SHORT, False), (_LONG, True))
    for letter, names in table.items()
    for name in names.split()
}
# Among single letters, a whole syllable is the long one.
_MIXED = _LETTERS | {name: each._replace(is_long=True) for name, each in _SYLLABLES.items()}

# Positions in a script's block of Unicode.
_CONSONANTS = {"S": (0x38,), "R": (0x30,), "G": (0x17,), "M": (0x2E,), "P": (0x2A,), "D": (0x26, 0x27), "N": (0x28,)}
_TAMIL = _CONSONANTS | {"S": (0x38, 0x1A), "G": (0x15,), "D": (0x24,), "N": (0x28, 0x29)}
_AA, _I, _II, _E, _EE = 0x3E, 0x3F, 0x40, 0x46, 0x47
_VIRAMA, _ANUSVARA, _NUKTA = 0x4D, 0x02, 0x3C


def _in_script(script: str, consonants: dict[str, tuple[int, ...]], dots: dict[int, int]) -> Alphabet:
    """`dots` are the script's own signs that look like an octave dot, and are typed for one."""
    names = {}
    for letter, positions in consonants.items():
        vowels = {"": False, letter_in(script, _AA): True}
        if letter in "RN":
            vowels = {"": False, letter_in(script, _I): False, letter_in(script, _II): True}
        if letter == "R":
            vowels |= {letter_in(script, _E): False, letter_in(script, _EE): False}
        for consonant in (letter_in(script, position) for position in positions):
            for vowel, is_long in vowels.items():
                names[consonant + vowel] = Name(letter, is_long)
                for position, octave in dots.items():
                    dot = letter_in(script, position)
                    names[consonant + vowel + dot] = names[consonant + dot + vowel] = Name(letter, is_long, octave)
    return Alphabet(script, f"{script.title()} letters", names)


LETTERS = Alphabet("letters", "letters: s r g", _LETTERS, has_vowels=False)
ALPHABETS = (
    LETTERS,
    Alphabet("syllables", "syllables: sa ri ga", _SYLLABLES),
    Alphabet("mixed", "letters, and syllables for long swaras: s r gaa", _MIXED, weight=0.6),
    _in_script("tamil", _TAMIL, {_VIRAMA: 1, _ANUSVARA: 1}),
    _in_script("telugu", _CONSONANTS, {_ANUSVARA: 1}),
    _in_script("kannada", _CONSONANTS, {_ANUSVARA: 1, _NUKTA: -1}),
    _in_script("malayalam", _CONSONANTS, {_ANUSVARA: 1}),
    _in_script("devanagari", _CONSONANTS, {_ANUSVARA: 1, _NUKTA: -1}),
)


def alphabets_for(text: str) -> list[Alphabet]:
    """Those that it may be in, before the sheet's own is known."""
    keys = {"letters", "syllables", script_of(text)}
    return [each for each in ALPHABETS if each.key in keys]


@cache
def pattern_of(key: str) -> str:
    """Matches one swara's name, with any combining marks after each of its characters."""
    names = next(alphabet.names for alphabet in ALPHABETS if alphabet.key == key)
    marks = "[\u0300-\u036f\u0951\u0952]*+"
    return "|".join("".join(re.escape(char) + marks for char in name) for name in sorted(names, key=len, reverse=True))
