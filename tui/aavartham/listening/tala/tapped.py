"""Takes from samams that the student has tapped.

Each pair of taps in a row is a cycle, and a Viterbi search gives each cycle its aavartham. The tala is then followed on from
both ends of the taps, for as long as the singing fits, so that a few taps mend their neighbours too.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import sqrt

import numpy as np

from aavartham.listening.following import decoys_of
from aavartham.listening.pitch import HOP, Indices, PitchTrack, without_talk
from aavartham.listening.tala.cycle_chain import best_before, costs_into
from aavartham.listening.tala.cycle_scores import Scores, SwaraScores, grid_of
from aavartham.listening.tala.cycle_takes import TimedCycle, takes_from
from aavartham.listening.tonic import tonic_candidates
from aavartham.model.song import Song, between
from aavartham.practice.takes import Take

Span = tuple[float, float]

_LONGEST_CYCLE = 45  # seconds
_GAP = 1.7  # times longer or shorter than the cycles on both sides, which is a pause or a missed samam
_GAP_AT_AN_END = 2.5  # the first or last cycle may simply be at a slower speed
_SAME_SAMAM = 0.3  # seconds
_CHOSEN = 1e4  # the score of the aavartham that the student has named
_IN_ORDER = 3.0  # the score of opening with the first aavartham
_LEAST_MARGIN = 1.75  # over the decoys, per square root of a second. With less, the cycles are simply taken in order
_LAG_CYCLES, _LAG_GAIN = 8, 1.25  # so many cycles, which score so much more, show that the sheet enters elsewhere
_REACH = 60  # seconds that the tala is followed for, beyond the taps
_DRIFT = np.linspace(0.94, 1.06, 9)  # the lengths that the next cycle may have, over that of the last
_DRIFT_COST = 400  # times the square of the change
_BEAM = 12  # ways of going on that are kept at each cycle
_LEAST_SUNG = 0.25  # of a cycle. With less it is a pause or talk, and the tala may start afresh after it
_BETTER = 0.05  # of fit
_CHANCE_FIT = 0.25  # a cycle that fits no better counts against going on


def tapped_takes(
    song: Song,
    voice: PitchTrack,
    samams: Sequence[float],
    chosen: Mapping[float, int],
    sa_hz: float | None,
    found: Sequence[Take] = (),
) -> tuple[list[Take], float | None]:
    """The takes, and Sa in some octave if it was given or the taps show it.

    `chosen` has the student's own word on some cycles: an aavartham's index, by the second of its samam. Following on stops
    where a take that was `found` before keeps the same tala, and fits as well.
    """
    runs, grid = _runs(sorted(samams)), grid_of(song)
    if not runs:
        return [], sa_hz
    spans, voice = [span for run in runs for span in run], without_talk(voice)
    voice = voice.during(spans[0][0] - _REACH, spans[-1][1] + _REACH) if len(spans) > 1 else voice
    decoys = [grid_of(decoy) for decoy in decoys_of(song, 3)]

    def total(scores: SwaraScores, of: Indices, lag: float = 0.0) -> float:
        return sum(_best_order(_scores_in(scores, of, run, lag))[0] for run in runs)

    tonics = [sa_hz] if sa_hz else 440 * 2 ** (tonic_candidates(song.notes, voice.cents(440)[voice.voiced]) / 1200)
    tonic = float(max(tonics, key=lambda each: total(SwaraScores(voice, each, grid), grid)))
    scores, lag = SwaraScores(voice, tonic, grid), 0.0
    if len(spans) >= _LAG_CYCLES:
        best = max(np.arange(-0.5, 0.5, 1 / 32).tolist(), key=lambda each: total(scores, grid, each))
        lag = best if total(scores, grid, best) > _LAG_GAIN * max(total(scores, grid), 0) else 0.0
    margin = total(scores, grid, lag) - float(np.mean([total(scores, decoy, lag) for decoy in decoys]))
    is_heard = margin > _LEAST_MARGIN * sqrt(sum(end - start for start, end in spans))
    chains = [_labelled(scores, grid, run, lag, chosen, is_heard or bool(found)) for run in runs]
    takes = [take._replace(is_tapped=True) for take in takes_from(song, chains)]
    reached = 0.0
    for chain, following in zip(chains, [*chains[1:], None], strict=True) if is_heard or found else ():
        before = list(_followed(song, scores, grid, chain[0], -1, reached, lag, found))
        after = list(
            _followed(song, scores, grid, chain[-1], 1, following[0].start if following else scores.end, lag, found)
        )
        reached = (after or chain)[-1].end
        takes += takes_from(song, [before[::-1], after])
    return sorted(takes, key=lambda take: take.span), tonic if is_heard else sa_hz


def likeliest_aavarthams(song: Song, voice: PitchTrack, sa_hz: float, span: Span) -> list[int]:
    """The indexes of them all, by how well each fits one cycle."""
    grid = grid_of(song)
    scores = _scores_in(SwaraScores(voice.during(span[0] - _REACH, span[1] + _REACH), sa_hz, grid), grid, [span], 0)
    return list(np.argsort(-scores[0], kind="stable").tolist())


def _runs(samams: Sequence[float]) -> list[list[Span]]:
    """The cycles, in unbroken runs."""
    spans = [(start, end) for start, end in pairwise(samams) if end - start > HOP]
    lengths = [end - start for start, end in spans]
    runs: list[list[Span]] = [[]]
    for at, span in enumerate(spans):
        beside = [*lengths[max(at - 1, 0) : at], *lengths[at + 1 : at + 2]]
        is_long = bool(beside) and lengths[at] > max(beside) * (_GAP if len(beside) == 2 else _GAP_AT_AN_END)
        is_short = len(beside) == 2 and lengths[at] < min(beside) / _GAP
        if is_long or is_short or lengths[at] > _LONGEST_CYCLE:
            runs.append([])
        else:
            runs[-1].append(span)
    return [run for run in runs if run]


def _scores_in(scores: SwaraScores, grid: Indices, run: Sequence[Span], lag: float) -> Scores:
    starts, ends = np.array(run).T
    return scores.of_cycles(grid, starts + lag * (ends - starts), ends + lag * (ends - starts))


def _best_order(scores: Scores) -> tuple[float, list[int]]:
    """The total, and an aavartham for each cycle. `scores` is of shape (cycles, aavarthams)."""
    totals = [scores[0] + _IN_ORDER * (np.arange(scores.shape[1]) == 0)]
    for row in scores[1:]:
        totals.append(best_before(totals[-1]) + row)
    order = [int(totals[-1].argmax())]
    for row in totals[-2::-1]:
        order.append(int((row - costs_into(order[-1], len(row))).argmax()))
    return float(totals[-1].max()), order[::-1]


def _labelled(
    scores: SwaraScores, grid: Indices, run: Sequence[Span], lag: float, chosen: Mapping[float, int], is_heard: bool
) -> list[TimedCycle]:
    heard = _scores_in(scores, grid, run, lag)
    weighed = heard.copy()
    named = {at: chosen[start] for at, (start, _) in enumerate(run) if chosen.get(start, len(grid)) < len(grid)}
    for at, aavartham in named.items():
        weighed[at] -= _CHOSEN * (np.arange(len(grid)) != aavartham)
    order = _best_order(weighed)[1] if is_heard else _in_order(len(run), len(grid), named)
    return [
        TimedCycle(*span, index, scores.fit(float(row[index]), *span))
        for span, index, row in zip(run, order, heard, strict=True)
    ]


def _in_order(cycles: int, aavarthams: int, named: Mapping[int, int]) -> list[int]:
    """From the first aavartham, and on from each that the student has named."""
    order: list[int] = []
    for at in range(cycles):
        order.append(named.get(at, (order[-1] + 1) % aavarthams if order else 0))
    return order


def _followed(
    song: Song,
    scores: SwaraScores,
    grid: Indices,
    first: TimedCycle,
    direction: int,
    limit: float,
    lag: float,
    found: Sequence[Take],
) -> Iterator[TimedCycle]:
    """Cycles away from one that was tapped, by a beam search. It ends where the fit beyond chance, summed, is greatest."""
    count = len(grid)
    beam: list[tuple[float, tuple[TimedCycle, ...]]] = [(0.0, (first,))]
    while True:
        ways = []
        for total, path in beam:
            last, length = path[-1], path[-1].end - path[-1].start
            edge = last.end if direction > 0 else last.start
            spans = [
                (edge, edge + each) if direction > 0 else (edge - each, edge) for each in (length * _DRIFT).tolist()
            ]
            far = edge + direction * length
            if direction * (far - limit) > _SAME_SAMAM or abs(far - first.start) > _REACH:
                continue
            if scores.seconds_sung(min(edge, far), max(edge, far)) < _LEAST_SUNG * length:
                continue
            heard = _scores_in(scores, grid, spans, lag)
            if direction > 0:
                moves = best_before(np.where(np.arange(count) == last.aavartham, 0, -np.inf).astype(np.float32))
            else:
                moves = -costs_into(last.aavartham, count).astype(np.float32)
            totals = heard + moves - _DRIFT_COST * (_DRIFT[:, None] - 1) ** 2
            for at, index in zip(*np.unravel_index(np.argsort(-totals, axis=None)[:3], totals.shape), strict=True):
                start, end = spans[int(at)]
                cycle = TimedCycle(start, end, int(index), scores.fit(float(heard[at, index]), start, end))
                ways.append((total + float(totals[at, index]), (*path, cycle)))
        if not ways:
            break
        beam = sorted(ways, reverse=True)[:_BEAM]
    cycles = beam[0][1][1:]
    gains = np.cumsum([0, *(cycle.fit - _CHANCE_FIT for cycle in cycles)])
    kept = cycles[: gains.argmax()]
    leads = np.cumsum([0, *(cycle.fit - _fit_to_beat(song, found, cycle) for cycle in kept)])
    yield from kept[: leads.argmax()]


def _fit_to_beat(song: Song, found: Sequence[Take], cycle: TimedCycle) -> float:
    """Where a take that was found keeps the same tala, only a better fit displaces it."""
    for take in found:
        if take.seconds[0] - _SAME_SAMAM < cycle.start < take.seconds[-1] - _SAME_SAMAM:
            samams = (each.start for each in between(song.aavarthams, take.start, take.end))
            if any(abs(take.second_at(samam) - cycle.start) < _SAME_SAMAM for samam in samams):
                return take.fit_at((cycle.start + cycle.end) / 2) + _BETTER
    return _CHANCE_FIT
