"""Puts each note where the singer's own pulse has it, by robust local regression of onsets on beats (LOESS)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from aavartham.listening.following import SungNote
from aavartham.listening.pitch import Numbers

_STEADY_OVER = 8  # notes on either side
_STRAYING = 6  # frames off the line, at which an onset counts for half


def on_the_pulse(sung_notes: Sequence[SungNote]) -> Iterator[SungNote]:
    """DTW goes astray in a gamaka, and it squeezes a wrong note out of its time. The pulse does neither."""
    phrases = [[sung_note] for sung_note in sung_notes[:1]]
    for before, sung_note in pairwise(sung_notes):
        if before.run != sung_note.run or before.note.end != sung_note.note.start:
            phrases.append([])
        phrases[-1].append(sung_note)
    for phrase in phrases:
        if len(phrase) < 4:
            yield from phrase
            continue
        beats = np.array([float(sung_note.note.start) for sung_note in phrase] + [float(phrase[-1].note.end)])
        edges = _robust_local_line(
            beats, np.array([sung_note.frames.start for sung_note in phrase] + [phrase[-1].frames.stop], float)
        )
        for sung_note, (start, end) in zip(phrase, pairwise(np.maximum(edges.round(), 0).astype(int)), strict=True):
            yield replace(sung_note, frames=slice(start, max(end, start)))


def _robust_local_line(beats: Numbers, frames: Numbers) -> Numbers:
    """Each from a straight line through those around it, in which the ones that stray count for little."""
    steps = np.arange(-_STEADY_OVER, _STEADY_OVER + 1)
    around = np.arange(len(beats))[:, None] + steps
    nearness = (1 - np.abs(steps) / (_STEADY_OVER + 1)) * ((around >= 0) & (around < len(beats)))
    around, fitted = around.clip(0, len(beats) - 1), frames
    for _ in range(3):
        weights = nearness / (1 + ((fitted - frames)[around] / _STRAYING) ** 2)
        weights /= weights.sum(axis=1, keepdims=True)
        centres = (weights * beats[around]).sum(axis=1)
        apart = beats[around] - centres[:, None]
        slopes = (weights * apart * frames[around]).sum(axis=1) / (weights * apart**2).sum(axis=1)
        fitted = (weights * frames[around]).sum(axis=1) + slopes * (beats - centres)
    return fitted
