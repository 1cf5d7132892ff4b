"""Draws pitch curves in Braille dots, under the grid's own columns and against the raga's swaras."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise

from aavartham.model.raga import Raga
from aavartham.model.swara import OCTAVES, Swara, Tuning

Run = Sequence[tuple[float, float]]
"""Beats and cents along one unbroken line."""

_BITS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))


def _between(value: float, known: Sequence[float], wanted: Sequence[float]) -> float:
    index = min(max(bisect_right(known, value), 1), len(known) - 1)
    share = (value - known[index - 1]) / (known[index] - known[index - 1])
    return wanted[index - 1] + (wanted[index] - wanted[index - 1]) * share


class Plot:
    """The swaras are spaced evenly, whatever their intervals, so that each can have a row and a name."""

    def __init__(
        self, raga: Raga, tuning: Tuning, notated: Sequence[Run], columns: Sequence[tuple[float, int]], rows: int
    ) -> None:
        """`columns` has the beat and x of each slot, and then those of the end."""
        self._beats, self._xs = [beat for beat, _ in columns], [x for _, x in columns]
        self.rows, self.left, self.right = rows, self._xs[0], self._xs[-1]
        shown = [
            cents
            for run in notated
            for (a, low), (b, high) in pairwise(run)
            if b > self._beats[0] and a < self._beats[-1]
            for cents in (low, high)
        ]
        ladder = {
            tuning.cents(s.in_octave(octave).semitone): s.in_octave(octave) for octave in OCTAVES for s in raga.swaras
        }
        self._cents = sorted(ladder)
        low = max(bisect_right(self._cents, min(shown, default=0) + 30) - 1, 0)
        high = min(bisect_right(self._cents, max(shown, default=1200) - 30), len(ladder) - 1)
        # Two rows to a swara where they fit, which shows a gamaka's depth and a singer's aim far better.
        room = (rows + 1) // 2 if 2 * (high - low) < rows else rows
        spare = max(room - (high - low + 1), 0)
        low = max(min(low - spare // 2, len(ladder) - room), 0)
        high = min(max(high, low + room - 1), len(ladder) - 1)
        self._low, self._step = low, 2 if room < rows else (rows - 1) / max(high - low, 1)
        self.lines: dict[int, Swara] = {}
        """The swara whose line each row carries. Where two share a row, Sa or Pa has it."""
        for swara_cents in sorted(self._cents[low : high + 1], key=lambda each: ladder[each].letter in "SP"):
            self.lines[self._dot_y(swara_cents) // 4] = ladder[swara_cents]

    def _dot_y(self, cents: float) -> int:
        height = (_between(cents, self._cents, range(len(self._cents))) - self._low) * self._step
        return round(4 * (self.rows - 1 - height) + 1.4)

    def cells(self, runs: Iterable[Run], ascii_only: bool) -> dict[tuple[int, int], str]:
        """The character for each row and x that the lines pass through."""
        bits: dict[tuple[int, int], int] = {}
        for run in runs:
            dots = [(2 * _between(beat, self._beats, self._xs), self._dot_y(cents)) for beat, cents in run]
            for (x0, y0), (x1, y1) in pairwise(dots):
                steps = min(int(max(abs(x1 - x0), abs(y1 - y0))) + 1, 1000)
                for step in range(steps + 1):
                    x, y = int(x0 + (x1 - x0) * step / steps), round(y0 + (y1 - y0) * step / steps)
                    if 2 * self.left <= x < 2 * self.right and 0 <= y < 4 * self.rows:
                        bits[y // 4, x // 2] = bits.get((y // 4, x // 2), 0) | _BITS[x % 2][y % 4]
        return {cell: _plain(dots) if ascii_only else chr(0x2800 + dots) for cell, dots in bits.items()}


def _plain(bits: int) -> str:
    high, low = bits & 0x09, bits & 0xC0
    return "|" if high and low else "'" if high else "_" if low else "-"
