"""What is remembered of a song's recording, and of the student's own takes: a versioned file for each song."""

import json
import os
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import isfinite
from pathlib import Path
from typing import NamedTuple

from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.practice.takes import Alignment, Take, Tap
from aavartham.storage import atomic, paths
from aavartham.storage.likeness import outline_of
from aavartham.storage.store import Data, Notify, Store

VERSION = 1
ENDINGS = (".m4a", ".mp3", ".opus", ".ogg", ".oga", ".aac", ".amr", ".flac", ".wav", ".webm", ".mp4", ".mov", ".3gp")
_SAMPLED = 1 << 18  # bytes from each end of a recording that tell it from others
_FOLDERS_UP = 3  # above a song, in which a recording that moved with it is looked for
_MOST_TRIED = 200  # files in one folder
_MOST_EDITED = 0.25  # of a song's aavarthams may change before it is lined up again


class Attachment(NamedTuple):
    path: Path
    fingerprint: str
    outline: tuple[int, ...]
    """A checksum of each aavartham, as the song was when the two were lined up."""
    alignment: Alignment
    taps: tuple[Tap, ...] = ()
    choices: Mapping[Fraction, float] = {}

    def suits(self, song: Song) -> bool:
        """A few corrected swaras do not move anything."""
        now = outline_of(song)
        edited = sum(old != new for old, new in zip(self.outline, now, strict=False))
        return len(now) == len(self.outline) and edited <= max(_MOST_EDITED * len(now), 1)


class Attached(NamedTuple):
    teacher: Attachment | None = None
    own: tuple[Attachment, ...] = ()
    """The student's takes, the latest last."""


class Attachments:
    def __init__(self, key: str, notify: Notify) -> None:
        self._key = key
        stem = "".join(filter(str.isalnum, Path(key).stem.encode("ascii", "ignore").decode()))[:40]
        self.name = f"{stem}-{zlib.crc32(key.encode(errors='replace')):08x}"
        self._store = Store(paths.attachments() / f"{self.name}.json", VERSION, notify, _is_sound)

    def recall(self) -> Attached:
        return _attached(self._store.read())

    def remember_teacher(self, attachment: Attachment | None) -> None:
        self._store.update(lambda data: data.update(song=self._key, teacher=attachment and _record(attachment)))

    def remember_own(self, own: tuple[Attachment, ...]) -> None:
        self._store.update(lambda data: data.update(song=self._key, own=list(map(_record, own))))

    def copy_to(self, other: "Attachments") -> None:
        """The sound of each take is copied too, since either song may later replace or delete its own."""
        teacher, own = self.recall()
        if teacher:
            other.remember_teacher(teacher)
        copies = []
        for take in (each for each in own if each.path.is_file()):
            path = take.path.with_name(other.name + take.path.name.removeprefix(self.name))
            for source, target in ((take.path, path), (curve_of(take.path), curve_of(path))):
                if source.is_file():
                    atomic.write(target, source.read_bytes())
            copies.append(take._replace(path=path))
        if copies:
            other.remember_own(tuple(copies))


def keys_with_recordings() -> Iterator[str]:
    for path in sorted(paths.attachments().glob("*.json")):
        with suppress(OSError, ValueError, KeyError, TypeError):  # that is told when its song is opened
            yield str(json.loads(path.read_bytes())["song"])


def fingerprint_of(path: Path) -> str:
    import hashlib

    try:
        if path.exists() and not (path.is_file() or path.is_dir()):
            raise AavarthamError("not a regular file: save the recording as one first")
        with path.open("rb") as file:
            head, size = file.read(_SAMPLED), path.stat().st_size
            file.seek(max(size - _SAMPLED, 0))
            return hashlib.sha256(b"%d%b%b" % (size, head, file.read(_SAMPLED))).hexdigest()[:24]
    except OSError as error:
        raise AavarthamError(f"cannot be read: {error.strerror or error}") from None


def working_copies() -> Path:
    return paths.cache() / "recordings"


def copy_in(folder: Path, fingerprint: str) -> Path:
    return folder / f"{fingerprint}.flac"


def curve_of(copy: Path) -> Path:
    return copy.with_suffix(".npy")


def recording_beside(song: Path) -> Path | None:
    stem = song.name.removesuffix(".md").rpartition(".")[0] or song.name
    names = (song.with_name(stem + case) for ending in ENDINGS for case in (ending, ending.upper()))
    try:
        return next((path for path in names if path.is_file()), None)
    except OSError:
        return None


def moved_recording(attachment: Attachment, song: Path | None) -> Path | None:
    """Where a recording that has gone is now, if it went along with its song or was only renamed."""
    was = attachment.path
    folders = list(song.absolute().parents)[:_FOLDERS_UP] if song else []
    # As `new/audio/class.m4a` for `old/audio/class.m4a`, with the song in `new` or in `new/sheets`.
    tails = [Path(*was.parts[-depth:]) for depth in range(1, min(_FOLDERS_UP + 1, len(was.parts)))]
    places = [folder / tail for folder in folders for tail in tails]
    for folder in (*folders[:1], was.parent):
        _, _, names = next(os.walk(folder), (folder, [], []))
        places += [folder / name for name in names if name.lower().endswith(was.suffix.lower())][:_MOST_TRIED]
    for path in filter(os.path.isfile, places):
        with suppress(AavarthamError):  # one that cannot be read is not the one
            if fingerprint_of(path) == attachment.fingerprint:
                return path
    return None


def _record(attachment: Attachment) -> Data:
    takes = [take._asdict() | {"beats": list(map(str, take.beats))} for take in attachment.alignment.takes]
    return attachment.alignment._asdict() | {
        "path": str(attachment.path),
        "fingerprint": attachment.fingerprint,
        "outline": attachment.outline,
        "takes": takes,
        "taps": [[str(tap.samam), tap.second] for tap in attachment.taps],
        "choices": {str(start): second for start, second in attachment.choices.items()},
    }


def _attached(data: Data) -> Attached:
    teacher = _attachment(data["teacher"]) if data.get("teacher") else None
    return Attached(teacher, tuple(map(_attachment, data.get("own", ()))))


def _attachment(record: Data) -> Attachment:
    takes = tuple(map(_take, record["takes"]))
    sa_hz, level = _number(record["sa_hz"]), _number(record["level"])
    if not (takes and sa_hz > 0 and level > 0 and record["fingerprint"].isalnum()):
        raise ValueError
    return Attachment(
        Path(record["path"]),
        record["fingerprint"],
        tuple(record["outline"]),
        Alignment(sa_hz, _number(record["seconds"]), takes, level),
        tuple(Tap(_beat(samam), _number(second)) for samam, second in record["taps"]),
        {_beat(start): _number(second) for start, second in record["choices"].items()},
    )


def _take(record: Data) -> Take:
    beats, seconds = tuple(map(_beat, record["beats"])), tuple(map(_number, record["seconds"]))
    points = list(zip(beats, seconds, strict=True))
    figures = [_number(record[key]) for key in ("heard_from", "heard_until", "fit", "speed")]
    if len(points) < 2 or figures[3] <= 0 or not all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(points)):
        raise ValueError
    return Take(beats, seconds, figures[0], figures[1], figures[2], figures[3], bool(record["is_tapped"]))


def _beat(text: str) -> Fraction:
    return Fraction(*map(int, text.split("/")))


def _number(value: float) -> float:
    if not isfinite(value):
        raise ValueError
    return float(value)


def _is_sound(data: Data) -> bool:
    try:
        _attached(data)
    except (ArithmeticError, AttributeError, KeyError, TypeError, ValueError):
        return False
    return True
