"""Keeps a song's recordings, the teacher's and the student's own, in a versioned file for each song."""

import zlib
from fractions import Fraction
from itertools import pairwise
from math import isfinite
from pathlib import Path
from typing import NamedTuple

from aavartham.practice.takes import Alignment, Take
from aavartham.recordings.cache import curve_of
from aavartham.recordings.recording import ByEar, Recording, Tap
from aavartham.storage import atomic, paths
from aavartham.storage.store import Data, Notify, Store

VERSION = 2
"""It adds `doubt`, `by_ear` and a take's `fits`, and allows a recording with no takes. Version 1 reads as it is."""


class StoredRecordings(NamedTuple):
    teacher: Recording | None = None
    own: tuple[Recording, ...] = ()
    """The student's, the latest last."""


class RecordingStore:
    def __init__(self, key: str, notify: Notify) -> None:
        self._key = key
        stem = "".join(filter(str.isalnum, Path(key).stem.encode("ascii", "ignore").decode()))[:40]
        self.name = f"{stem}-{zlib.crc32(key.encode(errors='replace')):08x}"
        self._store = Store(paths.recordings() / f"{self.name}.json", VERSION, notify, _is_sound)

    def recall(self) -> StoredRecordings:
        return _stored_recordings(self._store.read())

    def remember_teacher(self, recording: Recording | None) -> None:
        self._store.update(lambda data: data.update(song=self._key, teacher=recording and _record(recording)))

    def remember_own(self, own: tuple[Recording, ...]) -> None:
        self._store.update(lambda data: data.update(song=self._key, own=list(map(_record, own))))

    def copy_to(self, other: "RecordingStore") -> None:
        """The sound of each of the student's own is copied too, since either song may later replace or delete its own."""
        teacher, own = self.recall()
        if teacher:
            other.remember_teacher(teacher)
        copies = []
        for recording in (each for each in own if each.path.is_file()):
            path = recording.path.with_name(other.name + recording.path.name.removeprefix(self.name))
            for source, target in ((recording.path, path), (curve_of(recording.path), curve_of(path))):
                if source.is_file():
                    atomic.write(target, source.read_bytes())
            copies.append(recording._replace(path=path))
        if copies:
            other.remember_own(tuple(copies))


def _record(recording: Recording) -> Data:
    by_ear = recording.by_ear
    return recording.alignment._asdict() | {
        "path": str(recording.path),
        "fingerprint": recording.fingerprint,
        "outline": recording.outline,
        "takes": list(map(_take_record, recording.alignment.takes)),
        "by_ear": {
            "samams": by_ear.samams,
            "aavarthams": list(by_ear.aavarthams.items()),
            "sa_hz": by_ear.sa_hz,
            "takes": list(map(_take_record, by_ear.takes)),
        },
        "taps": [[str(tap.samam), tap.second] for tap in recording.taps],
        "choices": {str(start): second for start, second in recording.choices.items()},
    }


def _take_record(take: Take) -> Data:
    return take._asdict() | {"beats": list(map(str, take.beats))}


def _by_ear(record: Data) -> ByEar:
    aavarthams = {_number(second): abs(int(index)) for second, index in record["aavarthams"]}
    samams = tuple(sorted(map(_number, record["samams"])))
    return ByEar(samams, aavarthams, abs(_number(record["sa_hz"])), tuple(map(_take, record["takes"])))


def _stored_recordings(data: Data) -> StoredRecordings:
    teacher = _recording(data["teacher"]) if data.get("teacher") else None
    own = tuple(map(_recording, data.get("own", ())))
    if not all(each.alignment.takes for each in own):
        raise ValueError
    return StoredRecordings(teacher, own)


def _recording(record: Data) -> Recording:
    takes = tuple(map(_take, record["takes"]))
    sa_hz, level = _number(record["sa_hz"]), _number(record["level"])
    if not (sa_hz > 0 and level > 0 and record["fingerprint"].isalnum()):
        raise ValueError
    return Recording(
        Path(record["path"]),
        record["fingerprint"],
        tuple(record["outline"]),
        Alignment(sa_hz, _number(record["seconds"]), takes, level, str(record.get("doubt", ""))),
        tuple(Tap(_beat(samam), _number(second)) for samam, second in record["taps"]),
        {_beat(start): _number(second) for start, second in record["choices"].items()},
        _by_ear(record["by_ear"]) if "by_ear" in record else ByEar(),
    )


def _take(record: Data) -> Take:
    beats, seconds = tuple(map(_beat, record["beats"])), tuple(map(_number, record["seconds"]))
    points = list(zip(beats, seconds, strict=True))
    figures = [_number(record[key]) for key in ("heard_from", "heard_until", "fit", "speed")]
    if len(points) < 2 or figures[3] <= 0 or not all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(points)):
        raise ValueError
    fits = tuple((_number(second), _number(fit)) for second, fit in record.get("fits", ()))
    return Take(beats, seconds, figures[0], figures[1], figures[2], figures[3], bool(record["is_tapped"]), fits)


def _beat(text: str) -> Fraction:
    return Fraction(*map(int, text.split("/")))


def _number(value: float) -> float:
    if not isfinite(value):
        raise ValueError
    return float(value)


def _is_sound(data: Data) -> bool:
    try:
        _stored_recordings(data)
    except (ArithmeticError, AttributeError, KeyError, TypeError, ValueError):
        return False
    return True
