"""Marks what was sung to the app's own beat, an aavartham at a time, by DTW within a band around that beat."""

from dataclasses import dataclass, replace

import numpy as np

from aavartham.audio.sound import Sound
from aavartham.listening.following import ANYTHING, REST, SungNote, Template, dtw_path
from aavartham.listening.live import Clip, without_bleed
from aavartham.listening.marks.classifier import mark_notes
from aavartham.listening.marks.variants import WrongVariant, variant_odds
from aavartham.listening.marks.verdict import Result, Verdict
from aavartham.listening.pitch import (
    HOP,
    Fault,
    Indices,
    PitchTrack,
    fault_in,
    pitch_classes,
    track_pitch,
    without_breaths,
)
from aavartham.model.song import Note, Song, between
from aavartham.practice.plan import Turn
from aavartham.practice.schedule import Cue

SLACK = 0.35
"""Seconds by which a singer may lead or trail the beat and still be followed."""
_PULL = 0.1  # the cost a frame of being at the edge of the slack
_ON_TIME = (0.1, 0.18)  # seconds allowed, by the note's length. A consonant takes most of the first
_ENOUGH = 0.2  # seconds of a note that was cut short, for it to be marked


@dataclass(frozen=True, slots=True)
class Attempt:
    """The part of a cue that the student had to sing, with the microphone on."""

    song: Song
    cue: Cue
    sound: Sound
    start: float
    end: float

    def notes(self) -> list[tuple[Note, float, float]]:
        """Each with its start and end in seconds."""
        stretch, found = self.cue.stretch, []
        for note in between(self.song.notes, stretch.start, stretch.end):
            start, end = self.cue.seconds(note.start), self.cue.seconds(min(note.end, stretch.run.end))
            if note.duration and self.start <= start <= self.end - min((end - start) / 2, _ENOUGH):
                slack = SLACK if self.end == self.cue.end else 0
                found.append((note, start, min(end, self.end + slack)))
        return found


@dataclass(frozen=True, slots=True)
class AttemptMarks:
    attempt: Attempt
    verdicts: tuple[Verdict, ...]
    fault: Fault | None = None
    """Why there is no score."""
    odds: tuple[tuple[WrongVariant, float], ...] = ()
    """To be pooled with those of other attempts, by `wrong_variants`."""


def mark_attempt(attempt: Attempt, microphone: Clip, played: Clip | None) -> AttemptMarks:
    notes, tuning = attempt.notes(), attempt.sound.tuning
    everything = without_breaths(track_pitch([microphone.samples], microphone.rate, microphone.start))
    heard = without_bleed(everything, microphone, played) if played else everything
    owners = np.full(len(heard.times), -1)
    for index, (_, start, end) in enumerate(notes):
        owners[(heard.times >= start) & (heard.times < end)] = index
    written = np.array([note.cents(tuning) for note, _, _ in notes])
    is_inside = owners >= 0
    fault = fault_in(heard.during(attempt.start, attempt.end), written[owners[is_inside]])
    if heard.voiced[is_inside].sum() < 0.6 * everything.voiced[is_inside].sum():
        has_melody = attempt.sound.melody and attempt.cue.stretch.turn is Turn.PLAY
        fault = Fault.SPEAKER if has_melody or fault else None
    if fault:
        unsung = () if fault is Fault.SPEAKER else tuple(Verdict(note, Result.NOT_SUNG) for note, _, _ in notes)
        return AttemptMarks(attempt, unsung, fault)
    pitches = np.where(is_inside, pitch_classes(written)[owners], REST)
    pitches[~is_inside & ((heard.times < notes[0][1]) | (heard.times >= attempt.end))] = ANYTHING
    sung_as = _aligned(heard, attempt.sound.sruti.hz, Template.straight(pitches, owners))
    sung_notes = []
    for index, (note, _, _) in enumerate(notes):
        frames, on_time = sung_as == index, owners == index
        # A wrong note is cheaper to line up with the silence next to it, but it was sung all the same.
        if heard.voiced[frames].sum() < 0.25 * frames.sum() and heard.voiced[on_time].sum() > 0.7 * on_time.sum():
            frames = on_time
        first = int((frames if frames.any() else on_time).argmax())
        sung_notes.append(SungNote(note, slice(first, first + int(frames.sum())), 0))
    verdicts = []
    marks = mark_notes(attempt.song, sung_notes, heard, attempt.sound.sruti.hz, tuning)
    for verdict, (_, start, end) in zip(marks, notes, strict=True):
        delay = 0.0 if verdict.onset is None or verdict.result is Result.OTHER else verdict.onset - start
        allowed = min(max((end - start) / 4, _ON_TIME[0]), _ON_TIME[1])
        verdicts.append(replace(verdict, delay=delay if abs(delay) > allowed else 0.0))
    return AttemptMarks(
        attempt, tuple(verdicts), odds=tuple(variant_odds(attempt.song, sung_notes, heard, attempt.sound.sruti.hz))
    )


def _aligned(heard: PitchTrack, sa_hz: float, template: Template) -> Indices:
    """The note that each frame was meant for."""
    count = len(heard.times)
    apart = np.abs(np.arange(-count, count)) * HOP / SLACK
    pulls = np.where(apart <= 1, _PULL * apart, 1000).astype(np.float32)
    frames = pitch_classes(heard.cents(sa_hz))
    path = dtw_path(template, frames, np.zeros(count, np.float32), lambda at, _: pulls[count - at :][:count])
    return template.owners[path]
