"""A busy machine gets a longer latency, with no break in the sound."""

import mmap
import types

import numpy as np
import pytest

from aavartham.audio.devices.driver import depth, ring, streams

RATE, BLOCK = 48_000, 480


class Room:
    """Calls every open stream each 10 ms, and adds up what is heard."""

    def __init__(self, card, clock, monkeypatch, load):
        self.card, self.clock, self.start = card, clock, clock.seconds
        self.ring = ring.Ring(mmap.mmap(-1, ring.RING_BYTES))
        self.signal = np.frombuffer(self.ring.samples, np.float32)
        self.signal[:] = np.random.default_rng(0).uniform(0.1, 1, ring.FRAMES)
        self.ring.figures[ring.WRITTEN], self.ring.figures[ring.IS_WANTED] = 1e9, 1
        self.heard, self.streams, self.most_streams = np.zeros(80 * RATE), [], 9
        card.RawOutputStream = self.open
        monkeypatch.setattr(depth, "ask_for_real_time", lambda: None)
        self.load = load
        self.keep_busy(0)
        monkeypatch.setattr(depth, "_LOAD", str(load))
        monkeypatch.setattr("os.cpu_count", lambda: 2)
        output = streams.Output(self.ring)
        self.depth = depth.Depth("", output, streams.answer("", output)[1])

    def keep_busy(self, programs):
        """As proc(5) has it. The reader is among those that are running."""
        self.load.write_text(f"0.10 0.10 0.10 {programs + 1}/117 12128\n")

    def open(self, *given, callback):
        if len(self.streams) >= self.most_streams:
            raise self.card.PortAudioError("Device unavailable")
        stream = types.SimpleNamespace(latency=given[-1], callback=callback, start=lambda: None)
        stream.close = lambda: self.streams.remove(stream)
        self.streams.append(stream)
        return stream

    def play(self, seconds, late=0.0):
        """Returns the latencies of the streams that are then open."""
        for _ in range(round(seconds * 100)):
            self.clock.sleep(late)
            for stream in self.streams:
                out = bytearray(b"\xff" * 4 * BLOCK)
                times = types.SimpleNamespace(outputBufferDacTime=stream.latency - late, currentTime=0)
                stream.callback(memoryview(out), BLOCK, times, types.SimpleNamespace(output_underflow=False))
                at = round((self.clock.seconds - self.start + stream.latency - late) * RATE)
                self.heard[at : at + BLOCK] += np.frombuffer(out, np.float32)
            self.depth.adjust()
            self.clock.sleep(BLOCK / RATE - late)
        return [stream.latency for stream in self.streams]

    def is_unbroken(self):
        frames = np.arange(round((self.clock.seconds - self.start - 0.1) * RATE))
        return np.allclose(self.heard[frames + round(0.05 * RATE)], self.signal.take(frames, mode="wrap"), atol=1e-5)


@pytest.fixture
def room(card, clock, monkeypatch, tmp_path):
    return Room(card, clock, monkeypatch, tmp_path / "loadavg")


def test_a_late_callback_deepens_it_until_the_machine_is_calm_and_no_sample_is_lost(room):
    assert room.play(2) == [0.05]
    room.play(0.01, late=0.03)
    assert room.play(28) == [0.3]
    assert room.play(4) == [0.05]
    assert room.is_unbroken()


def test_silence_brings_the_short_latency_back_so_that_space_answers_at_once(room):
    room.play(0.1)
    room.play(0.01, late=0.03)
    assert room.play(3) == [0.3]
    room.ring.figures[ring.IS_WANTED] = 0
    assert room.play(1) == [0.05]


def test_a_device_that_takes_one_stream_plays_on(room):
    room.most_streams = 1
    room.play(2)
    room.play(0.01, late=0.03)
    assert room.play(2) == [0.05]
    assert room.is_unbroken()


def test_it_is_deep_while_more_programs_want_a_core_than_there_are_cores(room):
    room.keep_busy(2)
    assert room.play(2) == [0.05]
    room.keep_busy(4)
    assert room.play(1.5) == [0.3]
    assert room.play(35) == [0.3]
    room.keep_busy(1)
    assert room.play(32) == [0.05]
    assert room.is_unbroken()


def test_a_moments_rush_changes_nothing(room):
    room.play(2)
    room.keep_busy(5)
    room.play(0.1)
    room.keep_busy(0)
    assert room.play(2) == [0.05]


def test_a_system_that_hides_its_load_goes_by_late_callbacks(room):
    room.load.unlink()
    assert room.play(2) == [0.05]
    room.play(0.01, late=0.03)
    assert room.play(2) == [0.3]
