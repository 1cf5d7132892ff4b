"""Refuses a song that is short on the page, but whose repeats and returns would make it too long to lay out."""

from aavartham.formats.reading import limits
from aavartham.model.song import Song
from aavartham.practice.forms import goes_straight_through, visits


def check_length_as_sung(song: Song) -> Song:
    """Raises AavarthamError as soon as the count passes a limit, so a form of any length is refused quickly."""
    if goes_straight_through(song):
        return song
    lines, swaras, beats = -len(song.lines), -len(song.notes), -float(song.end)
    for visit in visits(song, "sung"):
        written = visit.line.written
        lines += 1
        swaras += len(written.melody)
        beats += float(written.end) - float(written.start)
        limits.check(lines, limits.REPEATED_LINES, "lines added by its form and repeats", written.place.line)
        limits.check(swaras, limits.REPEATED_SWARAS, "swaras added by its form and repeats", written.place.line)
        limits.check(beats, limits.REPEATED_BEATS, "beats added by its form and repeats", written.place.line)
    return song
