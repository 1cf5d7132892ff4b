"""Makes a recording ready to play under a song: its working copy, its pitch curve and its takes."""

import io
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from aavartham.audio.curve import Samples
from aavartham.audio.export.encoding import encode
from aavartham.audio.recordings import copies
from aavartham.audio.recordings.decoding import decoded
from aavartham.listening.following import notes_to_follow
from aavartham.listening.lining_up import line_up
from aavartham.listening.screening import voice_in, without_background
from aavartham.listening.tracker import Track, track
from aavartham.model.errors import AavarthamError, WriteError
from aavartham.model.song import Song
from aavartham.storage import atomic
from aavartham.storage.attachments import Attachment, copy_in, curve_of, fingerprint_of
from aavartham.storage.likeness import outline_of

Progress = Callable[[float], object]

_COPIED, _TRACKED = 0.15, 0.5  # shares of the whole work
_MOST_CACHED = 1 << 30  # bytes, or about ten hours


class Job(NamedTuple):
    song: Song
    path: Path
    cache: Path
    """The folder of working copies."""
    known: Attachment | None
    """What was attached before. If it is this same recording, its taps are kept."""


def attach(job: Job, progress: Progress = lambda _: None) -> Attachment:
    try:
        notes_to_follow(job.song)
    except AavarthamError as error:
        raise AavarthamError(f"{job.song.title}: {error}") from None
    try:
        return _attach(job, progress)
    except WriteError as error:
        raise WriteError(f"There is nowhere to keep a working copy of the recording. {error}") from None
    except AavarthamError as error:
        raise AavarthamError(f"{job.path}: {error}") from None


def _attach(job: Job, progress: Progress) -> Attachment:
    path, fingerprint = Path(os.path.abspath(job.path)), fingerprint_of(job.path)  # noqa: PTH100
    known = job.known if job.known and job.known.fingerprint == fingerprint else None
    copy = copy_in(job.cache, fingerprint)
    if known and known.suits(job.song) and copy.is_file() and curve_of(copy).is_file():
        return known._replace(path=path)
    with atomic.replacing(copy, make_folder=True) as file:
        encode(decoded(path, copies.RATE, lambda share: progress(share * _COPIED)), copies.RATE, file, "flac")
    heard = track(_told(copy, progress), copies.RATE)
    save_curve(heard, copy)
    _prune(job.cache, copy)
    if known and known.suits(job.song):
        return known._replace(path=path)
    alignment = line_up(job.song, heard, lambda share: progress(_TRACKED + share * (1 - _TRACKED)))
    outline = outline_of(job.song)
    if known and len(known.outline) == len(outline):
        return known._replace(path=path, outline=outline, alignment=alignment)
    return Attachment(path, fingerprint, outline, alignment)


def save_curve(heard: Track, copy: Path) -> None:
    data = io.BytesIO()
    np.save(data, (without_background(voice_in(heard)).hz if len(heard.hz) else heard.hz).astype(np.float32))
    atomic.write(curve_of(copy), data.getvalue())


def _told(copy: Path, progress: Progress) -> Iterator[Samples]:
    done, length = 0, copies.length_of(copy)
    for block in copies.samples_from(copy, 0):
        done += len(block)
        progress(_COPIED + (_TRACKED - _COPIED) * done / length)
        yield block


def _prune(cache: Path, kept: Path) -> None:
    """The oldest copies go. One that is wanted again is made again."""
    with suppress(OSError):
        newest_first, size = sorted(cache.glob("*.flac"), key=lambda path: -path.stat().st_mtime), 0
        for copy in newest_first:
            size += copy.stat().st_size
            if size > _MOST_CACHED and copy != kept:
                copy.unlink()
                curve_of(copy).unlink(missing_ok=True)
