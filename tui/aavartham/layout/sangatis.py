"""What a sangati changes in the one before it."""

from fractions import Fraction

from aavartham.model.song import Song, index_at, sounding

_REACH = 8  # lines to look back for the sangati before


def changed_notes(song: Song, start: Fraction, end: Fraction) -> set[Fraction]:
    """The starts of the notes, in lines that touch a stretch, that the sangati before does not have at that point."""
    changed: set[Fraction] = set()
    for line in sounding(song.lines, start, end):
        index = index_at(song.lines, line.start)
        earlier = reversed(song.lines[max(index - _REACH, 0) : index] if line.sangati > 1 else ())
        if before := next((each for each in earlier if each.sangati == line.sangati - 1), None):
            known = {(note.start - before.start, note.swara) for note in before.melody}
            changed |= {note.start for note in line.melody if (note.start - line.start, note.swara) not in known}
    return changed
