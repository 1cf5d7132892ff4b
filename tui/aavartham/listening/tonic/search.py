"""Finds Sa and the pace together: each candidate is tried at each pace, by a coarse DTW of excerpts from all through."""

from typing import NamedTuple

import numpy as np

from aavartham.listening.following import Costs, Template, dtw_costs, notes_to_follow, template_of
from aavartham.listening.pitch import HOP, Numbers, PitchTrack, pitch_classes, singing_frames
from aavartham.listening.tonic.histogram import tonic_candidates
from aavartham.model.song import Song

_DOUBLE = 3  # paces tried, from one to twice it. The DTW takes up the rest
_PACES = 0.08 * 2 ** (np.arange(16) / _DOUBLE)  # seconds to a usual note, up to 2.5
_OTHER_PACE = 0.03  # the cost a frame of taking an excerpt at twice or half the pace
_FEW_NOTES = 0.5  # over the root of their number is added, since few notes fit somewhere in any song
_BEST_PACES = 4  # by which a Sa is judged
_ROUGH = 4  # cells to a usual note
_EXCERPT, _SHORTEST_EXCERPT = 48, 15  # notes and seconds. A shorter one would fit by chance
_MOST_EXCERPTS, _APART = 6, 25  # how many, and the seconds of recording for each


class TonicAndPace(NamedTuple):
    sa_hz: float
    """In some octave."""
    pace: float
    """Seconds to a usual note."""


def tonic_and_pace(song: Song, heard: PitchTrack, sa_hz: float | None = None) -> TonicAndPace:
    """Talk and long pauses are passed over. With `sa_hz`, only the pace is looked for."""
    notes, cents = notes_to_follow(song), heard.cents(440)[singing_frames(heard)]
    tonics = 1200 * np.log2([sa_hz / 440]) if sa_hz else tonic_candidates(notes, cents[~np.isnan(cents)])
    template, _ = template_of(song, notes, [_ROUGH])
    costs = np.array([_excerpt_costs(template, cents, tonics, pace) for pace in _PACES])
    # Parts of a recording may be at twice or half the pace, and the parts that fit worst may be talk.
    faster, slower = (
        np.roll(np.pad(costs, ((_DOUBLE, _DOUBLE), (0, 0), (0, 0)), constant_values=9), by, 0)
        for by in (_DOUBLE, -_DOUBLE)
    )
    costs = np.minimum(costs, np.minimum(faster, slower)[_DOUBLE:-_DOUBLE] + _OTHER_PACE)
    totals = np.sort(costs, axis=1)[:, : (2 * costs.shape[1] + 2) // 3].mean(axis=1)
    totals += _FEW_NOTES / np.sqrt(np.minimum(len(cents) * HOP / _PACES, _EXCERPT))[:, None]
    # A wrong Sa may do well at one pace by chance, but the true one also does well at the next best.
    tonic = np.sort(totals, axis=0)[:_BEST_PACES].mean(axis=0).argmin()
    pace = totals[:, tonic].argmin()
    return TonicAndPace(float(440 * 2 ** (tonics[tonic] / 1200)), float(_PACES[pace]))


def _excerpt_costs(template: Template, cents: Numbers, tonics: Numbers, pace: float) -> Costs:
    """A cost for each excerpt and tonic. An excerpt of few notes, or of few seconds, would fit by chance."""
    cells = cents[np.arange(0, len(cents), pace / _ROUGH / HOP).astype(int)]
    size, count = (
        min(round(max(_EXCERPT, _SHORTEST_EXCERPT / pace) * _ROUGH), len(cells)),
        min(int(len(cents) * HOP / _APART) + 1, _MOST_EXCERPTS),
    )
    starts = ((len(cells) - size) * (np.arange(count) + 0.5) / count).astype(int)
    excerpts = cells[starts[:, None] + np.arange(size)]
    return dtw_costs(template, pitch_classes(excerpts[:, None] - tonics[:, None]).reshape(-1, size)).reshape(count, -1)
