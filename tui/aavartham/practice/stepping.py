"""Where the cursor goes next."""

from collections.abc import Sequence
from fractions import Fraction

from aavartham.model.song import Song, Timed, index_at, index_from


def by_note(song: Song, time: Fraction, direction: int) -> Fraction:
    """The next or previous swara or konnakkol syllable, in whichever role has the nearer one."""
    roles: list[Sequence[Timed]] = [song.notes, song.konnakkol, *(voice.notes for voice in song.voices)]
    starts = [start for events in roles if (start := _neighbour(events, time, direction)) is not None]
    return (min if direction > 0 else max)(starts, default=time)


def by_aavartham(song: Song, time: Fraction, direction: int) -> Fraction:
    """Samam of an aavartham so many further on, or back."""
    index = song.aavartham_at(time).index + direction
    return song.aavarthams[min(max(index, 0), len(song.aavarthams) - 1)].start


def by_section(song: Song, time: Fraction, direction: int) -> Fraction:
    start = _neighbour(song.headings, time, direction)
    return time if start is None else start


def _neighbour(events: Sequence[Timed], time: Fraction, direction: int) -> Fraction | None:
    index = index_at(events, time) + 1 if direction > 0 else index_from(events, time) - 1
    return events[index].start if 0 <= index < len(events) else None
