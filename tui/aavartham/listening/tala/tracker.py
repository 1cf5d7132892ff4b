"""Finds the stretches of a recording in which the song is sung to a steady tala.

Every tempo is tried with each likely Sa. Any tune can be chained through any singing, so the best total counts only by
its margin over two kinds of rival: decoy tunes at that tempo, and the song itself at the wrong tempos.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from aavartham.listening.following import decoys_of
from aavartham.listening.pitch import HOP, Indices, Numbers, PitchTrack, without_talk
from aavartham.listening.tala.cycle_chain import Chains, Cycle
from aavartham.listening.tala.cycle_scores import SwaraScores, grid_of
from aavartham.listening.tala.cycle_takes import TimedCycle, takes_from
from aavartham.listening.tonic import tonic_candidates
from aavartham.model.song import Song
from aavartham.practice.takes import Take

SURE_MARGIN = 2.4
"""Per square root of a second of singing. Of wrong songs, in the same raga too, about one in fifty has more."""
_PART, _LEAD_IN = 240, 30  # seconds that are searched at a time, and those before it for a cycle that straddles the cut
_PASSES = 3  # tempos that are looked for in one part
_LEAST_SINGING = 15  # seconds. In less, no margin can be sure
_TONICS = 3
_NOTE_SECONDS = 0.12 * 1.05 ** np.arange(46)  # mean lengths of a note that are tried, up to 1.1 s
_SLIP = 0.035  # of a cycle, which covers the gaps between those tempos
_SAME_TEMPO = 0.13  # as a difference of logarithms
_STEP = 0.04  # seconds between the starts of cycles, once the tempo is known
_TEMPO_STEP, _TEMPO_STEPS = 0.016, 6  # as a share, and how many on either side
_TOLL = 1.15  # times what the decoys score at the same moment comes off, so that an alapana or a drone earns nothing
_OVERLAP, _BARRED = 0.25, 1e4  # a cycle that has this share in another chain pays this toll
_SHORTEST_CHAIN = 12  # seconds. A shorter one is better left to the DTW
_LONG_CYCLES, _LONG_SECONDS = 12, 40  # a teacher and an echo do not keep one tala for so long
_VERY_LONG_SECONDS = 120  # which is enough in a slow tala, with fewer cycles
_THROUGHOUT, _TALK = 0.9, 0.04  # shorter chains will do, if they fill this share of the time and less than this is talk
_CHAIN_MARGIN = 1.0  # per square root of a second, for one chain among others that have shown the song


class SteadyTakes(NamedTuple):
    takes: tuple[Take, ...] = ()
    sa_hz: float = 0.0
    """In some octave."""
    is_unbroken: bool = False
    """Most of them are in long chains, as in a performance. In a class the tala keeps stopping."""


class _Match(NamedTuple):
    margin: float
    sa_hz: float
    seconds: float
    """In a cycle."""


class _Grids(NamedTuple):
    own: Indices
    decoys: list[Indices]
    notes: float
    """In a usual aavartham."""


def steady_takes(song: Song, voice: PitchTrack, progress: Callable[[float], object] = lambda _: None) -> SteadyTakes:
    grids, tonics = _grids_of(song), _tonics_in(song, voice)
    chains: list[list[TimedCycle]] = []
    edges = np.linspace(0, voice.times[-1] + HOP, ceil(voice.times[-1] / _PART) + 1).tolist()
    for start, end in pairwise(edges):
        progress(start / edges[-1])
        for _ in range(_PASSES):
            taken = [(chain[0].start, chain[-1].end) for chain in chains]
            part = voice.during(start - _LEAD_IN, end).without_spans(taken)
            match = _best_match(grids, part, tonics)
            found = list(_chains_at(grids, part, match, taken)) if match.margin >= SURE_MARGIN else []
            if not found:
                break
            chains += found
            tonics = [match.sa_hz]
    if not chains:
        return SteadyTakes()
    lengths = [chain[-1].end - chain[0].start for chain in chains]
    long = [each for each, chain in zip(lengths, chains, strict=True) if _is_long(len(chain), each)]
    span = max(chain[-1].end for chain in chains) - min(chain[0].start for chain in chains)
    has_talk = without_talk(voice).voiced.sum() < (1 - _TALK) * voice.voiced.sum()
    is_unbroken = 2 * sum(long) > sum(lengths) or (sum(lengths) > _THROUGHOUT * max(span, _PART) and not has_talk)
    return SteadyTakes(tuple(takes_from(song, sorted(chains))), tonics[0], is_unbroken)


def tala_margin(song: Song, voice: PitchTrack) -> float:
    """How far the song stands out from any other tune in a few minutes of singing. From SURE_MARGIN on, it is there."""
    return _best_match(_grids_of(song), voice, _tonics_in(song, voice)).margin


def _is_long(cycles: int, seconds: float) -> bool:
    return seconds >= (_LONG_SECONDS if cycles >= _LONG_CYCLES else _VERY_LONG_SECONDS)


def _grids_of(song: Song) -> _Grids:
    return _Grids(
        grid_of(song), [grid_of(decoy) for decoy in decoys_of(song, 2)], len(song.notes) / len(song.aavarthams)
    )


def _tonics_in(song: Song, voice: PitchTrack) -> list[float]:
    return list(440 * 2 ** (tonic_candidates(song.notes, voice.cents(440)[voice.voiced])[:_TONICS] / 1200))


def _best_match(grids: _Grids, part: PitchTrack, tonics: Sequence[float]) -> _Match:
    sung = part.voiced.sum() * HOP
    if sung < _LEAST_SINGING or not tonics:
        return _Match(0, 0, 0)
    tried = []
    for sa_hz in tonics:
        scores = SwaraScores(part, sa_hz, grids.own)
        tried += [(_coarse(scores, grids.own, each).total, sa_hz, each) for each in grids.notes * _NOTE_SECONDS]
    total, sa_hz, seconds = max(tried)
    scores = SwaraScores(part, sa_hz, grids.own)
    decoys = float(np.mean([_coarse(scores, grid, seconds).total for grid in grids.decoys]))
    wrong_tempos = [other for other, _, length in tried if not _is_related(length, seconds)]
    return _Match((total - max(decoys, *wrong_tempos)) / sqrt(sung), sa_hz, float(seconds))


def _is_related(seconds: float, other: float) -> bool:
    """The same tempo, or another speed of it."""
    return any(abs(np.log(seconds / other * speed)) < _SAME_TEMPO for speed in (0.5, 1, 2))


def _coarse(scores: SwaraScores, grid: Indices, seconds: float) -> Chains:
    """In steps of a cell."""
    cells = grid.shape[1]
    return Chains(scores.by_cell(grid, seconds)[:, None], np.array([cells]), max(round(_SLIP * cells), 1))


def _chains_at(
    grids: _Grids, part: PitchTrack, match: _Match, taken: Sequence[tuple[float, float]]
) -> Iterator[list[TimedCycle]]:
    """In fine steps, with a tempo that may drift. `taken` are the seconds of chains found before."""
    scores = SwaraScores(part, match.sa_hz, grids.own)
    step = max(_STEP, match.seconds * _TEMPO_STEP / 2)
    usual, stride = round(match.seconds / step), max(round(match.seconds * _TEMPO_STEP / step), 1)
    lengths = usual + stride * np.arange(-_TEMPO_STEPS, _TEMPO_STEPS + 1)
    lengths = lengths[lengths > usual * 0.8]
    starts = np.arange(scores.start - match.seconds / 4, scores.end - match.seconds * 3 / 4, step)
    by_chance = _decoy_totals(grids, scores, match.seconds)
    tolls = [_TOLL * (by_chance(starts + length * step) - by_chance(starts)) for length in lengths]
    for toll, length in zip(tolls, (lengths * step).tolist(), strict=True):
        # Those seconds are silent here, and a chain is carried through any silence.
        for start, end in taken:
            toll[np.minimum(starts + length, end) - np.maximum(starts, start) > _OVERLAP * length] = _BARRED
    own = [scores.sliding(grids.own, length * step, starts) for length in lengths]
    for chain in _unbroken(Chains(np.stack(own, axis=1), lengths, 1, np.stack(tolls, axis=1)).cycles()):
        edges = starts[0] + step * np.array([*(cycle.start for cycle in chain), chain[-1].end])
        margin = sum(cycle.score for cycle in chain) - float(np.diff(by_chance(edges[[0, -1]]))[0])
        if (seconds := edges[-1] - edges[0]) >= _SHORTEST_CHAIN and margin >= _CHAIN_MARGIN * sqrt(seconds):
            spans = zip(chain, pairwise(edges.tolist()), strict=True)
            yield [TimedCycle(*span, cycle.aavartham, scores.fit(cycle.score, *span)) for cycle, span in spans]


def _decoy_totals(grids: _Grids, scores: SwaraScores, seconds: float) -> Callable[[Numbers], Numbers]:
    """What a decoy has scored by each second. A cycle's score comes at its end, and is spread back over it."""
    totals = np.mean([_coarse(scores, grid, seconds).best_by for grid in grids.decoys], axis=0)
    cells = grids.own.shape[1]
    smooth = np.convolve(np.pad(totals, (0, cells - 1), "edge"), np.full(cells, 1 / cells), "valid")
    return lambda times: np.interp(times, scores.start + np.arange(len(smooth)) * seconds / cells, smooth)


def _unbroken(cycles: Sequence[Cycle]) -> list[list[Cycle]]:
    chains: list[list[Cycle]] = []
    for cycle in cycles:
        if not cycle.follows:
            chains.append([])
        chains[-1].append(cycle)
    return chains
