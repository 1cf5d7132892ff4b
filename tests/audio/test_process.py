"""The real sound process, on a stand-in for sounddevice that it finds on its path."""

import os
import subprocess
import sys
from fractions import Fraction

import pytest

from aavartham.audio.devices.errors import DeviceError
from aavartham.audio.devices.helper import Helper
from aavartham.audio.devices.microphone import Microphone
from aavartham.audio.devices.process import device_names
from aavartham.audio.player import Player, open_speaker
from aavartham.practice.plan import Plan, Step
from helpers import BARE, SCALE, eventually, vna

SOUNDDEVICE = """
import os, pathlib, threading, time, types

here = pathlib.Path(__file__).parent
PortAudioError = type("PortAudioError", (Exception,), {})
names = (here / "devices").read_text().split()
devices = [dict(name=name, default_samplerate=48000, max_output_channels=2, max_input_channels=1) for name in names]
print("chatter from a sound library", flush=True)
(here / "pid").write_text(str(os.getpid()))

def query_devices(*which):
    if which and not devices:
        raise PortAudioError("Error querying device -1")
    return devices[0] if which else devices

class RawOutputStream:
    latency = 0.05

    def __init__(self, *_, callback):
        self.start = threading.Thread(target=self.run, args=[callback], daemon=True).start

    def run(self, callback):
        times = types.SimpleNamespace(outputBufferDacTime=0, inputBufferAdcTime=0, currentTime=0)
        while True:
            block = bytearray(b"\\0\\0\\0?" * 512)
            callback(memoryview(block), 512, times, types.SimpleNamespace(output_underflow=False))
            if type(self) is RawOutputStream and any(block):
                (here / "sounded").touch()
            time.sleep(0.01)

class RawInputStream(RawOutputStream):
    pass
"""


@pytest.fixture
def machine(tmp_path, monkeypatch):
    (tmp_path / "sounddevice.py").write_text(SOUNDDEVICE)
    (tmp_path / "devices").write_text("Card")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    return tmp_path


def test_a_device_that_is_connected_later_is_found(machine):
    (machine / "devices").write_text("")
    with pytest.raises(DeviceError, match="Connect one and try again"):
        open_speaker(BARE)
    (machine / "devices").write_text("Headphones")
    open_speaker(BARE).close()
    assert device_names()["output"] == ["Headphones"]


def test_sound_reaches_the_device_and_play_goes_on_if_its_process_dies(machine):
    player = Player()
    player.use(open_speaker(BARE))
    player.play(Plan(vna(SCALE), 60, rounds=0), Step(Fraction(0)), BARE)
    assert eventually((machine / "sounded").exists)
    os.kill(int((machine / "pid").read_text()), 9)
    assert eventually(lambda: player.moment() and player.wants_speaker)
    assert (player.speaker, player.trouble, player.is_playing) == (None, "", True)


def test_the_microphone_s_blocks_arrive_whole(machine):
    microphone = Microphone()
    assert eventually(lambda: microphone.drain()[0].tolist()[-512:] == [0.5] * 512)
    microphone.close()
    assert microphone.is_lost


@pytest.mark.skipif(sys.platform != "linux", reason="it looks in /proc")
def test_the_sound_process_does_not_outlive_an_app_that_is_killed(machine):
    script = "import os; from aavartham.audio.devices.speaker import Speaker; kept = Speaker(); os.kill(os.getpid(), 9)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == -9
    status = machine.joinpath("/proc", (machine / "pid").read_text(), "cmdline")

    def has_ended():
        try:
            return not status.read_bytes()
        except OSError:
            return True

    assert eventually(has_ended)


def test_a_sound_process_that_crashes_says_why(machine):
    (machine / "sounddevice.py").write_text(
        "PortAudioError = KeyError\ndef query_devices(*_): raise OSError('a strange driver')"
    )
    with pytest.raises(DeviceError, match="the sound process stopped: OSError: a strange driver"):
        open_speaker(BARE)


def test_a_fault_in_rendering_is_told_and_play_goes_on(machine, monkeypatch):
    player = Player()
    player.use(open_speaker(BARE))
    player.play(Plan(vna(SCALE), 60, rounds=0), Step(Fraction(0)), BARE)
    monkeypatch.setattr("aavartham.audio.mixer.Mixer.render", lambda *_: 1 / 0)
    assert eventually(lambda: player.moment() and "ZeroDivisionError" in player.trouble)


@pytest.mark.skipif(sys.platform != "win32", reason="only there does a read of standard input hold up a DLL")
def test_portaudio_loads_while_the_process_watches_its_input():
    assert set(device_names()) == {"output", "input"}


def test_a_helper_ends_when_its_input_closes(machine):
    (machine / "idle.py").write_text(
        "import time; from aavartham.audio.devices.driver.parent import end_with_parent as end; end(); time.sleep(99)"
    )
    helper = Helper("idle")
    helper.input.close()
    assert helper.why_it_ended() == "it ended with status 0"


def test_the_clock_of_play_is_finer_than_a_windows_tick():
    player = Player()
    assert len({player.now() for _ in range(2000)}) > 100
