"""Listens while the student sings: feeds the tuner, traces the voice, and has each aavartham marked once it is over."""

import math
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

from aavartham.audio.devices.errors import DeviceError
from aavartham.audio.devices.microphone import Microphone
from aavartham.audio.player import Player
from aavartham.listening.live import Clip, SoundBuffer, Tuner
from aavartham.listening.marks import SLACK, Attempt, AttemptMarks, mark_attempt
from aavartham.model.song import Song
from aavartham.session.session import Session

_KEPT = 2.0  # seconds of tape kept before anything still to be marked
_DEAD_AFTER = 4.0


class Listener:
    def __init__(self, player: Player, device: str) -> None:
        self._player, self._microphone = player, Microphone(device)
        self._worker = ThreadPoolExecutor(1)
        self._markings: list[Future[AttemptMarks]] = []
        self._has_heard = False
        self._traced: Song | None = None
        self.keeps_from = math.inf
        """The tape is kept from this second on, for a take."""
        self._rewind()

    @property
    def heard_until(self) -> float:
        return self._heard.now

    def clip(self, start: float, end: float) -> Clip:
        return self._heard.clip(start, end - start)

    @property
    def seems_dead(self) -> bool:
        """A real microphone always hisses a little. Some systems refuse permission by sending exact zeros."""
        return not self._has_heard and self._heard.end > _DEAD_AFTER * self._heard.rate

    @property
    def is_marking(self) -> bool:
        return bool(self._ended or self._markings)

    def poll(self, session: Session) -> Iterator[AttemptMarks]:
        """Take in what has been sung since the last call, and give the marks that are ready."""
        if self._microphone.is_lost:
            raise DeviceError("the microphone was lost. Reconnect it, then press v")
        session.follow()
        if self._player.speaker is not self._speaker:
            self._rewind()
        self._record()
        self._keep_up(session)
        self._trace(self.tuner.listen(self._heard))
        while self._ended and self._ended[0].end + SLACK <= self._heard.now:
            self._submit(self._ended.pop(0))
        oldest = min((each.start for each in (self._current, *self._ended) if each), default=self._heard.now)
        oldest = min(oldest, self.keeps_from)
        for tape in filter(None, (self._heard, self._played)):
            tape.forget(oldest - _KEPT)
        while self._markings and self._markings[0].done():
            yield self._markings.pop(0).result()

    def close(self) -> list[AttemptMarks]:
        """The marks for what had been sung so far."""
        self._microphone.close()
        for attempt in filter(None, (*self._ended, self._current and replace(self._current, end=self._seen))):
            self._submit(attempt)
        self._worker.shutdown()
        return [each.result() for each in self._markings]

    def _rewind(self) -> None:
        """Start afresh, as when a change of speaker has changed the clock."""
        self._speaker, self.tuner = self._player.speaker, Tuner()
        self._heard = SoundBuffer(self._microphone.rate)
        self._played = SoundBuffer(self._speaker.rate) if self._speaker else None
        self._current: Attempt | None = None
        self._ended: list[Attempt] = []
        self._since = self._seen = self._player.now()
        self.traces: dict[int, list[list[tuple[float, float]]]] = {}
        """For each aavartham, the beats and cents last sung in it, in unbroken runs."""

    def _record(self) -> None:
        samples, age = self._microphone.drain()
        self._has_heard = self._has_heard or bool(samples.any())
        self._heard.add(samples)
        self._heard.origin = self._player.now() - age - self._heard.end / self._heard.rate
        if self._speaker and self._played:
            self._played.add(*self._speaker.sent_since(self._played.end))

    def _keep_up(self, session: Session) -> None:
        moment, current = session.transport.moment, self._current
        cue = moment.cue if moment else None
        if current and current.cue != cue:
            is_whole = self._player.now() >= current.end and (cue is None or cue.start >= current.end - 1e-6)
            self._ended.append(current if is_whole else replace(current, end=min(self._seen, current.end)))
            self._current = None
        if self._traced is not session.song:
            self._traced, self.traces = session.song, {}
        turn = session.transport.playing.sung_turn
        if cue and not self._current and cue.stretch.turn is turn:
            self._current = Attempt(session.song, cue, session.sound, max(cue.start, self._since), cue.end)
            self.traces[session.song.aavartham_at(cue.stretch.start).index] = [[]]
        self._seen = self._player.now()

    def _trace(self, frames: list[tuple[float, float]]) -> None:
        """Whatever the singer's octave, the curve is drawn in the one that is written."""
        if (attempt := self._current) is None:
            return
        runs = self.traces.setdefault(attempt.song.aavartham_at(attempt.cue.stretch.start).index, [[]])
        for seconds, hz in frames:
            if math.isnan(hz):
                if runs[-1]:
                    runs.append([])
            elif seconds >= attempt.start:
                beat, cents = attempt.cue.time(seconds), 1200 * math.log2(hz / attempt.sound.sruti.hz)
                note = attempt.song.note_at(beat)
                cents += 1200 * round(((note.cents(attempt.sound.tuning) if note else 500) - cents) / 1200)
                if runs[-1] and abs(cents - runs[-1][-1][1]) > 600:  # it has wrapped round the octave
                    runs.append([])
                runs[-1].append((float(beat), cents))

    def _submit(self, attempt: Attempt) -> None:
        if attempt.notes():
            span = (attempt.start - SLACK, attempt.end - attempt.start + 2 * SLACK)
            played = self._played.clip(*span) if self._played else None
            self._markings.append(self._worker.submit(mark_attempt, attempt, self._heard.clip(*span), played))
