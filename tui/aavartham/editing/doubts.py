"""Doubts that a copy has from its sheet. Each stays in the text until the student settles it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from aavartham.editing.patches import Lines, applied
from aavartham.formats.vna.doubts import DOUBT, GUESS
from aavartham.formats.vna.reader import read_source
from aavartham.model.facts import Basis
from aavartham.model.song import Diagnostic, Line, Song, with_lines


class Doubt(NamedTuple):
    start: Fraction
    message: str
    line: int
    """Of the text."""


def with_doubts(song: Song, warnings: Sequence[tuple[Fraction, Diagnostic]]) -> Song:
    """Ready to be written as VNA. Each warning has the start of its line."""
    comments: dict[Fraction, list[str]] = {}
    guessed = [fact for fact in song.reading if fact.basis in (Basis.GUESSED, Basis.DOUBTFUL)]
    for start, (_, place, message) in warnings:
        where = f"page {place.page}, line {place.line}" if place.page else f"line {place.line}"
        comments.setdefault(start, []).append(f"{DOUBT}in the original, {where}: {message}")

    def doubted(line: Line) -> Line:
        return replace(line, comments=(*line.comments, *comments.get(line.start, ())))

    guesses = ((GUESS + fact.key, str(fact)) for fact in guessed)
    return replace(with_lines(song, doubted), details=(*song.details, *guesses))


def doubts_in(text: str) -> Iterator[Doubt]:
    for line in read_source(text).lines:
        for comment in line.group.comments:
            if comment.text.startswith(DOUBT):
                yield Doubt(line.draft.start, comment.text.removeprefix(DOUBT), comment.place.line)


def without_doubt(text: str, doubt: Doubt) -> str:
    source = Lines(text)
    before = source[doubt.line].partition(f"# {DOUBT}")[0]
    if before.strip():  # it has been moved to the end of a line of notation
        place = read_source(text).song.line_at(doubt.start).place
        length = len(source[doubt.line]) - len(before)
        return applied(
            text, [source.replace(place._replace(line=doubt.line, column=len(before) + 1, length=length), "")]
        )
    return applied(text, [source.remove(doubt.line)])


def without_guess(text: str, key: str) -> str:
    place = read_source(text).matter.places.get(GUESS + key)
    return applied(text, [Lines(text).remove(place.line)]) if place else text
