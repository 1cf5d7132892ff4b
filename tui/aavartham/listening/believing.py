"""Which of the follower's runs of notes were really sung, and which are talk or chance."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from aavartham.listening.following import SungNote
from aavartham.listening.recognising import CHANCE
from aavartham.listening.screening import unbroken_in
from aavartham.listening.tracker import Numbers, Track
from aavartham.model.song import Song, between
from aavartham.practice.loops import line_at

_FEWEST_NOTES, _FEWEST_MOVES = 6, 3
_LEAST_PROOF = 2.0
_UNBROKEN = 0.8  # of what is usual for this voice. Notes more broken than that may be talk
_MOST_OF_A_LINE = 0.75


def believable(song: Song, sung_notes: Sequence[SungNote], heard: Track) -> Iterator[list[SungNote]]:
    """A few notes, or one pitch held, will fit some part of any song."""
    unbroken = unbroken_in(heard)
    usual = np.percentile(unbroken[heard.voiced], 75)
    choppiness = np.maximum(_UNBROKEN * usual - unbroken, 0) * heard.voiced
    for _, group in groupby(sung_notes, lambda each: each.run):
        run = _without_weak_ends(song, _trimmed(list(group), choppiness), choppiness)
        moves = len(list(groupby(each.note.swara for each in run))) - 1
        if len(run) >= _FEWEST_NOTES and moves >= _FEWEST_MOVES and proof_of(run) >= _LEAST_PROOF:
            yield run


def _trimmed(run: list[SungNote], choppiness: Numbers) -> list[SungNote]:
    """Without the notes at either end that are only what came before or after it."""
    proof = np.cumsum([0, *(each.gain - CHANCE - choppiness[each.frames].mean() for each in run)])
    last = int(np.argmax(proof - np.minimum.accumulate(proof)))
    return run[int(np.argmin(proof[: last + 1])) : last]


def _without_weak_ends(song: Song, run: list[SungNote], choppiness: Numbers) -> list[SungNote]:
    """A run may stray from the end of a line into the talk after it, so a part of a line must fit on its own."""
    lines = [(line, list(notes)) for line, notes in groupby(run, lambda each: line_at(song, each.note.start))]
    for end in (-1, 0):
        if len(lines) > 1:
            line, notes = lines[end]
            is_a_part = len(notes) < _MOST_OF_A_LINE * len(between(song.notes, *line))
            if is_a_part and proof_of(notes) < sum(choppiness[each.frames].mean() for each in notes):
                del lines[end]
    return [each for _, notes in lines for each in notes]


def fit_of(run: Sequence[SungNote]) -> float:
    return sum(each.steady_gain for each in run) / len(run)


def proof_of(run: Sequence[SungNote]) -> float:
    return sum(each.steady_gain - CHANCE for each in run)


def frames_of(run: Sequence[SungNote]) -> int:
    return int(run[-1].frames.stop - run[0].frames.start)
