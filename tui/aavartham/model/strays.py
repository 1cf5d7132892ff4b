"""Swaras that are outside their raga with no mark to say that this is meant. They are usually slips."""

from collections.abc import Iterator

from aavartham.model.raga import Raga
from aavartham.model.song import Diagnostic, Mark, Note, Severity, Song


def is_stray(note: Note, raga: Raga) -> bool:
    """An ornament may touch any swara."""
    return not raga.allows(note.swara) and bool(note.duration) and Mark.FOREIGN not in note.marks


def stray_warnings(song: Song) -> Iterator[Diagnostic]:
    """One for each such swara in a line."""
    for line in song.lines:
        raga, told = song.signature_at(line.start).raga, set()
        for note in line.melody:
            if is_stray(note, raga) and note.swara.name not in told:
                told.add(note.swara.name)
                message = f"{note.swara.name} is not in {raga.name}: correct it, or mark it as foreign"
                yield Diagnostic(Severity.WARNING, note.place if note.place.length else line.place, message)
