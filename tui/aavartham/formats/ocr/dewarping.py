"""Finds how the lines of a page run, from its letters alone, so a page needs no visible edges.

Skew, perspective and a gentle curve all become one polynomial: how far a line has sunk at each point. It is fitted so
that neighbouring letters have their feet level, by iteratively reweighted least squares, with ever further neighbours.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from aavartham.formats.ocr.ink import Blots

_MOST_SKEW = 45  # degrees
_MOST_LETTERS = 1500
_POWERS = [(across, down) for across in (1, 2, 3, 4) for down in (0, 1, 2)]
_ROUNDS = ((5, 0.6), (6, 0.4), (9, 0.35), (14, 0.3), (24, 0.25), (40, 0.2))
"""How far apart two letters may be, and how far from level, in capitals' heights."""
_STEEPEST = 0.2
_SPARSE = 600  # letters
# Of each term, times the square of its degree. It keeps the fit tame where there are few letters.
_STIFF, _LOOSE = 4e-3, 1e-4


class _Pairs(NamedTuple):
    """Of letters that may be in one line."""

    left: np.ndarray
    right: np.ndarray
    apart: np.ndarray


class Warp(NamedTuple):
    middle: tuple[float, float]
    reach: float
    terms: np.ndarray

    def basis(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        across, down = (
            np.clip((at - middle) / self.reach, -1.2, 1.2) for at, middle in zip((x, y), self.middle, strict=True)
        )
        return np.stack([across**i * down**j for i, j in _POWERS], -1)

    def sag(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Take it from `y` for the height on the flattened page."""
        return np.asarray(self.basis(x, y) @ self.terms)

    def in_picture(self, x: np.ndarray, level: np.ndarray) -> np.ndarray:
        """The inverse, by fixed-point iteration."""
        y = level
        for _ in range(3):
            y = level + self.sag(x, y)
        return y


def skew_of(letters: Blots, cap: float) -> float:
    """The angle in degrees at which letters' feet fall into the fewest rows."""
    x, y = letters.x - letters.x.mean(), letters.bottom

    def sharpness(degrees: float) -> float:
        rows = (y * np.cos(np.radians(degrees)) - x * np.sin(np.radians(degrees))) / (cap / 3)
        counts = np.bincount((rows - rows.min()).astype(int)).astype(float)
        return float(np.sum((np.convolve(counts, [1, 1]) - np.convolve(counts, np.full(12, 1 / 6))[5:-5]) ** 2))

    best: float = max(sorted(np.arange(-_MOST_SKEW, _MOST_SKEW + 0.1, 0.5).tolist(), key=abs), key=sharpness)
    return best


def warp_of(letters: Blots, cap: float, skew: float) -> Warp:
    """On a sparse page a stiff fit may never reach a strong curve, so a loose one is tried as its start too."""
    every = -(-len(letters.x) // _MOST_LETTERS)
    x, y = letters.x[::every].astype(np.float32), letters.bottom[::every].astype(np.float32)
    reach = max(float(np.ptp(x)), float(np.ptp(y)), 20 * cap) / 2
    terms = np.zeros(len(_POWERS))
    terms[0] = np.tan(np.radians(skew)) * reach
    flat = Warp((float(x.min() + x.max()) / 2, float(y.min() + y.max()) / 2), reach, terms)
    across = x - x[:, None]
    is_near = (across > cap) & (across < _ROUNDS[-1][0] * cap) & (abs(y - y[:, None]) < _STEEPEST * across + cap)
    left, right = np.nonzero(is_near)
    pairs = _Pairs(left, right, across[left, right] / cap)
    basis = flat.basis(x, y)
    fits = [_fitted(flat.terms, flat.terms, basis, y, pairs, cap, _STIFF)]
    if len(x) < _SPARSE:
        loose, _ = _fitted(flat.terms, flat.terms, basis, y, pairs, cap, _LOOSE)
        fits.append(_fitted(loose, flat.terms, basis, y, pairs, cap, _STIFF, _ROUNDS[-3:]))
    return flat._replace(terms=max(fits, key=lambda fit: fit[1])[0])


def _fitted(
    terms: np.ndarray,
    flat: np.ndarray,
    basis: np.ndarray,
    y: np.ndarray,
    pairs: _Pairs,
    cap: float,
    firmness: float,
    rounds: Sequence[tuple[int, float]] = _ROUNDS,
) -> tuple[np.ndarray, float]:
    """The terms, and about how many pairs they make level."""
    stiffness = np.diag([firmness * (i + j - 1) ** 2 + 1e-6 for i, j in _POWERS])
    for furthest, tolerance in rounds:
        a, b = pairs.left[pairs.apart < furthest], pairs.right[pairs.apart < furthest]
        for _ in range(3):
            level = y - basis @ terms
            errors = (level[b] - level[a]) / (tolerance * cap)
            close = abs(errors) < 1
            design, weights = basis[b[close]] - basis[a[close]], (1 - errors[close] ** 2) ** 2  # Tukey's biweight
            weighted = design.T * weights
            rises = y[b[close]] - y[a[close]]
            prior = stiffness * (1 + weights.sum() / len(y))  # a letter is one witness, however many pairs it is in
            terms = np.linalg.solve(weighted @ design + prior, weighted @ rises + prior @ flat)
    return terms, float(weights.sum())
