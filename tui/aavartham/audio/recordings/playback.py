"""Sounds the takes of a recording as their cues come, in the student's sruti, with every cut cross-faded."""

from math import log2

import numpy as np

from aavartham.audio.curve import Samples
from aavartham.audio.recordings import copies
from aavartham.audio.recordings.stretching import Stretched
from aavartham.practice.playlist import Playlist
from aavartham.practice.schedule import Cue
from aavartham.practice.takes import Take

_FADE = 0.03  # seconds
_EARLY = 0.04  # a cut comes this long before the beat, so that a consonant is not split
_UNBROKEN = 0.002  # seconds of the recording between two cues that are one stream
_READ = 4096


class _Stream:
    """One unbroken run of a recording. Its times are seconds on the schedule's clock."""

    def __init__(self, playlist: Playlist, take: Take, cue: Cue, is_first: bool, sa_hz: float, rate: int) -> None:
        self.speed, self._rate, self._gain = cue.stretch.rate, rate, playlist.gain
        self.zero = cue.start - take.second_at(cue.stretch.start) / self.speed
        """When the recording's first sample would have sounded."""
        earliest = cue.start - _FADE if is_first else cue.start - _EARLY - _FADE
        self.start = max(earliest, self.zero + take.heard_from / self.speed - _FADE)
        self.end = self.cue_end = cue.start
        self._sound, self._pitch = playlist.sound, 2 ** ((log2(sa_hz / playlist.sa_hz) + 0.5) % 1 - 0.5)
        self._samples: Stretched | None = None

    def carry_on(self, take: Take, cue: Cue) -> None:
        self.cue_end = cue.end
        self.end = min(cue.end - _EARLY, self.zero + take.heard_until / self.speed + _FADE)

    def add_to(self, block: Samples, frame: int, level: float) -> None:
        first, last = max(round(self.start * self._rate), frame), min(round(self.end * self._rate), frame + len(block))
        if first >= last:
            return
        if self._samples is None:
            blocks = copies.samples_from(self._sound, (first / self._rate - self.zero) * self.speed, _READ)
            self._samples = Stretched(blocks, copies.RATE, self._rate, self.speed, self._pitch)
        times = np.arange(first, last) / self._rate
        fades = np.clip(np.minimum(times - self.start, self.end - times) / _FADE, 0, 1)
        gains = (np.sin(fades * np.pi / 2) * level * self._gain).astype(np.float32)
        block[first - frame : last - frame] += self._samples.read(last - first) * gains


class Playback:
    def __init__(self, playlist: Playlist, sa_hz: float, rate: int) -> None:
        """It is moved to the nearest octave of `sa_hz`, so that a voice stays a voice."""
        self._playlist, self._sa_hz, self._rate = playlist, sa_hz, rate
        self._streams: list[_Stream] = []

    def add(self, take: Take, cue: Cue, is_first: bool) -> None:
        stream = _Stream(self._playlist, take, cue, is_first, self._sa_hz, self._rate)
        last = self._streams[-1] if self._streams else None
        is_same = last and (last.cue_end, last.speed) == (cue.start, stream.speed)
        if last and is_same and abs(last.zero - stream.zero) < _UNBROKEN and last.end >= cue.start - _EARLY:
            stream = last
        else:
            self._streams.append(stream)
        stream.carry_on(take, cue)

    def add_to(self, block: Samples, frame: int, level: float) -> None:
        for stream in self._streams:
            stream.add_to(block, frame, level)
        self._streams = [stream for stream in self._streams if stream.end * self._rate > frame + len(block)]
