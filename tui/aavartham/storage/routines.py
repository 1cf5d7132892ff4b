"""The student's own list for a day's practice."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from aavartham.storage import paths
from aavartham.storage.store import Notify, Store, picked

VERSION = 1


class Item(NamedTuple):
    key: str = ""
    title: str = ""
    aavartham: int = 0
    """Counted from 1. 0 is the whole song."""
    spot: str = ""
    """The name of one of its hard spots, if that is all that is to be played."""


class Routines:
    def __init__(self, notify: Notify) -> None:
        self._store = Store(paths.routine(), VERSION, notify, lambda data: isinstance(data.get("items", []), list))

    def items(self) -> list[Item] | None:
        """None until the student has made a list of their own."""
        records = self._store.read().get("items")
        if records is None:
            return None
        items = (Item(**picked(record, Item()._asdict(), {"aavartham": lambda at: at >= 0})) for record in records)
        return [item for item in items if item.key]

    def keep(self, items: Sequence[Item]) -> None:
        self._store.update(lambda data: data.update(items=[item._asdict() for item in items]))

    def move(self, key: str, to: str) -> None:
        items = self.items() or []
        if any(item.key == key for item in items):
            self.keep([item._replace(key=to) if item.key == key else item for item in items])

    def skipped(self, day: date) -> list[str]:
        """The keys of the suggestions that were turned down that day."""
        record = picked(self._store.read().get("skipped"), {"day": "", "keys": []}, {})
        return list(record["keys"]) if record["day"] == day.isoformat() else []

    def skip(self, key: str, day: date) -> None:
        record = {"day": day.isoformat(), "keys": [*self.skipped(day), key]}
        self._store.update(lambda data: data.update(skipped=record))
