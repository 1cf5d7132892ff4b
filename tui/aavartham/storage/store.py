"""A small versioned JSON file that two copies of the app can share, and that is never lost to damage.

A change that cannot be written, as on a full disk, waits in memory. It is seen by every later read, and is written by
the next change to that file or by `retry_unwritten`.
"""

import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from aavartham.model.errors import WriteError
from aavartham.storage import atomic

Data = dict[str, Any]
Change = Callable[[Data], None]
Notify = Callable[[str], None]
"""Is told of trouble with a stored file, in words for the user."""

_LOCK_WAIT, _LOCK_WAIT_AGAIN = 5, 0.05  # seconds. A retry must not hold up the screen


class _Unwritten(NamedTuple):
    store: "Store"
    changes: list[Change]
    cause: str


_unwritten: dict[Path, _Unwritten] = {}
"""By path, since several `Store`s may stand for one file."""


def retry_unwritten() -> None:
    for each in list(_unwritten.values()):
        each.store.update()


def why_unwritten() -> str:
    """Empty when everything has been written."""
    return next((each.cause for each in _unwritten.values()), "")


class Store:
    def __init__(self, path: Path, version: int, notify: Notify, is_sound: Callable[[Data], bool] = bool) -> None:
        self.path, self._version, self._notify, self._is_sound = path, version, notify, is_sound

    def read(self) -> Data:
        data: Data = {}
        try:
            data = self._parse()
        except (FileNotFoundError, NotADirectoryError):
            pass
        except OSError as error:
            self._notify(f"{self.path} cannot be read: {error.strerror}")
        except ValueError:
            if self.path not in _unwritten:
                self.update()  # which sets it aside
        for change in self._waiting():
            change(data)
        return data

    def update(self, *changes: Change) -> None:
        """Read, change and write under a lock. A change may be called again later, on the file as it then is."""
        from filelock import FileLock, Timeout

        waiting = [*self._waiting(), *changes]
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(self.path.with_suffix(".lock"), _LOCK_WAIT_AGAIN if self.path in _unwritten else _LOCK_WAIT):
                self._write(waiting)
        except WriteError as error:
            cause = str(error)
        except Timeout:
            cause = f"{self.path}: cannot be written: another copy of the app is holding it"
        except OSError as error:
            cause = str(atomic.write_error(self.path, error))
        else:
            _unwritten.pop(self.path, None)
            return
        _unwritten[self.path] = _Unwritten(self, waiting, cause)

    def _waiting(self) -> list[Change]:
        unwritten = _unwritten.get(self.path)
        return unwritten.changes if unwritten else []

    def _write(self, changes: list[Change]) -> None:
        data = self._current()
        if data.setdefault("version", self._version) > self._version:
            return
        for change in changes:
            change(data)
        data["version"] = self._version
        atomic.write(self.path, json.dumps(data, indent=1).encode())

    def _current(self) -> Data:
        try:
            return self._parse()
        except FileNotFoundError:
            return {}
        except ValueError:
            aside = self.path.with_name(f"{self.path.name}.damaged-{time.time_ns()}")
            self.path.rename(aside)
            self._notify(f"{self.path.name} was damaged, so a new one is started. The old one is kept as {aside}")
            return {}

    def _parse(self) -> Data:
        try:
            data = json.loads(atomic.when_free(self.path.read_bytes), parse_constant=int)
        except RecursionError as error:
            raise ValueError from error
        if not isinstance(data, dict) or not isinstance(data.get("version"), int):
            raise ValueError
        if data["version"] > self._version:
            self._notify(
                f"{self.path} is from a newer aavartham, so it is neither used nor changed. Upgrade to use it."
            )
            return {"version": data["version"]}
        if not self._is_sound(data):
            raise ValueError
        return data


def picked(record: object, defaults: Data, allowed: dict[str, Callable[[Any], bool]]) -> Data:
    """The stored values that are of the right type and in range. Any other falls back to its default."""
    stored = record if isinstance(record, dict) else {}

    def fits(key: str, value: Any) -> bool:
        kind = (int, float) if isinstance(defaults[key], float) else type(defaults[key])
        return isinstance(value, kind) and allowed.get(key, lambda _: True)(value)

    return {
        key: stored[key] if key in stored and fits(key, stored[key]) else default for key, default in defaults.items()
    }
