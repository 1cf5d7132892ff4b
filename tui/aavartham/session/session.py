"""One open song, and how it is being practised."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from math import copysign
from typing import TYPE_CHECKING, Unpack

from aavartham.audio.player import Player
from aavartham.audio.sound import Sound
from aavartham.editing.document import Document
from aavartham.model.errors import AavarthamError
from aavartham.model.song import ZERO, Passage, Song
from aavartham.practice import loops, stepping
from aavartham.practice.forms import signs_of
from aavartham.practice.options import Practice, PracticeChanges, usable_tempo, with_tala
from aavartham.practice.plan import Plan, Turn
from aavartham.practice.playlist import RATES, Playlist
from aavartham.session.transport import Transport
from aavartham.storage.hard_spots import HardSpot
from aavartham.storage.log import Sitting

if TYPE_CHECKING:
    from aavartham.recordings.song_recordings import SongRecordings

_SHAPING = ("speed", "passage", "tala", "form", "teacher")
_RATE_STEP = 0.05


class Session:
    def __init__(
        self, document: Document, player: Player, sound: Sound, practice: Practice, time: Fraction = ZERO
    ) -> None:
        self.document, self.practice = document, practice
        self.sitting = Sitting()
        self.range_start: Fraction | None = None
        """The first end of a range being marked, as written."""
        self.stepped_by = ""
        """The kind of passage that the cursor last moved by. A range that ends there takes in the whole of it."""
        self.hard_spots: tuple[HardSpot, ...] = ()
        self._read, self.written = document.song, with_tala(document.song, practice.tala)
        self._view, self._shaped_by = practice.view(self.written), practice
        self.is_editing = False
        self.recordings: SongRecordings | None = None
        """They are looked for once the song is on the screen."""
        self.teacher: Playlist | None = None
        """While it is the teacher who is heard."""
        self.unrecorded: frozenset[int] = frozenset()
        """The indexes of the aavarthams that the app then has to play."""
        self.transport = Transport(player, practice.plan(self._view), sound)
        self.transport.cursor = self._view.to_shown(time)
        self._signs: tuple[Song | None, str, dict[int, str]] = (None, "", {})
        self._kept_up = (0.0, 0.0)
        """A tempo, and the beats played at it without a break."""

    @property
    def song(self) -> Song:
        """As shown and played, which at another speed is not as written."""
        return self._view.song

    @property
    def is_as_written(self) -> bool:
        return not self._view.pieces

    @property
    def signs(self) -> dict[int, str]:
        """The repeats and returns to show, by aavartham."""
        song, form, signs = self._signs
        if song is not self.song or form != self.practice.form:
            signs = signs_of(self.song, self.practice.form) if self.is_as_written else {}
            self._signs = (self.song, self.practice.form, signs)
        return signs

    @property
    def loop(self) -> Passage | None:
        return self._view.loop

    @property
    def cursor(self) -> Fraction:
        return self.transport.cursor

    @property
    def written_cursor(self) -> Fraction:
        """The cursor, in the song as written."""
        return self.as_written(self.cursor)

    @property
    def sound(self) -> Sound:
        return self.transport.sound

    @property
    def tempo(self) -> float:
        """Counts a minute at the cursor."""
        moment = self.transport.moment
        return (
            moment.stretch.tempo
            if moment
            else self.transport.plan.tempo * self.song.signature_at(self.cursor).tempo / self.song.tempo
        )

    def as_written(self, time: Fraction) -> Fraction:
        return self._view.to_written(time)

    def plan_to_export(self, is_whole: bool) -> Plan:
        """As it is being practised, but with an end."""
        practice = replace(self.practice, loop="", passage=None) if is_whole else self.practice
        view = practice.view(self.written)
        teacher = self.recordings.playlist(self.written, view) if self.recordings and self.teacher else None
        return replace(practice.plan(view, teacher), rounds=practice.rounds or 1)

    def follow(self, ahead: float = 0.0) -> None:
        """Keep up with the player, and count the time for the log."""
        before = self.transport.moment
        self.transport.follow(ahead)
        if before and (now := self.transport.moment) and 0 <= (seconds := now.seconds - before.seconds) < 60:
            self.sitting.seconds += seconds
            tempo, beats = self._kept_up
            if tempo != now.stretch.tempo:
                beats = 0
            if now.stretch.turn is not Turn.COUNT_IN:
                beats += seconds / now.stretch.seconds_a_beat
            self._kept_up, speed = (now.stretch.tempo, beats), self.practice.speed
            if beats >= now.stretch.signature.tala.beats:
                self.sitting.tempos[speed] = max(now.stretch.tempo, self.sitting.tempos.get(speed, 0))

    def toggle_play(self) -> None:
        self.follow()
        self._kept_up = (0.0, 0.0)
        if self.transport.is_playing:
            self.transport.pause()
        else:
            self.transport.play()

    def play_aavartham(self) -> None:
        self.transport.play_once(loops.passage_at(self.song, self.cursor, "aavartham"))

    def seek(self, time: Fraction) -> None:
        """A loop goes along with the cursor. A marked range cannot, so leaving it ends it."""
        if self.loop and not self.loop.start <= time < self.loop.end:
            self.go_to(self._view.to_written(time))
        else:
            self.transport.seek(time)

    def go_to(self, time: Fraction) -> None:
        """Seek to a time in the song as written."""
        passage, kind = self.practice.passage, self.practice.loop
        if passage and not passage.start <= time < passage.end:
            self.set_loop("" if kind == "range" else kind, time)
        self.transport.seek(self._view.to_shown(time))

    def step_aavartham(self, direction: int) -> None:
        self._step(stepping.by_aavartham, direction)
        self.stepped_by = "aavartham"

    def step_sangati(self, direction: int) -> None:
        self._step(stepping.by_sangati, direction)
        self.stepped_by = "sangati"

    def _step(self, by: Callable[[Song, Fraction, int], Fraction], direction: int) -> None:
        if self.loop:
            self.go_to(by(self.written, self.written_cursor, direction))
        else:
            self.seek(by(self.song, self.cursor, direction))

    def set_loop(self, kind: str, time: Fraction | None = None) -> None:
        passage = loops.passage_at(self.written, self.written_cursor if time is None else time, kind) if kind else None
        self.practise(loop=kind, passage=passage)
        if self.loop and not self.transport.is_playing and self.cursor < self.loop.start:
            self.transport.seek(self.loop.start)

    def cycle_loop(self) -> None:
        self.set_loop(self.next_loop)

    @property
    def next_loop(self) -> str:
        """Within a sangati, that takes the place of the line."""
        middle = "sangati" if loops.sangati_at(self.written, self.written_cursor) else "line"
        return {"": "aavartham", "aavartham": middle, "line": "section", "sangati": "section"}.get(
            self.practice.loop, ""
        )

    @property
    def selection(self) -> Passage | None:
        """As written: the range that is looped, or that runs from the first mark to the cursor, both notes included."""
        if self.range_start is None:
            return self.practice.passage if self.practice.loop == "range" else None
        start, last = sorted((self.range_start, self.written_cursor))
        if self.stepped_by:
            return Passage(start, loops.passage_at(self.written, last, self.stepped_by).end)
        return self._swaras_between(start, last)

    def _swaras_between(self, start: Fraction, last: Fraction) -> Passage:
        start = first.start if (first := self.written.note_at(start)) else start
        note, following = self.written.note_at(last), stepping.by_note(self.written, last, 1)
        return Passage(start, note.end if note else following if following > last else self.written.end)

    def mark_range(self) -> None:
        """The first call marks one end. The second loops from there to here."""
        if self.range_start is None:
            self.range_start, self.stepped_by = self.written_cursor, ""
            self.set_loop("")
            return
        passage, self.range_start = self.selection, None
        self.practise(loop="range", passage=passage)

    def loop_between(self, one: Fraction, other: Fraction) -> None:
        """Both are times in the song as shown, and both their swaras are included."""
        self.range_start = None
        self._loop_range(self._swaras_between(*sorted(map(self.as_written, (one, other)))))

    def nudge_loop(self, is_start: bool, direction: int) -> None:
        if self.practice.passage is None:
            raise AavarthamError("There is no loop to move. Press l for one.")
        self._loop_range(loops.nudged(self.written, self.practice.passage, is_start, direction))

    def practise_hard_spot(self, spot: HardSpot) -> None:
        if spot.end > self.written.end:
            raise AavarthamError(f"The song has been shortened since “{spot.name}” was saved, and no longer has it.")
        self.practise(tempo=spot.tempo, rate=spot.rate, speed=spot.speed, breath=spot.breath)
        self._loop_range(spot.passage)
        self.transport.seek(self.transport.plan.bounds.start)

    def _loop_range(self, passage: Passage) -> None:
        self.practise(loop="range", passage=passage)
        if self.loop and not self.transport.is_playing and not self.loop.start <= self.cursor < self.loop.end:
            self.transport.seek(self.loop.start)

    @property
    def starred(self) -> dict[int, str]:
        """The indexes of the aavarthams that are in hard spots. The first of each has its name."""
        marks: dict[int, str] = {}
        for spot in self.hard_spots if self.is_as_written else ():
            indexes = loops.aavarthams_of(self.song, spot.passage)
            marks = dict.fromkeys(indexes, "") | marks
            marks[indexes.start] = " · ".join(filter(None, (marks[indexes.start], spot.name)))
        return marks

    def nudge_tempo(self, step: int) -> None:
        if self.teacher:
            self.set_rate(self.practice.rate + copysign(_RATE_STEP, step))
        else:
            self.practise(tempo=usable_tempo(self.practice.tempo + step))

    def set_tempo(self, tempo: float) -> None:
        if self.teacher:
            self.set_rate(tempo / self.teacher.tempo)
        else:
            self.practise(tempo=tempo)

    def set_rate(self, rate: float) -> None:
        self.practise(rate=min(max(round(rate, 2), RATES[0]), RATES[1]))

    def refresh_playlist(self) -> None:
        """After a change to what is attached, or to how it is lined up."""
        self._make_playlist()
        self.practise()

    def _make_playlist(self) -> None:
        self.teacher = None
        if self.recordings and self.practice.teacher:
            self.teacher = self.recordings.playlist(self.written, self._view)
        self.unrecorded = self.teacher.lacking(self.song) if self.teacher else frozenset()

    def practise(self, **changes: Unpack[PracticeChanges]) -> None:
        self.set_practice(replace(self.practice, **changes))

    def set_practice(self, practice: Practice) -> None:
        """Play goes on from the same place, or from the nearest that makes sense."""
        self.follow()
        before, time, shown = self._shaped_by, self.written_cursor, self.song
        self.practice = practice
        was_written = self.is_as_written
        if self._read is not self.document.song or any(
            getattr(before, key) != getattr(self._viewed(), key) for key in _SHAPING
        ):
            if self._read.tempo != self.document.song.tempo:
                practice = replace(practice, tempo=self.document.song.tempo)
            self._read, self.written = self.document.song, with_tala(self.document.song, practice.tala)
            if practice.passage and practice.passage.end > self.written.end:
                practice = replace(practice, loop="", passage=None)
            self.practice = practice
            self._shaped_by = self._viewed()
            self._view = self._shaped_by.view(self.written)
            self._make_playlist()
        plan, cursor = practice.plan(self._view, self.teacher), self.cursor
        is_regrouped = self.song is not shown and not (was_written and self.is_as_written)
        if is_regrouped:
            cursor = self._view.to_shown(time)
            cursor = (
                max(self.song.aavartham_at(cursor).start, plan.bounds.start) if self.transport.is_playing else cursor
            )
        self.transport.replan(plan, cursor, restart=is_regrouped)

    def set_editing(self, is_editing: bool) -> None:
        """While it is edited the song is shown as written. The speed and the form wait, unchanged."""
        if is_editing != self.is_editing:
            self.is_editing = is_editing
            self.practise()

    def _viewed(self) -> Practice:
        practice = self.practice
        if self.is_editing:
            return replace(practice, speed="1", form="sung" if practice.form == "class" else practice.form)
        return practice

    def reread(self) -> None:
        """Take up the document's latest text. A loop that is running plays it at once."""
        self.document.refresh()
        self.practise()

    def set_sound(self, sound: Sound) -> None:
        self.transport.change(self.transport.plan, sound)

    def sound_note(self, time: Fraction) -> None:
        """Let the note at a moment be heard, briefly."""
        if note := self.song.note_at(time):
            beat = Fraction(1, self.song.signature_at(time).tala.kalai)
            length = min(note.end - time, beat)
            self.transport.audition(self.song, Passage(time, time + length), 150 * float(length / beat))
