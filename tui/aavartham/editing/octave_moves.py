"""Which swaras `{` and `}` can move from the cursor."""

from fractions import Fraction
from itertools import takewhile

from aavartham.model.song import Mark, Note, Passage, Song, between, index_at


def _from_cursor(song: Song, time: Fraction) -> list[Note]:
    """To the end of the section."""
    note = song.note_at(time)
    return list(between(song.notes, note.start if note else time, song.heading_at(time).end))


def one_swara(song: Song, time: Fraction) -> list[Note]:
    notes = _from_cursor(song, time)
    return [note for note in notes if note.start == notes[0].start]


def up_to_a_marked_octave(song: Song, time: Fraction) -> list[Note]:
    """A swara in the middle octave has no mark either way, so it does not stop them."""
    notes = _from_cursor(song, time)
    return notes[:1] + list(takewhile(lambda note: not note.swara.octave or Mark.INFERRED in note.marks, notes[1:]))


def phrase(song: Song, time: Fraction) -> list[Note]:
    """It runs between phrase marks, rests and the ends of its line."""
    phrases: list[list[Note]] = []
    for note in song.line_at(time).melody:
        if not phrases or Mark.PHRASE in note.marks or phrases[-1][-1].end < note.start:
            phrases.append([])
        phrases[-1].append(note)
    return phrases[max(index_at([each[0] for each in phrases], time), 0)] if phrases else []


def selected(song: Song, passage: Passage) -> list[Note]:
    return list(between(song.notes, *passage))
