"""The marks that a student has earned in one song, and what follows from them."""

from fractions import Fraction

from aavartham.listening.marks import (
    CLEAN,
    AttemptMarks,
    Odds,
    Result,
    Verdict,
    described,
    in_tune,
    share_right,
    weakest,
    wrong_variants,
)
from aavartham.listening.pitch import Fault
from aavartham.model.song import between
from aavartham.model.text import counted
from aavartham.session.session import Session

_SCRAP = 1.5  # seconds. Less of an aavartham, as before a change of tempo, is marked but gets no score of its own
_ADVICE = {
    Fault.SILENCE: "",
    Fault.NOISE: " Move closer to the microphone.",
    Fault.DRONE: " If you were singing, use headphones.",
    Fault.SPEAKER: " Use headphones, or turn the speaker down.",
}


class Scorecard:
    def __init__(self, session: Session) -> None:
        self.session, self.written = session, session.written
        self._read, self._tala, self._shown = session.document.song, session.practice.tala, session.song
        self._marks: dict[Fraction, Verdict] = {}
        self._latest: dict[int, dict[Fraction, Verdict]] = {}
        """For each aavartham as written, the last mark for each of its swaras."""
        self._in_tune_this_round: set[Fraction] = set()
        self._odds: dict[Fraction, Odds] = {}
        """For the last attempt from each beat as written, the odds that its swaras were other variants."""
        self._clean_rounds = 0
        self._drilled: int | None = None

    def is_for(self, session: Session) -> bool:
        return session is self.session and session.document.song is self._read and session.practice.tala == self._tala

    @property
    def marks(self) -> dict[Fraction, Verdict]:
        """By their notes' times in the song as shown. It is a new dictionary after every change."""
        if self._shown is not self.session.song:
            self._shown, self._marks = self.session.song, {}
        return self._marks

    @property
    def by_aavartham(self) -> dict[int, list[Verdict]]:
        return {index: list(verdicts.values()) for index, verdicts in sorted(self._latest.items())}

    def enter(self, marking: AttemptMarks) -> list[tuple[str, str]]:
        """Anything there is to tell the student, with its pen."""
        attempt, verdicts, session = marking.attempt, marking.verdicts, self.session
        stretch = attempt.cue.stretch
        stale = {note.start for note, _, _ in attempt.notes()}
        self._marks = {time: each for time, each in self.marks.items() if time not in stale}
        self._marks |= {each.note.start: each for each in verdicts}
        self._in_tune_this_round -= stale
        self._in_tune_this_round |= {each.note.start for each in verdicts if each.result is Result.IN_TUNE}
        runs = session.transport.plan.runs
        is_round_over = (stretch.step.run, stretch.end, attempt.end) == (len(runs) - 1, runs[-1].end, attempt.cue.end)
        reward = self._close_round() if is_round_over else ""
        if not marking.fault:
            self._odds[session.as_written(stretch.start)] = list(marking.odds)
            for each in verdicts:
                time = session.as_written(each.note.start)
                self._latest.setdefault(self.written.aavartham_at(time).index, {})[time] = each
        if attempt.end - attempt.start < min(_SCRAP, attempt.cue.end - attempt.cue.start):
            return []
        if marking.fault or (score := in_tune(verdicts)) is None:
            fault = marking.fault or Fault.SILENCE
            return [(f"No marks: {fault.value}.{_ADVICE[fault]}", "accent")]
        session.sitting.scores.append(score)
        session.sitting.aavarthams[self.written.aavartham_at(session.as_written(stretch.start)).index + 1] = score
        number = attempt.song.aavartham_at(stretch.start).index + 1
        pen = "good" if share_right(verdicts) >= CLEAN else "plain"
        return [(f"Aavartham {number}: {described(verdicts, 2)}.{reward}", pen)]

    def summary(self, hint: bool = True) -> str:
        groups = self.by_aavartham
        if (score := in_tune(each for verdicts in groups.values() for each in verdicts)) is None:
            return ""
        weak = ", ".join(str(index + 1) for index in weakest(groups))
        advice = f"Weakest: {weak}." if weak else "Every one was clean."
        if weak and hint:
            advice += " z loops them, Z lists all."
        habits = wrong_variants([each for odds in self._odds.values() for each in odds])
        if habits and not weak:
            advice = ""
        return " ".join(
            [f"{score:.0%} in tune over {counted(len(groups), 'aavartham')}.", *map(str, habits), advice]
        ).strip()

    def listed(self) -> list[tuple[str, str]]:
        """Each aavartham's number, and how it went."""
        return [(str(index + 1), described(verdicts, 8)) for index, verdicts in self.by_aavartham.items()]

    def drill_next(self) -> int | None:
        """Loop the weakest aavartham, or the next weakest if that is the one being looped."""
        weak = weakest(self.by_aavartham)
        if not weak:
            return None
        at = weak.index(self._drilled) + 1 if self._is_drilling and self._drilled in weak else 0
        self._drilled = weak[at % len(weak)]
        start = self.written.aavarthams[self._drilled].start
        self.session.set_loop("aavartham", start)
        self.session.go_to(start)
        self._in_tune_this_round.clear()
        return self._drilled

    @property
    def _is_drilling(self) -> bool:
        passage = self.session.practice.passage
        return passage is not None and self.written.aavartham_at(passage.start).index == self._drilled

    def _close_round(self) -> str:
        session, practice = self.session, self.session.practice
        notes = [note.start for note in between(session.song.notes, *session.transport.plan.bounds) if note.duration]
        is_clean = len(self._in_tune_this_round.intersection(notes)) >= CLEAN * len(notes)
        self._in_tune_this_round.clear()
        tempo = session.transport.plan.tempo
        if not (practice.ramp_waits and practice.ramp_step and tempo < practice.ramp_goal):
            return " Clean! Press z for the next." if is_clean and self._is_drilling else ""
        if not is_clean:
            return " The tempo waits for a clean round."
        self._clean_rounds += 1
        if self._clean_rounds % practice.ramp_every:
            return " A clean round."
        session.set_tempo(min(tempo + practice.ramp_step, practice.ramp_goal))
        return f" A clean round: up to {session.transport.plan.tempo:.0f} bpm."
