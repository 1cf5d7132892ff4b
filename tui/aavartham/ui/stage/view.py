"""The practice screen's panes, and keeping them true to the session. Commands are in the classes built on this."""

from fractions import Fraction
from typing import TYPE_CHECKING, cast

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.timer import Timer

from aavartham.layout.page import Page
from aavartham.layout.plot import Run
from aavartham.model.tala import Kriya
from aavartham.practice.options import TapTempo
from aavartham.session.session import Session
from aavartham.session.studio import Studio
from aavartham.ui.key_bar import Hint, KeyBar
from aavartham.ui.stage.banner import Banner
from aavartham.ui.stage.counter import Counter
from aavartham.ui.stage.grid import Grid, Painter, Ruler, as_written
from aavartham.ui.stage.pitch_pane import PitchPane
from aavartham.ui.stage.status import Status
from aavartham.ui.stage.tuner import TunerBar

if TYPE_CHECKING:
    from aavartham.ui.app import AavarthamApp

_MESSAGE_SECONDS = 7
_SLOWEST_TICK = 0.25


class StageView(Screen[None]):
    AUTO_FOCUS = None

    def __init__(self, studio: Studio) -> None:
        super().__init__()
        self.studio = studio
        self.taps = TapTempo()
        self.banner, self.ruler, self.grid = Banner(), Ruler(), Grid()
        self.counter, self.status, self.key_bar = Counter(), Status(), KeyBar()
        self.pitch, self.tuner = PitchPane(), TunerBar()
        self.body = Horizontal(Vertical(self.ruler, self.grid, self.pitch))
        self._rung: object = None
        self._page: Page | None = None
        self._message = ("", "plain")
        self._message_timer: Timer | None = None
        self._tick: Timer | None = None

    @property
    def host(self) -> "AavarthamApp":
        return cast("AavarthamApp", self.app)

    @property
    def session(self) -> Session:
        return self.studio.session

    @property
    def page(self) -> Page:
        page, wanted = self._page, (self.session.song, self.grid.room.width, self.host.look)
        if page is None or page.song is not wanted[0] or (page.width, page.look) != wanted[1:]:
            self._page = page = Page(*wanted, like=page, remark_rows=2)
        return page

    def compose(self) -> ComposeResult:
        self._fit()
        yield from (self.banner, self.body, self.tuner, self.counter, self.status, self.key_bar)

    def on_canvas_resized(self) -> None:
        self.redraw()

    def on_screen_resume(self) -> None:
        self.redraw()

    def say(self, text: str, pen: str = "plain") -> None:
        if self._message_timer:
            self._message_timer.stop()
        self._message = (text, pen)
        self._message_timer = self.set_timer(_MESSAGE_SECONDS, lambda: self.say("")) if text else None
        self.redraw()

    def complain(self, text: str) -> None:
        self.say(text, "fault")

    def hints(self) -> list[Hint]:
        raise NotImplementedError

    def standing_message(self) -> tuple[str, str]:
        """What the status line says when there is no news."""
        raise NotImplementedError

    def progress(self) -> str:
        """What leads the status line whatever else it says: the round, and whose turn it is."""
        raise NotImplementedError

    def edit_cursor(self) -> Fraction | None:
        return None

    def painter(self) -> Painter:
        return as_written

    def sung_curve(self) -> list[Run]:
        return []

    def redraw(self) -> None:
        if not self.grid.is_attached:
            return
        session, height = self.session, self.app.size.height
        self._fit()
        self.banner.draw(session, self.host.look)
        edited = self.edit_cursor()
        self.ruler.draw(
            self.page, session.cursor if edited is None else edited, 4 if height >= 30 else 2 if height >= 18 else 1
        )
        if edited is None:
            self.grid.draw(self.page, session.cursor, self.painter())
        else:
            self.grid.draw(self.page, edited, playing=session.cursor)
        self.draw_pitch()
        self.draw_tuner(is_due=True)
        moment = session.transport.moment
        setting = moment.stretch.setting if moment else session.song.setting_at(session.cursor)
        time = moment.time if moment else session.cursor
        self.counter.draw(setting, time, session.song.line_at(session.cursor).gati, self.host.look.ascii)
        text, pen = self._message if self._message[0] else self.standing_message()
        self.status.draw(self.progress(), text, pen, keep_row=height >= 18)
        self.key_bar.offer(*self.hints())
        self._ring()
        self._schedule()

    def draw_pitch(self) -> None:
        if self.pitch.is_open:
            session, edited = self.session, self.edit_cursor()
            cursor = session.cursor if edited is None else edited
            self.pitch.draw(self.page, cursor, session.practice.tempo, session.sound, self.sung_curve())

    def draw_tuner(self, is_due: bool) -> None:
        if listener := self.studio.listener:
            raga = self.session.song.setting_at(self.session.cursor).raga
            self.tuner.draw(listener.tuner.hz, raga, self.session.sound, self.host.look, is_due)

    def _fit(self) -> None:
        height = self.app.size.height
        self.banner.set_height(3 if height >= 30 else 2 if height >= 16 else 1)
        self.counter.set_height(3 if height >= (34 if self.pitch.is_open else 20) else 1)
        self.grid.looks_back = self.studio.listener is not None
        self.tuner.set_height(int(self.grid.looks_back))
        self.pitch.set_height(min((height + 3) // 3, 14) * self.pitch.is_open)

    def _schedule(self) -> None:
        """Wake exactly when the next slot or pulse is due, and not at all while paused."""
        moment, song = self.session.transport.moment, self.session.song
        if moment is None:
            return
        pulse = moment.stretch.setting.tala.kalai * song.line_at(self.session.cursor).gati
        slots = self.page.block(song.aavartham_at(moment.time).index).slots
        ends = [slot.end for slot, *_ in slots if slot.end > moment.time]
        due = min([Fraction(moment.time * pulse // 1 + 1, pulse), *ends[:1]])
        wait = moment.cue.seconds(due) - self.session.transport.player.now()
        self._wake_in(min(max(wait, 0.002), _SLOWEST_TICK))

    def _wake_in(self, seconds: float) -> None:
        if self._tick:
            self._tick.stop()
        self._tick = self.set_timer(seconds, self.tick)

    def tick(self) -> None:
        self.session.follow()
        link = self.host.link
        if link.is_behind and self.session.transport.is_playing:
            self._wake_in(0.02)
            return
        self.redraw()
        if self.session.transport.is_playing:
            self.call_after_refresh(link.ask)

    def _ring(self) -> None:
        moment = self.session.transport.moment
        if moment and self.studio.settings.bell and self.session.sound.tala and not self.studio.player.speaker:
            setting = moment.stretch.setting
            count, late = divmod((moment.time - setting.samam) * setting.tala.kalai, 1)
            is_clap = setting.tala_sounds and setting.tala.kriya_at(count // setting.tala.kalai) is Kriya.CLAP
            if is_clap and late < 0.25 and self._rung != (moment.cue.start, count):
                self._rung = (moment.cue.start, count)
                self.app.bell()
