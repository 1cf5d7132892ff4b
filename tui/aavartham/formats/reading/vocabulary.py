"""Words that notations use informally: names of sections, and the syllables of konnakkol."""

import re

from aavartham.model.names import fold, loose

_SECTION = re.compile(
    r"(anu)?palavi|(samas?ti|anu|madyamakala)?[cs]aranam?[su]?|(cit+a?i?|mukt[aiy]+|etugad[ae]i?|solkatu|[cs]arana)?"
    r"(svar|sur)(a|am|amu|amulu|as|ams|ah)(sa[hk]?it?yam?s?)?|madyamakalam?(sahityam?)?|mukt[aiy]+|etugad[ae]i?|anubandam?"
    r"|(gitam?|jati|a?stayi|stai|antara|korvai|tilana)|(leson|eksercise)"
)
_SOLKATTU = (
    "ta ka di mi ki ti ri gi na tom nam tam din dim dum dam da du ju jo jam jem nu no nan tin tan tat tit dit tai tei tey "
    "gu ku tu ga la lan nang tang cap ca capu kita taka tari"
)
SOLKATTU = frozenset(_SOLKATTU.split())
INITIALS = {"P:": "Pallavi", "A:": "Anupallavi", "AP:": "Anupallavi", "C:": "Charanam"}


def is_section_name(text: str) -> bool:
    """`Pallavi`, `Charanam 2:`, `Chittai Swaras`, but not a sentence that starts with one."""
    if len(text) >= 60:
        return False
    key = loose(fold(re.sub(r"\(.*?\)|\d+(st|nd|rd|th)?|\b[IV]+\b", "", text)))
    return bool(_SECTION.fullmatch(key.replace("kitam", "gitam")))  # as Tamil spells it


def is_solkattu(word: str) -> bool:
    return len(word) < 8 and fold(word) in SOLKATTU
