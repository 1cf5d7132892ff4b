"""Commands that listen to the student, and the marks in the grid."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING

from textual.timer import Timer

from aavartham.audio.devices import DeviceError
from aavartham.layout.plot import Run
from aavartham.layout.rows import Ink, Span
from aavartham.model.errors import AavarthamError
from aavartham.model.sruti import Sruti
from aavartham.ui.stage.grid import Painter
from aavartham.ui.stage.practising import Practising

if TYPE_CHECKING:
    from aavartham.listening.judging import Verdict

_POLL = 0.02  # seconds
_CALM = 6  # polls between moves of the needle and the curve
_SRUTI_POLLS = round(15 / _POLL)
_SIGNS = {
    "in tune": ("", "right"),
    "sharp": ("↑", "near"),
    "flat": ("↓", "near"),
    "another note": ("×", "fault"),
    "not sung": ("?", "quiet"),
}
_TIMINGS = {"early": "‹", "late": "›", "": ""}


@dataclass(frozen=True, slots=True)
class _Marked:
    """Adds a sign as well as a colour, so that the marks can be read without colour."""

    under: Painter
    marks: "dict[Fraction, Verdict]"

    def __call__(self, span: Span, cursor: Fraction) -> tuple[str, str]:
        text, pen = self.under(span, cursor)
        is_swara = span.ink in (Ink.SWARA, Ink.CHANGED) and text == span.text
        if not is_swara or not span.time or (verdict := self.marks.get(span.time.start)) is None:
            return text, pen
        sign, pen = _SIGNS[verdict.result]
        return text + sign + _TIMINGS[verdict.timing], pen


class Singing(Practising):
    _poller: Timer | None = None
    _polls = count()
    _sruti_polls = 0
    """How many more to wait for a held Sa."""
    _owes_summary = False

    def painter(self) -> Painter:
        sheet = self.studio.marksheet
        return _Marked(super().painter(), sheet.marks) if sheet else super().painter()

    def sung_curve(self) -> list[Run]:
        listener, index = self.studio.listener, self.session.song.aavartham_at(self.session.cursor).index
        return list(listener.traces.get(index, ())) if listener else []

    def singing_message(self) -> tuple[str, str]:
        listener, sheet = self.studio.listener, self.studio.marksheet
        if listener and listener.seems_dead:
            return "The microphone is sending nothing. It may be muted, or not allowed for this terminal.", "accent"
        if self._sruti_polls:
            return "Sing Sa at a comfortable pitch, and hold it.", "accent"
        verdict = sheet.marks.get(self.session.cursor) if sheet and not self.session.transport.is_playing else None
        return f"{verdict}." if verdict else "", "plain"

    def action_microphone(self) -> None:
        if self.studio.listener:
            self.stop_listening()
            self.say(f"Microphone off. {self.studio.marksheet.summary() if self.studio.marksheet else ''}")
        else:
            self._listen()
            self.pitch.is_open = self.pitch.is_open or self.app.size.height >= 24
            self.say("Listening. Press space and sing along, best with headphones. Nothing is recorded.")

    def action_find_sruti(self) -> None:
        self.session.transport.pause()
        self._listen()
        self._sruti_polls = _SRUTI_POLLS
        self.say("")

    def action_weakest(self) -> None:
        sheet = self.studio.marksheet
        if sheet is None or not sheet.summary():
            raise AavarthamError("Nothing has been marked yet. Press v, then space, and sing along.")
        if (index := sheet.drill_next()) is None:
            self.say("Every aavartham you sang was clean.", "good")
            return
        if not self.session.transport.is_playing:
            self.session.toggle_play()
        self.say(f"Looping aavartham {index + 1}. Press z for the next weakest, or l to move on.")

    def action_marks(self) -> None:
        from aavartham.listening.assessment import described
        from aavartham.ui.dialogs.sheet import Sheet, listing

        sheet = self.studio.marksheet
        if sheet is None or not (summary := sheet.summary(hint=False)):
            raise AavarthamError("Nothing has been marked yet. Press v, then space, and sing along.")
        rows = [(str(index + 1), described(verdicts, 8)) for index, verdicts in sheet.by_aavartham.items()]
        self.app.push_screen(Sheet("Marks", listing({"": [("", summary)], "By aavartham": rows})))

    def hear(self) -> None:
        if (listener := self.studio.listener) is None:
            return
        standing = self.standing_message()
        try:
            news = self.studio.hear()
        except DeviceError as error:
            self.stop_listening()
            self.complain(f"Not listening: {error}.")
            return
        self._owes_summary = self._owes_summary or any(pen != "accent" for _, pen in news)
        is_over = not (self.session.transport.is_playing or listener.is_marking)
        if self._owes_summary and is_over and self.studio.marksheet:
            self._owes_summary = False
            news.append((self.studio.marksheet.summary(), "plain"))
        if self._sruti_polls:
            news += self._take_sruti(listener.tuner.held())
        if news:
            self.say(*news[-1])
        elif standing != self.standing_message():
            self.redraw()
        if self.is_current and not self.host.link.is_behind:
            self.draw_tuner(is_due := next(self._polls) % _CALM == 0)
            if is_due and self.session.transport.is_playing:
                self.draw_pitch()

    def _take_sruti(self, hz: float | None) -> list[tuple[str, str]]:
        self._sruti_polls = 0 if hz or self.session.transport.is_playing else self._sruti_polls - 1
        if hz:
            sruti = Sruti.from_hz(hz * 2 if hz < 98 else hz / 2 if hz > 523 else hz)
            self.studio.configure(sruti=str(sruti))
            return [(f"Your sruti is {sruti}, {sruti.kattai} kattai. Sa is {sruti.hz:.1f} Hz.", "good")]
        return [] if self._sruti_polls else [("No steady note was heard, so the sruti is unchanged.", "accent")]

    def _listen(self) -> None:
        self.stop_listening()  # afresh, so that a drone just played is not taken for a held note
        try:
            self.studio.listen()
        except DeviceError as error:
            raise AavarthamError(f"Not listening: {error}.") from None
        self._poller = self.set_interval(_POLL, self.hear)

    def stop_listening(self) -> None:
        if self._poller:
            self._poller.stop()
        self._poller, self._sruti_polls, self._owes_summary = None, 0, False
        self.studio.stop_listening()
