"""What the student has said about how a file is to be read, and which copy of it they have corrected."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from aavartham.model.facts import Corrections
from aavartham.storage import paths
from aavartham.storage.identities import Identities
from aavartham.storage.store import Data, Notify, Store, picked

VERSION = 1


class Remembered(NamedTuple):
    corrections: Corrections = {}
    seen: bool = False
    """The reading has been shown, so it does not open unasked again."""
    copy: str = ""
    """The key of the VNA copy that was made of it."""


class Readings:
    def __init__(self, notify: Notify) -> None:
        self._store = Store(paths.readings(), VERSION, notify, lambda data: isinstance(data.get("songs", {}), dict))

    def everything(self) -> dict[str, Remembered]:
        """By each song's key."""
        allowed = {"corrections": lambda corrections: all(isinstance(value, str) for value in corrections.values())}
        records = self._store.read().get("songs", {})
        return {key: Remembered(**picked(record, Remembered()._asdict(), allowed)) for key, record in records.items()}

    def recall(self, key: str) -> Remembered:
        return self.everything().get(key, Remembered())

    def copy(self, key: str, to: str) -> None:
        if (remembered := self.recall(key)) != Remembered():
            self.remember(to, corrections=remembered.corrections, seen=remembered.seen)

    def remember(self, key: str, **fields: Any) -> None:
        def change(data: Data) -> None:
            songs = data.setdefault("songs", {})
            songs[key] = songs[key] | fields if isinstance(songs.get(key), dict) else fields

        if key:
            self._store.update(change)


def usual_copy(path: Path | None, title: str, ending: str = ".vna") -> Path:
    """Beside the original, where that is the user's own and can be written to. Otherwise among their own songs."""
    if path and not paths.is_bundled(path) and os.access(path.parent, os.W_OK):
        return path.with_name(f"{path.name.split('.')[0] or 'song'}{ending}")
    return paths.own_songs() / f"{paths.file_name(title)}{ending}"


def free_path(original: Path | None, title: str, ending: str) -> Path:
    """The usual one, with a number if that is taken."""
    path = usual = usual_copy(original, title, ending)
    number = 1
    while os.path.lexists(path):
        number += 1
        path = usual.with_name(f"{usual.name.removesuffix(ending)}-{number}{ending}")
    return path


def copy_of(path: Path, title: str, remembered: Remembered, identities: Identities) -> Path | None:
    """The VNA copy that was made of a song, if it is still there. One in the usual place counts unrecorded."""
    recorded = identities.path_of(remembered.copy)
    copies = [recorded, path.with_name(recorded.name)] if recorded else []  # the second, if their folder has moved
    if not path.name.lower().endswith((".vna", ".vna.md")):
        copies.append(usual_copy(path, title))
    return next((copy for copy in copies if copy != path and os.path.isfile(copy)), None)  # noqa: PTH113
