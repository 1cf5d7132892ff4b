"""Keeps what the student sings over one passage as a recording of their own."""

from fractions import Fraction
from math import ceil
from pathlib import Path

import numpy as np

from aavartham.audio.export.encoding import encode
from aavartham.audio.recordings import copies
from aavartham.audio.recordings.stretching import Stretched
from aavartham.listening.live import Clip
from aavartham.listening.pitch import Fault, fault_in, track_pitch, without_breaths
from aavartham.model.errors import AavarthamError
from aavartham.practice.plan import Turn
from aavartham.practice.schedule import Schedule
from aavartham.practice.takes import Alignment, Take
from aavartham.recordings.files import fingerprint_of
from aavartham.recordings.pitch_curve import save_curve
from aavartham.recordings.recording import Recording
from aavartham.storage import atomic, destinations, paths
from aavartham.storage.likeness import outline_of

MARGIN = 0.4  # seconds kept before the first beat and after the last
_PEAK = 0.9


class Recorder:
    def __init__(self, schedule: Schedule, sa_hz: float) -> None:
        self.schedule, self._sa_hz = schedule, sa_hz
        self._times: dict[Fraction, float] = {}
        for cue in schedule.cues():
            if cue.stretch.turn is Turn.SING:
                start, end = cue.stretch.start, cue.stretch.end
                beats = (start, *map(Fraction, range(ceil(start), ceil(end))), end)
                self._times |= {beat: cue.seconds(beat) for beat in beats}
        self.start, self.end = min(self._times.values()), max(self._times.values())

    def keep(self, clip: Clip, name: str) -> Recording:
        """Write as many beats as the clip has to a file of their own."""
        length = len(clip.samples) / clip.rate
        times = {beat: at - clip.start for beat, at in sorted(self._times.items()) if at <= clip.start + length}
        if len(times) < 2:
            raise AavarthamError("It was stopped before you had sung a beat, so no take is kept.")
        samples = Stretched(iter([clip.samples]), clip.rate, copies.RATE, 1, 1).read(round(length * copies.RATE))
        heard = track_pitch([samples], copies.RATE)
        if (fault := fault_in(without_breaths(heard), np.zeros(1))) in (Fault.SILENCE, Fault.NOISE):
            raise AavarthamError(f"No take is kept: {fault.value}.")
        gain = _PEAK / float(np.abs(samples).max())  # so that the file is loud enough to send
        take = Take(tuple(times), tuple(times.values()), 0.0, length)
        path = paths.own_recordings() / f"{name}-{float(take.start):g}-{float(take.end):g}.flac"
        with atomic.replacing(path, make_folder=True) as file:
            encode([samples * gain], copies.RATE, file, "flac")
        save_curve(heard, path)
        alignment = Alignment(self._sa_hz, length, (take,), gain * float(np.percentile(heard.level, 80)))
        return Recording(path, fingerprint_of(path), outline_of(self.schedule.plan.song), alignment)


def export_own(own: Recording, path: Path, kind: str) -> None:
    with destinations.writing(path) as file:
        encode(copies.samples_from(own.path, 0), copies.RATE, file, kind)
