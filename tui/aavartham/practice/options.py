"""How a student has chosen to practise one song."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypedDict

from aavartham.model.free_rhythm import with_phrases
from aavartham.model.song import ZERO, Passage, Song
from aavartham.model.talas import find_tala
from aavartham.practice.plan import TEMPOS, WHOLE_AAVARTHAM, Plan, Ramp, TalaTest
from aavartham.practice.playlist import Playlist
from aavartham.practice.speeds import regroup
from aavartham.practice.unrolling import Regrouped

HIDINGS = ("", "swaras", "sahitya", "both")
BREATHS = (0, 1, 2, 3, 4, 6, 8, WHOLE_AAVARTHAM)
SILENCES = ("", "claps", "all")


@dataclass(frozen=True, slots=True)
class Practice:
    tempo: float
    speed: str = "1"
    loop: str = ""
    """One of the kinds in `loops`, or `range` for a marked one."""
    passage: Passage | None = None
    """What the loop covers, in the song as written."""
    rounds: int = 0
    """0 is once through without a loop, and for ever with one."""
    count_in: bool = False
    ramp_step: int = 0
    ramp_every: int = 2
    ramp_goal: int = 120
    ramp_waits: bool = False
    """Only rounds that were sung in tune count, so it is the marks that raise the tempo and not the plan."""
    echo: bool = False
    sangati_takes: int = 1
    hidden: str = ""
    tala: str = ""
    """Chosen by the student for a song whose file names none, or the wrong one."""
    form: str = "sung"
    teacher: bool = True
    """Play the attached recording, if there is one."""
    rate: float = 1.0
    """The recording's speed, over that at which it was sung."""
    breath: int = 0
    """Counts of the tala alone between two rounds, or WHOLE_AAVARTHAM."""
    silence: str = ""
    """What falls silent in the tala test: nothing, the `claps`, or `all` but the drone."""
    silent_for: int = 1
    heard_for: int = 2
    """Aavarthams of each, in turn."""

    def view(self, song: Song) -> Regrouped:
        """A loop of one aavartham, line or sangati is only that, whatever the form."""
        form = "written" if self.loop in ("aavartham", "line", "sangati", "section alone") else self.form
        return regroup(song, self.speed, self.passage, form, with_return=self.loop == "section")

    def plan(self, view: Regrouped, teacher: Playlist | None = None) -> Plan:
        ramp = Ramp(self.ramp_step, self.ramp_every, self.ramp_goal) if self.ramp_step and not self.ramp_waits else None
        rounds = self.rounds or int(view.loop is None)
        tempo = teacher.tempo * self.rate if teacher else self.tempo
        test = TalaTest(self.silence, self.heard_for, self.silent_for) if self.silence else None
        return Plan(
            view.song, tempo, view.loop, rounds, self.count_in, ramp, self.echo, self.sangati_takes, view.order, teacher,
            breath=self.breath, tala_test=test,
        )  # fmt: skip


class PracticeChanges(TypedDict, total=False):
    """Any of the fields of `Practice`, as keyword arguments that mypy can check."""

    tempo: float
    speed: str
    loop: str
    passage: Passage | None
    rounds: int
    count_in: bool
    ramp_step: int
    ramp_every: int
    ramp_goal: int
    ramp_waits: bool
    echo: bool
    sangati_takes: int
    hidden: str
    tala: str
    form: str
    teacher: bool
    rate: float
    breath: int
    silence: str
    silent_for: int
    heard_for: int


def with_tala(song: Song, name: str) -> Song:
    tala = find_tala(name)
    if tala is None:
        return song
    signatures = tuple(each._replace(tala=tala, samam=ZERO, tala_sounds=True) for each in song.signatures)
    return with_phrases(replace(song, signatures=signatures))


def usable_tempo(tempo: float) -> float:
    return min(max(round(tempo), TEMPOS[0]), TEMPOS[1])


class TapTempo:
    def __init__(self) -> None:
        self._taps: list[float] = []

    def tap(self, seconds: float) -> float | None:
        """The tempo of the last few taps. A long pause starts afresh."""
        recent = self._taps[-7:] if self._taps and 0 < seconds - self._taps[-1] < 3 else []
        self._taps = [*recent, seconds]
        return usable_tempo(60 * len(recent) / (seconds - recent[0])) if recent else None


def next_in(choices: Sequence[str], now: str) -> str:
    """After the last comes the first."""
    return choices[(choices.index(now) + 1) % len(choices)]
