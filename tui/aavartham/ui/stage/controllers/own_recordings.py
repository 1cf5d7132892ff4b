"""Commands for the student's own recordings. Nothing is recorded unless one of these asks for it."""

import math
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from textual.message_pump import MessagePump
from textual.timer import Timer

from aavartham.formats.outputs import AUDIO, output_for
from aavartham.model.errors import AavarthamError
from aavartham.practice.loops import has_music, passage_at
from aavartham.storage import destinations
from aavartham.storage.paths import file_name
from aavartham.storage.remote.addresses import shown
from aavartham.storage.typed_paths import typed_destination
from aavartham.ui.dialogs.prompt import Prompt
from aavartham.ui.host import Host
from aavartham.ui.stage.controllers.base import Controller
from aavartham.ui.stage.messages import Messages

if TYPE_CHECKING:
    from aavartham.recordings.recorder import Recorder
    from aavartham.recordings.recording import Recording
    from aavartham.recordings.song_recordings import SongRecordings

_POLL = 0.1  # seconds


class OwnRecordings(Controller):
    def __init__(self, host: Host, messages: Messages, screen: MessagePump) -> None:
        super().__init__(host, messages)
        self._screen = screen
        self._under_way: tuple[Recorder, SongRecordings, Timer] | None = None

    def progress(self) -> list[str]:
        return ["● RECORDING"] if self._under_way else []

    def record(self) -> None:
        """The loop, or else the line at the cursor."""
        from aavartham.recordings.recorder import Recorder

        session = self.session
        if self._under_way:
            session.transport.pause()
            return
        self._require_first_speed()
        if not session.document.key:
            raise AavarthamError("Save this song first, with w, so that its takes can be kept.")
        passage = session.loop or passage_at(session.song, session.cursor, "line")
        if not has_music(session.song, passage):
            raise AavarthamError("There is nothing to sing here.")
        self.host.listen()
        session.transport.play_once(passage, solo=True)
        if self.studio.listener and self.studio.player.schedule:
            recorder = Recorder(self.studio.player.schedule, session.sound.sruti.hz)
            self.studio.listener.keeps_from = recorder.start
            timer = self._screen.set_interval(_POLL, self._poll)
            self._under_way = recorder, session.recordings or self.studio.load_recordings(), timer
            self.say("Come in after the count. C stops early.")

    def _poll(self) -> None:
        from aavartham.recordings.recorder import MARGIN

        listener = self.studio.listener
        if self._under_way is None:
            return
        recorder = self._under_way[0]
        is_cut = self.studio.player.schedule is not recorder.schedule and self.studio.player.now() < recorder.end
        if listener is None or is_cut or listener.heard_until >= recorder.end + MARGIN:
            self.host.attempt(partial(self._finish, *self._under_way))

    def _finish(self, recorder: "Recorder", recordings: "SongRecordings", timer: Timer) -> None:
        from aavartham.recordings.recorder import MARGIN

        timer.stop()
        self._under_way = None
        if (listener := self.studio.listener) is None:
            raise AavarthamError("The microphone went off, so no take is kept.")
        clip = listener.clip(
            recorder.start - MARGIN, max(min(listener.heard_until, recorder.end + MARGIN), recorder.start)
        )
        listener.keeps_from = math.inf
        recordings.keep_own(recorder.keep(clip, recordings.store.name))
        self.say("Your take is kept. Y plays it back to back, and Q saves it as a file to send.", "good")

    def compare(self) -> None:
        from aavartham.recordings.song_recordings import passage_of, playlist_of_own

        own = self._at_cursor()
        self.session.transport.play_once(passage_of(own), student=playlist_of_own(own, self.session.song))
        self.messages.clear()

    def save(self) -> None:
        from aavartham.recordings.recorder import export_own

        own, document = self._at_cursor(), self.session.document

        def accept(text: str) -> None:
            path = typed_destination(text)
            if (kind := output_for(path.name)) not in AUDIO:
                raise AavarthamError(f"End the name in .{', .'.join(AUDIO)}.")
            destinations.require_free(path)
            export_own(own, path, kind)
            self.say(f"Saved {shown(path)}.", "good")

        number = self.session.song.aavartham_at(own.alignment.takes[0].start).index + 1
        usual = Path.cwd() / f"{file_name(document.song.title)}-{number}-my-take.mp3"
        self.host.show(Prompt("Save my take", accept, str(usual), "MP3 plays on any phone.", is_path=True))

    def delete(self) -> None:
        own = self._at_cursor()
        if self.session.recordings:
            self.session.recordings.drop_own(own)
        self.say("Your take is deleted.")

    def _at_cursor(self) -> "Recording":
        self._require_first_speed()
        recordings = self.session.recordings or self.studio.load_recordings()
        if own := recordings.own_at(self.session.song, self.session.cursor):
            return own
        raise AavarthamError("You have kept no take of this line. Press C to sing one.")

    def _require_first_speed(self) -> None:
        if not self.session.is_as_written:
            raise AavarthamError("Your own takes are kept at first speed, in the sung or written form.")
