"""Lining a recording up by ear: the student's taps and choices, each of which can be undone."""

from aavartham.listening.tala import likeliest_aavarthams
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.practice.playlist import SungCycle, cycles_in
from aavartham.recordings.by_ear import lined_up_by_ear
from aavartham.recordings.pitch_curve import load_curve
from aavartham.recordings.recording import ByEar, Recording
from aavartham.recordings.song_recordings import SongRecordings
from aavartham.recordings.taps import corrected_takes

_SAME_SAMAM = 0.5  # seconds. A tap as near as this to another takes its place


class SamamEditor:
    def __init__(self, song: Song, recordings: SongRecordings, recording: Recording) -> None:
        self.song, self._recordings, self.recording = song, recordings, recording
        self.voice = load_curve(recording)
        self.said = recording.by_ear._replace(takes=())
        """It runs ahead of `recording` while the cycles are being worked out."""
        self.cycles = cycles_in(song, corrected_takes(song, recording))
        self._history: list[ByEar] = []

    @property
    def is_behind(self) -> bool:
        return self.said != self.recording.by_ear._replace(takes=())

    def worked_out(self) -> Recording:
        """It changes nothing, so it may run in a thread and leave the next tap its exact time."""
        return lined_up_by_ear(self.song, self.recording, self.said)

    def take(self, recording: Recording) -> None:
        self.recording, self.cycles = recording, cycles_in(self.song, corrected_takes(self.song, recording))
        self._recordings.attach(recording)

    def catch_up(self) -> None:
        if self.is_behind:
            self.take(self.worked_out())

    def cycle_at(self, second: float) -> SungCycle | None:
        return next((cycle for cycle in reversed(self.cycles) if cycle.start <= second + 1e-3 < cycle.end), None)

    def tap(self, second: float) -> None:
        old = self._samam_near(second)
        samams = sorted([*(samam for samam in self.said.samams if samam != old), second])
        named = {second if samam == old else samam: index for samam, index in self.said.aavarthams.items()}
        self._change(self.said._replace(samams=tuple(samams), aavarthams=named))

    def remove_tap(self, second: float) -> None:
        """The nearest."""
        if not self.said.samams:
            raise AavarthamError("You have tapped no samam yet. Press x on each, as it plays.")
        old = min(self.said.samams, key=lambda samam: abs(samam - second))
        named = {samam: index for samam, index in self.said.aavarthams.items() if samam != old}
        self._change(
            self.said._replace(samams=tuple(each for each in self.said.samams if each != old), aavarthams=named)
        )

    def step_aavartham(self, second: float, by: int) -> None:
        cycle = self._cycle(second)
        self._name(cycle, (cycle.aavartham + by) % len(self.song.aavarthams))

    def next_likeliest(self, second: float) -> None:
        cycle = self._cycle(second)
        ranked = likeliest_aavarthams(self.song, self.voice, self.recording.alignment.sa_hz, (cycle.start, cycle.end))
        # The app's own choice also goes by the order, so the one that fits best may not have been shown yet.
        is_first_try = self._samam_near(cycle.start) not in self.said.aavarthams and ranked[0] != cycle.aavartham
        self._name(cycle, ranked[0 if is_first_try else (ranked.index(cycle.aavartham) + 1) % len(ranked)])

    def set_sa(self, hz: float) -> None:
        self._change(self.said._replace(sa_hz=hz))

    def undo(self) -> None:
        if not self._history:
            raise AavarthamError("Nothing to undo.")
        self.said = self._history.pop()

    def _cycle(self, second: float) -> SungCycle:
        self.catch_up()
        if (cycle := self.cycle_at(second)) is None:
            raise AavarthamError("No aavartham is here yet. Play it, and press x on this samam and the next.")
        return cycle

    def _name(self, cycle: SungCycle, index: int) -> None:
        """A cycle that the app found becomes a tapped one."""
        start, end = (self._samam_near(edge) or edge for edge in (cycle.start, cycle.end))
        samams = tuple(sorted({*self.said.samams, start, end}))
        self._change(self.said._replace(samams=samams, aavarthams={**self.said.aavarthams, start: index}))
        self.catch_up()

    def _samam_near(self, second: float) -> float | None:
        near = (samam for samam in self.said.samams if abs(samam - second) < _SAME_SAMAM)
        return min(near, key=lambda samam: abs(samam - second), default=None)

    def _change(self, said: ByEar) -> None:
        self._history.append(self.said)
        self.said = said
