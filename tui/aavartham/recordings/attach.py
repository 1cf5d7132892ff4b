"""Makes a recording ready to play under a song: its working copy, its pitch curve and its takes."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from aavartham.audio.curve import Samples
from aavartham.audio.export.encoding import encode
from aavartham.audio.recordings import copies
from aavartham.audio.recordings.decoding import decoded
from aavartham.listening.alignment import align_recording
from aavartham.listening.following import notes_to_follow
from aavartham.listening.pitch import track_pitch
from aavartham.model.errors import AavarthamError, WriteError
from aavartham.model.song import Song
from aavartham.recordings.cache import copy_in, curve_of, prune
from aavartham.recordings.files import fingerprint_of
from aavartham.recordings.pitch_curve import save_curve
from aavartham.recordings.recording import Recording
from aavartham.storage import atomic
from aavartham.storage.likeness import outline_of

Progress = Callable[[float], object]

_COPIED, _TRACKED = 0.15, 0.5  # shares of the whole work


class Job(NamedTuple):
    song: Song
    path: Path
    cache: Path
    """The folder of working copies."""
    known: Recording | None
    """What was attached before. If it is this same recording, its taps are kept."""


def attach(job: Job, progress: Progress = lambda _: None) -> Recording:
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


def _attach(job: Job, progress: Progress) -> Recording:
    path, fingerprint = Path(os.path.abspath(job.path)), fingerprint_of(job.path)  # noqa: PTH100
    known = job.known if job.known and job.known.fingerprint == fingerprint else None
    copy = copy_in(job.cache, fingerprint)
    if known and known.suits(job.song) and copy.is_file() and curve_of(copy).is_file():
        return known._replace(path=path)
    with atomic.replacing(copy, make_folder=True) as file:
        encode(decoded(path, copies.RATE, lambda share: progress(share * _COPIED)), copies.RATE, file, "flac")
    heard = track_pitch(_blocks_with_progress(copy, progress), copies.RATE)
    save_curve(heard, copy)
    prune(job.cache, copy)
    if known and known.suits(job.song):
        return known._replace(path=path)
    alignment = align_recording(job.song, heard, lambda share: progress(_TRACKED + share * (1 - _TRACKED)))
    outline = outline_of(job.song)
    if known and len(known.outline) == len(outline):
        return known._replace(path=path, outline=outline, alignment=alignment)
    return Recording(path, fingerprint, outline, alignment)


def _blocks_with_progress(copy: Path, progress: Progress) -> Iterator[Samples]:
    done, length = 0, copies.length_of(copy)
    for block in copies.samples_from(copy, 0):
        done += len(block)
        progress(_COPIED + (_TRACKED - _COPIED) * done / length)
        yield block
