"""The real process, over a stand-in for PortAudio that keeps no time."""

import os
import signal
import subprocess
import sys

import pytest

from aavartham.audio.devices import process
from aavartham.audio.devices.driver.priority import ask_for_real_time
from aavartham.audio.devices.errors import DeviceError

SOUNDDEVICE = """
import os
class PortAudioError(Exception): pass
def query_devices(*which):
    device = {"name": os.environ["CARD"], "default_samplerate": 44100, "max_output_channels": 2, "max_input_channels": 0}
    return device if which else [device]
class RawOutputStream:
    latency = 0.05
    def __init__(self, *_, **__): print("what a library prints is not an answer")
    def start(self): pass
"""


@pytest.fixture(autouse=True)
def portaudio(monkeypatch, tmp_path):
    (tmp_path / "sounddevice.py").write_text(SOUNDDEVICE)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("CARD", "Speakers")
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path}/no-bus")


def test_headphones_paired_after_launch_are_found(monkeypatch):
    assert process.device_names()["output"] == ["Speakers"]
    with pytest.raises(DeviceError, match="Headphones"):
        process.Process("output", "Headphones", process.shared_ring()[1])
    monkeypatch.setenv("CARD", "Headphones")
    assert process.device_names()["output"] == ["Headphones"]
    opened = process.Process("output", "Headphones", process.shared_ring()[1])
    opened.close()
    assert opened.answer == {"rate": 44100, "latency": 0.05}


@pytest.mark.skipif(sys.platform == "win32", reason="it passes a descriptor on")
def test_it_does_not_outlive_an_app_that_is_killed():
    """It is given the app's standard error, which is read to its end, and so until the process too has gone."""
    app = """
import os, signal, subprocess, sys
from aavartham.audio.devices import process
popen = subprocess.Popen
subprocess.Popen = lambda *given, **named: popen(*given, **named | {"stderr": None})
held = process.Process("output", "", process.shared_ring()[1])
os.kill(os.getpid(), signal.SIGKILL)
"""
    done = subprocess.run([sys.executable, "-c", app], stderr=subprocess.PIPE, timeout=60, check=False)
    assert done.returncode == -signal.SIGKILL


@pytest.mark.skipif(sys.platform != "linux", reason="other systems give it unasked")
def test_real_time_is_asked_of_realtime_kit_where_the_kernel_refuses(monkeypatch):
    def refuse(*_):
        raise PermissionError

    asked = []
    monkeypatch.setattr("resource.setrlimit", lambda *_: None)
    monkeypatch.setattr(os, "sched_setscheduler", refuse)
    monkeypatch.setattr(subprocess, "run", lambda command, **_: asked.append(command[-5:-1]))
    ask_for_real_time()
    assert ["MakeThreadRealtimeWithPID", "ttu", str(os.getpid()), str(os.getpid())] in asked
