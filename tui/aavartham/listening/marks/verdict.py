"""The verdict on one swara, and the rule for when a steady pitch is in tune, sharp, flat or another note."""

from dataclasses import dataclass
from enum import StrEnum

from aavartham.model.raga import Raga
from aavartham.model.song import Note
from aavartham.model.swara import POSITIONS, Swara, Tuning

TOLERANCE = 30
"""Cents beyond a swara's accepted pitches that still count as in tune."""
_ANOTHER = 60  # cents beyond them at which it has become another note
# Each position runs between its two srutis, one from a cycle of fifths and one from pure thirds.
_ACCEPTED = ((0, 0), (90, 112), (182, 204), (294, 316), (386, 408), (498, 500), (590, 612), (700, 702), (792, 814),
             (884, 906), (996, 1018), (1088, 1110))  # fmt: skip


class Result(StrEnum):
    IN_TUNE = "in tune"
    SHARP = "sharp"
    FLAT = "flat"
    OTHER = "another note"
    NOT_SUNG = "not sung"


@dataclass(frozen=True, slots=True)
class Verdict:
    note: Note
    result: Result
    cents: float | None = None
    """Above the swara, in the nearest octave."""
    sung: Swara | None = None
    onset: float | None = None
    """Seconds."""
    delay: float = 0.0
    """Seconds late, or early if negative. 0 where it is near enough."""
    is_plain: bool = False
    """It was right, but held still where singers ornament it."""

    @property
    def timing(self) -> str:
        return "late" if self.delay > 0 else "early" if self.delay < 0 else ""

    def __str__(self) -> str:
        said = str(self.result)
        if self.result is Result.OTHER and self.sung:
            said = f"sung as {self.sung.name}"
        elif self.result in (Result.SHARP, Result.FLAT) and self.cents:
            said += f" by {abs(self.cents):.0f} cents"
        elif self.is_plain:
            said += ", but plain where singers add gamaka"
        if self.delay:
            said += f", {abs(self.delay):.2f} s {self.timing}"
        return f"{self.note.swara.name} {said}"


def result_for(swara: Swara, offset: float, tuning: Tuning) -> Result:
    """For a steady pitch, so many cents above a swara."""
    low, high = (edge - tuning.cents(swara.semitone % 12) for edge in _ACCEPTED[swara.semitone % 12])
    miss = max(low - offset, offset - high)
    if miss <= TOLERANCE:
        return Result.IN_TUNE
    return Result.OTHER if miss > _ANOTHER else Result.SHARP if offset > 0 else Result.FLAT


def verdict_at(note: Note, result: Result, offset: float, raga: Raga, tuning: Tuning, onset: float | None) -> Verdict:
    sung = note.swara
    if result is Result.OTHER:
        sung, _ = nearest_swara(note.cents(tuning) + offset, (*raga.swaras, *POSITIONS), tuning)
    return Verdict(note, result, offset, sung, onset)


def nearest_swara(cents: float, swaras: tuple[Swara, ...], tuning: Tuning) -> tuple[Swara, float]:
    """In its octave, and the cents above it."""
    placed = (each.in_octave(round((cents - tuning.cents(each.semitone)) / 1200)) for each in swaras)
    return min(((each, cents - tuning.cents(each.semitone)) for each in placed), key=lambda pair: abs(pair[1]))
