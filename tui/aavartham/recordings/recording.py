"""A sound file, how it lines up with its song, and the student's corrections to that."""

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from aavartham.model.song import Song
from aavartham.practice.takes import Alignment, Take
from aavartham.storage.likeness import outline_of

_MOST_EDITED = 0.25  # of a song's aavarthams may change before it is lined up again


class Tap(NamedTuple):
    """The student's word that a samam falls at a second of the recording."""

    samam: Fraction
    second: float


class ByEar(NamedTuple):
    """What the student has said while listening to the recording itself, and the takes that follow from it."""

    samams: tuple[float, ...] = ()
    """Seconds, rising."""
    aavarthams: Mapping[float, int] = {}
    """For some of those samams, the index of the aavartham that starts there."""
    sa_hz: float = 0.0
    """0 leaves Sa to the app."""
    takes: tuple[Take, ...] = ()


class Recording(NamedTuple):
    path: Path
    fingerprint: str
    outline: tuple[int, ...]
    """A checksum of each aavartham, as the song was when the two were lined up."""
    alignment: Alignment
    taps: tuple[Tap, ...] = ()
    choices: Mapping[Fraction, float] = {}
    by_ear: ByEar = ByEar()

    def suits(self, song: Song) -> bool:
        """A few corrected swaras do not move anything."""
        now = outline_of(song)
        edited = sum(old != new for old, new in zip(self.outline, now, strict=False))
        return len(now) == len(self.outline) and edited <= max(_MOST_EDITED * len(now), 1)
