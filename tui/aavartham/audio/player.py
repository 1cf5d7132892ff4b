"""Plays a plan and tells where it has got to. With no sound card, a plain clock takes the card's place."""

import time
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from aavartham.audio.devices.errors import DeviceError
from aavartham.audio.sound import Sound
from aavartham.practice.plan import Plan, Step, Stretch
from aavartham.practice.schedule import Cue, Schedule

if TYPE_CHECKING:
    from aavartham.audio.devices.speaker import Speaker
    from aavartham.audio.mixer import Mixer


class Moment(NamedTuple):
    cue: Cue
    seconds: float
    time: Fraction

    @property
    def stretch(self) -> Stretch:
        return self.cue.stretch


def open_speaker(sound: Sound, device: str = "", offset: float = 0.0) -> "Speaker":
    """Slow, so meant for a thread. It also fills the caches that the first note would otherwise wait for."""
    from aavartham.audio.devices.speaker import Speaker
    from aavartham.audio.mixer import prepare

    speaker = Speaker(device, offset)
    prepare(sound, speaker.rate)
    return speaker


class Player:
    def __init__(self) -> None:
        self.speaker: Speaker | None = None
        self.trouble = ""
        """Why there is no sound, and what to do."""
        self.wants_speaker = False
        """The sound process died, and another should be started."""
        self.schedule: Schedule | None = None
        self._outgoing: Schedule | None = None
        self._sound = Sound()
        self._latest = 0.0

    @property
    def is_playing(self) -> bool:
        return self.schedule is not None

    def now(self) -> float:
        """Seconds on the clock. It never runs backwards, however the device's reports jitter."""
        self._latest = max(self._latest, self.speaker.now() if self.speaker else time.perf_counter())
        return self._latest

    def use(self, speaker: "Speaker | DeviceError | None") -> None:
        """Change clocks, carrying on from the same beat."""
        schedule, now, old = self.schedule, self.now(), self.speaker
        cue = schedule.cue_at(now) if schedule else None
        self.wants_speaker = False
        self.trouble = f"No sound: {speaker}." if isinstance(speaker, DeviceError) else ""
        self.speaker, self._latest = None if isinstance(speaker, DeviceError) else speaker, float("-inf")
        self.schedule = None
        if schedule and cue:
            self.play(schedule.plan, cue.step(now), self._sound)
        if old:
            old.close()

    def play(self, plan: Plan, step: Step, sound: Sound) -> None:
        def make(_: float, start: float) -> "Mixer | None":
            self.schedule = Schedule(plan, step, start)
            return self._mixer(self.schedule, sound, fresh=True)

        self._outgoing = None
        self._prepare(sound)
        self._splice(make)

    def change(self, plan: Plan, sound: Sound, keep_step: bool = True) -> None:
        """Go on from the same beat under a new plan or sound. Rounds and repeats start afresh unless `keep_step`."""
        current = self.schedule
        if current is None:
            return

        def make(start: float, _: float) -> "Mixer | None":
            if (cue := current.cue_at(start)) is None:
                return None
            step = cue.step(start)
            step = step if keep_step else Step(step.time, entry=step.entry)
            self.schedule = Schedule(plan, step, max(start, current.start))
            return self._mixer(self.schedule, sound, fresh=False)

        self._outgoing = current
        self._prepare(sound)
        self._splice(make)

    def audition(self, plan: Plan, step: Step, sound: Sound) -> None:
        """Sound something that the cursor does not follow."""
        self.schedule = None
        self._splice(lambda _, start: self._mixer(Schedule(plan, step, start), sound, fresh=True))

    def stop(self) -> None:
        self.schedule = None
        self._splice(lambda *_: None)

    def moment(self, ahead: float = 0.0) -> Moment | None:
        """What is being heard, or will be `ahead` seconds from now. None when stopped, or once the plan has run out."""
        if self.speaker and self.speaker.has_died:
            self.use(None)
            self.wants_speaker = True
        elif self.speaker and self.speaker.failure:
            self.use(DeviceError(str(self.speaker.failure)))
        elif self.speaker and self.speaker.is_lost:
            self.use(DeviceError("the sound device was lost. Reconnect it, then play again"))
        now = self.now()
        for seconds in (now + ahead, now):  # looking ahead must not end the last note early
            if cue := self._cue_at(seconds):
                return Moment(cue, now, cue.time(seconds))
        self.schedule = None
        return None

    def close(self) -> None:
        if self.speaker:
            was_playing = self.is_playing
            self.stop()
            if was_playing:
                time.sleep(self.speaker.latency + 0.04)  # let the fade be heard
        self.schedule = None
        self.use(None)

    def _cue_at(self, seconds: float) -> Cue | None:
        schedule = self.schedule
        if schedule and self._outgoing and seconds < schedule.start:
            schedule = self._outgoing
        return schedule.cue_at(seconds) if schedule else None

    def _prepare(self, sound: Sound) -> None:
        """Retune the drone before choosing where to splice, or the device would pass that place meanwhile."""
        self._sound = sound
        if self.speaker:
            from aavartham.audio.mixer import prepare

            prepare(sound, self.speaker.rate)

    def _splice(self, make: "Callable[[float, float], Mixer | None]") -> None:
        if self.speaker:
            self.speaker.splice(make)
        else:
            make(now := self.now(), now)

    def _mixer(self, schedule: Schedule, sound: Sound, fresh: bool) -> "Mixer | None":
        if self.speaker is None:
            return None
        from aavartham.audio.mixer import Mixer

        return Mixer(schedule, sound, self.speaker.rate, fresh)
