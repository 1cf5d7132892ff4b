"""A recording's pitch curve: kept beside its working copy, and read back in the song's own time for drawing."""

import io
from pathlib import Path

import numpy as np

from aavartham.listening.alignment import voice_in
from aavartham.listening.pitch import HOP, WINDOW, PitchTrack
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Passage, Song, sounding
from aavartham.model.swara import Tuning
from aavartham.practice.playlist import Playlist
from aavartham.recordings.cache import copy_in, curve_of, working_copies
from aavartham.recordings.recording import Recording
from aavartham.storage import atomic

_EVERY = 2  # frames
_LEAP = 500  # cents between two points that are not joined


def curve_under(song: Song, passage: Passage, playlist: Playlist, curve: Path) -> list[list[tuple[float, float]]]:
    """Beats and cents in unbroken runs, in the octave that is written whatever the singer's."""
    try:
        hz = np.load(curve, mmap_mode="r")
    except (OSError, ValueError, EOFError):
        return []
    runs = []
    notes = sounding(song.notes, *passage)
    for take in sounding(playlist.takes, *passage) if notes else ():
        start = max(take.second_at(max(take.start, passage.start)), take.heard_from)
        end = min(take.second_at(min(take.end, passage.end)), take.heard_until)
        frames = np.arange(max(round(start / HOP), 0), min(round(end / HOP), len(hz)), _EVERY)
        frames = frames[np.isfinite(hz[frames])]
        beats = np.interp(frames * HOP + WINDOW / 2, take.seconds, [float(beat) for beat in take.beats])
        written = np.interp(beats, [float(note.start) for note in notes], [note.cents(Tuning.JUST) for note in notes])
        cents = 1200 * np.log2(hz[frames] / playlist.sa_hz)
        cents += 1200 * np.round((written - cents) / 1200)
        breaks = np.flatnonzero((np.diff(frames) > _EVERY) | (np.abs(np.diff(cents)) > _LEAP)) + 1
        runs += [list(map(tuple, run.tolist())) for run in np.split(np.column_stack([beats, cents]), breaks)]
    return runs


def save_curve(heard: PitchTrack, copy: Path) -> None:
    data = io.BytesIO()
    np.save(data, voice_in(heard).hz.astype(np.float32))
    atomic.write(curve_of(copy), data.getvalue())


def load_curve(recording: Recording) -> PitchTrack:
    """Only the pitch was kept, so the level and the clarity are 1 throughout."""
    path = curve_of(copy_in(working_copies(), recording.fingerprint))
    try:
        hz = np.append(np.load(path), np.nan)
    except (OSError, ValueError, EOFError):
        raise AavarthamError(f"{path} is missing or damaged. Delete it, and open the song again") from None
    return PitchTrack(WINDOW / 2 + HOP * np.arange(len(hz)), hz, np.ones(len(hz)), np.ones(len(hz)))
