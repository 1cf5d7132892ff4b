"""Commands for the teacher's recording: attaching it, hearing it, and correcting where it is lined up."""

import os
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from textual.message_pump import MessagePump
from textual.timer import Timer

from aavartham.model.errors import AavarthamError
from aavartham.model.sruti import Sruti
from aavartham.model.text import clock, counted
from aavartham.practice.loops import line_at
from aavartham.practice.plan import Turn
from aavartham.recordings.recording import Tap
from aavartham.storage.remote.addresses import address_of
from aavartham.storage.typed_paths import typed_path
from aavartham.ui.dialogs.prompt import Answer, Prompt, Question
from aavartham.ui.host import Host, nothing
from aavartham.ui.stage.controllers.base import Controller
from aavartham.ui.stage.messages import Messages

if TYPE_CHECKING:
    from aavartham.recordings.attach import Attached
    from aavartham.recordings.attach_worker import AttachWorker
    from aavartham.recordings.recording import Recording
    from aavartham.recordings.song_recordings import SongRecordings

_POLL = 0.3  # seconds


class Teacher(Controller):
    def __init__(self, host: Host, messages: Messages, screen: MessagePump) -> None:
        super().__init__(host, messages)
        self._screen = screen
        self._work: tuple[AttachWorker, str, Timer] | None = None
        """It goes on when another song is opened, so it has the key of the one that it is for."""

    @property
    def _recordings(self) -> "SongRecordings":
        return self.session.recordings or self.studio.load_recordings()

    def progress(self) -> list[str]:
        return [f"Lining up the recording: {self._work[0].share:.0%}"] if self._work else []

    def look_for_recording(self) -> None:
        """As a song opens."""
        recordings = self.studio.load_recordings()
        if recordings.teacher and recordings.has_moved:
            self.say(f"The recording has moved. Press A to point to it. It was {recordings.teacher.path}", "fault")
        elif recordings.teacher:
            if self.session.practice.teacher and not self.session.teacher and not self._work:
                self._line_up(recordings.teacher.path)
        elif not self._work and (beside := self._beside()):
            self.say(f"{beside.name} is beside this song. Press A to attach it. {self.messages.text}", "accent")

    def _beside(self) -> Path | None:
        from aavartham.recordings.files import recording_beside

        path = self.session.document.path
        return recording_beside(path) if path else None

    def switch(self) -> None:
        recordings = self._recordings
        if self.session.teacher:
            self.session.practise(teacher=False)
            self.say("The app's voice.")
        elif recordings.teacher is None or recordings.has_moved:
            self.choose_file()
        else:
            self.session.practise(teacher=True)
            self.session.refresh_playlist()
            if self.session.teacher:
                self.say("The teacher. - and + change the speed, N the take, and x corrects samam.")
            elif not self._work:
                self._line_up(recordings.teacher.path)

    def show_menu(self) -> None:
        recording = self._recordings.teacher
        if self._work:
            self._ask("It is still being lined up.", Answer("s", "Stop that", self.stop))
        elif recording is None or self._recordings.has_moved:
            self.choose_file()
        else:
            sruti = Sruti.from_hz(recording.alignment.sa_hz)
            self._ask(
                f"{recording.path.name} · {clock(recording.alignment.seconds)} · sruti {sruti}",
                Answer("l", "See all of it, and line it up by ear", self.show_strip),
                Answer("w", "Say where this aavartham is in it", self.place_aavartham),
                Answer("s", f"Take the teacher's sruti, {sruti}", partial(self.host.configure, sruti=str(sruti))),
                Answer(
                    "f",
                    f"Forget my {counted(len(recording.taps) + len(recording.by_ear.samams), 'tap')} and choices",
                    self._forget_taps,
                ),
                Answer("a", "Attach another", self.choose_file),
                Answer("d", "Detach it. The file itself stays", self._detach),
            )

    def _ask(self, text: str, *answers: Answer) -> None:
        self.host.ask(Question("The teacher's recording", text, *answers), self.host.later)

    def choose_file(self) -> None:
        if not self.session.document.key:
            raise AavarthamError("Save this song first, with w, so that its recording can be remembered.")
        known, song = self._recordings.teacher, self.session.document.path
        hint = "Sound or video from a phone. It is never changed. → completes a name."
        if known and self._recordings.has_moved:
            hint = f"It has moved from {known.path}. Where is it now?"
        folder = known.path.parent if known else Path.cwd()
        if song and not (known or self.session.document.is_bundled or address_of(song)):
            folder = song.parent

        def accept(text: str) -> None:
            from aavartham.recordings.files import fingerprint_of

            # Typing replaces the folder that is offered, so a bare name is looked for there too.
            path = typed_path(text)
            path = folder / path if os.path.lexists(folder / path) else path
            try:
                fingerprint_of(path)
            except AavarthamError as error:
                raise AavarthamError(f"{path}: {error}") from None
            self.host.later(partial(self._line_up, path))

        offered = str(self._beside() or folder / " ").strip()
        self.host.show(Prompt("The teacher's recording", accept, offered, hint, is_path=True, folder=folder))

    def _line_up(self, path: Path) -> None:
        from aavartham.recordings.attach import Job
        from aavartham.recordings.attach_worker import AttachWorker

        self.stop()
        worker = AttachWorker(
            Job(self.session.written, path, self._recordings.teacher, tuple(self.studio.settings.folders))
        )
        self.studio.start_attaching(self.session.document.key)
        self._work = (
            worker,
            self.session.document.key,
            self._screen.set_interval(_POLL, partial(self.host.attempt, self._poll)),
        )

    def stop(self) -> None:
        if self._work:
            worker, _, timer = self._work
            worker.cancel()
            timer.stop()
        self._work = None

    def _poll(self) -> None:
        if self._work is None or (outcome := self._work[0].outcome) is None:
            return
        key = self._work[1]
        self.stop()
        if isinstance(outcome, AavarthamError):
            raise AavarthamError(f"Not attached. {outcome}.")
        if not outcome.objection:
            self._keep(key, outcome)
            return
        anyway = Answer("u", "Use it anyway. I can line it up by ear", partial(self._keep, key, outcome))
        self._ask(outcome.objection, anyway, Answer("n", "Do not attach it", nothing))

    def _keep(self, key: str, attached: "Attached") -> None:
        recording = attached.recording
        if not self.studio.attach(key, recording):
            self.say(f"{recording.path.name} is attached.", "good")
            return
        self.session.practise(teacher=True)
        if not recording.suits(self.session.written):  # the song was changed a good deal meanwhile
            self._line_up(recording.path)
        elif not self.session.teacher:
            raise AavarthamError(
                f"{recording.path.name} was lined up, but it has changed since or cannot be remembered."
            )
        elif attached.objection:
            self.show_strip()
        else:
            said = f"The teacher is on, in sruti {self.session.sound.sruti}. B switches voices, and Tab shows the recording."
            if self.session.unrecorded:
                said += f" The app plays the {counted(len(self.session.unrecorded), 'aavartham')} marked °."
            if attached.octaves:
                said += f" Press ^ to move {counted(attached.octaves, 'swara')} to the singer's octave."
            self.say(said, "good")

    def show_strip(self) -> None:
        from aavartham.ui.recording_screen import RecordingScreen

        recordings = self._recordings
        if self._work:
            raise AavarthamError("The recording is still being lined up.")
        if recordings.teacher is None or recordings.has_moved:
            self.choose_file()
        elif not recordings.is_ready(self.session.written):
            self._line_up(recordings.teacher.path)
        else:
            self.session.transport.pause()
            self.messages.clear()
            self.host.find_speaker()
            self.host.ask(RecordingScreen(self.host, recordings, recordings.teacher), self._back_from_strip)

    def _back_from_strip(self, time: Fraction) -> None:
        self.studio.load_recordings()
        self.session.go_to(time)

    def _detach(self) -> None:
        self._recordings.attach(None)
        self.studio.load_recordings()
        self.say("Detached.")

    def _forget_taps(self) -> None:
        self._recordings.forget_taps()
        self.session.refresh_playlist()
        self.say("It is lined up as it was found.")

    def _heard(self) -> "Recording":
        if self._recordings.teacher is None:
            raise AavarthamError("This song has no recording. Press A to attach one.")
        if self.session.teacher is None:
            raise AavarthamError("Press B for the teacher first.")
        if not self.session.is_as_written:
            raise AavarthamError("Takes are chosen and corrected at first speed, in the sung or written form.")
        return self._recordings.teacher

    def next_take(self) -> None:
        self._heard()
        session = self.session
        session.follow()
        line = line_at(session.song, session.cursor)
        playing = session.teacher.take_at(line.start) if session.teacher else None
        number, count, take = self._recordings.next_take(session.song, line.start, playing)
        session.refresh_playlist()
        if session.transport.is_playing:
            session.seek(line.start)
        else:
            session.transport.play_once(line)
        speed = "" if take.speed == 1 else f", at {take.speed:g} times the speed"
        self.say(f"Take {number} of {count}, at {clock(take.second_at(line.start))}{speed}.")

    def tap_samam(self) -> None:
        self._heard()
        self.session.follow()
        moment, song = self.session.transport.moment, self.session.song
        if moment is None or moment.stretch.take is None or moment.stretch.turn is not Turn.PLAY:
            raise AavarthamError("While the teacher sings, press x on samam.")
        aavartham, second = song.aavartham_at(moment.time), moment.stretch.take.second_at(moment.time)
        samam = min(aavartham.start, aavartham.end, key=lambda time: abs(time - moment.time))
        off = second - moment.stretch.take.second_at(samam)
        self._tap(Tap(samam, second))
        if samam < song.end and self.session.transport.plan.covers(samam):
            self.session.seek(samam)
        self.say(f"Samam is moved {abs(off):.2f} s {'later' if off > 0 else 'earlier'}.", "good")

    def place_aavartham(self) -> None:
        """For one that was missed, or found in the wrong place altogether."""
        recording, teacher = self._heard(), self.session.teacher
        aavartham = self.session.song.aavartham_at(self.session.cursor)
        near = teacher and (teacher.take_at(aavartham.start) or teacher.take_at(aavartham.start - Fraction(1, 2)))

        def accept(text: str) -> None:
            from aavartham.recordings.by_ear import seconds_in

            if (second := seconds_in(text)) is None:
                raise AavarthamError("Type a time as minutes and seconds, such as 3:07 or 3:07.5.")
            if second >= recording.alignment.seconds:
                raise AavarthamError(f"The recording ends at {clock(recording.alignment.seconds)}.")
            self._tap(Tap(aavartham.start, second))
            self.session.seek(aavartham.start)
            self.say("Play it, and press x on each samam to make it exact.", "good")

        title = f"When is the samam of aavartham {aavartham.index + 1}?"
        self.host.show(Prompt(title, accept, clock(near.second_at(aavartham.start)) if near else "", "Minutes:seconds"))

    def _tap(self, tap: Tap) -> None:
        self._recordings.tap(self.session.song, tap)
        self.session.refresh_playlist()
