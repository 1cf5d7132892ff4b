"""Finds a run of swaras, or some words, in a song. A song is first reduced to a few strings, which the library's index keeps."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from aavartham.model.scripts import is_indic, to_latin
from aavartham.model.search import blurred
from aavartham.model.song import Song, between
from aavartham.model.swara import octave_marks

_FEWEST_SWARAS, _FEWEST_LETTERS = 3, 3
_LONGEST = 26  # lengths are kept as letters, in halves of a unit
_SWARA = re.compile(
    r"(?i)(\.?)(saa?|r[ie]+|gaa?|maa?|paa?|dh?aa?|n[ie]+|[srgmpdn])[1-3]?(['.\u0307\u0323]*)((?:\s*[,;_-])*)[\s|]*"
)
_OTHER_LETTERS = str.maketrans("kct’‘", "gsd''")  # as Tamil spells them, and as a phone types a tick


class Searchable(NamedTuple):
    letters: str = ""
    octaves: str = ""
    lengths: str = ""
    """Each of the three has a character for every swara."""
    swaras_by: tuple[int, ...] = ()
    """For each aavartham, how many swaras there are up to its end."""
    words: tuple[str, ...] = ()
    """Those of each aavartham."""
    sounds: str = ""
    sounds_by: tuple[int, ...] = ()
    """The words as they are searched, and where each aavartham's end."""


class Match(NamedTuple):
    aavartham: int
    """Its index."""
    text: str
    swara: int | None = None
    """The index of the first among those that have a length, if it is swaras that matched."""


class _Typed(NamedTuple):
    letter: str
    octave: int
    units: int


def searchable(song: Song) -> Searchable:
    """A song whose words are not placed under its swaras has them in its remarks."""
    notes = [note for note in song.notes if note.duration]
    remarks = sorted((each for line in song.lines for each in line.remarks), key=lambda each: each.start)
    words = [
        " ".join(each.text for each in between(song.sahitya or remarks, turn.start, turn.end))
        for turn in song.aavarthams
    ]
    sounds = list(map(blurred, words))
    units = {line.start: 2 * line.gati * song.signature_at(line.start).tala.kalai for line in song.lines}
    halves = (note.duration * units[line.start] for line in song.lines for note in line.melody if note.duration)
    return Searchable(
        "".join(note.swara.letter for note in notes),
        "".join(str(note.swara.octave + 2) for note in notes),
        "".join(chr(ord("a") - 1 + min(max(round(each), 1), _LONGEST)) for each in halves),
        tuple(accumulate(len(between(notes, turn.start, turn.end)) for turn in song.aavarthams)),
        tuple(words),
        "".join(sounds),
        tuple(accumulate(map(len, sounds))),
    )


class Phrase:
    """What was typed. `sa ri ga` may be swaras or words, so it is looked for as both."""

    def __init__(self, text: str) -> None:
        self._swaras = _swaras_in(text)
        self._letters = "".join(each.letter for each in self._swaras)
        is_only_swaras = self._swaras and not re.search("(?i)[aeiou]", text) and text.isascii()
        self._sounds = "" if is_only_swaras else blurred(text)

    def matches(self, song: Searchable) -> Iterator[Match]:
        """In the order of the song, swaras first."""
        for at in _places(song.letters, self._letters) if len(self._letters) >= _FEWEST_SWARAS else ():
            span = slice(at, at + len(self._letters))
            octaves = [int(each) - 2 for each in song.octaves[span]]
            if self._has_its_octaves(octaves) and self._has_its_holds(song.lengths[span]):
                text = " ".join(
                    letter + octave_marks(octave) for letter, octave in zip(self._letters, octaves, strict=True)
                )
                yield Match(bisect_right(song.swaras_by, at), text, at)
        for at in _places(song.sounds, self._sounds) if len(self._sounds) >= _FEWEST_LETTERS else ():
            first, last = (bisect_right(song.sounds_by, each) for each in (at, at + len(self._sounds) - 1))
            yield Match(first, " ".join(filter(None, song.words[first : last + 1])))

    def _has_its_octaves(self, octaves: list[int]) -> bool:
        """Once one is typed, a swara with no mark is in the middle."""
        typed = [each.octave for each in self._swaras]
        return not any(typed) or typed == octaves

    def _has_its_holds(self, lengths: str) -> bool:
        """In proportion, since a sheet's unit may not be the student's. The last swara may go on longer."""
        if all(each.units == 1 for each in self._swaras):
            return True
        *shares, last = (
            Fraction(ord(length) - ord("a") + 1, each.units) for length, each in zip(lengths, self._swaras, strict=True)
        )
        return len(set(shares)) == 1 and last >= shares[0]


def _places(text: str, wanted: str) -> Iterator[int]:
    at = text.find(wanted)
    while at >= 0:
        yield at
        at = text.find(wanted, at + 1)


def _swaras_in(text: str) -> list[_Typed]:
    """None, unless all of it is swaras."""
    text = unicodedata.normalize("NFD", to_latin(text) if is_indic(text) else text).replace("\u0304", "").strip(" |")
    text = text.translate(_OTHER_LETTERS) if not text.isascii() or " " in text else text
    swaras, at = [], 0
    while found := _SWARA.match(text, at):
        marks = found[1] + found[3]
        octave = sum(map(marks.count, "'\u0307")) - sum(map(marks.count, ".\u0323"))
        swaras.append(_Typed(found[2][0].upper(), octave, 1 + len(found[4].replace(" ", "")) + found[4].count(";")))
        at = found.end()
    return swaras if at == len(text) else []


def start_of(song: Song, match: Match) -> Fraction:
    """The index may be older than the song."""
    notes = [note for note in song.notes if note.duration]
    if match.swara is not None and match.swara < len(notes):
        return notes[match.swara].start
    turn = song.aavarthams[min(match.aavartham, len(song.aavarthams) - 1)]
    return next((each.start for each in between(song.sahitya, turn.start, turn.end)), turn.start)
