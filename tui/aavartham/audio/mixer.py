"""Renders a schedule to mono samples, a block at a time, in memory that does not grow with its length."""

from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from aavartham.audio.curve import Samples
from aavartham.audio.gamakas.phrasing import gestures, tones
from aavartham.audio.gamakas.rules import table_with
from aavartham.audio.sound import Sound
from aavartham.audio.voices import hands
from aavartham.audio.voices.accompaniment import accompaniment
from aavartham.audio.voices.instruments import body, tables
from aavartham.audio.voices.melody import Melody
from aavartham.audio.voices.mridangam import STROKES, stroke, stroke_for
from aavartham.audio.voices.tanpura import drone
from aavartham.model.song import between
from aavartham.model.tala import Kriya
from aavartham.practice.plan import Plan, Turn
from aavartham.practice.schedule import Cue, Schedule

if TYPE_CHECKING:
    from aavartham.audio.recordings.playback import Playback

TAIL = 0.4
"""Seconds after the last beat, in which the drone fades."""
_LOOKAHEAD = 0.1  # a slide starts before its note
_KNEE = 0.8


def prepare(sound: Sound, rate: int) -> None:
    """Make ahead of time what the first block would otherwise have to."""
    tables(sound.voice)
    table_with(sound.own_rules)
    if sound.mridangam:
        for name in STROKES:
            stroke(name, sound.sruti.hz, rate)
    if sound.drone:
        drone(sound.sruti.hz, sound.first_string, sound.tuning, rate)
    for kriya in Kriya:
        hands.gesture(kriya, False, rate)
        hands.gesture(kriya, True, rate)


class Mixer:
    def __init__(self, schedule: Schedule, sound: Sound, rate: int, fresh: bool = True) -> None:
        """The schedule's seconds are frames over `rate`. A mixer that is not `fresh` takes over in mid-note."""
        self._song, self._sound, self._rate, self._fresh = schedule.plan.song, sound, rate, fresh
        self._cues = schedule.cues()
        self._until = self._start = schedule.start
        self._over = self._was_silent = False
        parts = [self._song.notes, *(voice.notes for voice in self._song.voices)] if sound.melody else []
        self._voices = [(notes, Melody(self._song, sound, rate)) for notes in parts]
        self._playbacks = _playbacks(schedule.plan, sound, rate)
        self._strokes: list[tuple[int, Samples, float]] = []
        self._body = body(sound.voice, rate)
        self._drone = drone(sound.sruti.hz, sound.first_string, sound.tuning, rate) if sound.drone else None

    def is_over(self, frame: int) -> bool:
        return self._over and frame >= (self._until + TAIL) * self._rate

    def render(self, frame: int, count: int) -> Samples:
        """Blocks must be asked for in order."""
        while not self._over and self._until < (frame + count) / self._rate + _LOOKAHEAD:
            if cue := next(self._cues, None):
                self._add(cue)
            self._over = cue is None
        block = self._droned(frame, count)
        for index, (_, melody) in enumerate(self._voices):
            if (samples := melody.render(frame, count, self._sound.melody * (0.6 if index else 1))) is not None:
                block += samples
        for playback in self._playbacks.values():
            playback.add_to(block, frame, self._sound.melody)
        for at, sample, gain in self._strokes:
            start, end = max(at, frame), min(at + len(sample), frame + count)
            if start < end:
                block[start - frame : end - frame] += sample[start - at : end - at] * gain
        self._strokes = [stroke for stroke in self._strokes if stroke[0] + len(stroke[1]) > frame + count]
        return _limited(block)

    def _add(self, cue: Cue) -> None:
        first, self._until = cue.start == self._start or self._was_silent, cue.end
        self._was_silent = cue.stretch.silence == "all"
        if not self._was_silent:
            self._add_music(cue, first)
        if not cue.stretch.silence:
            self._add_tala(cue)

    def _add_music(self, cue: Cue, first: bool) -> None:
        if cue.stretch.take and cue.stretch.turn in self._playbacks:
            self._playbacks[cue.stretch.turn].add(cue.stretch.take, cue, first)
        elif cue.stretch.turn is Turn.PLAY:
            for notes, melody in self._voices:
                for tone in tones(self._song, notes, cue, first, self._fresh):
                    melody.add(tone)
                    if self._body is not None and not tone.joined and tone.start >= self._start:
                        self._strokes.append(
                            (round(tone.start * self._rate), self._body, self._sound.melody * tone.note.loudness)
                        )
            for word in between(self._song.konnakkol, cue.stretch.start, cue.stretch.end):
                self._strike(
                    cue, word.start, stroke(stroke_for(word.text), self._sound.sruti.hz, self._rate), self._sound.melody
                )

    def _add_tala(self, cue: Cue) -> None:
        if self._sound.mridangam and cue.stretch.turn is not Turn.COUNT_IN and not cue.stretch.signature.tala.is_free:
            for time, name, strength in accompaniment(self._song, cue.stretch):
                self._strike(
                    cue, time, stroke(name, self._sound.sruti.hz, self._rate), strength * self._sound.mridangam
                )
        # A count-in that cannot be heard is no use, so it sounds even with the tala switched off.
        level = self._sound.tala or float(cue.stretch.turn is Turn.COUNT_IN)
        if level:
            for time, kriya, samam in gestures(self._song, cue.stretch):
                self._strike(cue, time, hands.gesture(kriya, samam, self._rate), level)

    def _strike(self, cue: Cue, time: Fraction, sample: Samples, gain: float) -> None:
        self._strokes.append((round(cue.seconds(time) * self._rate), sample, gain))

    def _droned(self, frame: int, count: int) -> Samples:
        block = np.zeros(count, np.float32)
        if self._drone is None:
            return block
        # The drone goes by the frame number alone, so it runs on unbroken through every seek and change.
        done = 0
        while done < count:
            piece = self._drone[(frame + done) % len(self._drone) :][: count - done]
            np.multiply(piece, self._sound.drone, out=block[done : done + len(piece)])
            done += len(piece)
        if self._over and (frame + count) / self._rate > self._until:
            block *= np.clip((self._until + TAIL - np.arange(frame, frame + count) / self._rate) / TAIL, 0, 1)
        return block


def _playbacks(plan: Plan, sound: Sound, rate: int) -> "dict[Turn, Playback]":
    if not (plan.teacher or plan.student):
        return {}
    from aavartham.audio.recordings.playback import Playback

    recordings = {Turn.PLAY: plan.teacher, Turn.REPLAY: plan.student}
    return {turn: Playback(playlist, sound.sruti.hz, rate) for turn, playlist in recordings.items() if playlist}


def _limited(block: Samples) -> Samples:
    """Bend the rare peak that several loud parts make together, and leave all else untouched."""
    if max(block.max(), -block.min()) > _KNEE:
        loud = np.abs(block) > _KNEE
        room = 0.98 - _KNEE
        block[loud] = np.sign(block[loud]) * (_KNEE + room * np.tanh((np.abs(block[loud]) - _KNEE) / room))
    return block
