"""Looks through the library for the song that a recording really is."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress

from aavartham.formats import registry
from aavartham.listening.alignment import song_sung
from aavartham.listening.pitch import PitchTrack
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.storage import library, song_cache

_PATIENCE = 8  # seconds of reading. A PDF is slow only the first time, so a large library is covered in a few tries


def rival_song(song: Song, voice: PitchTrack, folders: Sequence[str]) -> str:
    """Its title, or nothing."""
    found = song_sung([other for other in _songs(folders) if other.notes != song.notes], voice)
    return found.title if found else ""


def _songs(folders: Sequence[str]) -> Iterator[Song]:
    deadline = time.monotonic() + _PATIENCE
    for path in library.song_files(folders):
        if time.monotonic() > deadline:
            return
        with suppress(AavarthamError):  # the library's own list marks those that cannot be read
            yield song_cache.read(registry.read_file(path), path.name, {})
