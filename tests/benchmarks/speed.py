"""Each speed target beside its peer, in one run: speed.py [export] [launch] [sound] [keys] [edits]."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from rig import APP, FOLDER, RATE, Recorder, Terminal, song, sound_server, varnam

SOUNDFONT = "/usr/share/sounds/sf2/TimGM6mb.sf2"
BARE = "from textual.app import App\nfrom textual.widgets import Static\nclass A(App):\n def compose(s): yield Static('║')\nA().run()"


def cost(*command):
    """Seconds and peak megabytes."""
    began = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.monotonic() - began, usage.ru_maxrss / 1000


def export():
    path, midi, out = varnam(75, 60), Path(FOLDER.name, "a.mid"), Path(FOLDER.name, "a.wav")
    full = ["--force", "--mridangam", "--gamakas", "full"]
    cost(*APP, "export", path, "-o", midi, *full)
    ours, memory = min(cost(*APP, "export", path, "-o", out, *full) for _ in range(3))
    peer, _ = min(cost("fluidsynth", "-niq", "-r", "48000", "-F", out, SOUNDFONT, midi) for _ in range(2))
    _, longer = cost(*APP, "export", path, "-o", out, "--repeats", "6", *full)
    print(
        f"export: {600 / ours:.0f}x real time, FluidSynth {600 / peer:.0f}x: {peer / ours:.1f} times as fast (target 8)"
    )
    print(f"  {memory:.0f} MB for ten minutes, {longer:.0f} MB for an hour")


def launch():
    def seconds(command, *signs):
        with Terminal(command) as app:
            return [app.wait_for(sign) - app.started for sign in signs]

    path = varnam(12)
    runs = [[*seconds([*APP, path], "nin", "Quit"), *seconds([sys.executable, "-c", BARE], "║")] for _ in range(15)]
    grid, whole, bare = map(statistics.median, zip(*runs, strict=True))
    print(f"launch to the grid: {grid:.2f} s, a bare Textual app {bare:.2f} s: {grid / bare:.2f} times (limit 1.3)")
    print(f"  to the whole screen, which takes keys: {whole:.2f} s, {whole / bare:.2f} times")


def sound():
    """Space and a seek are timed to their first sound. A tempo key goes by the same splice, which is timed from inside."""
    import sounddevice

    from aavartham import load
    from aavartham.audio.player import Player, open_speaker
    from aavartham.audio.sound import Sound
    from aavartham.practice.plan import Plan, Step

    for aavarthams in (10, 1000):
        path = song("\n\n".join(["S--- ---- ---- ---- | ---- ---- | ---- ---- ||"] * aavarthams))
        with Terminal([*APP, path]) as app:
            recorder = Recorder()
            app.wait_for("║")
            time.sleep(3)
            app.press("dt")
            presses = []
            for keys in [" ", "j", " ", "k"] * 6:
                time.sleep(0.7)
                presses.append(app.press(keys))
            time.sleep(0.7)
            samples, origin = recorder.stop()
        waits = [np.argmax(np.abs(samples[int((at - origin) * RATE) :]) > 1e-4) / RATE for at in presses]
        player, plan = Player(), Plan(load(varnam(aavarthams)), 60)
        player.use(open_speaker(Sound()))
        player.play(plan, Step(plan.song.aavarthams[-5].start), Sound())
        changes = []
        for tempo in range(60, 70):
            time.sleep(0.3)
            asked = player.now()
            player.change(Plan(plan.song, tempo), Sound())
            changes.append(player.schedule.start - asked)
        latency = player.speaker.latency
        player.close()
        space, seek, change = (
            1000 * (statistics.median(each) - latency) for each in (waits[::4], waits[1::4], changes)
        )
        name = sounddevice.query_devices(kind="output")["name"]
        print(
            f"{aavarthams} aavarthams, beyond the {1000 * latency:.0f} ms of “{name}”: space {space:+.0f} ms, seek {seek:+.0f} ms, tempo {change:+.0f} ms (limit 50)"
        )


def keys():
    medians = []
    for aavarthams in (10, 1000):
        with Terminal([*APP, varnam(aavarthams), "--silent"]) as app:
            app.wait_for("nin")
            time.sleep(1)
            app.press("$")
            time.sleep(1)
            waits = []
            for key in ["k"] * 9 + ["j", "."] * 9 + ["k"] * 9 + ["j", ","] * 9:
                pressed = app.press(key)
                time.sleep(0.12)
                waits += [at - pressed for at, _ in app.chunks if at > pressed][:1]
            medians.append(1000 * statistics.median(waits))
    print(
        f"key to screen: {medians[1]:.1f} ms on 1,000 aavarthams, {medians[0]:.1f} ms on 10: {medians[1] / medians[0]:.2f} times (limit 1.5)"
    )


def edits():
    medians = []
    for aavarthams in (12, 120, 960):
        with Terminal([*APP, varnam(aavarthams), "--silent"]) as app:
            app.wait_for("nin")
            time.sleep(1)
            app.wait_for("EDIT", app.press("je"))
            app.wait_for("*", app.press("d"))
            time.sleep(1)
            waits = []
            for key in "dpsdpsdpsdps":
                pressed = app.press(key)
                time.sleep(0.4)
                waits += [at - pressed for at, _ in app.chunks if at > pressed][:1]
            medians.append(1000 * statistics.median(waits))
    few, some, many = medians
    print(f"a swara typed, to the screen: {few:.0f} ms on 12 aavarthams", end="")
    print(f", {some / few:.2f} times that on 120 (limit 1.5), and {many / few:.2f} on 960 (limit 4)")


with sound_server():
    for measure in (export, launch, sound, keys, edits):
        if measure.__name__ in sys.argv or len(sys.argv) == 1:
            measure()
