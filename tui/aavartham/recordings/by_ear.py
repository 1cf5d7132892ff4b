"""Lines a recording up on samams that the student has tapped, or has given in a file."""

import re
from collections.abc import Sequence
from pathlib import Path

from aavartham.formats.reading.decode import decode, lines_of
from aavartham.formats.registry import read_file
from aavartham.listening.alignment import notes_sung, with_speeds
from aavartham.listening.tala import tapped_takes
from aavartham.listening.tonic import tune_tonic
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.model.text import counted
from aavartham.recordings.pitch_curve import load_curve
from aavartham.recordings.recording import ByEar, Recording

MOST_SAMAMS = 10_000
_SAME = 0.2  # seconds. Two times as close as this are one samam, as at the join of two labelled regions
_TIME = re.compile(r"(?:([0-9]{1,2}):)??(?:([0-9]{1,3}):)?([0-9]{1,5}(?:[.,][0-9]*)?|[.,][0-9]+)")


def lined_up_by_ear(song: Song, recording: Recording, by_ear: ByEar) -> Recording:
    """With the takes that follow from `by_ear`. If the song was not heard before, the taps may also show Sa."""
    alignment, voice = recording.alignment, load_curve(recording)
    found = () if alignment.doubt else alignment.takes
    known = by_ear.sa_hz or (None if alignment.doubt else alignment.sa_hz)
    takes, sa_hz = tapped_takes(song, voice, by_ear.samams, by_ear.aavarthams, known, found)
    if sa_hz and not known:
        sa_hz = tune_tonic(song, sa_hz, list(notes_sung(song, takes, voice)), voice)
    tapped = with_speeds([*takes, *found])[: len(takes)]
    alignment = alignment._replace(sa_hz=sa_hz or alignment.sa_hz)
    return recording._replace(alignment=alignment, by_ear=by_ear._replace(takes=tapped))


def seconds_in(text: str) -> float | None:
    """`187.5`, `3:07.5` or `1:03:07`."""
    found = _TIME.fullmatch(text)
    return found and 3600 * int(found[1] or 0) + 60 * int(found[2] or 0) + float(found[3].replace(",", "."))


def read_samams(path: Path) -> tuple[float, ...]:
    """Seconds, one to a line, or Audacity's labels. Both ends of a labelled region are samams."""
    try:
        times = [
            time for number, line in enumerate(lines_of(decode(read_file(path))[0]), 1) for time in _times(line, number)
        ]
    except AavarthamError as error:
        raise AavarthamError(f"{path}: {error}") from None
    samams = _apart(sorted(times))
    if not 2 <= len(samams) <= MOST_SAMAMS:
        raise AavarthamError(f"{path}: it has {counted(len(samams), 'time')}, and needs from 2 to {MOST_SAMAMS:,}")
    return samams


def _times(line: str, number: int) -> list[float]:
    line = line.lstrip("\ufeff").strip()
    if not line or line.startswith(("#", "\\")):  # Audacity gives a label's frequencies on a line after it
        return []
    words = line.split()
    first, second = (seconds_in(word) for word in (*words, "")[:2])
    if first is None:
        raise AavarthamError(f"line {number}: “{line[:40]}” is not a time in seconds, such as 12.5")
    is_region = second is not None and second > first and (len(words) > 2 or "." in words[1] or "," in words[1])
    return [first, second] if is_region and second else [first]


def _apart(times: Sequence[float]) -> tuple[float, ...]:
    kept = list(times[:1])
    for time in times[1:]:
        if time - kept[-1] > _SAME:
            kept.append(time)
    return tuple(kept)
