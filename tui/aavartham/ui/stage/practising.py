"""Commands for loops, speeds and drills."""

import time
from dataclasses import dataclass
from fractions import Fraction

from aavartham.layout.rows import Ink, Span
from aavartham.model.song import Passage
from aavartham.practice.options import HIDINGS
from aavartham.practice.plan import Turn
from aavartham.ui.stage.grid import Painter
from aavartham.ui.stage.view import StageView

_NEXT_LOOP = {
    "aavartham": "loop the line",
    "line": "loop the section",
    "section": "stop looping",
    "range": "stop looping",
}
_SPEEDS = {
    "1": "First speed.",
    "2": "Second speed: two notes in the time of one, over the same tala.",
    "3": "Third speed: four notes in the time of one, over the same tala.",
    "tisram": "Tisram: in threes, over the same tala.",
    "trikaalam": "Trikaalam: first, second and third speed in turn.",
}
_HIDDEN_INKS = {"swaras": (Ink.SWARA, Ink.CHANGED, Ink.KONNAKKOL), "sahitya": (Ink.SYLLABLE,)}
_HIDDEN_INKS["both"] = _HIDDEN_INKS["swaras"] + _HIDDEN_INKS["sahitya"]


@dataclass(frozen=True, slots=True)
class _Drill:
    """Hides what the cursor has not reached, and quietens what is outside the loop."""

    hidden: str
    loop: Passage | None

    def __call__(self, span: Span, cursor: Fraction) -> tuple[str, str]:
        if span.time is None:
            return span.text, span.ink
        if span.time.start > cursor and span.ink in _HIDDEN_INKS.get(self.hidden, ()):
            return "_", "quiet"
        return span.text, "quiet" if self.loop and not self.loop.start <= span.time.start < self.loop.end else span.ink


class Practising(StageView):
    def painter(self) -> Painter:
        return _Drill(self.session.practice.hidden, self.session.loop)

    def progress(self) -> str:
        session, moment = self.session, self.session.transport.moment
        if session.mark is not None:
            return "Move to the other end and press a"
        if moment is None:
            return ""
        rounds, turn = session.transport.plan.rounds, moment.stretch.turn
        parts = [f"Round {moment.stretch.step.round + 1}" + f" of {rounds}" * bool(rounds)] * (rounds != 1)
        parts += ["Counting in"] * (turn is Turn.COUNT_IN) + ["YOUR TURN: sing it back"] * (turn is Turn.SING)
        parts += ["Listen"] * (turn is Turn.PLAY and session.practice.echo) + ["Keep tala"] * (turn is Turn.WAIT)
        return " · ".join(parts)

    def action_loop(self) -> None:
        self.session.cycle_loop()
        kind = self.session.practice.loop
        self.say(f"Looping this {kind}. Press l again to {_NEXT_LOOP[kind]}." if kind else "Loop off.")

    def action_mark(self) -> None:
        self.session.mark_range()
        self.say("Looping the marked range. Press l to stop." * (self.session.mark is None))

    def action_speed(self, speed: str) -> None:
        self.session.practise(speed=speed)
        self.say(_SPEEDS[speed])

    def action_count_in(self) -> None:
        self.session.practise(count_in=not self.session.practice.count_in)
        self.say("The tala will count you in." if self.session.practice.count_in else "Count-in off.")

    def action_echo(self) -> None:
        self.session.practise(echo=not self.session.practice.echo)
        self.say(
            "Call and response: hear each line, then sing it back."
            if self.session.practice.echo
            else "Call and response off."
        )

    def action_hide(self) -> None:
        hidden = HIDINGS[(HIDINGS.index(self.session.practice.hidden) + 1) % len(HIDINGS)]
        self.session.practise(hidden=hidden)
        self.say(
            f"Hiding {hidden} until the cursor passes. Press h for the next drill." if hidden else "Nothing is hidden."
        )

    def action_sangatis(self) -> None:
        takes = self.session.practice.sangati_takes % 3 + 1
        self.session.practise(sangati_takes=takes)
        numbered = any(line.sangati for line in self.session.song.lines)
        self.say(
            f"Each sangati {('once', 'twice', 'three times')[takes - 1]}." + " This song has none." * (not numbered)
        )

    def action_tap(self) -> None:
        if tempo := self.taps.tap(time.monotonic()):
            self.session.practise(tempo=tempo)
        self.say(f"Tapped {tempo:.0f} bpm." if tempo else "Keep tapping x on the beat.")

    def action_practice_menu(self) -> None:
        from aavartham.ui.stage.menus import practice_menu

        self.app.push_screen(practice_menu(self.session))
