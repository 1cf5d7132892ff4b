"""Gives each song file the key under which its place, log, corrections and recordings are stored.

A key is the path at which the song was first seen, with a number if that was another song's. It never changes: when the
file is renamed or moved, only the record here does. So no other store is rewritten, and none can be left half done.
"""

import os
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

from aavartham.formats import registry
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.storage import paths
from aavartham.storage.likeness import Likeness, digest_of, is_edit_of, is_same_song, likeness_of
from aavartham.storage.store import Data, Notify, Store, picked

VERSION = 1


class Known(NamedTuple):
    path: str
    """Where it was last seen. Empty once another song has taken that place."""
    likeness: Likeness


class Identity(NamedTuple):
    key: str
    original: str = ""
    """For a copy that is seen for the first time, the key of the song that it is a copy of."""


class Identities:
    """What was stored when this was made, and what it has remembered since."""

    def __init__(self, notify: Notify) -> None:
        self._store = Store(paths.identities(), VERSION, notify, lambda data: isinstance(data.get("songs", {}), dict))
        records = self._store.read().get("songs")
        if records is None:
            from aavartham.storage.migration import songs_stored_by_path

            self._songs = songs_stored_by_path(notify)
        else:
            self._songs = {key: _known(record) for key, record in records.items()}

    def keys_by_path(self) -> dict[str, str]:
        return {known.path: key for key, known in self._songs.items()}

    def likely_key(self, path: Path, data: bytes) -> str:
        """Before the file is read as a song, which needs the corrections that are stored under its key."""
        here, twins = self.keys_by_path().get(paths.key_of(path)), self._with_bytes(data)
        if paths.is_bundled(path) or not (twins or here):
            return self.new_key(path)
        return twins[0] if twins and here not in twins else str(here)

    def identify(self, path: Path, data: bytes, song: Song) -> Identity:
        """The surest sign decides: the same bytes, then the same place, then the same title and melody."""
        if paths.is_bundled(path):
            return Identity(paths.key_of(path))
        here = self.keys_by_path().get(paths.key_of(path))
        twins = sorted(self._with_bytes(data), key=lambda key: Path(self._songs[key].path).name != path.name)
        if here in twins:
            return Identity(here)
        if moved := next(filter(self._has_left, twins), None):
            return Identity(moved)
        if here and is_edit_of(self._songs[here].likeness, song):
            return Identity(here)
        if twins:
            return Identity(self.new_key(path), twins[0])
        alike = (key for key, known in reversed(self._songs.items()) if key != here and _resembles(known, path, song))
        return Identity(next(filter(self._has_left, alike), None) or self.new_key(path))

    def new_key(self, path: Path) -> str:
        usual = paths.key_of(path)
        keys = (f"{usual}#{number}" if number > 1 else usual for number in count(1))
        return next(key for key in keys if key not in self._songs)

    def remember(self, key: str, path: Path, data: bytes, song: Song) -> None:
        """That the song with this key is now this file."""
        known = Known(paths.key_of(path), likeness_of(data, song))
        if paths.is_bundled(path) or self._songs.get(key) == known:
            return
        earlier = {each: _record(other) for each, other in self._songs.items()}

        def change(stored: Data) -> None:
            records = stored.setdefault("songs", earlier)
            for each, record in records.items():
                if isinstance(record, dict) and record.get("path") == known.path:
                    records[each] = record | {"path": ""}
            records.pop(key, None)
            records[key] = _record(known)

        self._store.update(change)
        self._songs[key] = known

    def path_of(self, key: str, library: Iterable[Path] = ()) -> Path | None:
        """A file that has gone is looked for by its bytes, in the folder that it was in and then among `library`."""
        known = self._songs.get(key)
        if known is None:
            return paths.path_of(key)
        last = Path(known.path) if known.path else None
        if last and os.path.exists(last):  # noqa: PTH110
            return last
        taken = self.keys_by_path()
        for files in (_files_in(last.parent) if last else (), library):
            for path in files:
                if _has_bytes(path, known.likeness) and paths.key_of(path) not in taken:
                    return path
        return last

    def _with_bytes(self, data: bytes) -> list[str]:
        """The last seen first."""
        digest = digest_of(data)
        return [key for key, known in reversed(self._songs.items()) if known.likeness.digest == digest]

    def _has_left(self, key: str) -> bool:
        """Whether its file is gone from where it was, or another song is there."""
        path, likeness = self._songs[key]
        if not os.path.isfile(path):  # noqa: PTH113
            return True
        if _has_bytes(Path(path), likeness):
            return False
        try:
            return not is_edit_of(likeness, registry.load(Path(path)))
        except AavarthamError:  # it may be in the middle of an edit, so it keeps what it has
            return False


def _resembles(known: Known, path: Path, song: Song) -> bool:
    likeness, before = known.likeness, Path(known.path)
    if likeness.raga or likeness.outline:
        return is_same_song(likeness, song)
    # It was moved before this release could read it, and so only names are left to go by.
    is_in_same_folder, has_same_name = before.parent == path.resolve().parent, before.name == path.name
    if likeness.title:
        return likeness.title == song.title and (has_same_name or (is_in_same_folder and before.suffix == path.suffix))
    return has_same_name and before.parent.name == path.resolve().parent.name


def _files_in(folder: Path) -> Iterator[Path]:
    _, _, names = next(os.walk(folder), (folder, [], []))
    return (folder / name for name in sorted(names))


def _has_bytes(path: Path, likeness: Likeness) -> bool:
    try:
        return (
            path.is_file() and path.stat().st_size == likeness.size and digest_of(path.read_bytes()) == likeness.digest
        )
    except OSError:
        return False


def _known(record: object) -> Known:
    return Known(picked(record, {"path": ""}, {})["path"], Likeness(**picked(record, Likeness()._asdict(), {})))


def _record(known: Known) -> Data:
    return {"path": known.path} | known.likeness._asdict()
