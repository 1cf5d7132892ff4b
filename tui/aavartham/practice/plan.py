"""A practice plan, unrolled into stretches of at most one aavartham each.

Unrolling is lazy and can begin at any step, so a seek or a change of tempo costs the same in any length of song.
Whenever the plan goes back, it first waits for the tala to come round to the same phase.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from itertools import count
from math import ceil
from typing import NamedTuple

from aavartham.model.song import ZERO, Passage, Signature, Song, index_at, sounding
from aavartham.practice.loops import has_music, line_at
from aavartham.practice.playlist import RATES, Playlist
from aavartham.practice.takes import Take

_TICK = Fraction(1, 10**6)
TEMPOS = (10.0, 400.0)
WHOLE_AAVARTHAM = 1000
"""As a breath."""


class Turn(Enum):
    COUNT_IN = auto()
    PLAY = auto()
    SING = auto()
    """The student's turn: drone and tala only."""
    REPLAY = auto()
    """The student's own take."""
    WAIT = auto()
    """The tala runs on to where the passage comes in again."""


class Ramp(NamedTuple):
    step: float
    every: int
    goal: float


class TalaTest(NamedTuple):
    """Some of the sound stops for whole aavarthams, so that the student hears whether they kept time."""

    silence: str
    heard_for: int
    silent_for: int


@dataclass(frozen=True, slots=True)
class Plan:
    song: Song
    tempo: float
    """Counts a minute at the start of the song. Changes written in the song keep their proportion to it."""
    passage: Passage | None = None
    rounds: int = 1
    """0 goes on for ever."""
    count_in: bool = False
    ramp: Ramp | None = None
    echo: bool = False
    sangati_takes: int = 1
    order: tuple[Passage, ...] = ()
    """The runs that make up a round, if it does not go straight through."""
    teacher: Playlist | None = None
    """Plays in place of the melody, and in its own time, wherever it has a take."""
    student: Playlist | None = None
    """Plays where the student would sing a line back."""
    solo: bool = False
    """Every turn is the student's."""
    breath: int = 0
    """Counts between two rounds."""
    tala_test: TalaTest | None = None

    @property
    def sung_turn(self) -> Turn:
        """The one in which the student sings."""
        return Turn.SING if self.echo or self.solo else Turn.PLAY

    @property
    def bounds(self) -> Passage:
        return self.passage or Passage(ZERO, self.song.end)

    @property
    def runs(self) -> tuple[Passage, ...]:
        return self.order or (self.bounds,)

    def covers(self, time: Fraction) -> bool:
        return any(start <= time < end for start, end in (self.bounds, *self.order))

    def run_at(self, time: Fraction, likely: int = 0) -> int:
        """The likely one if it has this moment, or else the first that has it or comes after it."""
        numbered = list(enumerate(self.runs))
        having = (at for at, run in (*numbered[likely : likely + 1], *numbered) if run.start <= time < run.end)
        return next(having, next((at for at, run in numbered if time < run.start), len(numbered) - 1))

    def jump_after(self, step: "Step") -> Fraction | None:
        """Where the form goes next, once that is no more than an aavartham away."""
        if step.run is None or step.run + 1 >= len(self.runs) or step.entry is not None:
            return None
        is_near = self.runs[step.run].end - step.time <= self.song.aavartham_at(step.time).tala.beats
        return self.runs[step.run + 1].start if is_near else None

    def tempo_in(self, round_: int) -> float:
        if not self.ramp or self.ramp.goal <= self.tempo:
            return self.tempo
        return min(self.tempo + self.ramp.step * (round_ // self.ramp.every), self.ramp.goal)


class Step(NamedTuple):
    """A place in the unrolled plan."""

    time: Fraction
    round: int = 0
    phrase: Fraction | None = None
    """Where the phrase under way began. None starts afresh at `time`."""
    turn: int = 0
    entry: Fraction | None = None
    """While counting in, where the music will enter."""
    run: int | None = None
    """Which of the plan's runs. None is the first that has `time`."""
    is_breath: bool = False
    """The way to the entry is a breath between rounds, and not a count-in."""


class Stretch(NamedTuple):
    step: Step
    end: Fraction
    turn: Turn
    run: Passage
    """The unbroken run of music that it is part of. No note sounds outside it."""
    signature: Signature
    tempo: float
    take: Take | None = None
    """The recorded singing whose time it keeps."""
    rate: float = 1.0
    """How much faster than it was sung."""
    silence: str = ""
    """What the tala test has silenced: the `claps`, or `all`."""

    @property
    def start(self) -> Fraction:
        return self.step.time

    @property
    def seconds_a_beat(self) -> float:
        return 60 * self.signature.tala.kalai / self.tempo

    def seconds_to(self, time: Fraction) -> float:
        if self.take:
            return (self.take.second_at(time) - self.take.second_at(self.start)) / self.rate
        return float(time - self.start) * self.seconds_a_beat

    def beats_in(self, seconds: float) -> float:
        if self.take:
            return self.take.beat_at(self.take.second_at(self.start) + seconds * self.rate) - float(self.start)
        return seconds / self.seconds_a_beat


def opening(plan: Plan, time: Fraction, run: int | None = None) -> Step:
    """The step that starts play at `time`. A count-in runs from the samam before, and for at least half an aavartham."""
    aavartham = plan.song.aavartham_at(time)
    if not plan.count_in or aavartham.tala.is_free:
        return Step(time, run=run)
    beats = aavartham.tala.beats
    start = aavartham.start
    if time - start < Fraction(beats, 2):  # too little of its own aavartham to count in with
        start -= beats
    return Step(start, entry=time, run=run)


def stretches(plan: Plan, step: Step) -> Iterator[Stretch]:
    for stretch in _stretches(plan, step):
        is_tested = plan.tala_test and stretch.turn is not Turn.COUNT_IN and not stretch.signature.tala.is_free
        yield from _tested(plan, stretch) if is_tested else (stretch,)


def _tested(plan: Plan, stretch: Stretch) -> Iterator[Stretch]:
    """Cut at each samam. The aavarthams are counted by their place, so a change of tempo does not restart the test."""
    assert plan.tala_test
    silence, heard_for, silent_for = plan.tala_test
    first, beats = plan.song.aavartham_at(plan.bounds.start), stretch.signature.tala.beats
    each_round = max(ceil((plan.bounds.end - plan.bounds.start) / beats), 1)
    time = stretch.start
    while time < stretch.end:
        end = min(time + beats - (time - stretch.signature.samam) % beats, stretch.end)
        number = stretch.step.round * each_round + (time - first.start) // beats
        is_silent = number % (heard_for + silent_for) >= heard_for
        yield stretch._replace(step=stretch.step._replace(time=time), end=end, silence=silence if is_silent else "")
        time = end


def _stretches(plan: Plan, step: Step) -> Iterator[Stretch]:
    runs = plan.runs
    if step.entry is not None:
        turn = Turn.WAIT if step.is_breath else Turn.COUNT_IN
        yield from _tala_only(plan, step, step.entry, turn, plan.song.signature_at(step.entry))
        step = Step(step.entry, step.round, run=step.run)
    first = plan.run_at(step.time) if step.run is None else min(step.run, len(runs) - 1)
    for round_ in count(step.round):
        for at in range(first, len(runs)):
            following = runs[(at + 1) % len(runs)]
            is_last = at + 1 == len(runs) and round_ + 1 == plan.rounds
            step = step._replace(round=round_, run=at)
            has_breath = plan.breath and at + 1 == len(runs) and not is_last
            is_counted_back = has_breath and plan.breath != WHOLE_AAVARTHAM
            yield from _run(plan, step, runs[at], None if is_last or is_counted_back else following.start)
            if has_breath:
                yield from _breath(plan, step, runs[at].end, following.start)
            step = Step(following.start)
        if 0 < plan.rounds <= round_ + 1:
            return
        first = 0


def _breath(plan: Plan, step: Step, end: Fraction, entry: Fraction) -> Iterator[Stretch]:
    """The counts that lead up to the entry. The pulse goes on unbroken, though fewer than an aavartham skip some of the tala."""
    signature = plan.song.signature_at(entry)
    count, length = Fraction(1, signature.tala.kalai), Fraction(signature.tala.beats)
    if plan.breath != WHOLE_AAVARTHAM:
        length = plan.breath * count + (entry - end) % count
    step = Step(entry - length, step.round + 1, entry=entry, run=0, is_breath=True)
    yield from _tala_only(plan, step, entry, Turn.WAIT, signature)


def _run(plan: Plan, step: Step, run: Passage, then: Fraction | None) -> Iterator[Stretch]:
    for phrase in _phrases(plan, run, step.time if step.phrase is None else step.phrase):
        turns = _turns(plan, phrase)
        for turn in range(min(step.turn, len(turns) - 1), len(turns)):
            step = step._replace(phrase=phrase.start, turn=turn)
            yield from _music(plan, step, phrase.end, turns[turn], phrase)
            if turn + 1 < len(turns):
                yield from _wait(plan, step, phrase.end, phrase.start)
                step = step._replace(time=phrase.start)
        if phrase.end == run.end and then is not None:
            yield from _wait(plan, step, run.end, then)
        step = step._replace(time=phrase.end, turn=0)


def _phrases(plan: Plan, bounds: Passage, time: Fraction) -> Iterator[Passage]:
    """The whole run, or its lines where each is to be repeated. Short lines join up to fill an aavartham."""
    song = plan.song
    if not plan.echo and plan.sangati_takes == 1:
        yield bounds
        return
    line = line_at(song, time)
    start = max(line.start if line.start <= time < line.end else time, bounds.start)
    while start < bounds.end:
        heading, end = song.heading_at(start), start
        sangatis = sounding(song.sangatis, start, start + _TICK) if plan.sangati_takes > 1 else ()
        aavartham = song.aavartham_at(start)
        whole = aavartham.end - aavartham.start if aavartham.tala.is_free else Fraction(aavartham.tala.beats)
        least = max([whole, *(each.end - each.start for each in sangatis)])
        while (line := line_at(song, end)).start <= end < line.end and song.heading_at(end) is heading:
            if end > start and (end - start >= least or song.line_at(end).sangati):
                break
            end = line.end
        if end == start:  # silence before an entry, or after a section's last line
            later = song.headings[index_at(song.headings, start) + 1 :][:1]
            end = line.start if line.start > start else later[0].start if later else bounds.end
        yield Passage(start, min(end, bounds.end))
        start = end


def _turns(plan: Plan, phrase: Passage) -> list[Turn]:
    if plan.solo:
        return [Turn.SING]
    takes = plan.sangati_takes if plan.song.line_at(phrase.start).sangati else 1
    if (takes == 1 and not plan.echo) or not has_music(plan.song, phrase):
        return [Turn.PLAY]
    answer = Turn.REPLAY if plan.student else Turn.SING
    return ([Turn.PLAY, answer] if plan.echo else [Turn.PLAY]) * takes


def _tempo(plan: Plan, step: Step, signature: Signature) -> float:
    return plan.tempo_in(step.round) * signature.tempo / plan.song.tempo


def _music(plan: Plan, step: Step, end: Fraction, turn: Turn, run: Passage) -> Iterator[Stretch]:
    song = plan.song
    while step.time < end:
        index = max(index_at(song.signatures, step.time), 0)
        signature, changes = song.signatures[index], [each.start for each in song.signatures[index + 1 : index + 2]]
        beats = signature.tala.beats
        stop = min(end, step.time + beats - (step.time - signature.samam) % beats, *changes)
        take, rate, span = None, 1.0, run
        if playlist := plan.student if turn is Turn.REPLAY else plan.teacher:
            take, span = playlist.take_at(step.time), playlist.span_at(step.time, run)
            stop = min(stop, span.end)
            rate = min(max(plan.tempo_in(step.round) / playlist.tempo, RATES[0]), RATES[1])
        yield Stretch(step, stop, turn, span, signature, _tempo(plan, step, signature), take, rate)
        step = step._replace(time=stop)


def _wait(plan: Plan, step: Step, end: Fraction, entry: Fraction) -> Iterator[Stretch]:
    """From the end of some music until the tala is where it is at an entry."""
    last = plan.song.aavartham_at(end - _TICK)
    phase, beats = entry - plan.song.aavartham_at(entry).start, last.tala.beats
    again = last.start + phase + max(ceil((end - last.start - phase) / beats), 0) * beats
    if last.tala.is_free:
        again = end + 1  # a breath
    step = step._replace(time=max(step.time, end))
    yield from _tala_only(plan, step, again, Turn.WAIT, plan.song.signature_at(end - _TICK))


def _tala_only(plan: Plan, step: Step, end: Fraction, turn: Turn, signature: Signature) -> Iterator[Stretch]:
    if step.time < end:
        yield Stretch(
            step,
            end,
            turn,
            Passage(step.time, end),
            signature._replace(tala_sounds=True),
            _tempo(plan, step, signature),
        )
