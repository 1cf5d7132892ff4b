"""What a sheet says about its own signs: “Capitals are the upper octave”, “S' = tara Sa”, “Komal swaras are in small letters”.

A sentence is searched for signs and for meanings, and each sign is paired with the meaning next to it.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from aavartham.formats.containers.lines import TextLine

_IS = r"""["')]?\s*(?:=|:|->|→|(?<=\s)-\s|is\b|means|denotes|indicates|stands|shows|marks|for\b)"""
_EQUALS = r"\s*(?:=|:|means|denotes|indicates|stands)"  # for the signs that prose has too
_OPENS = r"""(?<![^\s"(])"""
_SWARA = "[SRGMPDNsrgmpdn]"
_AFTER, _BEFORE = (
    r"(?: \w+){0,2} (?:after|follow|to the right)",
    r"(?: \w+){0,2} (?:before|preced|in front|to the left)",
)
_STOP = r"(?:\b(?:dot|full ?stop|period)s?|(?<!\S)\.(?= after| before))"
_SIGNS = {
    "tick": rf"{_OPENS}'(?= after)|\bapostrophes?|\b(?:single )?quotes?\b|\bticks?\b|\bprime\b|{_OPENS}{_SWARA}?'(?={_IS})",
    "capital Ma": rf"{_OPENS}(?-i:M)(?={_IS})",
    "small Ma": rf"{_OPENS}(?-i:m)(?={_IS})",
    "capital": rf"\bcapitals?\b|\bupper[ -]?case|\bcaps\b|\bbig letters?|{_OPENS}(?-i:[SRGPDN])(?={_IS})",
    "small": rf"\bsmall (?:letters?|case)|\blower[ -]?case|\bin small\b|{_OPENS}(?-i:[srgpdn])(?={_IS})",
    "bold": r"\bbold\b",
    "underline": r"\bunder-?(?:lin|scor)\w+|\bline (?:under|below)",
    "overline": r"\bover-?lin\w+|\b(?:line|bar) (?:over|above)",
    "brackets": r"\bbrackets?|\bparenthes\w+|\( ?\)",
    "joined dash": rf"{_OPENS}{_SWARA}-(?={_IS})|\bminus\b",
    "dash": rf"""\bdash\w*|\bhyphens?|{_OPENS}-(?={_EQUALS})|["'(]-["')]""",
    "joined comma": rf"{_OPENS}{_SWARA},(?=\s?=)",
    "comma": rf"""\bcommas?\b|{_OPENS},(?={_EQUALS})|["'(],["')]""",
    "stop before": rf"{_STOP}{_BEFORE}|{_OPENS}\.{_SWARA}\b",
    "stop after": rf"{_STOP}{_AFTER}|{_OPENS}{_SWARA}\.(?={_IS})",
    "stop": rf"""{_STOP}\b(?! (?:above|over|below|under|on top))|{_OPENS}\.(?={_EQUALS})|["'(]\.["')]""",
    "backtick": rf"\bback-?(?:tick|quote)s?|{_OPENS}{_SWARA}?`(?={_IS})",
    "star": rf"{_OPENS}\*(?= after| before)|\bstars?\b|\basterisks?|{_OPENS}{_SWARA}?\*{_SWARA}?(?={_IS})",
    "number": rf"\b(?:number|digit)s?{_AFTER}|{_OPENS}{_SWARA}[2-9](?=\s?=)",
    "slash": rf"\bslash\w*|{_OPENS}(?:{_SWARA}/{_SWARA}|/)(?={_IS})",
}
_OCTAVE = r"[ -](?:octave|sth?aa?yi|saptak|register|pitch|notes?|sa\b|ri\b|ni\b|d?h?a\b|pa\b)"
_SAID = r"(?:(?<=\bis )|(?<=[=:] ))"  # as in “.n is low”
_MEANINGS = {
    "upper": rf"\b(?:upper|high(?:er)?|top|mel){_OCTAVE}|{_SAID}(?:upper|high(?:er)?)\b(?![ -]?case)|\bth?aa?ra?\b|\boctave (?:up|above|higher)",
    "lower": rf"\b(?:low(?:er)?|keezh?){_OCTAVE}|{_SAID}low(?:er)?\b(?![ -]?case)|\bman[dt]h?a?ra|\boctave (?:down|below|lower)",
    "middle": rf"\b(?:middle|madhya|normal){_OCTAVE}",
    "half": r"\bhalf\b|\b(?:double|second|2nd|twice the) speed|\bfast(?:er)?\b|\bquick",
    "long": r"\blong(?:er)?\b|\b(?:two|2) (?:units|beats|counts|aksharas|maa?tras)|\bdouble|\bdh?(?:ee|i)rgh",
    "length": r"\bhow (?:many|long)|\blength|\bduration|\b[3-9] (?:units|beats|counts)",
    "hold": r"\bhold|\bheld\b|\bsustain|\bkaa?rvai|\bprolong|\bextend|\belongat|\bpause|\bcontinu",
    "break": r"\bphras|\bseparat|\bgroup|\breadab",
    "tivra": r"\bt(?:ee|i)vra|\bprath?i\b|\bsharp|\bM2\b",
    "komal": r"\bkomal|\bflat\b",
    "shuddha": r"\bsh?udd?h|\bnatural\b|\bM1\b",
    "foreign": r"\banya\b|\bforeign",
    "entry": r"\beduppu|\bentry|\bbegin|\bstart",
    "together": r"\btogether|\bchord|\bsimultan|\bat once",
    "slide": r"\bslid|\bglid|\bjaa?ru|\bmeend",
    "stress": r"\bstress|\bemphas|\baccent",
}
# For each sign and meaning: the aspects of a style, each with the meanings that this leaves open.
_STYLES = {
    "capital": {"upper": "upper", "long": "long", "middle": "middle inner", "shuddha": "shuddha higher", "stress": "nothing"},
    "small": {"lower": "middle", "middle": "upper outer", "komal": "shuddha higher"},
    "capital Ma": {"tivra": "higher", "shuddha": "shuddha", "upper": "upper", "long": "long"},
    "small Ma": {"tivra": "shuddha", "shuddha": "higher"},
    "bold": {"upper": "upper", "stress": "nothing"},
    "underline": {"half": "half", "komal": "komal", "lower": "lower", "stress": "nothing"},
    "overline": {"half": "half"},
    "brackets": {"half": "half", "break": "nothing"},
    "dash": {"hold": "hold", "long": "hold", "break": "phrase"},
    "joined dash": {"lower": "lower", "hold": "hold", "long": "hold"},
    "comma": {"hold": "hold", "long": "hold", "break": "groups"},
    "joined comma": {"lower": "lower", "hold": "hold"},
    "stop after": {"upper": "sides before", "lower": "lower reversed", "hold": "hold", "long": "hold"},
    "stop before": {"lower": "sides before lower", "upper": "reversed"},
    "stop": {"hold": "hold", "upper": "sides", "lower": "lower"},
    "tick": {"upper": "upper", "lower": "lower", "tivra": "tivra"},
    "backtick": {"upper": "upper", "lower": "lower"},
    "star": {"upper": "upper", "lower": "lower", "foreign": "foreign", "entry": "entry"},
    "number": {"length": "length", "long": "length", "hold": "length"},
    "slash": {"together": "together", "slide": "slide"},
}  # fmt: skip
_ASPECTS = {
    **dict.fromkeys(("small", "capital Ma", "small Ma"), ("capital",)),
    **dict.fromkeys(("stop after", "stop before"), ("stop",)),
    "stop": ("stop", "lone-stop"), "joined dash": ("joined-dash",), "joined comma": ("comma",),
    "dash": ("dash", "joined-dash"), "star": ("star", "star-before"),
}  # fmt: skip
_WORTH_A_LOOK = re.compile("|".join(_MEANINGS.values()), re.IGNORECASE)
_DENIED = re.compile(r"(?i)(?:\bnot|n't|\bnever)\b[^,.;]*")  # as in “a dash is not a hold”
_SENTENCE_END = re.compile(r"(?<=\w\w)[.;]\s+")
_SYMBOL_REACH, _WORD_REACH = 26, 70  # characters from a sign to its meaning. Prose is full of dashes and commas
_MOST_LINES, _LONGEST_LINE = 400, 400


class _Found(NamedTuple):
    start: int
    end: int
    name: str


class Legend(NamedTuple):
    meanings: dict[str, set[str]]
    """By the key of an aspect: the keys of the meanings that agree with the legend."""
    rows: set[int]


def legend_in(lines: Iterable[TextLine]) -> Legend:
    """`lines` are those that are neither swaras nor lyrics."""
    legend = Legend({}, set())
    worthy = [line for line in lines if len(line.text) < _LONGEST_LINE and _WORTH_A_LOOK.search(line.text)]
    for line in worthy[:_MOST_LINES]:
        for sign, meaning in (pair for sentence in _SENTENCE_END.split(line.text) for pair in _pairs(sentence)):
            if keys := set(_STYLES[sign].get(meaning, "").split()):
                legend.rows.add(line.row)
                for aspect in _ASPECTS.get(sign, (sign,)):
                    known = legend.meanings.get(aspect, keys)
                    legend.meanings[aspect] = known & keys or known
    return legend


def _pairs(sentence: str) -> Iterator[tuple[str, str]]:
    """A sentence that opens with a meaning and ends with a sign has each before its sign."""
    affirmed = _DENIED.sub(lambda words: " " * len(words[0]), sentence)
    signs, meanings = _found(_SIGNS, sentence), _found(_MEANINGS, affirmed)
    if not (signs and meanings):
        return
    direction = -1 if meanings[0].start < signs[0].start and meanings[-1].start < signs[-1].start else 1
    signs, meanings = signs[::direction], meanings[::direction]
    for sign, following in zip_longest(signs, signs[1:]):
        reach = _SYMBOL_REACH if sign.end - sign.start <= 3 and direction > 0 else _WORD_REACH
        if following:
            reach = min(reach, abs(following.start - sign.start))
        near = (each.name for each in meanings if 0 < direction * (each.start - sign.start) < reach)
        yield sign.name, next((name for name in near if name in _STYLES[sign.name]), "")


def _found(patterns: dict[str, str], text: str) -> list[_Found]:
    names, either = list(patterns), "|".join(f"({pattern})" for pattern in patterns.values())
    return [_Found(*each.span(), names[(each.lastindex or 1) - 1]) for each in re.finditer(either, text, re.IGNORECASE)]
