import errno
import os
import sys
import types

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

from aavartham.audio import player
from aavartham.audio.devices import microphone, process, speaker
from aavartham.audio.devices.driver import depth, streams
from aavartham.audio.devices.driver.ring import Ring, mapped
from aavartham.audio.devices.errors import DeviceError
from aavartham.storage import store

settings.register_profile(
    "quick", max_examples=60, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


class Clock:
    def __init__(self):
        self.seconds = 1000.0

    def perf_counter(self):
        return self.seconds

    def sleep(self, seconds):
        self.seconds += seconds


@pytest.fixture
def clock(monkeypatch):
    """Time for the player and the speaker, which moves only when a test moves it."""
    fake = Clock()
    for module in (depth, streams, process, microphone, player, speaker):
        monkeypatch.setattr(module, "time", fake)
    return fake


class Stream:
    latency = 0.05

    def __init__(self, rate, block, *_, callback, **__):
        self.rate, self.block, self.callback, self.open = rate, block or 512, callback, True

    def start(self):
        pass


class InThisProcess:
    """Stands in for the sound process, and runs its code here."""

    has_died = False

    def __init__(self, direction, device="", ring=""):
        self.take = None
        ends = {"input": streams.Input(lambda *block: self.take(*block))}
        if ring:
            ends["output"] = streams.Output(Ring(mapped(ring)))
        self.answer, self.stream = streams.answer(device, ends.get(direction))
        if "error" in self.answer:
            raise DeviceError(self.answer["error"])

    def listen(self, take):
        self.take = take

    def close(self):
        if self.stream:
            self.stream.open = False


@pytest.fixture
def card(monkeypatch, clock):
    """A stand-in for PortAudio. `card.pull(seconds)` plays that much and returns it."""
    module = types.ModuleType("sounddevice")
    module.PortAudioError = type("PortAudioError", (Exception,), {})
    device = {"name": "Card", "default_samplerate": 48000.0, "max_output_channels": 2, "max_input_channels": 1}
    module.query_devices = lambda *which: device if which else [device]
    module.streams, speakers, opening = [], [], speaker.Speaker.__init__

    def open_speaker(self, *arguments):
        speakers.append(self)
        opening(self, *arguments)

    monkeypatch.setattr(speaker.Speaker, "__init__", open_speaker)
    monkeypatch.setattr(process, "Process", InThisProcess)

    def open_stream(*arguments, **options):
        module.streams.append(Stream(*arguments, **options))
        return module.streams[-1]

    def pull(seconds):
        stream, heard = module.streams[0], []
        for _ in range(round(seconds * stream.rate / stream.block)):
            speakers[0].top_up()
            buffer = bytearray(b"\xff" * 4 * stream.block)
            times = types.SimpleNamespace(outputBufferDacTime=0, currentTime=0)
            stream.callback(memoryview(buffer), stream.block, times, types.SimpleNamespace(output_underflow=False))
            heard.append(np.frombuffer(buffer, np.float32))
            clock.sleep(stream.block / stream.rate)
        return np.concatenate(heard)

    def open_input(*arguments, **options):
        module.microphone = Stream(*arguments, **options)
        return module.microphone

    def sing(samples):
        """Hand the microphone a block that was sung its latency ago."""
        times = types.SimpleNamespace(inputBufferAdcTime=0, currentTime=0)
        module.microphone.callback(samples.astype(np.float32).tobytes(), len(samples), times, None)

    module.RawOutputStream, module.RawInputStream, module.microphone, module.sing = open_stream, open_input, None, sing
    module.pull = pull
    monkeypatch.setitem(sys.modules, "sounddevice", module)
    return module


@pytest.fixture
def disk(monkeypatch):
    """No file can be written while `disk.is_full`."""
    state, fsync = types.SimpleNamespace(is_full=False), os.fsync

    def flush(descriptor):
        if state.is_full:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", flush)
    return state


@pytest.fixture(autouse=True)
def home(monkeypatch, tmp_path):
    """No test reads or writes the real user's files, on any platform, and nor does any process that it starts."""
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("AAVARTHAM_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(store, "_unwritten", {})
    return tmp_path / "home"
