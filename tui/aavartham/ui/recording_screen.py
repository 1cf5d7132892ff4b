"""The whole recording as a strip, to play any part of and to line up by ear. It closes with the beat that it was left on."""

from fractions import Fraction
from functools import partial
from itertools import islice
from math import log2

from textual import events, on, work
from textual.app import ComposeResult
from textual.screen import ModalScreen

from aavartham.layout.page import Page
from aavartham.model.errors import AavarthamError
from aavartham.model.sruti import Sruti
from aavartham.model.text import clock, safe
from aavartham.practice.unrolling import Regrouped
from aavartham.recordings.recording import Recording
from aavartham.recordings.song_recordings import SongRecordings
from aavartham.session.recording_player import RecordingPlayer
from aavartham.session.samam_editor import SamamEditor
from aavartham.ui.command import Command, by_title, command_for, key_of
from aavartham.ui.dialogs.info import InfoDialog, listing
from aavartham.ui.dialogs.prompt import Prompt
from aavartham.ui.drawing.painting import as_written, pieces_of
from aavartham.ui.drawing.pieces import Piece, Pieces, run, shortened
from aavartham.ui.drawing.strip import Strip, legend
from aavartham.ui.host import Action, Host
from aavartham.ui.widgets.canvas import Canvas
from aavartham.ui.widgets.key_bar import Hint, KeyBar
from aavartham.ui.widgets.status import Status

_FRAME = 0.05  # seconds between redraws while it plays
_SKIP, _LEAP, _FREE_LOOP = 2, 30, 5  # seconds
_RATE_STEP = 0.05
_VOICED_EVERY = 5  # frames
_OVERVIEW, _STRIP_TOP = 1, 3  # rows of the screen
_NOTATION = 5  # rows for the aavartham under the cursor


class RecordingScreen(ModalScreen[Fraction]):
    AUTO_FOCUS = None
    DEFAULT_CSS = "RecordingScreen { align: left top; } RecordingScreen .strip { height: 1fr; }"

    def __init__(self, host: Host, recordings: SongRecordings, recording: Recording) -> None:
        super().__init__(classes="opaque")
        self.host, session = host, host.studio.session
        song, playlist = session.written, recordings.playlist(session.written, Regrouped(session.written, None))
        if playlist is None:
            raise AavarthamError(f"{recording.path.name} has changed. Press Tab again to line it up afresh.")
        self.editor = SamamEditor(song, recordings, recording)
        self.player = RecordingPlayer(host.studio.player, song, playlist, session.sound, recording.alignment.seconds)
        self._time = session.written_cursor
        take = playlist.take_at(self._time)
        self.player.seek(take.second_at(self._time) if take and not recording.alignment.doubt else 0)
        self._voiced: list[bool] = self.editor.voice.voiced[::_VOICED_EVERY].tolist()
        self._canvas, self._status, self._key_bar = Canvas(classes="strip"), Status(), KeyBar()
        self._page: Page | None = None
        self._loop_start: float | None = None
        self._trouble, self._is_working = "", False
        self.commands = self._commands()

    def _commands(self) -> list[Command]:
        editor, player = self.editor, self.player
        return [
            Command("space", player.toggle, "Play or pause"),
            Command("left ,", partial(self._skip, -_SKIP), "Two seconds back"),
            Command("right .", partial(self._skip, _SKIP), "Two seconds on"),
            Command("up k", partial(self._step, -1), "Previous samam"),
            Command("down j", partial(self._step, 1), "Next samam"),
            Command("pageup", partial(self._skip, -_LEAP), "Half a minute back"),
            Command("pagedown", partial(self._skip, _LEAP), "Half a minute on"),
            Command("home 0", partial(player.seek, 0), "Start of the recording"),
            Command("-", partial(player.change_rate, -_RATE_STEP), "Play it slower"),
            Command("+ =", partial(player.change_rate, _RATE_STEP), "Play it faster"),
            Command("l", self._toggle_loop, "Loop this aavartham, or five seconds where there is none"),
            Command("a", self._mark_loop, "Mark each end of a stretch to loop"),
            Command("x", lambda: editor.tap(player.second), "This moment is samam"),
            Command("d delete", lambda: editor.remove_tap(player.second), "Remove the nearest tap"),
            Command("n", lambda: editor.next_likeliest(player.second), "Wrong line: take the next likeliest"),
            Command("[", lambda: editor.step_aavartham(player.second, -1), "Wrong line: take the aavartham before it"),
            Command("]", lambda: editor.step_aavartham(player.second, 1), "Wrong line: take the aavartham after it"),
            Command("S", self._type_sa, "Correct the singer's Sa"),
            Command("u ctrl+z", editor.undo, "Undo a tap or a choice"),
            Command("?", self._show_help, "These keys"),
            Command("escape tab ; q", self._close, "Back to the grid, at this aavartham"),
        ]

    def compose(self) -> ComposeResult:
        yield from (self._canvas, self._status, self._key_bar)

    def on_mount(self) -> None:
        self._frames = self.set_interval(_FRAME, self.redraw, pause=True)
        self.redraw()

    def on_unmount(self) -> None:
        self.editor.catch_up()

    def on_key(self, event: events.Key) -> None:
        event.stop()
        event.prevent_default()
        self._press(key_of(event))

    @on(KeyBar.Clicked)
    def _press_hint(self, message: KeyBar.Clicked) -> None:
        self._press(message.key)

    def on_click(self, event: events.Click) -> None:
        strip, row = self._strip(), event.screen_y - _STRIP_TOP
        if event.screen_y == _OVERVIEW or 0 <= row < 2 * strip.lines:
            second = strip.second_at(event.screen_x, row if row >= 0 else None, self.player.second)
            self._attempt(partial(self.player.play_from, second))

    def _press(self, key: str) -> None:
        if command := command_for(key, self.commands):
            self._attempt(command.run)

    def _attempt(self, action: Action) -> None:
        self.player.follow()
        try:
            self._trouble = ""
            action()
        except AavarthamError as error:
            self._trouble = str(error)
        self._keep_up()

    def _keep_up(self) -> None:
        if self.editor.is_behind and not (self._is_working or self._trouble):
            self._is_working = True
            self._work_out()
        self.redraw()

    @work(thread=True)
    def _work_out(self) -> None:
        try:
            outcome: Recording | AavarthamError = self.editor.worked_out()
        except AavarthamError as error:
            outcome = error
        self.call_later(self._take, outcome)

    def _take(self, outcome: Recording | AavarthamError) -> None:
        self._is_working = False
        if isinstance(outcome, AavarthamError):
            self._trouble = str(outcome)
        elif self.editor.is_behind:
            self.editor.take(outcome)
        self._keep_up()

    def _skip(self, seconds: float) -> None:
        self.player.seek(self.player.second + seconds)

    def _step(self, direction: int) -> None:
        """While it plays, back passes a samam that has only just gone by."""
        now = self.player.second + (0.01 if direction > 0 else -0.6 if self.player.is_playing else -0.01)
        samams = sorted({*(max(cycle.start, 0) for cycle in self.editor.cycles), *self.editor.said.samams})[::direction]
        self.player.seek(next((each for each in samams if (each - now) * direction > 0), now + direction * _FREE_LOOP))

    def _toggle_loop(self) -> None:
        second, cycle = self.player.second, self.editor.cycle_at(self.player.second)
        span = (cycle.start, cycle.end) if cycle else (second, second + _FREE_LOOP)
        self.player.set_loop(None if self.player.loop else span)

    def _mark_loop(self) -> None:
        first, second = self._loop_start, self.player.second
        self._loop_start = second if first is None else None
        self.player.set_loop(None if first is None else (min(first, second), max(first, second)))

    def _type_sa(self) -> None:
        def accept(text: str) -> None:
            try:
                hz = Sruti.parse(text).hz
            except ValueError as error:
                raise AavarthamError(str(error)) from None
            heard = self.editor.recording.alignment.sa_hz
            self._attempt(partial(self.editor.set_sa, hz * 2 ** round(log2(heard / hz))))

        now = str(Sruti.from_hz(self.editor.recording.alignment.sa_hz))
        self.host.show(Prompt("The singer's Sa", accept, now, "A note such as C#, or a kattai such as 1.5"))

    def _show_help(self) -> None:
        rows = [*((keys, title) for title, keys in by_title(self.commands).items()), ("click", "Play from there")]
        self.host.show(InfoDialog("The recording", listing({"": rows})))

    def _close(self) -> None:
        self.player.pause()
        self.editor.catch_up()
        cycle = self.editor.cycle_at(self.player.second)
        self.dismiss(self.editor.song.aavarthams[cycle.aavartham].start if cycle else self._time)

    @on(Canvas.Resized)
    @on(events.ScreenResume)
    def redraw(self) -> None:
        if not self._canvas.is_attached:
            return
        player, strip = self.player, self._strip()
        player.follow()
        rows = [self._heading(), strip.overview(player.second), (), *strip.rows(player.second, player.loop)]
        self._canvas.show([*rows, legend(), (), *self._notation(strip)])
        self._status.draw("", *self._advice())
        self._key_bar.offer(Hint("space", "Pause" if player.is_playing else "Play", "space"), *_HINTS)
        if player.is_playing:
            self._frames.resume()
        else:
            self._frames.pause()

    def _strip(self) -> Strip:
        width, height = self.host.size
        lines = max((height - _STRIP_TOP - _NOTATION - 4) // 2, 1)
        editor = self.editor
        is_doubted = bool(editor.recording.alignment.doubt) and not editor.recording.by_ear.takes
        return Strip(self.player.seconds, editor.cycles, editor.said.samams, self._voiced, width, lines, is_doubted)

    def _heading(self) -> Pieces:
        player, recording, width = self.player, self.editor.recording, self.host.size.width
        state = [f"{clock(player.second)} of {clock(player.seconds)}", f"Sa {Sruti.from_hz(recording.alignment.sa_hz)}"]
        if player.rate != 1:
            state.append(f"{player.rate:.0%}")
        if player.loop:
            state.append("loop")
        right = " · ".join(state)
        name = shortened(self.host.look.text(safe(recording.path.name)), width - len(right) - 4)
        return Piece(1, name, "title"), Piece(max(width - len(right) - 1, 0), right, "plain")

    def _notation(self, strip: Strip) -> list[Pieces]:
        """The aavartham under the cursor, so that the student can hear whether it is the right one."""
        song, second, width = self.editor.song, self.player.second, self.host.size.width
        if (cycle := self.editor.cycle_at(second)) is None:
            return [run(1, ("No aavartham is lined up here.", "quiet"))]
        if self._page is None or self._page.width != width:
            self._page = Page(song, width, self.host.look, is_tight=True, remark_rows=0)
        aavartham = song.aavarthams[cycle.aavartham]
        share = Fraction(max(second - cycle.start, 0) / (cycle.end - cycle.start)).limit_denominator(4096)
        beat = aavartham.start + share * (aavartham.end - aavartham.start)
        name = self.host.look.text(song.heading_at(aavartham.start).name)
        about = " · ".join(filter(None, ("", name, f"{strip.sureness(cycle)}, fit {cycle.fit:.0%}")))
        music = [row for row in self._page.block(cycle.aavartham).rows if row.time]
        if len(music) >= _NOTATION:
            music = [row for row in music if row.time and row.time.end > beat]
        rows = (pieces_of(row, as_written, beat) for row in islice(music, _NOTATION - 1))
        return [run(1, (f"Aavartham {cycle.aavartham + 1}  ", "heading"), (about, "plain")), *rows]

    def _advice(self) -> tuple[str, str]:
        if trouble := self._trouble or self.host.studio.unprotected:
            return trouble, "fault"
        if self._loop_start is not None:
            return "Move to the other end and press a.", "accent"
        is_unheard = self.editor.recording.alignment.doubt or not self.editor.cycles
        if is_unheard and len(self.editor.said.samams) < 2:
            return "Press space, then x on each samam. The app works out which line each cycle is.", "accent"
        return self.host.studio.player.trouble, "accent"


_HINTS = [
    Hint("x", "Samam", "x"),
    Hint("n", "Other line", "n", 1),
    Hint("↑↓←→", "Move", "up down left right", 3),
    Hint("l", "Loop", "l", 2),
    Hint("u", "Undo", "u", 2),
    Hint("?", "Keys", "?"),
    Hint("Esc", "Back", "escape"),
]
