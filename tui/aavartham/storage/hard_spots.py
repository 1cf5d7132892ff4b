"""Loops that the student has saved under a name, each with the way it was being practised."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from aavartham.model.song import Passage
from aavartham.practice.options import BREATHS
from aavartham.practice.plan import TEMPOS
from aavartham.practice.playlist import RATES
from aavartham.practice.speeds import SPEEDS
from aavartham.storage import paths
from aavartham.storage.store import Notify, Store, picked

VERSION = 1
_BEATS = re.compile(r"[0-9]{1,20}(/[1-9][0-9]{0,19})?")
_USUAL = {"name": "", "start": "0", "end": "0", "tempo": 60.0, "rate": 1.0, "speed": "1", "breath": 0}
_ALLOWED: dict[str, Any] = {
    "start": _BEATS.fullmatch,
    "end": _BEATS.fullmatch,
    "tempo": lambda tempo: TEMPOS[0] <= tempo <= TEMPOS[1],
    "rate": lambda rate: RATES[0] <= rate <= RATES[1],
    "speed": SPEEDS.__contains__,
    "breath": BREATHS.__contains__,
}


class HardSpot(NamedTuple):
    name: str
    start: Fraction
    end: Fraction
    """In the song as written."""
    tempo: float
    rate: float = 1.0
    speed: str = "1"
    breath: int = 0

    @property
    def passage(self) -> Passage:
        return Passage(self.start, self.end)


def _spot(fields: dict[str, Any]) -> HardSpot:
    return HardSpot(**fields)._replace(start=Fraction(fields["start"]), end=Fraction(fields["end"]))


class HardSpots:
    def __init__(self, notify: Notify) -> None:
        self._store = Store(paths.hard_spots(), VERSION, notify, lambda data: isinstance(data.get("songs", {}), dict))

    def of(self, key: str) -> tuple[HardSpot, ...]:
        """In the order of the song."""
        records = self._store.read().get("songs", {}).get(key)
        fields = (picked(record, _USUAL, _ALLOWED) for record in (records if isinstance(records, list) else ()))
        spots = map(_spot, fields)
        return tuple(sorted((spot for spot in spots if spot.start < spot.end), key=lambda spot: spot.passage))

    def keep(self, key: str, spots: Sequence[HardSpot]) -> None:
        records = [spot._asdict() | {"start": str(spot.start), "end": str(spot.end)} for spot in spots]
        self._store.update(lambda data: data.setdefault("songs", {}).update({key: records}))

    def copy(self, key: str, to: str) -> None:
        if spots := self.of(key):
            self.keep(to, spots)
