"""A small versioned JSON file that two copies of the app can share, and that is never lost to damage."""

import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from aavartham.model.errors import AavarthamError
from aavartham.storage import atomic

Data = dict[str, Any]


class Store:
    def __init__(
        self, path: Path, version: int, notify: Callable[[str], None], is_sound: Callable[[Data], bool] = bool
    ) -> None:
        self.path, self._version, self._notify, self._is_sound = path, version, notify, is_sound

    def read(self) -> Data:
        try:
            return self._parse()
        except FileNotFoundError:
            return {}
        except OSError as error:
            self._notify(f"{self.path} cannot be read: {error.strerror}")
            return {}
        except ValueError:
            return self.update(lambda _: None)

    def update(self, change: Callable[[Data], None]) -> Data:
        """Read, change and write under a lock. A failure is told to the user, and practice goes on."""
        from filelock import FileLock

        data: Data = {}
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(self.path.with_suffix(".lock"), timeout=5):
                data = self._current()
                change(data)
                if data.setdefault("version", self._version) > self._version:
                    raise AavarthamError(f"{self.path} is from a newer aavartham, and is left as it is")
                atomic.write(self.path, json.dumps(data, indent=1).encode())
        except AavarthamError as error:
            self._notify(str(error))
        except OSError as error:
            self._notify(f"{self.path} cannot be written: {error.strerror or 'another copy of the app holds it'}")
        return data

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
            data = json.loads(self.path.read_bytes(), parse_constant=int)
        except RecursionError as error:
            raise ValueError from error
        if not isinstance(data, dict) or not isinstance(data.get("version"), int):
            raise ValueError
        if data["version"] > self._version:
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
