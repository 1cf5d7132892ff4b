"""Commands that listen to the student, and the marks in the grid."""

from collections.abc import Callable
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

from textual.message_pump import MessagePump
from textual.timer import Timer

from aavartham.audio.devices.errors import DeviceError
from aavartham.layout.plot import Run
from aavartham.layout.rows import Ink, Span
from aavartham.model.errors import AavarthamError
from aavartham.model.sruti import Sruti
from aavartham.ui.dialogs.info import InfoDialog, listing
from aavartham.ui.drawing.painting import Painter
from aavartham.ui.host import Host, nothing
from aavartham.ui.stage.controllers.base import Controller
from aavartham.ui.stage.messages import Messages

if TYPE_CHECKING:
    from aavartham.listening.marks import Verdict
    from aavartham.session.scorecard import Scorecard

_POLL = 0.02  # seconds
_CALM = 6  # polls between moves of the needle and the curve
_SRUTI_POLLS = round(15 / _POLL)
_LOWEST_SA, _HIGHEST_SA = 98, 523  # hertz, the range of srutis
_ROOM_FOR_PITCH = 24  # rows of screen
_SIGNS = {
    "in tune": ("", "right"),
    "sharp": ("↑", "near"),
    "flat": ("↓", "near"),
    "another note": ("×", "fault"),
    "not sung": ("?", "quiet"),
}
_TIMINGS = {"early": "‹", "late": "›", "": ""}


class _Marked(NamedTuple):
    """Adds a sign as well as a colour, so that the marks can be read without colour."""

    under: Painter
    marks: "dict[Fraction, Verdict]"

    def __call__(self, span: Span, cursor: Fraction) -> tuple[str, str]:
        text, pen = self.under(span, cursor)
        is_swara = span.ink in (Ink.SWARA, Ink.CHANGED, Ink.STRAY) and text == span.text
        if not is_swara or not span.time or (verdict := self.marks.get(span.time.start)) is None:
            return text, pen
        sign, pen = _SIGNS[verdict.result]
        return text + sign + _TIMINGS[verdict.timing], pen


class Singing(Controller):
    def __init__(self, host: Host, messages: Messages, screen: MessagePump, draw_voice: Callable[[bool], None]) -> None:
        """`draw_voice` is called at every poll, and told whether the needle and the curve are due to move."""
        super().__init__(host, messages)
        self.shows_pitch = False
        self._screen, self._draw_voice = screen, draw_voice
        self._poller: Timer | None = None
        self._polls = count()
        self._sruti_polls = 0
        """How many more to wait for a held Sa."""
        self._owes_summary = False

    def with_marks(self, painter: Painter) -> Painter:
        scorecard = self.studio.scorecard
        return _Marked(painter, scorecard.marks) if scorecard else painter

    def curve(self) -> list[Run]:
        listener, index = self.studio.listener, self.session.song.aavartham_at(self.session.cursor).index
        return list(listener.traces.get(index, ())) if listener else []

    def standing_message(self) -> tuple[str, str]:
        listener, scorecard = self.studio.listener, self.studio.scorecard
        if listener and listener.seems_dead:
            return "The microphone is sending nothing. It may be muted, or not allowed for this terminal.", "accent"
        if self._sruti_polls:
            return "Sing Sa at a comfortable pitch, and hold it.", "accent"
        if scorecard and not self.session.transport.is_playing and self.session.cursor in scorecard.marks:
            return f"{scorecard.marks[self.session.cursor]}.", "plain"
        return "", "plain"

    def toggle_pitch(self) -> None:
        self.shows_pitch = not self.shows_pitch

    def toggle(self) -> None:
        if self.studio.listener:
            self.stop()
            self.say(f"Microphone off. {self.studio.scorecard.summary() if self.studio.scorecard else ''}")
            return
        self._listen()
        if self.host.size.height >= _ROOM_FOR_PITCH:
            self.shows_pitch = True
        start = "Sing" if self.session.transport.is_playing else "Press space and sing"
        self.say(f"Listening. {start} along, best with headphones. Only C records.")

    def find_sruti(self) -> None:
        self.session.transport.pause()
        self._listen()
        self._sruti_polls = _SRUTI_POLLS
        self.messages.clear()

    def loop_weakest(self) -> None:
        if (index := self._scorecard().drill_next()) is None:
            self.say("Every aavartham you sang was clean.", "good")
            return
        if not self.session.transport.is_playing:
            self.session.toggle_play()
        self.say(f"Looping aavartham {index + 1}. Press z for the next weakest, or l to move on.")

    def show_marks(self) -> None:
        scorecard = self._scorecard()
        groups = {"": [("", scorecard.summary(hint=False))], "By aavartham": scorecard.listed()}
        self.host.show(InfoDialog("Marks", listing(groups)))

    def _scorecard(self) -> "Scorecard":
        scorecard = self.studio.scorecard
        if scorecard is None or not scorecard.summary():
            raise AavarthamError("Nothing has been marked yet. Press v, then space, and sing along.")
        return scorecard

    def hear(self) -> None:
        if (listener := self.studio.listener) is None:
            return
        standing = self.standing_message()
        try:
            news = self.studio.hear()
        except DeviceError as error:
            self.stop()
            self.say(f"Not listening: {error}.", "fault")
            return
        if any(pen != "accent" for _, pen in news):
            self._owes_summary = True
        is_over = not (self.session.transport.is_playing or listener.is_marking)
        if self._owes_summary and is_over and self.studio.scorecard:
            self._owes_summary = False
            news.append((self.studio.scorecard.summary(), "plain"))
        if self._sruti_polls:
            news += self._take_sruti(listener.tuner.held())
        if news:
            self.say(*news[-1])
        elif standing != self.standing_message():
            self.host.attempt(nothing)
        self._draw_voice(next(self._polls) % _CALM == 0)

    def _take_sruti(self, hz: float | None) -> list[tuple[str, str]]:
        self._sruti_polls = 0 if hz or self.session.transport.is_playing else self._sruti_polls - 1
        if not hz:
            return [] if self._sruti_polls else [("No steady note was heard, so the sruti is unchanged.", "accent")]
        if hz < _LOWEST_SA:
            hz *= 2
        elif hz > _HIGHEST_SA:
            hz /= 2
        sruti = Sruti.from_hz(hz)
        self.studio.configure(sruti=str(sruti))
        return [(f"Your sruti is {sruti}, {sruti.kattai} kattai. Sa is {sruti.hz:.1f} Hz.", "good")]

    def _listen(self) -> None:
        self.stop()  # afresh, so that a drone just played is not taken for a held note
        try:
            self.studio.listen()
        except DeviceError as error:
            raise AavarthamError(f"Not listening: {error}.") from None
        self._poller = self._screen.set_interval(_POLL, self.hear)

    def stop(self) -> None:
        if self._poller:
            self._poller.stop()
        self._poller, self._sruti_polls, self._owes_summary = None, 0, False
        self.studio.stop_listening()
