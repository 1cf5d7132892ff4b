"""Labelled fields, as people write them: `Raagam : Kalyani`, `RAGAM-Thodi`, `[TALA: Adi]`, `ராகம்: மோஹனம்`."""

import re
from functools import lru_cache
from typing import NamedTuple

from aavartham.model.names import fold, sound
from aavartham.model.scripts import is_indic

# Each key, and the labels that mean it, once they are folded.
_LABELS = {
    "raga": r"i?ra[gk](a|am|amu|ah)?(name)?",
    "tala": r"tal(a|am|amu|ah)?(name)?",
    "arohana": r"aro([hgk].*)?|ascen(t|ding)",
    "avarohana": r"av|av[ao](ro)?|av[ao]?ro[hgk].*|descen(t|ding)",
    "mela": r"mela(m|karta)?",
    "kalai": r"kalai?",
    "gati": r"gati|nadai?",
    "beats": r"(beats?|caunts?|aksaras?)(per(cycle|ava[a-z]+))?",
    "tempo": r"tempo|bpm",
    "title": r"title|song|(song|kriti)name",
    "composer": r"composer|composedby|va[gk]+eyakara|rupakarta|ra[cs]ana",
    "language": r"language|[bp]asa",
    "kind": r"type|layout|porm",
    "section": r"section",
    "": r"version|ed+up+u|(lyrics?|meanings?)(caurtesy)?|an[gk]a[hms]?",
}
_WORD = r"(?:[^\W\d_]|[\u0300-\u036f\u0900-\u0963\u0970-\u0d7f]){2,20}+"
_BEFORE_SCALE = "(?<= )(?=[SṠ] ?[RGMPDN][ 1-4₁-₃RGMPDN]|[sṡ] [rgmpdn][ 1-4₁-₃])"
_LABEL = re.compile(
    rf"(?<![\w\u0900-\u0d7f])({_WORD}(?:[ _](?i:by|name|courtesy))?)['\"]?\s*+(?::[-\s:]*(?<=[-:])|=(?!>)|-(?!\s*[-|])|{_BEFORE_SCALE})"
)
LEAD = "lead"
"""The key of any words before a line's first label."""
_MOST_WORDS = 8  # of those
_LONGEST_LABEL = 20
_MOST_DASHES = 3  # A line with more is lyrics, whatever its first word


class Field(NamedTuple):
    key: str
    """Empty for one that is known but of no use."""
    value: str
    column: int


@lru_cache(maxsize=4096)
def key_of(label: str) -> str | None:
    if label in ("Aa", "ఆ", "ஆ", "ಆ", "ആ", "आ"):  # folded, it would be the A that stands for anupallavi
        return "arohana"
    if len(label) > _LONGEST_LABEL:
        return None
    folded = sound(label) if is_indic(label) else fold(label)
    return next((key for key, pattern in _LABELS.items() if re.fullmatch(pattern, folded)), None)


def fields_in(text: str) -> list[Field]:
    """Those of a line that opens with a label, or has a raga's or a tala's after a few words. It may have several."""
    text = text[:600]
    first = _LABEL.search(text)
    if first and (re.search(r"\w", text[: first.start()]) or key_of(first[1]) is None):
        later = (each for each in _LABEL.finditer(text) if each[0][-1] in ":=" and key_of(each[1]) in ("raga", "tala"))
        first = next(later, None) if ":" in text or "=" in text else None
        if first and (len(text[: first.start()].split()) > _MOST_WORDS or not re.search(r"\w", text[first.end() :])):
            return []
    if not first:
        return []
    if first[0].endswith("-") and text.count("-") > _MOST_DASHES:
        return []
    if first[0].endswith(" ") and not str(key_of(first[1])).endswith("rohana"):  # only a scale needs no colon
        return []
    labels = [(key, match) for match in _LABEL.finditer(text) if (key := key_of(match[1])) is not None]
    ends = [match.start() for _, match in labels[1:]] + [len(text)]
    fields = [
        Field(key, _bare(text[match.end() : end]), match.end()) for (key, match), end in zip(labels, ends, strict=True)
    ]
    lead = text[: labels[0][1].start()].strip(" ([{,;|/-\"'")
    return [Field(LEAD, lead, 0), *fields] if re.search(r"\w", lead) else fields


def _bare(value: str) -> str:
    if quoted := re.match(r"""\s*(["'])(.*?)\1\s*(?:[,;}\]]|$)""", value):
        return quoted[2].strip()
    value = value.strip(' [,;|/:"').removesuffix(" -")
    for opening, closing in ("[]", "()", "{}"):
        value = value.removesuffix(closing).strip() if opening not in value else value
    return value
