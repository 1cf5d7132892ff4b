"""The passage that a loop of each kind covers."""

from fractions import Fraction

from aavartham.model.song import Heading, Passage, Song, between

KINDS = ("aavartham", "line", "section")


def passage_at(song: Song, time: Fraction, kind: str) -> Passage:
    if kind == "line":
        return line_at(song, time)
    if kind == "section":
        heading = song.heading_at(time)
        return Passage(entry_of(song, heading), heading.end)
    aavartham = song.aavartham_at(time)
    return Passage(aavartham.start, aavartham.end)


def entry_of(song: Song, heading: Heading) -> Fraction:
    """Where a section's music comes in: its eduppu, if that is within its first aavartham."""
    line = song.line_at(heading.start)
    first = min((events[0].start for events in (line.melody, line.konnakkol) if events), default=heading.start)
    return first if first - heading.start < song.aavartham_at(first).tala.beats else heading.start


def line_at(song: Song, time: Fraction) -> Passage:
    """The line as it is sung. Notation starts each line at samam, but with an eduppu the sung line runs from there."""
    heading = song.heading_at(time)
    late = entry_of(song, heading) - heading.start
    line = song.line_at(min(max(time - late, heading.start), heading.end - Fraction(1, 10**6)))
    if line.start + late >= heading.end:
        return Passage(line.start, line.end)
    return Passage(line.start + late, min(line.end + late, heading.end))


def has_music(song: Song, passage: Passage) -> bool:
    return bool(between(song.notes, *passage) or between(song.konnakkol, *passage))
