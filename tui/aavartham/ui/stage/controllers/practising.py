"""Commands for loops, speeds and drills."""

import time
from fractions import Fraction
from typing import NamedTuple

from aavartham.layout.rows import Ink, Span
from aavartham.model.song import Passage
from aavartham.practice.options import HIDINGS, TapTempo, next_in
from aavartham.practice.plan import Turn
from aavartham.ui.dialogs.picker import tala_picker
from aavartham.ui.drawing.painting import Painter
from aavartham.ui.host import Action, Host
from aavartham.ui.stage.controllers.base import Controller
from aavartham.ui.stage.menus import practice_menu
from aavartham.ui.stage.messages import Messages

_SPEEDS = {
    "1": "First speed.",
    "2": "Second speed: two notes in the time of one, over the same tala.",
    "3": "Third speed: four notes in the time of one, over the same tala.",
    "4": "Fourth speed: eight notes in the time of one, over the same tala.",
    "tisram": "Tisram: in threes, over the same tala.",
    "trikaalam": "Trikaalam: first, second and third speed in turn.",
}
_FORMS = {
    "sung": "As it is sung, with its repeats and returns.",
    "class": "As in class: each line twice, and a varnam in two speeds.",
    "written": "As written, from top to bottom.",
}
_TURNS = {
    Turn.COUNT_IN: "Counting in",
    Turn.PLAY: "Listen",
    Turn.SING: "YOUR TURN: sing it back",
    Turn.REPLAY: "Your take",
    Turn.WAIT: "Keep tala",
}
_HIDDEN_INKS = {"swaras": (Ink.SWARA, Ink.CHANGED, Ink.STRAY, Ink.KONNAKKOL), "sahitya": (Ink.SYLLABLE,)}
_HIDDEN_INKS["both"] = _HIDDEN_INKS["swaras"] + _HIDDEN_INKS["sahitya"]


class _Drill(NamedTuple):
    """Hides what the cursor has not reached, and quietens what is outside the loop."""

    hidden: str
    loop: Passage | None

    def __call__(self, span: Span, cursor: Fraction) -> tuple[str, str]:
        if span.time is None:
            return span.text, span.ink
        if span.time.start > cursor and span.ink in _HIDDEN_INKS.get(self.hidden, ()):
            return "_", "quiet"
        return span.text, "quiet" if self.loop and not self.loop.start <= span.time.start < self.loop.end else span.ink


class Practising(Controller):
    def __init__(self, host: Host, messages: Messages) -> None:
        super().__init__(host, messages)
        self._taps = TapTempo()

    def painter(self) -> Painter:
        return _Drill(self.session.practice.hidden, self.session.loop)

    def progress(self) -> list[str]:
        """What leads the status line whatever else it says: the round, and whose turn it is."""
        session, moment = self.session, self.session.transport.moment
        if session.range_start is not None:
            return ["Move to the other end and press a"]
        if moment is None:
            return []
        parts = []
        number, rounds, turn = moment.stretch.step.round + 1, session.transport.playing.rounds, moment.stretch.turn
        if rounds != 1:
            parts.append(f"Round {number} of {rounds}" if rounds else f"Round {number}")
        if moment.stretch.silence:
            parts.append("Keep the tala")
        elif moment.stretch.step.is_breath:
            parts.append("Breathe")
        elif turn is Turn.SING and session.transport.playing.solo:
            parts.append("SING")
        elif turn is not Turn.PLAY or session.transport.playing.echo:
            parts.append(_TURNS[turn])
        return parts

    def next_loop(self) -> None:
        self.session.cycle_loop()
        kind, then = self.session.practice.loop, self.session.next_loop
        advice = f"loop the {then}" if then else "stop"
        self.say(f"Looping this {kind}. l again to {advice}, p for tempo and pause." if kind else "Loop off.")

    def loop_between(self, one: Fraction, other: Fraction) -> None:
        self.session.loop_between(one, other)
        self.say("Looping those swaras. p moves either end, * saves them, l stops.")

    def nudge_loop(self, is_start: bool, direction: int) -> None:
        self.session.nudge_loop(is_start, direction)
        self.messages.clear()

    def mark_range(self) -> None:
        self.session.mark_range()
        if self.session.range_start is None:
            self.say("Looping the marked range. Press l to stop.")
        else:
            self.messages.clear()

    def set_speed(self, speed: str) -> None:
        self.session.practise(speed=speed)
        self.say(_SPEEDS[speed])

    def next_form(self) -> None:
        form = next_in(list(_FORMS), self.session.practice.form)
        self.session.practise(form=form)
        self.say(_FORMS[form])

    def toggle_count_in(self) -> None:
        is_on = not self.session.practice.count_in
        self.session.practise(count_in=is_on)
        self.say("The tala will count you in." if is_on else "Count-in off.")

    def toggle_echo(self) -> None:
        is_on = not self.session.practice.echo
        self.session.practise(echo=is_on)
        self.say("Call and response: hear each line, then sing it back." if is_on else "Call and response off.")

    def next_hiding(self) -> None:
        hidden = next_in(HIDINGS, self.session.practice.hidden)
        self.session.practise(hidden=hidden)
        if hidden:
            self.say(f"Hiding {hidden} until the cursor passes. Press h for the next drill.")
        else:
            self.say("Nothing is hidden.")

    def repeat_sangatis(self) -> None:
        takes = self.session.practice.sangati_takes % 3 + 1
        self.session.practise(sangati_takes=takes)
        said = f"Each sangati {('once', 'twice', 'three times')[takes - 1]}."
        self.say(said if self.session.song.sangatis else f"{said} This song has none.")

    def tap_tempo(self) -> None:
        if tempo := self._taps.tap(time.perf_counter()):
            self.session.practise(tempo=tempo)
            self.say(f"Tapped {tempo:.0f} bpm.")
        else:
            self.say("Keep tapping x on the beat.")

    def choose_tala(self) -> None:
        picker = tala_picker(self.session.practice.tala, ("", "As written", ""))
        self.host.ask(picker, lambda name: self.session.practise(tala=name))

    def show_menu(self, save_hard_spot: Action) -> None:
        self.host.show(practice_menu(self.host, save_hard_spot))
