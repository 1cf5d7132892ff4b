"""Drops the runs of followed notes that fit the song no better than talk or chance would."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from aavartham.listening.following.fit import CHANCE
from aavartham.listening.following.follower import SungNote
from aavartham.listening.pitch import Numbers, PitchTrack, continuity
from aavartham.model.song import Song, between
from aavartham.practice.loops import line_at

_FEWEST_NOTES, _FEWEST_MOVES = 6, 3  # a few notes, or one pitch held, will fit some part of any song
_LEAST_EVIDENCE = 2.0  # as from five notes at a fit of 0.6
_UNBROKEN = 0.8  # of the continuity that is usual for this voice. Notes more broken than that may be talk
_MOST_OF_A_LINE = 0.75  # of its notes. Less is a part, which must fit on its own


def confident_runs(song: Song, sung_notes: Sequence[SungNote], heard: PitchTrack) -> Iterator[list[SungNote]]:
    """A run is the notes between two jumps. Each is trimmed to the part that has evidence, and kept if that is enough."""
    unbroken = continuity(heard)
    usual = np.percentile(unbroken[heard.voiced], 75)
    choppiness = np.maximum(_UNBROKEN * usual - unbroken, 0) * heard.voiced
    for _, group in groupby(sung_notes, lambda each: each.run):
        run = _without_weak_ends(song, _trimmed(list(group), choppiness), choppiness)
        moves = len(list(groupby(each.note.swara for each in run))) - 1
        if len(run) >= _FEWEST_NOTES and moves >= _FEWEST_MOVES and evidence_of(run) >= _LEAST_EVIDENCE:
            yield run


def _trimmed(run: list[SungNote], choppiness: Numbers) -> list[SungNote]:
    """Without the notes at either end that are only what came before or after it."""
    evidence = np.cumsum([0, *(each.fit - CHANCE - choppiness[each.frames].mean() for each in run)])
    last = int(np.argmax(evidence - np.minimum.accumulate(evidence)))
    return run[int(np.argmin(evidence[: last + 1])) : last]


def _without_weak_ends(song: Song, run: list[SungNote], choppiness: Numbers) -> list[SungNote]:
    """A run may stray from the end of a line into the talk after it, so a part of a line must fit on its own."""
    lines = [(line, list(notes)) for line, notes in groupby(run, lambda each: line_at(song, each.note.start))]
    for end in (-1, 0):
        if len(lines) > 1:
            line, notes = lines[end]
            is_a_part = len(notes) < _MOST_OF_A_LINE * len(between(song.notes, *line))
            if is_a_part and evidence_of(notes) < sum(choppiness[each.frames].mean() for each in notes):
                del lines[end]
    return [each for _, notes in lines for each in notes]


def fit_of(run: Sequence[SungNote]) -> float:
    return sum(each.steady_fit for each in run) / len(run)


def evidence_of(run: Sequence[SungNote]) -> float:
    return sum(each.steady_fit - CHANCE for each in run)


def frames_of(run: Sequence[SungNote]) -> int:
    return int(run[-1].frames.stop - run[0].frames.start)
