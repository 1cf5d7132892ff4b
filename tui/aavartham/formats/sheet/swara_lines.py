"""Finds a sheet's alphabet and its lines of swaras."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from aavartham.formats.reading import limits, lyrics
from aavartham.formats.reading.labels import fields_in, key_of
from aavartham.formats.reading.vocabulary import is_section_name
from aavartham.formats.sheet.alphabets import ALPHABETS, Alphabet
from aavartham.formats.sheet.look_alikes import could_be_swaras
from aavartham.formats.sheet.margin_notes import without_words_around
from aavartham.formats.sheet.rows import Role, Row
from aavartham.formats.sheet.signs import Scan, scan
from aavartham.model.errors import AavarthamError
from aavartham.model.scripts import script_of

_SAMPLE = 250  # lines from which the alphabet is chosen
_LEAST_SWARAS = 8  # in a sheet with no bars and no header
_LABELLED = 0.6  # of a line that is labelled as swaras must look like them
_BRACKETED = re.compile(r"\s*[({][^(){}]{1,24}[)}]\s*")
_SQUARED = re.compile(r"\s*\[[^\[\]]+\]\s*")
_INITIALS = re.compile(r"[\s~-]*(?:[A-Z]\. ?){2,4}\s*")
_RUNS_ON = re.compile(r"(?i)\b(?:are|is|namely|as|called|viz|of|notes|s[vw]aras|follows)\W*$")


class Music(NamedTuple):
    lines: dict[int, Scan]
    """By the index of each one's row."""
    set_aside: dict[int, str]
    """By `TextLine.row`: why a line of swaras is not among them. Empty for the raga's scale."""


def choose_alphabet(rows: Sequence[Row]) -> Alphabet:
    """The one in which the most swaras can be read."""
    filled = [row for row in rows if row.line.text.strip() and row.role in (Role.UNKNOWN, Role.SWARAS)]
    sample = filled[:: len(filled) // _SAMPLE + 1]
    scripts = {script_of(row.line.text) for row in sample}
    if not any(
        re.search("(?i)[sgmpd]h?[aā]|[rn][ieī]", row.line.text) for row in sample if _has_only_swara_sounds(row)
    ):
        latin = {"letters"}
    else:
        latin = {"letters", "syllables", "mixed"}
    candidates = [alphabet for alphabet in ALPHABETS if alphabet.key in scripts | latin]
    if len(candidates) == 1:
        return candidates[0]
    sample = [row for row in sample if could_be_swaras(row.line.text) and not fields_in(row.line.text)]

    def swaras(alphabet: Alphabet) -> float:
        return alphabet.weight * sum(each.swaras for row in sample if (each := scan(row.line, alphabet)).is_music)

    return max(candidates, key=swaras)


def _has_only_swara_sounds(row: Row) -> bool:
    return len(re.findall("(?i)[bcfjkoqt-z]", row.line.text)) <= len(row.line.text) / 12


def find_music(rows: Sequence[Row], alphabet: Alphabet) -> Music:
    limits.check_units(sum(len(row.line.text.replace(" ", "")) for row in rows if _has_only_swara_sounds(row)) // 3)
    scans = {
        index: scan(row.line, alphabet)
        for index, row in enumerate(rows)
        if row.line.text.strip()
        and row.role in (Role.UNKNOWN, Role.SWARAS)
        and could_be_swaras(row.line.text)
        and not fields_in(row.line.text)
        and not _is_labelled_scale(rows, index)
    }
    music, set_aside = {}, {}
    squared = {index for index, found in scans.items() if _SQUARED.fullmatch(found.line.text)}
    if 2 * len(squared) >= sum(found.is_music for found in scans.values()):  # then that is how the sheet writes a line
        squared.clear()
    for index, found in scans.items():
        if found.is_music and not found.is_barred and (index in squared or _BRACKETED.fullmatch(found.line.text)):
            set_aside[found.line.row] = "it is a few swaras in brackets, on a line of their own"
        elif found.is_music or (rows[index].role is Role.SWARAS and found.signs and found.likeness > _LABELLED):
            music[index] = found
    _add_short_lines(rows, scans, music)
    chosen = {
        index: _as_swaras(row, alphabet) for index, row in enumerate(rows) if row.is_chosen and row.role is Role.SWARAS
    }
    reasons = _scale_first(music) | _openings(rows, music) | _listed_in_prose(rows, music) | _initials(music)
    for index, reason in reasons.items():
        set_aside[music.pop(index).line.row] = reason
    music = dict(sorted((music | chosen).items()))
    limits.check_units(sum(len(found.signs) for found in music.values()))
    return Music(music if chosen or _is_enough(rows, music) else {}, set_aside)


def _as_swaras(row: Row, alphabet: Alphabet) -> Scan:
    """A line that the student says is swaras, in whichever alphabet reads most of it."""
    line = without_words_around(row.line)
    found = max((scan(line, each) for each in (alphabet, *ALPHABETS)), key=lambda each: each.swaras)
    if not found.swaras and not any(sign.text in ",;-._" for sign in found.signs):
        raise AavarthamError(f"line {row.line.number} has no swara that can be read")
    found.lead = found.lead if is_section_name(found.lead) else ""
    found.trail, found.strays = "", []
    return found


def _is_labelled_scale(rows: Sequence[Row], index: int) -> bool:
    """Its label is at the end of the line before, with nothing after it."""
    before = rows[index - 1].line.text.strip() if index else ""
    found = fields_in(before)
    key = found[-1].key if found and not found[-1].value else key_of(before.strip(" :"))
    return key in ("arohana", "avarohana")


def _openings(rows: Sequence[Row], music: dict[int, Scan]) -> dict[int, str]:
    """On a barred sheet, swaras up among the headings with no bars and no words are the scale, or an example."""
    barred, found = [index for index, found in music.items() if found.is_barred], {}
    if not barred or len(barred) < 0.6 * len(music):
        return {}
    for index in [index for index in music if index < barred[0]]:
        is_scale = re.fullmatch("S[^S]{3,}S(S?[^S]{3,}S)?", _letters(music[index]))
        is_in_section = any(is_section_name(row.line.text) for row in rows[max(index - 3, 0) : index])
        is_sung = lyrics.is_sung(rows[index + 1].line.text)
        if not is_in_section and not is_sung and (barred[0] - index > 2 or is_scale):
            found[index] = "it seems to be the raga's scale" if is_scale else "it stands apart, above the song"
            if is_scale and is_scale[1]:  # up and down again, which can be little else
                found[index] = ""
    return found


def _scale_first(music: dict[int, Scan]) -> dict[int, str]:
    """The swaras in their order, on the only line that gives their variants."""
    numbered = [index for index, found in music.items() if any(sign.number for sign in found.signs)]
    if len(music) < 2 or numbered != [min(music)] or music[numbered[0]].is_barred:
        return {}
    is_scale = re.fullmatch("SR?G?M?P?D?N?S?(S?N?D?P?M?G?R?S)?", _letters(music[numbered[0]]))
    return {numbered[0]: "it seems to be the raga's scale"} if is_scale else {}


def _initials(music: dict[int, Scan]) -> dict[int, str]:
    """A few capitals with stops, before or after all the other lines and unlike any of them."""
    signed = [index for index, found in music.items() if _INITIALS.fullmatch(found.line.text)]
    if len(signed) == 1 and len(music) > 1 and signed[0] in (min(music), max(music)):
        return {signed[0]: "it seems to be somebody's initials"}
    return {}


def _letters(found: Scan) -> str:
    return "".join(sign.letter for sign in found.signs)


def _listed_in_prose(rows: Sequence[Row], music: dict[int, Scan]) -> dict[int, str]:
    """The swaras in their order, in the middle of a sentence: “the seven notes are sa, ri, ga…”."""
    filled = [index for index, row in enumerate(rows) if row.line.text.strip()]
    found: list[int] = []
    for at, index in enumerate(filled):
        if index not in music or (at and filled[at - 1] in music and not music[index].lead):
            continue
        before = music[index].lead or (rows[filled[at - 1]].line.text if at else "")
        if len(before.split()) < 3 or not _RUNS_ON.search(before[-40:]):
            continue
        letters = ""
        for count, each in enumerate(filled[at : at + 3], 1):
            if each not in music or music[each].is_barred:
                break
            letters += _letters(music[each])
            if letters in ("SRGMPDN", "SRGMPDNS"):
                found += filled[at : at + count]
                break
    return dict.fromkeys(found, "it only lists the swaras, in a sentence") if len(found) < len(music) else {}


def _is_enough(rows: Sequence[Row], music: dict[int, Scan]) -> bool:
    if not any(found.swaras for found in music.values()):
        return False
    if any(found.is_barred for found in music.values()):
        return True
    has_header = any(field.key in ("raga", "tala") for row in rows[:200] for field in fields_in(row.line.text))
    letters = [sign.letter for found in music.values() for sign in found.signs if sign.letter]
    return has_header or (len(letters) >= _LEAST_SWARAS and len(set(letters)) > 2)


def _add_short_lines(rows: Sequence[Row], scans: dict[int, Scan], music: dict[int, Scan]) -> None:
    """A swara or two count when they are among other lines of swaras, or of a few swaras. So do bars of dashes."""
    has_lyrics = any(
        index + 1 < len(rows) and index + 1 not in scans and rows[index + 1].line.text.strip() for index in music
    )
    clean = {
        index: found
        for index, found in scans.items()
        if not (found.is_music or found.strays or found.lead or found.trail or _BRACKETED.fullmatch(found.line.text))
    }
    for index, found in clean.items():
        near = [index + step for step in (-3, -2, -1, 1, 2)]
        is_among = any(at in music or (at in clean and clean[at].swaras > 1 < found.swaras) for at in near)
        could_be_lyrics = has_lyrics and index - 1 in music
        is_held = found.swaras > 0 and any(sign.text in ",;" for sign in found.signs)
        has_enough = found.swaras > 1 or (found.swaras > 0 and len(found.signs) > 2)
        is_short = not could_be_lyrics and (
            has_enough or (found.is_barred and any(not sign.is_bar for sign in found.signs))
        )
        is_spaced_out = is_short and len(found.line.text.split()) >= found.swaras > 2
        is_wrapped = found.swaras == 1 and index - 1 in music and index + 1 in music and not has_lyrics
        if is_wrapped or (is_among and (is_held or is_short)) or (is_spaced_out and index > next(iter(music), index)):
            music[index] = found
    ordered = sorted(music.items())
    music.clear()
    music.update(ordered)
