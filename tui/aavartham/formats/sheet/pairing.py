"""Gives swaras and words a row each, where a sheet sets them side by side or repeats its swaras in a second script."""

import re
from collections.abc import Sequence

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading import lyrics
from aavartham.formats.reading.labels import fields_in, key_of
from aavartham.formats.reading.vocabulary import is_section_name
from aavartham.formats.sheet.alphabets import ALPHABETS, LETTERS, Alphabet
from aavartham.formats.sheet.rows import Role, Row, spread_under
from aavartham.formats.sheet.signs import Scan, scan
from aavartham.formats.sheet.swara_runs import is_all_swaras
from aavartham.model.scripts import script_of

_PARTING = re.compile(r"\s+(?:[-=]+>|→)\s+|\s[-=]+\s|\s*[:=]\s|\s{2,}|(?<=[|‖])\s")
_SWARAS = re.compile(r"(?i)[srgmpdn\u1e00-\u1eff\W\d_]*")
_VOWEL = re.compile("(?i)[aeiouāēīōū\u0900-\u0d7f]")
_BRACKETED_SWARAS = re.compile(r"([^()\[\]]*\S) [(\[]([^()\[\]]+)[)\]]\s*")  # after their words
_INLINE = re.compile(r"\[([^\[\]]++)\]([^\[\]]*+)")  # before their words, as chords are written
_INLINE_LINE = re.compile(rf"\s*+(?:{_INLINE.pattern})+")
_LONGEST = 300  # characters in a line that is tried as two columns, which bounds the time


def one_under_the_other(rows: Sequence[Row]) -> list[Row]:
    """Only where most lines of swaras have words beside them. On other sheets such words are a cue."""
    plain = [row for row in rows if row.role is Role.UNKNOWN and len(row.line.text) < _LONGEST]
    halves = {id(row): both for row in plain if (both := _halves(row.line))}
    alone = sum(bool(row.line.text.strip() and _alphabet_of(row.line.text)) for row in plain)
    if len(halves) < 2 or len(halves) <= alone:
        return list(rows)
    halves |= {id(row): both for row in plain if id(row) not in halves and (both := _halves(row.line, is_short=True))}
    return [each for row in rows for each in halves.get(id(row), (row,))]


def _halves(line: TextLine, is_short: bool = False) -> tuple[Row, Row] | None:
    """If it `is_short`, two swaras will do, since the lines around it have shown the layout."""
    text = line.text
    if _alphabet_of(text):
        return None
    if _INLINE_LINE.fullmatch(text):
        return _inline_halves(line)
    if bracketed := _BRACKETED_SWARAS.fullmatch(text):
        text = f"{bracketed[1]}: {bracketed[2]}" if _alphabet_of(bracketed[2]) else bracketed[1]
    partings = list(_PARTING.finditer(text))
    # As much as can be is taken for swaras.
    cuts = [(slice(0, each.start()), slice(each.end(), None)) for each in reversed(partings)]
    cuts += [(slice(each.end(), None), slice(0, each.start())) for each in partings]
    for swaras, words in cuts:
        if (alphabet := _alphabet_of(text[swaras])) and _are_words(text[words]) and not fields_in(text):
            start, end, _ = swaras.indices(len(text))
            music = line._replace(text=" " * start + text[swaras])
            found = scan(music, alphabet)
            if _is_a_scale(found, text[words]):
                return None
            if found.is_music or (is_short and found.swaras > 1):
                sung = spread_under(line, text[words].strip(), start, end - 1)
                return Row(music, Role.SWARAS if is_short else Role.UNKNOWN), Row(sung, Role.LYRICS)
    return None


def _is_a_scale(found: Scan, words: str) -> bool:
    names_it = any(key_of(word) in ("raga", "arohana") or word.lower() == "scale" for word in words.split())
    return names_it and re.fullmatch("SR?G?M?P?D?N?S?", _letters(found)) is not None


def _alphabet_of(text: str) -> Alphabet | None:
    """If it has nothing but swaras and signs."""
    if _SWARAS.fullmatch(text):
        return LETTERS
    key = script_of(text) or "syllables"
    return next((each for each in ALPHABETS if each.key == key and is_all_swaras(text, key)), None)


def _inline_halves(line: TextLine) -> tuple[Row, Row] | None:
    """Each word goes under the swaras in the brackets before it."""
    swaras, words, xs = [" "] * len(line.text), "", list[float]()
    for group in _INLINE.finditer(line.text):
        swaras[slice(*group.span(1))] = group[1]
        if word := group[2].strip():
            sung = spread_under(line, f"{word} ", group.start(1), group.end(1))
            words, xs = words + sung.text, [*xs, *sung.xs]
    music = line._replace(text="".join(swaras))
    if not (_SWARAS.fullmatch(music.text) and scan(music, LETTERS).is_music and _are_words(words)):
        return None
    return Row(music), Row(line._replace(text=words, xs=xs, types={}, cells=()), Role.LYRICS)


def _are_words(text: str) -> bool:
    if not _VOWEL.search(text) or re.search(r"\d| [SRGMPDN]$", text):
        return False
    is_aside = text.lstrip().startswith(("(", "[", "{")) or "|" in text
    return not is_aside and lyrics.is_lyrics(text) and not is_section_name(text)


def without_echoes(rows: Sequence[Row], alphabet: Alphabet) -> list[Row]:
    """A line of swaras in another script, next to the same swaras, is neither more music nor lyrics."""
    own = script_of("".join(alphabet.names))
    kept = []
    for index, row in enumerate(rows):
        script = script_of(row.line.text)
        other = next((each for each in ALPHABETS if each.key == script), LETTERS)
        if script != own and (letters := _letters(scan(row.line, other))):
            beside = (rows[at].line for at in (index - 1, index + 1) if 0 <= at < len(rows))
            if any(_letters(scan(line, alphabet)) == letters for line in beside):
                continue
        kept.append(row)
    return kept


def _letters(found: Scan) -> str:
    return "".join(sign.letter for sign in found.signs) if found.is_music else ""
