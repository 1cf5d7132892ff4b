"""The pitch of a tone over time: how it is reached, and any ornament on it."""

from collections.abc import Iterator

from aavartham.audio.phrasing import Tone
from aavartham.audio.sound import Sound
from aavartham.model.song import Mark, Song

Point = tuple[float, float]
"""Seconds, and cents above Sa."""

_FRET = 0.016  # seconds that an unmarked move takes, centred on the new note so that it is heard on time
_JAARU = 0.22
_EASE = ((0.2, 0.0955), (0.4, 0.3455), (0.6, 0.6545), (0.8, 0.9045), (1.0, 1.0))  # half a cosine


def contour(song: Song, tone: Tone, sound: Sound) -> Iterator[Point]:
    note, length = tone.note, tone.end - tone.start
    cents = note.cents(sound.tuning)
    if tone.joined and tone.before:
        origin = tone.before.cents(sound.tuning)
        if (written := song.transit if note.transit is None else note.transit) > 0:
            start, arrival = tone.start, tone.start + min(written, length * 0.95)
        elif Mark.JAARU in note.marks:
            start, arrival = tone.start, tone.start + min(_JAARU, length / 2)
        else:
            half = min(_FRET, length / 4) / 2
            start, arrival = tone.start - half, tone.start + half
        yield start, origin
        yield from glide((start, origin), (arrival, cents))
    else:
        yield tone.start, cents
    yield tone.end - min(1e-4, length / 100), cents


def glide(start: Point, end: Point) -> Iterator[Point]:
    for along, height in _EASE:
        yield start[0] + (end[0] - start[0]) * along, start[1] + (end[1] - start[1]) * height
