"""A take: one unbroken singing of a passage in a recording, and when each of its beats falls."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple


class Take(NamedTuple):
    beats: tuple[Fraction, ...]
    seconds: tuple[float, ...]
    """Into the recording, for each of the beats. Both rise."""
    heard_from: float
    heard_until: float
    """Outside these the take only keeps time, since the recording may have gone on to talk."""
    fit: float = 1.0
    """How well it matches the notation, from 0 to 1."""
    speed: float = 1.0
    """2 if it is at twice the recording's first speed."""
    is_tapped: bool = False
    fits: tuple[tuple[float, float], ...] = ()
    """Where it is known for each aavartham: the second of its samam, and its fit."""

    @property
    def start(self) -> Fraction:
        return self.beats[0]

    @property
    def end(self) -> Fraction:
        return self.beats[-1]

    @property
    def span(self) -> tuple[float, float]:
        return self.seconds[0], self.seconds[-1]

    def fit_at(self, second: float) -> float:
        return next((fit for start, fit in reversed(self.fits) if start <= second), self.fit)

    @property
    def seconds_a_beat(self) -> float:
        return (self.seconds[-1] - self.seconds[0]) / float(self.end - self.start)

    def second_at(self, beat: Fraction) -> float:
        index = _segment(self.beats, beat)
        if not self.start <= beat <= self.end:
            edge = 0 if beat < self.start else -1
            return self.seconds[edge] + float(beat - self.beats[edge]) * self.seconds_a_beat
        share = float((beat - self.beats[index]) / (self.beats[index + 1] - self.beats[index]))
        return self.seconds[index] + share * (self.seconds[index + 1] - self.seconds[index])

    def beat_at(self, second: float) -> float:
        index = _segment(self.seconds, second)
        share = (second - self.seconds[index]) / (self.seconds[index + 1] - self.seconds[index])
        return float(self.beats[index]) + share * float(self.beats[index + 1] - self.beats[index])

    def between(self, start: Fraction, end: Fraction) -> "Take":
        """Cut down to a passage, or carried on to it at the same pace."""
        beats = (start, *(beat for beat in self.beats if start < beat < end), end)
        return self._replace(beats=beats, seconds=tuple(map(self.second_at, beats)))


def _segment(points: Sequence[Fraction] | Sequence[float], at: Fraction | float) -> int:
    return min(max(bisect_right(points, at) - 1, 0), len(points) - 2)


class Alignment(NamedTuple):
    """What was found in a recording."""

    sa_hz: float
    seconds: float
    takes: tuple[Take, ...]
    """In the order sung."""
    level: float
    """Of the singing, as a root mean square."""
    doubt: str = ""
    """Why it may not be this song at all. Empty if it is."""
