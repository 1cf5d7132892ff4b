"""The attach command: lines a recording up with a song, and says what it found in words or in JSON."""

import json
from argparse import Namespace
from dataclasses import replace
from itertools import groupby
from typing import Any

from aavartham.cli.console import progress_bar, tell
from aavartham.editing.document import Document
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Passage, Song
from aavartham.model.sruti import Sruti
from aavartham.model.text import clock, counted, ranges, safe
from aavartham.practice.loops import has_music
from aavartham.practice.plan import Plan
from aavartham.practice.playlist import SungCycle, cycles_in
from aavartham.practice.raw_plan import raw_plan
from aavartham.practice.unrolling import Regrouped
from aavartham.recordings.attach import Attached, Job, attach
from aavartham.recordings.by_ear import read_samams
from aavartham.recordings.recording import Recording
from aavartham.recordings.song_recordings import SongRecordings
from aavartham.session.belongings import inherit
from aavartham.storage.settings import SettingsFile
from aavartham.storage.store import why_unwritten

VERSION = 1


def report(document: Document, options: Namespace) -> str:
    inherit(document, tell)
    song, recordings = document.song, SongRecordings(document, tell)
    samams = read_samams(options.samams) if options.samams else ()
    folders = tuple(SettingsFile(tell).values.folders)
    recording, _, octaves = _attach(
        Job(song, options.recording, recordings.teacher, folders, samams, options.anyway), recordings
    )
    if why_unwritten() or recordings.store.recall().teacher is None:
        raise AavarthamError(f"The recording was lined up, but that cannot be remembered. {why_unwritten()}".strip())
    teacher, cycles = recordings.playlist(song, Regrouped(song, None)), cycles_in(song, recordings.takes(song))
    missing = [index + 1 for index in sorted(teacher.lacking(song))] if teacher else []
    if options.json:
        return json.dumps(_data(recording, cycles, missing), indent=1)
    return "\n".join(map(safe, _lines(song, recording, cycles, missing, octaves)))


def teachers_plan(document: Document, view: Regrouped, plan: Plan, tempo: float | None, rate: float) -> Plan:
    """With the attached recording in place of the melody."""
    inherit(document, tell)
    song, recordings = document.song, SongRecordings(document, tell)
    if recordings.teacher is None:
        raise AavarthamError(f"{song.title} has no recording. Attach one with: aavartham attach SONG RECORDING")
    if recordings.has_moved:
        raise AavarthamError(
            f"the recording has moved from {recordings.teacher.path}. Point to it with: aavartham attach SONG RECORDING"
        )
    if not recordings.is_ready(song):
        _attach(Job(song, recordings.teacher.path, recordings.teacher), recordings)
    if (teacher := recordings.playlist(song, view)) is None:
        raise AavarthamError(f"{recordings.teacher.path}: it changed while it was being read")
    if not recordings.takes(song):
        tell("none of the recording is lined up with the song, so all of it is played as it is")
        return raw_plan(song, teacher, 0, recordings.teacher.alignment.seconds, rate, plan.rounds)
    if missing := teacher.lacking(view.song):
        tell(f"not in the recording, and played by the app: aavartham {ranges(index + 1 for index in missing)}")
    return replace(plan, teacher=teacher, tempo=tempo or teacher.tempo * rate)


def _attach(job: Job, recordings: SongRecordings) -> Attached:
    with progress_bar("Lining up") as bar:
        attached = attach(job, bar)
    if attached.objection:
        raise AavarthamError(f"{attached.objection} To keep it, add --anyway, or give its samams with --samams")
    recordings.attach(attached.recording)
    return attached


def _data(recording: Recording, cycles: list[SungCycle], missing: list[int]) -> dict[str, Any]:
    takes = [
        {
            "aavartham": cycle.aavartham + 1,
            "start": round(cycle.start, 2),
            "end": round(cycle.end, 2),
            "speed": cycle.take.speed,
            "fit": round(cycle.fit, 2),
        }
        for cycle in cycles
    ]
    return {
        "version": VERSION,
        "recording": str(recording.path),
        "seconds": round(recording.alignment.seconds, 2),
        "sruti_hz": round(recording.alignment.sa_hz, 2),
        "takes": takes,
        "missing": missing,
        "doubt": recording.alignment.doubt or None,
    }


def _lines(song: Song, recording: Recording, cycles: list[SungCycle], missing: list[int], octaves: int) -> list[str]:
    sruti = Sruti.from_hz(recording.alignment.sa_hz)
    total = sum(has_music(song, Passage(each.start, each.end)) for each in song.aavarthams)
    lines = [f"{song.title}: {total - len(missing)} of {counted(total, 'aavartham')} are in {recording.path.name}"]
    if cycles:  # with none, Sa is only the song's usual one
        lines += [f"Sa is {recording.alignment.sa_hz:.1f} Hz: sruti {sruti}, {sruti.kattai} kattai", ""]
        lines.append("aavartham  sung at")
    for index, sung in groupby(sorted(cycles, key=lambda cycle: cycle.aavartham), lambda cycle: cycle.aavartham):
        times = (clock(each.start) + ("" if each.take.speed == 1 else f" (x{each.take.speed:g})") for each in sung)
        lines.append(f"{index + 1:9}  {'  '.join(times)}")
    if missing:
        lines += ["", f"Not in it, and played by the app: {ranges(missing)}"]
    if recording.alignment.doubt and not recording.by_ear.takes:
        lines += ["", f"This is a guess, since {recording.alignment.doubt}. In the app, Tab lines it up by ear."]
    if octaves:
        lines += [
            "",
            f"The singer has {counted(octaves, 'swara')} in another octave than was inferred. In the app, ^ corrects them.",
        ]
    return lines
