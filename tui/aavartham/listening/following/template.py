"""A song as the template that singing is warped on to: a row of cells, each as long as one frame of the singing.

Costs here are in wholly wrong notes, and are multiplied by the cells in a usual note.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from aavartham.audio.gamakas.shapes import context_of, is_sung_plain, length_of, shape_of
from aavartham.listening.following.costs import REST, Costs
from aavartham.listening.pitch import Indices, Numbers, pitch_classes
from aavartham.model.song import Note, Song
from aavartham.model.swara import Tuning

WARP_COST = 0.4  # a stay and a skip must cost more than a semitone, or a wrong note would borrow its neighbour's time
_LONGEST = 8  # usual notes. A longer one, like the last of a line, is cheap to hold on
_TO_A_LINE, _TO_A_NOTE = 2.0, 2.5  # a jump to the start of a line, or into the middle of one
_TO_TALK = 0.5  # a jump out of the song


@dataclass(frozen=True, slots=True)
class Template:
    """`pitches`, `owners`, `stay_costs` and `ornaments` are of shape (cells,). `entries` are the cells that a jump may land on."""

    pitches: Indices
    owners: Indices
    """The note that each cell belongs to, or -1."""
    entries: Indices
    entry_costs: Costs
    stay_costs: Costs
    """What it costs to stay in each cell."""
    ornaments: Indices | None = None
    """Where a gamaka would have the voice in each cell, which does nearly as well as its swara."""

    @classmethod
    def straight(cls, pitches: Indices, owners: Indices) -> "Template":
        return cls(pitches, owners, np.zeros(0, np.intp), np.zeros(0, np.float32), stay_costs(len(pitches)))


def stay_costs(cells: int) -> Costs:
    return np.full(cells, WARP_COST, np.float32)


def template_of(
    song: Song, notes: Sequence[Note], sizes: Sequence[float], pace: float = 0, has_talk: bool = False
) -> tuple[Template, Numbers]:
    """The song once for each size of a usual note, and how far through the song each cell is, from 0 to 1.

    Given the seconds of a usual note of the first size, it allows for gamakas. With talk, a last cell takes whatever is not the song.
    """
    lengths = [length_at_tempo(song, note.start, note.duration) for note in notes]
    usual = usual_length(song)
    gaps = [length_at_tempo(song, a.end, b.start - a.end) for a, b in pairwise(notes)] + [usual]
    starts = {each.start for each in song.aavarthams} | {line.melody[0].start for line in song.lines if line.melody}
    ends = {line.melody[-1].start for line in song.lines if line.melody}
    swaras = pitch_classes(np.array([note.cents(Tuning.JUST) for note in notes])).tolist()
    contexts = [context_of(song, note) for note in notes] if pace and not is_sung_plain(song) else []
    pitches: list[int] = []
    bends: list[float] = []
    owners: list[int] = []
    entries, prices, free, positions = [], [], [], []
    for size in sizes:
        owed = 0.0
        for index, (note, length, gap) in enumerate(zip(notes, lengths, gaps, strict=True)):
            entries.append(len(pitches))
            prices.append(sizes[0] * (_TO_A_LINE if note.start in starts else _TO_A_NOTE))
            owed = max(owed, -1) + size * min(length / usual, _LONGEST)
            cells, rest = max(round(owed), 1), round(size * min(gap / usual, 1))
            owed -= cells
            if length > _LONGEST * usual or note.start in ends:
                free.append(len(pitches) + cells - 1)
            pitches += [swaras[index]] * cells + [REST] * rest
            if contexts:
                shape = shape_of(contexts[index], length_of(pace * cells / sizes[0])).cents
                bends += [shape[int((cell + 0.5) * len(shape) / cells)] for cell in range(cells)] + [np.nan] * rest
            owners += [index] * cells + [-1] * rest
            positions += [index / len(notes)] * (cells + rest)
    staying = stay_costs(len(pitches))
    staying[free] /= 3
    if has_talk:
        entries.append(len(pitches))
        prices.append(sizes[0] * _TO_TALK)
        pitches.append(REST)
        bends.append(np.nan)
        owners.append(-1)
        positions.append(0.0)
        staying = np.append(staying, np.float32(0))
    ornaments = pitch_classes(10 * np.array(pitches) + bends) if contexts else None
    template = Template(
        np.array(pitches), np.array(owners), np.array(entries), np.array(prices, np.float32), staying, ornaments
    )
    return template, np.array(positions)


def usual_length(song: Song) -> float:
    return float(np.median([length_at_tempo(song, note.start, note.duration) for note in song.notes if note.duration]))


def length_at_tempo(song: Song, start: Fraction, beats: Fraction) -> float:
    signature = song.signature_at(start)
    return float(beats) * signature.tala.kalai / signature.tempo
