"""The practice screen. It hands events to the controllers, and keeps the panes true to the session."""

from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from textual import events, on
from textual.app import ComposeResult
from textual.screen import Screen
from textual.timer import Timer

from aavartham.layout.page import Page
from aavartham.session.session import Session
from aavartham.ui.command import key_of
from aavartham.ui.drawing.heights import page_for
from aavartham.ui.host import Host
from aavartham.ui.stage.controllers.all import Controllers
from aavartham.ui.stage.keymap import Keymap
from aavartham.ui.stage.messages import Messages
from aavartham.ui.stage.panes.arrangement import Panes
from aavartham.ui.stage.panes.grid import Grid
from aavartham.ui.widgets.canvas import Canvas
from aavartham.ui.widgets.key_bar import KeyBar

if TYPE_CHECKING:
    from aavartham.session.pictures import Spot
    from aavartham.ui.stage.panes.sheet import SheetPane

_QUICKEST_TICK, _SLOWEST_TICK = 0.002, 0.25  # seconds
_DRAWING = 0.008  # seconds from waking to a frame being sent, so each is begun that long before its note
_LINK_RETRY = 0.02  # seconds before asking again whether a slow link has caught up


class Stage(Screen[None]):
    AUTO_FOCUS = None

    def __init__(self, host: Host, page: Page | None = None) -> None:
        """`page` is one that has been laid out already."""
        super().__init__()
        self.host, self.panes = host, Panes()
        self.messages = Messages(self, self.redraw)
        self.controllers = Controllers(host, self.messages, self, self.panes.body, self._draw_voice)
        self.keymap = Keymap(host, self.controllers)
        self._page = page
        self._tick: Timer | None = None

    @property
    def session(self) -> Session:
        return self.host.studio.session

    @property
    def page(self) -> Page:
        self._page = page_for(
            self.session, self.host.look, self.panes.grid.room.width, self.host.size.height, self._page
        )
        return self._page

    @property
    def _cursor(self) -> Fraction:
        """The editor has one of its own."""
        if self.controllers.editing.editor:
            return self.controllers.editing.editor.at
        moment = self.session.transport.moment
        if moment and moment.stretch.silence:  # a moving cursor would give the beat away
            return self.session.song.aavartham_at(self.session.cursor).start
        return self.session.cursor

    def compose(self) -> ComposeResult:
        self._fit()
        yield from self.panes.top_to_bottom()

    def on_mount(self) -> None:
        self.host.attempt(self.controllers.reference.welcome)

    def on_key(self, event: events.Key) -> None:
        key = key_of(event)
        is_for_source = self.controllers.editing.source is not None and event.key in self.active_bindings
        if self.keymap.find(key) and not is_for_source:
            event.stop()
            self.host.attempt(partial(self.keymap.press, key))

    @on(KeyBar.Clicked)
    def _press_hint(self, message: KeyBar.Clicked) -> None:
        self.host.attempt(partial(self.keymap.press, message.key))

    @on(Grid.Clicked)
    def _go_to_click(self, message: Grid.Clicked) -> None:
        if self.controllers.editing.editor:
            self.controllers.editing.editor.move_to(message.beat)
        else:
            self.session.seek(message.beat)
        if message.twice and not self.session.transport.is_playing:
            self.session.toggle_play()
        else:
            self.session.stepped_by = ""
            self.session.sound_note(message.beat)
        self.redraw()

    @on(Grid.Dragged)
    def _loop_what_was_dragged_over(self, message: Grid.Dragged) -> None:
        self.host.attempt(partial(self.controllers.practising.loop_between, message.start, message.end))

    def on_sheet_pane_pointed(self, message: "SheetPane.Pointed") -> None:
        self.host.attempt(partial(self.controllers.sheet_lines.move_to, message.index))

    def on_text_area_changed(self) -> None:
        self.host.attempt(self.controllers.editing.source_typed)

    def on_text_area_selection_changed(self) -> None:
        self.host.attempt(self.controllers.editing.source_cursor_moved)

    def ask_about_song(self) -> None:
        """Whatever must be settled before a song that has just opened is practised."""
        self.controllers.files.offer_corrected_copy(otherwise=self.controllers.reading.show_if_in_doubt)

    def complain(self, text: str) -> None:
        self.messages.say(text, "fault")

    @on(Canvas.Resized)
    @on(events.ScreenResume)
    def redraw(self) -> None:
        panes, session, look = self.panes, self.session, self.host.look
        if not panes.grid.is_attached:
            return
        self.controllers.editing.keep_up()
        self.controllers.today.keep_up()
        self._fit()
        self.controllers.sheet_lines.draw()
        panes.banner.draw(session, look)
        panes.ruler.draw(self.page, self._cursor)
        if self.controllers.editing.editor:
            panes.grid.draw(self.page, self._cursor, playing=session.cursor)
        else:
            painter = self.controllers.singing.with_marks(self.controllers.practising.painter())
            panes.grid.draw(self.page, self._cursor, painter, jump=session.transport.jump)
        self._draw_picture()
        self._draw_pitch()
        self._draw_tuner(is_due=True)
        self._draw_counter()
        self._draw_status()
        panes.key_bar.offer(*self.keymap.hints())
        self.controllers.playing.ring_if_due()
        self._schedule()

    def _fit(self) -> None:
        is_listening, shows_source = self.host.studio.listener is not None, self.controllers.editing.source is not None
        shows_sheet = self.controllers.sheet_lines.editor is not None
        shows_pitch = self.controllers.singing.shows_pitch
        shows_picture = not (shows_pitch or is_listening) and self._spot is not None
        self.panes.fit(self.host.size, shows_pitch, is_listening, shows_source, shows_sheet, shows_picture)

    @property
    def _spot(self) -> "Spot | None":
        sheet = self.controllers.sheet_lines.editor
        return self.controllers.pictures.spot(self.session.as_written(self._cursor), sheet.row.row if sheet else 0)

    @on(events.ScreenSuspend)
    def _draw_picture(self) -> None:
        if self.panes.picture.display and self.is_active and (spot := self._spot):
            self.panes.picture.draw(spot, self.host.look.ascii, self.host.send)
        else:
            self.panes.picture.erase(self.host.send)

    def _draw_counter(self) -> None:
        song, cursor, moment = self.session.song, self.session.cursor, self.session.transport.moment
        signature, time = (moment.stretch.signature, moment.time) if moment else (song.signature_at(cursor), cursor)
        if moment and moment.stretch.silence:
            self.panes.counter.say("Keep the tala. It comes back on samam.")
            return
        self.panes.counter.draw(signature, time, song.line_at(cursor).gati, self.host.look.ascii)

    def _draw_status(self) -> None:
        lead = [
            *self.controllers.own_recordings.progress(),
            *self.controllers.teacher.progress(),
            *self.controllers.exporting.progress(),
            *self.controllers.today.progress(),
            *self.controllers.practising.progress(),
        ]
        if self.controllers.editing.editor:
            lead.insert(0, "EDIT")
        self.panes.status.draw(" · ".join(lead), *self._message())

    def _message(self) -> tuple[str, str]:
        """The news if there is any, or else whatever most needs saying, with its pen."""
        if self.messages.text:
            return self.messages.text, self.messages.pen
        trouble, unprotected = self.controllers.editing.trouble(), self.host.studio.unprotected
        if trouble or self.controllers.editing.editor or self.controllers.editing.source:
            return f"{unprotected} {trouble}".strip(), "fault"
        for text, pen in (self.controllers.sheet_lines.standing_message(), self.controllers.singing.standing_message()):
            if text:
                return text, pen
        if unprotected:
            return unprotected, "fault"
        return self.host.studio.player.trouble or self.controllers.reference.sruti_question(), "accent"

    def _draw_voice(self, is_due: bool) -> None:
        """The tuner and the sung curve move more often than anything else, so they are drawn alone."""
        if self.is_current and not self.host.link.is_behind:
            self._draw_tuner(is_due)
            if is_due and self.session.transport.is_playing:
                self.session.follow(_DRAWING)  # or the curve could be a page behind the grid
                self._draw_pitch()

    def _draw_pitch(self) -> None:
        if self.controllers.singing.shows_pitch:
            self.panes.pitch.draw(self.page, self._cursor, self.session.transport, self.controllers.singing.curve())

    def _draw_tuner(self, is_due: bool) -> None:
        if listener := self.host.studio.listener:
            raga = self.session.song.signature_at(self.session.cursor).raga
            self.panes.tuner.draw(listener.tuner.hz, raga, self.session.sound, self.host.look, is_due)

    def _schedule(self) -> None:
        """Wake just in time to draw the next slot or pulse, and not at all while paused."""
        moment, song = self.session.transport.moment, self.session.song
        if moment is None:
            return
        pulse = moment.stretch.signature.tala.kalai * song.line_at(self.session.cursor).gati
        slots = self.page.block(song.aavartham_at(moment.time).index).slots
        ends = [slot.end for slot, *_ in slots if slot.end > moment.time]
        due = min([Fraction(moment.time * pulse // 1 + 1, pulse), *ends[:1]])
        wait = moment.cue.seconds(due) - _DRAWING - self.session.transport.player.now()
        self._wake_in(min(max(wait, _QUICKEST_TICK), _SLOWEST_TICK))

    def _wake_in(self, seconds: float) -> None:
        if self._tick:
            self._tick.stop()
        self._tick = self.set_timer(seconds, self.tick)

    def tick(self) -> None:
        self.session.follow(_DRAWING)
        if self.host.studio.player.wants_speaker:
            self.host.find_speaker()
        link = self.host.link
        if link.is_behind and self.session.transport.is_playing:
            self._wake_in(_LINK_RETRY)
            return
        self.redraw()
        if self.session.transport.is_playing:
            self.call_after_refresh(link.ask)
