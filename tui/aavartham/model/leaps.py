"""Wide leaps that are there only because an octave was inferred. Singers seldom leap so far, so the inference may be wrong."""

from collections.abc import Iterator
from itertools import pairwise

from aavartham.model.song import Diagnostic, Mark, Note, Severity, Song, between

_WIDE = 5  # steps: a sixth


def inferred_leaps(song: Song) -> Iterator[tuple[Note, Note]]:
    """A new section may begin anywhere."""
    for heading in song.headings if song.has_inferred_octaves else ():
        for before, note in pairwise(between(song.notes, heading.start, heading.end)):
            is_wide = abs(note.swara.step - before.swara.step) >= _WIDE and note.swara.octave != before.swara.octave
            if is_wide and Mark.INFERRED in before.marks | note.marks:
                yield before, note


def leap_warnings(song: Song) -> Iterator[Diagnostic]:
    """One for each line that has any."""
    told = set()
    for before, note in inferred_leaps(song):
        if (start := song.line_at(note.start).start) not in told:
            told.add(start)
            first, second = (
                each.swara.letter + "'" * each.swara.octave + "." * -each.swara.octave for each in (before, note)
            )
            message = f"the leap from {first} to {second} comes from an inferred octave: {{ and }} move it"
            yield Diagnostic(Severity.WARNING, note.place, message)
