"""The passage that a loop of each kind covers."""

from fractions import Fraction

from aavartham.model.song import Passage, Sangati, Song, between, sounding
from aavartham.model.sung_lines import entry_in, entry_of, line_seen

KINDS = ("aavartham", "line", "sangati", "section", "section alone")
"""A section is looped with its repeats and its return, or alone."""
_TICK = Fraction(1, 10**6)


def passage_at(song: Song, time: Fraction, kind: str) -> Passage:
    """What is shown at a moment, from its entry to its end."""
    if kind == "sangati" and (sangati := sangati_at(song, time)):
        return Passage(line_seen(song, sangati.start).start, line_seen(song, sangati.end - _TICK).end)
    if kind in ("line", "sangati"):
        return Passage(*line_seen(song, time)[:2])
    if kind.startswith("section"):
        heading = song.heading_at(time)
        return Passage(entry_of(song, heading), heading.end)
    aavartham = song.aavartham_at(time)
    start, end = entry_in(song, Passage(aavartham.start, aavartham.end)), aavartham.end
    if end < (limit := song.heading_at(start).end):
        end = min(entry_in(song, Passage(end, song.aavartham_at(end).end)), limit)
    return Passage(start if start < min(limit, end) else aavartham.start, end)


def sangati_at(song: Song, time: Fraction) -> Sangati | None:
    return next(iter(sounding(song.sangatis, time, time + _TICK)), None)


def aavarthams_of(song: Song, passage: Passage) -> range:
    """Their indexes. The few beats that an eduppu carries into the next are not counted."""
    first, last = (song.aavartham_at(time) for time in (passage.start, passage.end - _TICK))
    is_tail = last is not first and passage.end - last.start <= passage.start - first.start < last.tala.beats / 2
    return range(first.index, last.index if is_tail else last.index + 1)


def numbers_of(song: Song, passage: Passage) -> str:
    """Of its aavarthams, such as `13–16`."""
    indexes = aavarthams_of(song, passage)
    return f"{indexes.start + 1}–{indexes.stop}" if len(indexes) > 1 else str(indexes.start + 1)


def nudged(song: Song, passage: Passage, is_start: bool, direction: int) -> Passage:
    """With one end moved by a swara. It keeps at least one."""
    starts = sorted({each.start for events in (song.notes, song.konnakkol) for each in events})
    if is_start:
        edges = [time for time in starts if time < passage.end]
    else:
        edges = [time for time in (*starts, song.lines[-1].end) if time > passage.start]
    now = passage.start if is_start else passage.end
    moved = next((time for time in edges[::direction] if (time - now) * direction > 0), now)
    return passage._replace(start=moved) if is_start else passage._replace(end=moved)


def line_at(song: Song, time: Fraction) -> Passage:
    """The line that is being sung at a moment, which before the eduppu is not the one shown there."""
    line = line_seen(song, time)
    if time < line.start and line.written.start > song.heading_at(time).start:
        line = line_seen(song, line.written.start - _TICK)
    return Passage(line.start, line.end)


def has_music(song: Song, passage: Passage) -> bool:
    return bool(between(song.notes, *passage) or between(song.konnakkol, *passage))
