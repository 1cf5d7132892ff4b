"""Cuts a song into the cells that a singer is followed through, and prices the jumps between them."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from aavartham.audio.gamakas.shapes import context_of, is_sung_plain, length_of, shape_of
from aavartham.listening.tracker import Numbers
from aavartham.listening.warping import REST, Lattice, holding, kinds_of
from aavartham.model.song import Note, Song
from aavartham.model.swara import Tuning

_LONGEST = 8  # usual notes. A longer one, like the last of a line, is cheap to hold on
_TO_A_LINE, _TO_A_NOTE, _TO_ANOTHER_SPEED, _TO_TALK = 2.0, 4.0, 1.0, 0.5  # a jump's price, in wholly wrong notes
_TO_A_NOTE_IN_CLASS = 8.0  # a teacher nearly always begins at a line


def lattice_of(
    song: Song, notes: Sequence[Note], sizes: Sequence[float], pace: float = 0, has_talk: bool = False
) -> tuple[Lattice, Numbers]:
    """The song once for each size of a usual note, and how far through the song each cell is, from 0 to 1.

    Given the seconds of a usual note of the first size, it allows for gamakas. With talk, a last cell takes whatever is not the song.
    """
    lengths = [length_at_tempo(song, note.start, note.duration) for note in notes]
    usual = usual_length(song)
    gaps = [length_at_tempo(song, a.end, b.start - a.end) for a, b in pairwise(notes)] + [usual]
    starts = {each.start for each in song.aavarthams} | {line.melody[0].start for line in song.lines if line.melody}
    ends = {line.melody[-1].start for line in song.lines if line.melody}
    pitches = kinds_of(np.array([note.cents(Tuning.JUST) for note in notes])).tolist()
    contexts = [context_of(song, note) for note in notes] if pace and not is_sung_plain(song) else []
    kinds: list[int] = []
    bends: list[float] = []
    owners: list[int] = []
    entries, prices, free, positions = [], [], [], []
    for size in sizes:
        owed = 0.0
        for index, (note, length, gap) in enumerate(zip(notes, lengths, gaps, strict=True)):
            entries.append(len(kinds))
            price = _TO_A_LINE if note.start in starts else _TO_A_NOTE_IN_CLASS if has_talk else _TO_A_NOTE
            if size != sizes[0]:
                price += _TO_ANOTHER_SPEED
            prices.append(sizes[0] * price)
            owed = max(owed, -1) + size * min(length / usual, _LONGEST)
            cells, rest = max(round(owed), 1), round(size * min(gap / usual, 1))
            owed -= cells
            if length > _LONGEST * usual or note.start in ends:
                free.append(len(kinds) + cells - 1)
            kinds += [pitches[index]] * cells + [REST] * rest
            if contexts:
                shape = shape_of(contexts[index], length_of(pace * cells / sizes[0])).cents
                bends += [shape[int((cell + 0.5) * len(shape) / cells)] for cell in range(cells)] + [np.nan] * rest
            owners += [index] * cells + [-1] * rest
            positions += [index / len(notes)] * (cells + rest)
    holds = holding(len(kinds))
    holds[free] /= 3
    if has_talk:
        entries.append(len(kinds))
        prices.append(sizes[0] * _TO_TALK)
        kinds.append(REST)
        bends.append(np.nan)
        owners.append(-1)
        positions.append(0.0)
        holds = np.append(holds, np.float32(0))
    ornaments = kinds_of(10 * np.array(kinds) + bends) if contexts else None
    lattice = Lattice(
        np.array(kinds), np.array(owners), np.array(entries), np.array(prices, np.float32), holds, ornaments
    )
    return lattice, np.array(positions)


def usual_length(song: Song) -> float:
    return float(np.median([length_at_tempo(song, note.start, note.duration) for note in song.notes if note.duration]))


def length_at_tempo(song: Song, start: Fraction, beats: Fraction) -> float:
    signature = song.signature_at(start)
    return float(beats) * signature.tala.kalai / signature.tempo
