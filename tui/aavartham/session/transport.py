"""Keeps the cursor and the player in step: whichever moves, the other follows."""

from dataclasses import replace
from fractions import Fraction

from aavartham.audio.player import Moment, Player
from aavartham.audio.sound import Sound
from aavartham.model.song import ZERO, Passage, Song, index_at
from aavartham.practice.plan import Plan, Step, Turn, opening
from aavartham.practice.playlist import Playlist


class Transport:
    def __init__(self, player: Player, plan: Plan, sound: Sound) -> None:
        self.player, self.plan, self.sound = player, plan, sound
        self.cursor = ZERO
        self.moment: Moment | None = None
        """What is being heard, while playing."""
        self._once: Passage | None = None
        self._solo = False
        self._student: Playlist | None = None
        self.has_run_out = False
        """The plan was played to its end, and not paused."""
        self._run = 0
        """How far through the form play has come, which a pause does not forget."""

    @property
    def song(self) -> Song:
        return self.plan.song

    @property
    def is_playing(self) -> bool:
        return self.moment is not None

    def play(self) -> None:
        if not self.plan.covers(self.cursor):
            self.cursor = self.plan.bounds.start
        self._start(None, opening(self.plan, self.cursor, self.plan.run_at(self.cursor, self._run)))

    def play_once(self, passage: Passage, solo: bool = False, student: Playlist | None = None) -> None:
        """A solo is counted in and left to the student. With their take, each line is played and then theirs."""
        self.cursor, self._once, self._solo, self._student = passage.start, passage, solo, student
        self._start(passage, opening(self.playing, passage.start))

    def pause(self) -> None:
        """The cursor goes back to the start of the note that was cut, so that play resumes with a whole one."""
        if not self.is_playing:
            return
        self.follow()
        self.player.stop()
        self.moment = self._once = None
        starts = [self.song.aavartham_at(self.cursor).start, self.plan.bounds.start]
        for events in (self.song.notes, self.song.konnakkol):
            if (index := index_at(events, self.cursor)) >= 0:
                starts.append(events[index].start)
        self.cursor = max(start for start in starts if start <= self.cursor)

    def seek(self, time: Fraction) -> None:
        self.cursor, self._run = time, self.plan.run_at(time, self._run)
        if self.moment:
            time = time if self.plan.covers(time) else self.plan.bounds.start
            self._start(None, Step(time, self.moment.stretch.step.round, run=self.plan.run_at(time, self._run)))

    def change(self, plan: Plan, sound: Sound) -> None:
        """Takes effect at once, from the place being heard."""
        self.plan, self.sound = plan, sound
        self.player.change(self.playing, sound)

    def replan(self, plan: Plan, cursor: Fraction, restart: bool) -> None:
        """Take up a new plan. Play carries on unbroken if the place being heard is still part of it."""
        before, self.plan = self.plan, plan
        self.cursor = min(cursor, plan.song.aavarthams[-1].start) if cursor >= plan.song.end else cursor
        if self.moment is None:
            return
        same_shape = all(
            getattr(before, key) == getattr(plan, key) for key in ("passage", "echo", "sangati_takes", "order")
        )
        is_inside = plan.covers(self.cursor)
        if restart or not is_inside or (not same_shape and self.moment.stretch.turn in (Turn.WAIT, Turn.COUNT_IN)):
            self._start(None, Step(self.cursor if is_inside else plan.bounds.start))
        else:
            self._once = self._once if same_shape else None
            self.player.change(self.playing, self.sound, keep_step=same_shape)

    def audition(self, song: Song, passage: Passage, tempo: float) -> None:
        """Sound a few notes on their own, unless something is already playing."""
        if not self.is_playing:
            self.player.audition(Plan(song, tempo, passage), Step(passage.start), replace(self.sound, drone=0, tala=0))

    def follow(self, ahead: float = 0.0) -> None:
        """Move the cursor to what is being heard. When play runs out, it returns to where that began."""
        if self.moment is None:
            return
        self.moment = self.player.moment(ahead)
        if self.moment is None:
            self.has_run_out = self._once is None
            self.cursor, self._once, self._run = self.playing.bounds.start, None, 0
        elif self.moment.stretch.turn in (Turn.PLAY, Turn.SING, Turn.REPLAY):
            self.cursor = self.moment.time
            self._run = self._run if self._once else self.moment.stretch.step.run or 0

    @property
    def jump(self) -> Fraction | None:
        """Where the cursor is about to go, if that is not straight on."""
        return (
            self.playing.jump_after(self.moment.stretch.step._replace(time=self.moment.time)) if self.moment else None
        )

    @property
    def playing(self) -> Plan:
        """The plan being heard, which for a passage played once is not the standing one."""
        if self._once is None:
            return self.plan
        tempo, student = self.plan.tempo, self._student
        plan = Plan(self.song, tempo, self._once, count_in=self.plan.count_in or self._solo, teacher=self.plan.teacher)
        return replace(plan, solo=self._solo, echo=bool(student), student=student and student._replace(tempo=tempo))

    def _start(self, once: Passage | None, step: Step) -> None:
        self._once, self.has_run_out = once, False
        self.player.play(self.playing, step, self.sound)
        self.moment = self.player.moment()
