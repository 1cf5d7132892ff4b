"""What a sangati changes in the one before it."""

from fractions import Fraction

from aavartham.model.song import Song, between, index_at, sounding


def changed_notes(song: Song, start: Fraction, end: Fraction) -> set[Fraction]:
    """The starts of the notes, in sangatis that touch a stretch, that the sangati before does not have at that point."""
    changed: set[Fraction] = set()
    for sangati in sounding(song.sangatis, start, end):
        index = index_at(song.sangatis, sangati.start)
        if index and (before := song.sangatis[index - 1]).number == sangati.number - 1:
            known = {(note.start - before.start, note.swara) for note in between(song.notes, before.start, before.end)}
            notes = between(song.notes, max(sangati.start, start), min(sangati.end, end))
            changed |= {note.start for note in notes if (note.start - sangati.start, note.swara) not in known}
    return changed
