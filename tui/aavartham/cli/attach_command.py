"""The attach command: lines a recording up with a song, and says what it found in words or in JSON."""

import json
from argparse import Namespace
from pathlib import Path
from typing import Any

from aavartham.cli.console import progress_bar, tell
from aavartham.editing.document import Document
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Aavartham, Passage, Song
from aavartham.model.sruti import Sruti
from aavartham.model.text import clock, counted, ranges, safe
from aavartham.practice.loops import has_music
from aavartham.practice.playlist import Playlist, takes_of
from aavartham.practice.takes import Take
from aavartham.practice.unrolling import Regrouped
from aavartham.recordings.attach import Job, attach
from aavartham.recordings.cache import working_copies
from aavartham.recordings.recording import Recording
from aavartham.recordings.song_recordings import SongRecordings
from aavartham.session.belongings import inherit
from aavartham.storage.store import why_unwritten

VERSION = 1


def report(document: Document, options: Namespace) -> str:
    inherit(document, tell)
    song, recordings = document.song, SongRecordings(document, tell)
    recording = _attach(song, options.recording, recordings)
    if why_unwritten() or recordings.store.recall().teacher is None:
        raise AavarthamError(f"The recording was lined up, but that cannot be remembered. {why_unwritten()}".strip())
    teacher, takes = recordings.playlist(song, Regrouped(song, None)), recordings.takes(song)
    missing = [index + 1 for index in sorted(teacher.lacking(song))] if teacher else []
    if options.json:
        return json.dumps(_data(song, recording, takes, missing), indent=1)
    return "\n".join(map(safe, _lines(song, recording, takes, missing)))


def teachers_playlist(document: Document, view: Regrouped) -> Playlist:
    inherit(document, tell)
    song, recordings = document.song, SongRecordings(document, tell)
    if recordings.teacher is None:
        raise AavarthamError(f"{song.title} has no recording. Attach one with: aavartham attach SONG RECORDING")
    if recordings.has_moved:
        raise AavarthamError(
            f"the recording has moved from {recordings.teacher.path}. Point to it with: aavartham attach SONG RECORDING"
        )
    if not recordings.is_ready(song):
        _attach(song, recordings.teacher.path, recordings)
    if (teacher := recordings.playlist(song, view)) is None:
        raise AavarthamError(f"{recordings.teacher.path}: it changed while it was being read")
    if missing := teacher.lacking(view.song):
        tell(f"not in the recording, and played by the app: aavartham {ranges(index + 1 for index in missing)}")
    return teacher


def _attach(song: Song, path: Path, recordings: SongRecordings) -> Recording:
    with progress_bar("Lining up") as bar:
        recording = attach(Job(song, path, working_copies(), recordings.teacher), bar)
    recordings.attach(recording)
    return recording


def _sung(takes: list[Take], aavartham: Aavartham) -> list[Take]:
    return takes_of(takes, Passage(aavartham.start, aavartham.end))


def _data(song: Song, recording: Recording, takes: list[Take], missing: list[int]) -> dict[str, Any]:
    found = [
        {
            "aavartham": each.index + 1,
            "start": round(take.second_at(each.start), 2),
            "end": round(take.second_at(each.end), 2),
            "speed": take.speed,
            "fit": round(take.fit, 2),
        }
        for each in song.aavarthams
        for take in _sung(takes, each)
    ]
    return {
        "version": VERSION,
        "recording": str(recording.path),
        "seconds": round(recording.alignment.seconds, 2),
        "sruti_hz": round(recording.alignment.sa_hz, 2),
        "takes": sorted(found, key=lambda take: take["start"]),
        "missing": missing,
    }


def _lines(song: Song, recording: Recording, takes: list[Take], missing: list[int]) -> list[str]:
    sruti = Sruti.from_hz(recording.alignment.sa_hz)
    total = sum(has_music(song, Passage(each.start, each.end)) for each in song.aavarthams)
    lines = [
        f"{song.title}: {total - len(missing)} of {counted(total, 'aavartham')} are in {recording.path.name}",
        f"Sa is {recording.alignment.sa_hz:.1f} Hz: sruti {sruti}, {sruti.kattai} kattai",
        "",
        "aavartham  sung at",
    ]
    for each in song.aavarthams:
        times = [
            clock(take.second_at(each.start)) + ("" if take.speed == 1 else f" (x{take.speed:g})")
            for take in _sung(takes, each)
        ]
        if times:
            lines.append(f"{each.index + 1:9}  {'  '.join(times)}")
    if missing:
        lines += ["", f"Not in it, and played by the app: {ranges(missing)}"]
    return lines
