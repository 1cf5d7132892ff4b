"""Lines up spliced classes, whose true times are known: classes.py FOLDER TANPURA [hour] [SPEECH.wav...].

FOLDER has the Carnatic Varnam Dataset, and TANPURA is a recording in G. Each performance makes two classes. The talk is espeak-ng's in one, and in
the other that of the files given. `hour` times the attach command on one long class instead, and measures what is played from it.
"""

import json
import os
import subprocess
import sys
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from aavartham.audio.export.encoding import encode
from aavartham.listening.alignment.aligner import align_recording
from aavartham.listening.pitch.tracker import track_pitch
from rig import APP, FOLDER, Recorder, Terminal, onsets, sound_server
from spliced import RATE as CLASS_RATE
from spliced import Study, a_class, espeak, heard, marked, with_drone
from varnams import performances

TUNED_ON = ("prasanna", "badrinarayanan", "ramakrishnamurthy")
folder, tanpura = sys.argv[1:3]
speech = [name for name in sys.argv[3:] if name != "hour"]


def takes_in(song, sung):
    alignment = align_recording(song, sung)
    return () if alignment.doubt else alignment.takes


def tried(index):
    study = studies[index // 2]
    speak = (lambda choose: heard(choose.choice(speech))) if speech and index % 2 else espeak
    made = a_class(study, 9000 + index, speak)
    sung = track_pitch(with_drone(made, study.performance.sa_hz, tanpura), CLASS_RATE)
    other = studies[(index // 2 + 5 + index % 2) % len(studies)]
    return (
        *marked(takes_in(study.song, sung), study.lines, made.sung, made.talk),
        len(made.talk),
        bool(takes_in(other.song, sung)),
    )


def all_classes():
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(tried, range(2 * len(studies))))
    for is_tuned in (True, False):
        singers = (studies[index // 2].performance.singer for index in range(len(results)))
        group = [each for singer, each in zip(singers, results, strict=True) if (singer in TUNED_ON) is is_tuned]
        found = defaultdict(list)
        for who, is_found in (pair for each in group for pair in each[0]):
            found[who].append(is_found)
            found["all"].append(is_found)
        print(f"{len(group)} classes by singers {'tuned on' if is_tuned else 'held out'}:")
        print("  found within 0.3 s:", ", ".join(f"{who} {np.mean(v):.1%} of {len(v)}" for who, v in found.items()))
        print(f"  {sum(each[1] for each in group)} takes have a second of the {sum(each[2] for each in group)} remarks")
        print(f"  {sum(each[3] for each in group)} were accepted for another song")


def an_hour():
    study, home = max(studies, key=lambda each: len(each.song.notes)), Path(FOLDER.name)
    song, recording = home / "study.vna", home / "class.mp3"
    song.write_text(study.text)
    made = a_class(study, 1, least_seconds=3400)
    with recording.open("wb") as file:
        encode(with_drone(made, study.performance.sa_hz, tanpura), CLASS_RATE, file, "mp3")
    folders = {f"XDG_{kind}_HOME": f"{home}/{kind}" for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
    # Through a small parent, since a child's peak memory starts at that of the process which started it.
    measured = "import resource, subprocess, sys; subprocess.run(sys.argv[1:]); print(resource.getrusage(-1).ru_maxrss, file=sys.stderr)"
    began = time.monotonic()
    done = subprocess.run(
        [sys.executable, "-c", measured, *APP, "attach", song, recording, "--json"],
        env=os.environ | folders,
        capture_output=True,
    )
    speed, takes = made.seconds / (time.monotonic() - began), len(json.loads(done.stdout)["takes"])
    print(f"{made.seconds / 60:.0f} minutes, {len(study.song.notes)} swaras: {speed:.0f} times real time,", end=" ")
    print(f"{int(done.stderr.split()[-1]) / 1024:.0f} MB, {takes} aavarthams for {len(made.sung)} sung")
    with sound_server(), Terminal([*APP, song], home=home) as app:
        app.wait_for("teacher")
        app.press("dt" + "N" * 18)  # a late take
        time.sleep(3)
        app.press(" ")
        for voice in ("the teacher", "the app's voice"):
            time.sleep(1)
            recorder, pressed = Recorder(), []
            for _ in range(12):
                app.press("0")
                time.sleep(0.6)
                pressed.append(app.press(" "))
                time.sleep(0.5)
                app.press(" ")
            samples, origin = recorder.stop()
            starts = origin + onsets(samples, 0.002, 0.3)
            print(f"key to sound, {voice}: {1000 * np.median([starts[starts > at][0] - at for at in pressed]):.0f} ms")
            app.press("B")


studies = [study for study in map(Study, performances(folder)) if len(study.aavarthams) >= 4]
if __name__ == "__main__":
    an_hour() if "hour" in sys.argv else all_classes()
