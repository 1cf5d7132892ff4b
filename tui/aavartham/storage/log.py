"""The practice log: for each day and song, the time played and the best tempo reached."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from aavartham.storage import paths
from aavartham.storage.store import Data, Notify, Store

VERSION = 1
_FIELDS = {"day": str, "song": str, "title": str, "seconds": (int, float), "tempos": dict, "scores": list}


@dataclass(slots=True)
class Sitting:
    """Practice that has not been written to the log yet."""

    seconds: float = 0.0
    tempos: dict[str, float] = field(default_factory=dict)
    """For each speed, the best tempo kept up for a whole aavartham."""
    scores: list[float] = field(default_factory=list)
    aavarthams: dict[int, float] = field(default_factory=dict)
    """The last score of each, by its number as written."""


@dataclass(slots=True)
class History:
    """How a song stands."""

    key: str
    title: str
    day: date
    """When it was last practised."""
    seconds: float = 0.0
    score: float | None = None
    """Over the last day that it was sung."""
    aavarthams: dict[int, float] = field(default_factory=dict)


def _is_sound(data: Data) -> bool:
    def is_entry(entry: Any) -> bool:
        typed = isinstance(entry, dict) and all(isinstance(entry.get(key), kind) for key, kind in _FIELDS.items())  # type: ignore[arg-type]
        return typed and all(
            isinstance(number, int | float) for number in (*entry["tempos"].values(), *entry["scores"])
        )

    return isinstance(entries := data.get("entries", []), list) and all(map(is_entry, entries))


def _aavarthams(entry: Data) -> dict[int, float]:
    scores = entry["aavarthams"] if isinstance(entry.get("aavarthams"), dict) else {}
    return {
        int(at): score
        for at, score in scores.items()
        if re.fullmatch("[0-9]{1,6}", at) and isinstance(score, int | float)
    }


class Log:
    def __init__(self, notify: Notify) -> None:
        self._store = Store(paths.log(), VERSION, notify, _is_sound)

    def add(self, song: str, title: str, sitting: Sitting, day: date | None = None) -> None:
        today = (day or date.today()).isoformat()

        def change(data: Data) -> None:
            entries = data.setdefault("entries", [])
            entry = next((each for each in reversed(entries) if (each["day"], each["song"]) == (today, song)), None)
            if entry is None:
                entries.append(
                    entry := {"day": today, "song": song, "title": title, "seconds": 0, "tempos": {}, "scores": []}
                )
            entry["seconds"] = round(entry["seconds"] + sitting.seconds, 1)
            entry["scores"] += [round(score, 3) for score in sitting.scores]
            if sitting.aavarthams:
                latest = _aavarthams(entry) | sitting.aavarthams
                entry["aavarthams"] = {str(number): round(score, 3) for number, score in latest.items()}
            for speed, tempo in sitting.tempos.items():
                entry["tempos"][speed] = max(round(tempo), entry["tempos"].get(speed, 0))

        self._store.update(change)

    def move(self, song: str, to: str) -> None:
        def change(data: Data) -> None:
            for entry in data.get("entries", []):
                if entry["song"] == song:
                    entry["song"] = to

        if any(history.key == song for history in self.histories()):
            self._store.update(change)

    def minutes_by_day(self) -> dict[str, float]:
        seconds: Counter[str] = Counter()
        for entry in self._store.read().get("entries", []):
            seconds[entry["day"]] += entry["seconds"]
        return {day: seconds[day] / 60 for day in sorted(seconds, reverse=True)}

    def histories(self) -> list[History]:
        found: dict[str, History] = {}
        for entry in self._store.read().get("entries", []):
            with suppress(ValueError):
                day = date.fromisoformat(entry["day"])
                history = found.setdefault(entry["song"], History(entry["song"], entry["title"], day))
                history.day, history.seconds = max(history.day, day), history.seconds + entry["seconds"]
                history.aavarthams |= _aavarthams(entry)
                if entry["scores"]:
                    history.score = sum(entry["scores"]) / len(entry["scores"])
        return list(found.values())

    def by_song(self) -> list[tuple[str, Sitting]]:
        """Each song's title and all its practice, the most recent first."""
        totals: dict[str, tuple[str, Sitting]] = {}
        for entry in reversed(self._store.read().get("entries", [])):
            _, total = totals.setdefault(entry["song"], (entry["title"], Sitting()))
            total.seconds += entry["seconds"]
            total.scores[:0] = entry["scores"]
            for speed, tempo in entry["tempos"].items():
                total.tempos[speed] = max(tempo, total.tempos.get(speed, 0))
        return list(totals.values())
