"""Commands for the student's own takes. Nothing is recorded unless one of these asks for it."""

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
    from aavartham.session.capture import Capture
    from aavartham.session.recordings import Recordings
    from aavartham.storage.attachments import Attachment

_POLL = 0.1  # seconds


class OwnTakes(Controller):
    def __init__(self, host: Host, messages: Messages, screen: MessagePump) -> None:
        super().__init__(host, messages)
        self._screen = screen
        self._under_way: tuple[Capture, Recordings, Timer] | None = None

    def progress(self) -> list[str]:
        return ["● RECORDING"] if self._under_way else []

    def record(self) -> None:
        """The loop, or else the line at the cursor."""
        from aavartham.session.capture import Capture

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
            capture = Capture(self.studio.player.schedule, session.sound.sruti.hz)
            self.studio.listener.keeps_from = capture.start
            timer = self._screen.set_interval(_POLL, self._poll)
            self._under_way = capture, session.recordings or self.studio.take_up_recordings(), timer
            self.say("Come in after the count. C stops early.")

    def _poll(self) -> None:
        from aavartham.session.capture import MARGIN

        listener = self.studio.listener
        if self._under_way is None:
            return
        capture = self._under_way[0]
        is_cut = self.studio.player.schedule is not capture.schedule and self.studio.player.now() < capture.end
        if listener is None or is_cut or listener.heard_until >= capture.end + MARGIN:
            self.host.attempt(partial(self._finish, *self._under_way))

    def _finish(self, capture: "Capture", recordings: "Recordings", timer: Timer) -> None:
        from aavartham.session.capture import MARGIN

        timer.stop()
        self._under_way = None
        if (listener := self.studio.listener) is None:
            raise AavarthamError("The microphone went off, so no take is kept.")
        clip = listener.clip(
            capture.start - MARGIN, max(min(listener.heard_until, capture.end + MARGIN), capture.start)
        )
        listener.keeps_from = math.inf
        recordings.keep_own(capture.keep(clip, recordings.store.name))
        self.say("Your take is kept. Y plays it back to back, and Q saves it as a file to send.", "good")

    def compare(self) -> None:
        from aavartham.session.recordings import own_under, passage_of

        take = self._at_cursor()
        self.session.transport.play_once(passage_of(take), student=own_under(take, self.session.song))
        self.messages.clear()

    def save(self) -> None:
        from aavartham.session.capture import save_take

        take, document = self._at_cursor(), self.session.document

        def accept(text: str) -> None:
            path = typed_destination(text)
            if (kind := output_for(path.name)) not in AUDIO:
                raise AavarthamError(f"End the name in .{', .'.join(AUDIO)}.")
            destinations.require_free(path)
            save_take(take, path, kind)
            self.say(f"Saved {shown(path)}.", "good")

        number = self.session.song.aavartham_at(take.alignment.takes[0].start).index + 1
        usual = Path.cwd() / f"{file_name(document.song.title)}-{number}-my-take.mp3"
        self.host.show(Prompt("Save my take", accept, str(usual), "MP3 plays on any phone.", is_path=True))

    def delete(self) -> None:
        take = self._at_cursor()
        if self.session.recordings:
            self.session.recordings.drop_own(take)
        self.say("Your take is deleted.")

    def _at_cursor(self) -> "Attachment":
        self._require_first_speed()
        recordings = self.session.recordings or self.studio.take_up_recordings()
        if take := recordings.own_at(self.session.song, self.session.cursor):
            return take
        raise AavarthamError("You have kept no take of this line. Press C to sing one.")

    def _require_first_speed(self) -> None:
        if not self.session.is_as_written:
            raise AavarthamError("Your own takes are kept at first speed, in the sung or written form.")
