"""Other tunes to hold a song's fit against, by the method of surrogate data.

A decoy has the song's rhythm, swaras and steps between swaras, in another order: it is a walk on their Markov chain. So it
fits any singing in the raga about as well as the song does, unless the singing really is the song.

J. Theiler and others, "Testing for nonlinearity in time series: the method of surrogate data", 1992.
"""

import random
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import log

from aavartham.model.song import ZERO, Line, Note, Section, Song, with_lines
from aavartham.model.swara import Swara

_DRAWS = 3  # successors are drawn, and the nearest in length is taken, so that long notes stay on resting swaras


def decoys_of(song: Song, count: int) -> list[Song]:
    """Always the same ones for one song."""
    notes = [note for note in song.notes if note.duration]
    successors: dict[Swara, list[tuple[float, Swara]]] = {}
    for note, following in zip(notes, [*notes[1:], notes[0]], strict=True):
        successors.setdefault(note.swara, []).append((log(following.duration), following.swara))
    decoys = []
    for seed in range(count):
        choose, swara, walk = random.Random(seed), notes[0].swara, []
        for note in notes:
            length = log(note.duration)
            _, swara = min(choose.choices(successors[swara], k=_DRAWS), key=lambda each: abs(each[0] - length))
            walk.append(replace(note, swara=swara))
        decoys.append(_with_melody(song, walk))
    return decoys


def scale_of(song: Song) -> Song:
    """Its raga's arohana and avarohana, a swara to a beat."""
    swaras = (*song.raga.arohana, *song.raga.avarohana)
    notes = tuple(Note(Fraction(beat), Fraction(1), swara) for beat, swara in enumerate(swaras))
    line = Line(ZERO, notes[-1].end, 1, notes)
    return replace(song, sections=(Section("", ZERO, line.end, (line,)),), signatures=song.signatures[:1], order=())


def _with_melody(song: Song, notes: Sequence[Note]) -> Song:
    by_start = {note.start: note for note in notes}

    def changed(line: Line) -> Line:
        return replace(line, melody=tuple(by_start[note.start] for note in line.melody if note.duration))

    return with_lines(song, changed)
