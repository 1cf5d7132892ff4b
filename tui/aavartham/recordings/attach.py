"""Makes a recording ready to play under a song: its working copy, its pitch curve and its takes."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from aavartham.audio.curve import Samples
from aavartham.audio.export.encoding import encode
from aavartham.audio.recordings import copies
from aavartham.audio.recordings.decoding import decoded
from aavartham.listening.alignment import ANOTHER_SONG, align_recording
from aavartham.listening.following import notes_to_follow
from aavartham.listening.pitch import track_pitch
from aavartham.model.errors import AavarthamError, WriteError
from aavartham.model.song import Song
from aavartham.model.sruti import Sruti
from aavartham.recordings.by_ear import lined_up_by_ear
from aavartham.recordings.cache import copy_in, curve_of, prune, working_copies
from aavartham.recordings.files import fingerprint_of
from aavartham.recordings.octaves import octaves_heard
from aavartham.recordings.pitch_curve import load_curve, save_curve
from aavartham.recordings.recording import ByEar, Recording
from aavartham.recordings.rival_song import rival_song
from aavartham.storage import atomic
from aavartham.storage.likeness import outline_of

Progress = Callable[[float], object]

_PAST_THE_END = 2  # seconds by which the last samam may fall after the recording stops
_COPIED, _TRACKED = 0.15, 0.5  # shares of the whole work


class Job(NamedTuple):
    song: Song
    path: Path
    known: Recording | None
    """What was attached before. If it is this same recording, its taps are kept."""
    folders: tuple[str, ...] = ()
    """Those of the library, in which another song is looked for if it is not this one."""
    samams: tuple[float, ...] = ()
    """If given, they take the place of any that were tapped."""
    is_wanted_anyway: bool = False


class Attached(NamedTuple):
    recording: Recording
    objection: str = ""
    """What was heard in place of the song. The student is to be asked before such a recording is kept."""
    octaves: int = 0
    """How many inferred octaves the singer contradicts."""


def attach(job: Job, progress: Progress = lambda _: None) -> Attached:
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


def _attach(job: Job, progress: Progress) -> Attached:
    recording, is_new = _aligned(job, progress)
    song, seconds = job.song, recording.alignment.seconds
    if late := [samam for samam in job.samams if samam > seconds + _PAST_THE_END]:
        raise AavarthamError(f"it ends at {seconds:.1f} seconds, and a samam is given at {late[0]:g}")
    if job.samams:
        recording = lined_up_by_ear(song, recording._replace(taps=()), ByEar(job.samams))
    elif recording.by_ear != ByEar():
        recording = lined_up_by_ear(song, recording, recording.by_ear)
    if recording.alignment.doubt and is_new and not (job.samams or job.is_wanted_anyway):
        return Attached(recording, _objection(job, recording))
    return Attached(recording, octaves=len(octaves_heard(song, recording)))


def _aligned(job: Job, progress: Progress) -> tuple[Recording, bool]:
    """And whether it is another file than was attached before."""
    path, fingerprint = Path(os.path.abspath(job.path)), fingerprint_of(job.path)  # noqa: PTH100
    known = job.known._replace(path=path) if job.known and job.known.fingerprint == fingerprint else None
    copy = copy_in(working_copies(), fingerprint)
    if known and known.suits(job.song) and copy.is_file() and curve_of(copy).is_file():
        return known, False
    with atomic.replacing(copy, make_folder=True) as file:
        encode(decoded(path, copies.RATE, lambda share: progress(share * _COPIED)), copies.RATE, file, "flac")
    heard = track_pitch(_blocks_with_progress(copy, progress), copies.RATE)
    if not len(heard.hz):
        raise AavarthamError("it has no sound in it")
    save_curve(heard, copy)
    prune(working_copies(), copy)
    if known and known.suits(job.song):
        return known, False
    alignment = align_recording(job.song, heard, lambda share: progress(_TRACKED + share * (1 - _TRACKED)))
    outline = outline_of(job.song)
    if known and len(known.outline) == len(outline):
        return known._replace(outline=outline, alignment=alignment), False
    # Times that were tapped still hold after any edit, but not the numbers of aavarthams.
    by_ear = known.by_ear._replace(aavarthams={}) if known else ByEar()
    return Recording(path, fingerprint, outline, alignment, by_ear=by_ear), known is None


def _objection(job: Job, recording: Recording) -> str:
    alignment = recording.alignment
    if alignment.doubt != ANOTHER_SONG:
        return f"In {recording.path.name}, {alignment.doubt}."
    voice = load_curve(recording)
    share = 1 - voice.without_spans(take.span for take in alignment.takes).voiced.sum() / max(voice.voiced.sum(), 1)
    said = (
        f"{recording.path.name} fits {job.song.title} no better than other tunes do, so it may be another song. "
        f"Sa seems to be {Sruti.from_hz(alignment.sa_hz)}, and {share:.0%} of the singing fits loosely."
    )
    rival = rival_song(job.song, voice, job.folders)
    return f"{said} It fits {rival}, in your library, better." if rival else said


def _blocks_with_progress(copy: Path, progress: Progress) -> Iterator[Samples]:
    done, length = 0, copies.length_of(copy)
    for block in copies.samples_from(copy, 0):
        done += len(block)
        progress(_COPIED + (_TRACKED - _COPIED) * done / length)
        yield block
