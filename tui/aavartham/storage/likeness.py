"""What a song is known by apart from its path: its exact bytes and, failing those, its title, raga and melody."""

import zlib
from typing import NamedTuple

from aavartham.model.song import Aavartham, Song, between

_RUN = 8  # swaras in a row. Two songs in one raga share many shorter runs
_SAMPLED = 32  # runs
_FEWEST_RUNS = 4  # a song with fewer has hardly been begun
# The shares of its runs that a song must keep to be the same one.
_EDITED, _EDITED_AND_MOVED, _RETITLED = 0.25, 0.6, 0.8
_SAME_OUTLINE = 0.75


class Likeness(NamedTuple):
    """Any field may be empty in one that was put together from what an earlier release stored."""

    digest: str = ""
    size: int = 0
    title: str = ""
    raga: str = ""
    runs: str = ""
    """Checksums of a sample of its runs of swaras, parted by spaces."""
    outline: str = ""
    """Only from an earlier release: `outline_of` the song, parted by spaces."""


def digest_of(data: bytes) -> str:
    """Enough to tell a student's files apart, and unlike hashlib it costs nothing to load."""
    return f"{len(data):x}-{zlib.crc32(data):08x}-{zlib.crc32(data[::-1]):08x}"


def likeness_of(data: bytes, song: Song) -> Likeness:
    """The lowest checksums are a fair sample of them all (Broder's MinHash)."""
    return Likeness(digest_of(data), len(data), song.title, song.raga.name, " ".join(sorted(_runs(song))[:_SAMPLED]))


def outline_of(song: Song) -> tuple[int, ...]:
    """A checksum of each aavartham."""

    def checksum(aavartham: Aavartham) -> int:
        notes = between(song.notes, aavartham.start, aavartham.end)
        return zlib.crc32(" ".join(f"{note.start}{note.swara.letter}" for note in notes).encode())

    return tuple(map(checksum, song.aavarthams))


def is_edit_of(known: Likeness, song: Song) -> bool:
    """For a file that has changed where it lies: whether it was edited, or another song was put in its place."""
    if not known.raga:  # it has not been read by this release, so nothing shows that it is another
        return True
    if len(known.runs.split()) < _FEWEST_RUNS:
        return song.title == known.title
    if song.title == known.title:
        return _share_kept(known, song) >= _EDITED
    return song.raga.name == known.raga and _share_kept(known, song) >= _RETITLED


def is_same_song(known: Likeness, song: Song) -> bool:
    """For a file in another place, which needs more proof."""
    if known.outline:
        old, now = known.outline.split(), list(map(str, outline_of(song)))
        alike = sum(one == other for one, other in zip(old, now, strict=False))
        return alike >= _SAME_OUTLINE * max(len(old), len(now)) and known.title in ("", song.title)
    is_named_alike = (song.title, song.raga.name) == (known.title, known.raga)
    return is_named_alike and len(known.runs.split()) >= _FEWEST_RUNS and _share_kept(known, song) >= _EDITED_AND_MOVED


def _runs(song: Song) -> set[str]:
    """Only the letters count, so that a corrected octave, raga or tala changes nothing."""
    letters = "".join(note.swara.letter for note in song.notes).encode()
    return {f"{zlib.crc32(letters[at : at + _RUN]):08x}" for at in range(len(letters) - _RUN + 1)}


def _share_kept(known: Likeness, song: Song) -> float:
    sample = known.runs.split()
    return len(_runs(song).intersection(sample)) / len(sample)
