"""Where the student left each song, and how they were practising it."""

import re
from collections.abc import Callable
from dataclasses import asdict
from fractions import Fraction
from typing import Any

from aavartham.model.song import ZERO, Passage, Song
from aavartham.practice.forms import FORMS
from aavartham.practice.loops import KINDS
from aavartham.practice.options import BREATHS, HIDINGS, SILENCES, Practice
from aavartham.practice.plan import TEMPOS
from aavartham.practice.playlist import RATES
from aavartham.practice.speeds import SPEEDS
from aavartham.storage import paths
from aavartham.storage.store import Data, Notify, Store, picked

VERSION = 1
_ALLOWED: dict[str, Callable[[Any], bool]] = {
    "tempo": lambda tempo: 1 <= tempo <= 6000,
    "rate": lambda rate: RATES[0] <= rate <= RATES[1],
    "speed": SPEEDS.__contains__,
    "loop": (*KINDS, "range").__contains__,
    "form": FORMS.__contains__,
    "breath": BREATHS.__contains__,
    "silence": SILENCES.__contains__,
    "hidden": HIDINGS.__contains__,
    "ramp_goal": lambda tempo: TEMPOS[0] <= tempo <= TEMPOS[1],
    **dict.fromkeys(("rounds", "ramp_step"), range(1000).__contains__),
    **dict.fromkeys(("ramp_every", "sangati_takes", "silent_for", "heard_for"), range(1, 100).__contains__),
}


class Bookmarks:
    def __init__(self, notify: Notify) -> None:
        self._store = Store(paths.bookmarks(), VERSION, notify, lambda data: isinstance(data.get("songs", {}), dict))

    def recent(self) -> list[str]:
        """Keys of songs, the last opened first."""
        return list(reversed(self._store.read().get("songs", {})))

    def recall(self, key: str, song: Song) -> tuple[Fraction, Practice]:
        """What no longer fits the song, because the file has changed, is dropped."""
        record = self._store.read().get("songs", {}).get(key)
        times = picked(record, dict.fromkeys(("cursor", "loop_start", "loop_end"), ""), {})
        cursor, start, end = (
            Fraction(t) if re.fullmatch(r"[0-9]{1,20}(/[1-9][0-9]{0,19})?", t) else ZERO for t in times.values()
        )
        values = picked(record, asdict(Practice(float(song.tempo))), _ALLOWED)
        if picked(record, {"written_tempo": 0.0}, {})["written_tempo"] != song.tempo:
            values["tempo"] = song.tempo
        values["passage"] = Passage(start, end) if values["loop"] and start < end <= song.end else None
        values["loop"] = values["loop"] if values["passage"] else ""
        return cursor if cursor < song.end else ZERO, Practice(**values)

    def copy(self, key: str, to: str) -> None:
        if record := self._store.read().get("songs", {}).get(key):
            self._store.update(lambda data: data.setdefault("songs", {}).update({to: record}))

    def remember(self, key: str, song: Song, cursor: Fraction, practice: Practice) -> None:
        record: Data = asdict(practice) | {"cursor": str(cursor), "written_tempo": song.tempo}
        record |= dict(zip(("loop_start", "loop_end"), map(str, record.pop("passage") or ()), strict=False))

        def change(data: Data) -> None:
            data.setdefault("songs", {}).pop(key, None)
            data["songs"][key] = record

        self._store.update(change)
