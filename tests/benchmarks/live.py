"""Sings into the virtual microphone while the app plays: how soon a note shows, and what the speaker alone earns."""

import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import soundfile

from rig import APP, FOLDER, RATE, SA, Recorder, Terminal, onsets, song, sound_server

sys.path.append(str(Path(__file__).parents[1]))
import singer

SCALE = [0, 112, 386, 498, 702, 814, 1088, 1200]


def sing(events):
    path = Path(FOLDER.name, "sung.wav")
    soundfile.write(path, singer.voice(events, SA / 2, RATE), RATE)
    return subprocess.Popen(["paplay", "--latency-msec=20", "-d", "mic", path])


def started(keys=""):
    app = Terminal([*APP, song("S R G M | P D | N S' ||\n" * 12, tempo=120)], 100, 30)
    app.wait_for("Play")
    time.sleep(2)
    app.wait_for("MIC", app.press(keys + "v"))
    time.sleep(1)
    return app


def said(app):
    text = re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", b"".join(data for _, data in app.chunks).decode(errors="ignore"))
    return sorted(set(re.findall(r"\d+ of \d+ in tune(?: \(.*?\))?|No marks: [^.]*", text)))


def promptness():
    with started() as app:
        app.press(" ")
        time.sleep(1)
        speaker, microphone, began, (cpu, _) = Recorder(), Recorder("mic"), time.monotonic(), app.usage()
        sing([(None, 0.5), *[event for cents in SCALE * 3 for event in ((cents, 0.5), (None, 0.7))]]).wait()
        busy, memory = app.usage()
        busy = (busy - cpu) / (time.monotonic() - began)
        (played, _), (sung, origin) = speaker.stop(), microphone.stop()
        waits = [1000 * (app.wait_for("◆", origin + at) - origin - at) for at in onsets(sung, quiet=0.3)]
    gaps = np.diff(np.flatnonzero(played), append=len(played)) > 16
    print(f"note to screen, {len(waits)} notes: median {statistics.median(waits):.0f} ms, worst {max(waits):.0f} ms")
    print(f"underflows: {gaps.sum()}; processor: {busy:.0%} of a core; memory: {memory:.0f} MB")


def trial(name, keys="", leak=0.0, sings=False):
    """`leak` is the speaker's loudness in the microphone."""
    with started(keys) as app:
        if leak:
            loop = ["pactl", "load-module", "module-loopback", "source=speaker.monitor", "sink=mic", "latency_msec=30"]
            module = subprocess.check_output([*loop, "adjust_time=0"], text=True).strip()
            inputs = subprocess.check_output(["pactl", "list", "short", "sink-inputs"], text=True).splitlines()
            subprocess.run(["pactl", "set-sink-input-volume", inputs[-1].split()[0], str(leak)], check=True)
        voice = sing([(None, 0.6), *[(cents, 0.5) for cents in SCALE * 3]]) if sings else None
        time.sleep(0.55)
        app.press(" ")
        time.sleep(13)
        print(f"{name}: {said(app)}")
        if voice:
            voice.wait()
        if leak:
            subprocess.run(["pactl", "unload-module", module], check=True)


with sound_server():
    promptness()
    trial("singing, with headphones", sings=True)
    trial("silent, speaker in the microphone", leak=0.5)
    trial("silent, melody off, speaker in the microphone", "m", leak=0.5)
    trial("singing, melody off, speaker in the microphone", "m", leak=0.2, sings=True)
