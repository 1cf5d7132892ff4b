"""Concerts lined up by tapping, and the speed of an hour of them: concerts.py FOLDER SHEETS.

FOLDER has ID.tsv (seconds, Hz), ID.beats (seconds, beat) and songs.tsv (ID, song). A song is in FOLDER or SHEETS, or is bundled.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile

from aavartham import load
from aavartham.listening.alignment import align_recording
from aavartham.listening.pitch import HOP, PitchTrack
from aavartham.listening.tala import tapped_takes
from aavartham.practice.playlist import cycles_in
from aavartham.storage.paths import bundled_songs
from spliced import RATE

SECONDS, TAP_ERROR = 200, 0.06
folder, sheets = map(Path, sys.argv[1:3])


def renditions():
    for name, song in (line.split("\t") for line in (folder / "songs.tsv").read_text().splitlines()):
        path = next(
            each for each in (folder / song, sheets / song, *bundled_songs().glob(f"*{song}*")) if each.exists()
        )
        seconds, hz = np.loadtxt(folder / f"{name}.tsv").T
        times = np.arange(0, min(SECONDS, seconds[-1]), HOP)
        hz = hz[np.searchsorted(seconds, times)]
        voice = PitchTrack(times, np.where(hz > 0, hz, np.nan), np.where(hz > 0, 0.1, 0.001), np.ones(len(hz)))
        beats = np.loadtxt(folder / f"{name}.beats", delimiter=",")
        yield path, voice, beats[(beats[:, 1] == 1) & (beats[:, 0] < times[-1]), 0]


def tapping():
    """Nobody has labelled the lines, so the tapped ones are held against those that are found without taps."""
    covered, same = [], []
    for path, voice, samams in renditions():
        song, taps = load(path), samams + np.random.default_rng(0).normal(0, TAP_ERROR, len(samams))
        tapped = cycles_in(song, tapped_takes(song, voice, taps.tolist(), {}, None)[0])
        covered += [any(abs(cycle.start - samam) < 0.3 for cycle in tapped) for samam in samams[:-1]]
        for found in cycles_in(song, align_recording(song, voice).takes):
            same += [cycle.aavartham == found.aavartham for cycle in tapped if abs(cycle.start - found.start) < 0.3]
    print(
        f"tapped: {np.mean(covered):.1%} of {len(covered)} cycles lined up, {np.mean(same):.1%} as the same aavartham"
    )


def an_hour():
    """The rendition with the longest sheet, over and over."""
    path, voice, _ = max(renditions(), key=lambda each: len(load(each[0]).notes))
    clock = np.arange(round(voice.times[-1] * RATE)) / RATE
    phase = 2 * np.pi * np.cumsum(np.interp(clock, voice.times[voice.voiced], voice.hz[voice.voiced])) / RATE
    sound = 0.1 * sum(np.sin(n * phase) / n for n in range(1, 6)) * np.interp(clock, voice.times, voice.voiced)
    # Through a small parent, since a child's peak memory starts at that of the process which started it.
    measured = "import resource, subprocess, sys; subprocess.run(sys.argv[1:]); print(resource.getrusage(-1).ru_maxrss, file=sys.stderr)"
    with tempfile.TemporaryDirectory() as home:
        with soundfile.SoundFile(f"{home}/hour.flac", "w", RATE, 1) as file:
            for _ in range(round(3600 / clock[-1])):
                file.write(sound)
        began = time.monotonic()
        command = [sys.executable, "-m", "aavartham", "attach", path, f"{home}/hour.flac", "--json"]
        done = subprocess.run(
            [sys.executable, "-c", measured, *command], env=os.environ | {"AAVARTHAM_HOME": home}, capture_output=True
        )
    found = json.loads(done.stdout)
    print(
        f"{path.stem}, {len(load(path).notes)} swaras: {found['seconds'] / (time.monotonic() - began):.0f} times real time,"
    )
    print(f"  {int(done.stderr.split()[-1]) / 1024:.0f} MB, {len(found['takes'])} aavarthams")


tapping()
an_hour()
