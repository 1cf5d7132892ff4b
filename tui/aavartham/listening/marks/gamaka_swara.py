"""Marks a swara under gamaka, with a linear classifier: is it the written swara, or the same gesture sung too high or low?

The curve is moved by each amount that it might be out by, and four features are taken each time: how near it lies to the raga's
swaras, how much it rests on Sa and Pa, its DTW distance from the singers' shape, and its distance from the swara.
"""

from dataclasses import replace

import numpy as np

from aavartham.audio.gamakas.shapes import Context, Shape, ladder, length_of, shape_of
from aavartham.listening.marks.verdict import Result, Verdict, verdict_at
from aavartham.listening.pitch import HOP, Numbers, fold_to_octave
from aavartham.model.swara import Tuning

SLIPS = np.array([0, -50, 50, -100, 100, *range(-600, -100, 100), *range(200, 600, 100)], float)  # cents
WEIGHTS = np.array([6.9, 4.2, 6.7, 1.1])
"""For each feature, by logistic regression on the notes of singers who were left out of the table of shapes."""
GENERAL_WEIGHTS = np.array([7.2, 4.7, 4.2, 1.4])
"""Where the raga's own shape was not measured, so that it counts for less. `tests/benchmarks/singers.py` fits both afresh."""
# How much better a slip must fit than the written swara. A wrong "wrong" costs a student more than a miss.
_DOUBT = np.select([SLIPS == 0, np.abs(SLIPS) == 50, np.abs(SLIPS) == 100], [0, 5.5, 0.9], 4.5)
_GENERAL_DOUBT = 0.2  # more, against a general shape
_STEPS = 16  # points that a short note is resampled to
_BEND, _FURTHEST = 8, 120  # cents: the cost of a step off the DTW's diagonal, and the most that one point costs


def mark_gamaka_swara(strict: Verdict, cents: Numbers, context: Context, tuning: Tuning) -> Verdict:
    note = strict.note
    offsets = fold_to_octave(cents[~np.isnan(cents)] - note.cents(Tuning.EQUAL))
    slip = slip_in(offsets, context, shape_of(context, length_of(len(cents) * HOP)))
    offset = slip + tuning_of(offsets - slip, context) + note.cents(Tuning.EQUAL) - note.cents(tuning)
    if not slip:
        return replace(strict, result=Result.IN_TUNE, cents=offset, sung=note.swara)
    result = Result.OTHER if abs(slip) >= 100 else Result.SHARP if slip > 0 else Result.FLAT
    return verdict_at(note, result, offset, context.raga, tuning, strict.onset)


def slip_in(offsets: Numbers, context: Context, shape: Shape) -> float:
    """The cents by which a note was out, which is 0 unless that is fairly sure. `offsets` are from its swara."""
    weights, doubt = (WEIGHTS, _DOUBT) if shape.is_own else (GENERAL_WEIGHTS, _DOUBT + _GENERAL_DOUBT * (SLIPS != 0))
    return float(SLIPS[np.argmax(evidence(offsets, context, shape) @ weights - doubt)])


def evidence(offsets: Numbers, context: Context, shape: Shape, slips: Numbers = SLIPS) -> Numbers:
    """Of shape (slips, features). `offsets` are cents from the swara, for its voiced frames."""
    moved, count = fold_to_octave(offsets - slips[:, None]), len(offsets)
    middle = np.sin(np.pi * (np.arange(count) + 0.5) / count) ** 0.5
    resting = middle / (1 + (np.gradient(offsets) / 6) ** 2)
    fixed = fold_to_octave(np.array([0, 700]) - 100.0 * context.swara.semitone)
    return np.column_stack(
        [
            np.average(_closeness(moved, np.array(ladder(context.raga, context.swara), float), 30), 1, middle),
            np.average(_closeness(moved, fixed, 22), 1, resting),
            -_dtw_distance(moved, np.array(shape.cents)) / 100,
            -np.average(np.minimum(np.abs(moved), 200), 1, middle) / 100,
        ]
    )


def tuning_of(offsets: Numbers, context: Context) -> float:
    """The cents by which the voice lies above the swaras that it passes."""
    apart = offsets[:, None] - np.array(ladder(context.raga, context.swara))
    near = apart[np.abs(apart) < 45]
    return float(np.median(near)) if len(near) else 0.0


def _closeness(cents: Numbers, places: Numbers, width: float) -> Numbers:
    close: Numbers = np.exp(-0.5 * (np.abs(cents[..., None] - places).min(axis=-1) / width) ** 2)
    return close


def _dtw_distance(curves: Numbers, shape: Numbers) -> Numbers:
    """Mean cents from the shape, when time may bend and a quarter of the shape may be missing at either end."""
    steps = max(_STEPS, 2 * len(shape))
    shape = np.interp(np.linspace(0, len(shape) - 1, steps), np.arange(len(shape)), shape)
    picks = np.linspace(0, curves.shape[1] - 1, steps).round().astype(int)
    apart = np.minimum(np.abs(curves[:, picks, None] - shape), _FURTHEST)
    total = np.full((len(curves), steps), np.inf)
    total[:, : steps // 4 + 1] = 0
    for at in range(steps):
        ways = total + _BEND
        np.minimum(ways[:, 1:], total[:, :-1], out=ways[:, 1:])
        np.minimum(ways[:, 2:], total[:, :-2] + _BEND, out=ways[:, 2:])
        total = ways + apart[:, at]
    least: Numbers = total[:, -steps // 4 - 1 :].min(axis=1) / steps
    return least
