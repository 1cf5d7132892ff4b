"""Today's practice: the student's own list, then what the log shows to need it most."""

from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from aavartham.editing.document import Document
from aavartham.model.errors import AavarthamError
from aavartham.practice.lessons import FIRST_RAGA, LESSONS, WARM_UP
from aavartham.session import generated
from aavartham.storage import library
from aavartham.storage.identities import Identities
from aavartham.storage.log import History, Log
from aavartham.storage.routines import Item, Routines
from aavartham.storage.settings import SettingsFile
from aavartham.storage.store import Notify

_WEAK = 0.9
_NEGLECTED = 3  # days
_TRIED = 60  # seconds. A song that was played for less was only looked at
_USUAL = [Item(generated.lesson_key(name, FIRST_RAGA), LESSONS[name]) for name in (WARM_UP, "sarali")]


class Planned(NamedTuple):
    item: Item
    why: str = ""
    """Empty for one of the student's own."""

    @property
    def name(self) -> str:
        if self.item.spot:
            return f"{self.item.title}, {self.item.spot}"
        return f"{self.item.title}, aavartham {self.item.aavartham}" if self.item.aavartham else self.item.title


class Routine:
    def __init__(self, log: Log, settings: SettingsFile, notify: Notify) -> None:
        self._routines, self._log, self._settings, self._notify = Routines(notify), log, settings, notify

    @property
    def own(self) -> list[Item]:
        items = self._routines.items()
        return list(_USUAL) if items is None else items

    def today(self) -> list[Planned]:
        own, day = self.own, date.today()
        skipped = self._routines.skipped(day)
        histories = [each for each in self._log.histories() if each.key not in skipped]
        files = self._files_of([each.key for each in histories])
        histories = [each for each in histories if each.key in files or each.key.startswith(generated.LESSON)]
        return [*map(Planned, own), *_suggested(histories, own, day)]

    def add(self, item: Item) -> None:
        """After the last of its kind: the warm-up, then lessons, then songs."""
        own = [each for each in self.own if each != item]
        at = max((index + 1 for index, each in enumerate(own) if _rank(each) <= _rank(item)), default=0)
        self._routines.keep([*own[:at], item, *own[at:]])

    def drop(self, planned: Planned) -> None:
        if not planned.why:
            self._routines.keep([each for each in self.own if each != planned.item])
        self._routines.skip(planned.item.key, date.today())

    def move(self, item: Item, places: int) -> None:
        own = self.own
        if item in own:
            at = own.index(item)
            own.insert(max(at + places, 0), own.pop(at))
            self._routines.keep(own)

    def document_of(self, item: Item) -> Document:
        if document := generated.from_key(item.key):
            return document
        if path := self._files_of([item.key]).get(item.key):
            return Document.open(path)
        raise AavarthamError(f"{item.title} can no longer be found. If it has moved, open it once where it is now.")

    def _files_of(self, keys: Sequence[str]) -> dict[str, Path]:
        """Those that are still there, or have moved within the library."""
        identities = Identities(self._notify)
        found = {key: identities.path_of(key) for key in keys}
        if gone := [key for key, path in found.items() if path and not path.is_file()]:
            songs = list(library.song_files(self._settings.values.folders))
            found |= {key: identities.path_of(key, songs) for key in gone}
        return {key: path for key, path in found.items() if path and path.is_file()}


def _rank(item: Item) -> int:
    return (
        0 if item.key.startswith(f"{generated.LESSON}{WARM_UP}:") else 1 if item.key.startswith(generated.LESSON) else 2
    )


def _suggested(histories: Sequence[History], own: Sequence[Item], day: date) -> Iterator[Planned]:
    """The two weakest passages, each from another song, and the song that has been left longest."""
    weakest = []
    for each in histories:
        marks = each.aavarthams or ({0: each.score} if each.score is not None else {})
        worst = min(marks, key=marks.__getitem__, default=0)
        if marks.get(worst, 1) < _WEAK and (item := Item(each.key, each.title, worst)) not in own:
            weakest.append((marks[worst], item))
    weakest = sorted(weakest)[:2]
    for score, item in weakest:
        yield Planned(item, f"last sung {score:.0%} in tune")
    listed = {item.key for item in (*own, *(item for _, item in weakest))}
    left = [each for each in histories if each.key not in listed and each.seconds >= _TRIED]
    oldest = min(left, key=lambda each: each.day, default=None)
    if oldest and (days := (day - oldest.day).days) >= _NEGLECTED:
        yield Planned(Item(oldest.key, oldest.title), f"not practised for {days} days")
