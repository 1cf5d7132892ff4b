"""What outlasts any one song: the player, the settings, the bookmarks and the log."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aavartham.audio.player import Player
from aavartham.audio.sound import PARTS, Sound
from aavartham.editing.document import Document, create
from aavartham.editing.recovery import Journal
from aavartham.layout.glyphs import Look
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Corrections
from aavartham.model.song import Passage, Song
from aavartham.model.sruti import Sruti
from aavartham.model.swara import Tuning
from aavartham.model.talas import ADI
from aavartham.practice.options import Practice
from aavartham.session import generated
from aavartham.session.routine import Routine
from aavartham.session.session import Session
from aavartham.storage.bookmarks import Bookmarks
from aavartham.storage.hard_spots import HardSpot, HardSpots
from aavartham.storage.identities import Identities
from aavartham.storage.log import Log, Sitting
from aavartham.storage.readings import Readings
from aavartham.storage.settings import Settings, SettingsFile, own_gamaka_rules
from aavartham.storage.store import retry_unwritten, why_unwritten

if TYPE_CHECKING:
    from aavartham.listening.marks import AttemptMarks
    from aavartham.recordings.recording import Recording
    from aavartham.recordings.song_recordings import SongRecordings
    from aavartham.session.listener import Listener
    from aavartham.session.scorecard import Scorecard


def sound_for(song: Song, settings: Settings, own_rules: str, teachers: Sruti | None = None) -> Sound:
    """The user's own sruti beats the teacher's, which beats the song's key."""
    sruti = teachers or song.sruti or Sruti()
    with suppress(ValueError):
        sruti = Sruti.parse(settings.sruti)
    levels = {part: 0 if part in settings.muted else getattr(settings, part) for part in PARTS}
    return Sound(
        sruti, Tuning(settings.tuning), settings.voice, settings.first_string, settings.gamakas, own_rules, **levels
    )


class Studio:
    def __init__(self, document: Document | None) -> None:
        self.notices: list[str] = []
        """Troubles with the stored files, waiting to be shown."""
        self._notified: set[str] = set()
        self.player = Player()
        self._settings = SettingsFile(self.notify)
        self.bookmarks, self.log = Bookmarks(self.notify), Log(self.notify)
        self.readings, self._hard_spots = Readings(self.notify), HardSpots(self.notify)
        self.routine = Routine(self.log, self._settings, self.notify)
        self.has_song, self.is_first_start = document is not None, not self.bookmarks.recent()
        self.session = self._session(document or generated.tala_alone(ADI, 1))
        self._remembered: object = None
        self._journal = Journal()
        self._discarded: str | None = None
        self._handed_over: dict[str, str] = {}
        """For each song that was saved under another name since the app started, the key of that copy."""
        self.listener: Listener | None = None
        """There is one only while the microphone is on."""
        self._scorecard: Scorecard | None = None

    @property
    def settings(self) -> Settings:
        return self._settings.values

    def look(self, ascii_only: bool) -> Look:
        return Look(ascii_only or self.settings.ascii, self.settings.script)

    @property
    def scorecard(self) -> "Scorecard | None":
        """Marks outlast the microphone, but not a change of song or an edit."""
        return self._scorecard if self._scorecard and self._scorecard.is_for(self.session) else None

    def listen(self) -> None:
        from aavartham.session.listener import Listener

        self.listener = Listener(self.player, self.settings.microphone)

    def hear(self) -> list[tuple[str, str]]:
        """What there is to tell the student, each with its pen."""
        return self._enter(self.listener.poll(self.session) if self.listener else ())

    def stop_listening(self) -> None:
        listener, self.listener = self.listener, None
        self._enter(listener.close() if listener else ())

    def _enter(self, markings: "Iterable[AttemptMarks]") -> list[tuple[str, str]]:
        news = []
        for marking in markings:
            from aavartham.session.scorecard import Scorecard

            self._scorecard = self.scorecard or Scorecard(self.session)
            if marking.attempt.song is self.session.song:
                news += self._scorecard.enter(marking)
        return news

    def open(self, document: Document) -> None:
        self.session.transport.pause()
        self.save()
        self._discarded = None
        self.session, self.has_song = self._session(document), True

    def save_as(self, path: Path) -> None:
        document = self.session.document
        self.save()
        key = document.key
        document.save_as(path)
        self._hand_over(key, document)
        self.session.recordings = None
        self.load_recordings()

    def make_copy(self, path: Path, text: str) -> Document:
        """A file that is to be opened in place of this song, with all that belongs to it."""
        original = self.session.document
        self.save()
        create(path, text.encode())
        copy = Document(text.encode(), path, Identities(self.notify).new_key(path))
        self._hand_over(original.key, copy)
        if original.path and not original.is_bundled:
            self.readings.remember(original.key, copy=copy.key)
        return copy

    def _hand_over(self, key: str, copy: Document) -> None:
        from aavartham.session.belongings import hand_over

        copy.register(self.notify)
        if key:
            self._handed_over[key] = copy.key
            hand_over(key, copy.key, self.notify)

    def configure(self, **changes: Any) -> None:
        self._settings.change(**changes)
        if self.listener and "microphone" in changes:
            self.stop_listening()
            self.listen()
        if self.player.speaker:
            self.player.speaker.offset = self.settings.offset / 1000
        self._retune()

    def load_recordings(self) -> "SongRecordings":
        """Those of the open song, and any change to them."""
        from aavartham.recordings.song_recordings import SongRecordings

        session = self.session
        recordings = session.recordings or SongRecordings(session.document, self.notify)
        session.recordings = recordings
        if recordings.teacher or session.teacher:
            session.refresh_playlist()
            self._retune()
        return recordings

    def attach(self, key: str, recording: "Recording") -> bool:
        """To a song and to any copy made of it meanwhile, which need not be open. Returns whether one of them is."""
        from aavartham.recordings.store import RecordingStore

        keys = [key]
        while keys[-1] in self._handed_over:
            keys.append(self._handed_over[keys[-1]])
        for each in keys:
            RecordingStore(each, self.notify).remember_teacher(recording)
        self.session.recordings = None
        self.load_recordings()
        return self.session.document.key in keys

    def start_attaching(self, key: str) -> None:
        """A copy that was made before now is not to get the recording."""
        self._handed_over.pop(key, None)

    def _retune(self) -> None:
        teacher = self.session.recordings.teacher if self.session.recordings else None
        teachers = Sruti.from_hz(teacher.alignment.sa_hz) if teacher else None
        if (sound := sound_for(self.session.song, self.settings, self._own_rules, teachers)) != self.session.sound:
            self.session.set_sound(sound)

    def read_with(self, corrections: Corrections) -> None:
        """Read the song again, and remember how. A fact with an empty value is left to be worked out."""
        document = self.session.document
        try:
            document.correct({key: said for key, said in corrections.items() if said})
        except AavarthamError as error:
            raise AavarthamError(f"It cannot be read that way, and stays as it was: {error}") from None
        self.readings.remember(document.key, corrections=document.corrections)
        self.session.practise(loop="", passage=None, tala="")

    def mute(self, part: str) -> None:
        self.configure(muted=sorted(set(self.settings.muted) ^ {part}))

    def save(self) -> None:
        """Write whatever has changed since the last call."""
        retry_unwritten()
        self._settings.save()
        session = self.session
        session.document.register(self.notify)
        key, song = session.document.key, session.document.song
        cursor = session.written_cursor
        if session.transport.is_playing and (note := song.note_at(cursor)):
            cursor = note.start
        state = (key, cursor, session.practice)
        if self.has_song and key and state != self._remembered:
            self._remembered = state
            self.bookmarks.remember(key, song, cursor, session.practice)
        if session.sitting.seconds >= 1 or session.sitting.scores:
            self.log.add(key or song.title, song.title, session.sitting)
            session.sitting = Sitting()

    @property
    def unprotected(self) -> str:
        """What would be lost if the app ended now, and why. Empty if nothing would."""
        if cause := self._journal.why_unwritten:
            return f"Unsaved edits have no backup, so save soon. {cause}."
        if cause := why_unwritten():
            return f"Your latest practice and settings are not stored. {cause}."
        return ""

    @property
    def has_edits(self) -> bool:
        return self.session.document.is_dirty and self.session.document.text != self._discarded

    def keep_edits(self) -> None:
        if self.session.document.text != self._discarded:
            self._journal.keep(self.session.document)

    def discard_edits(self) -> None:
        self._discarded = self.session.document.text
        self._journal.discard()

    def close(self) -> None:
        """Unsaved edits stay in the journal, for the next start."""
        self.keep_edits()
        self._journal.release()
        self.session.follow()
        self.stop_listening()
        self.save()
        self.player.close()

    def _session(self, document: Document) -> Session:
        song = document.song
        for notice in document.notices:
            self.notify(notice)
        if document.original:
            from aavartham.session.belongings import inherit

            inherit(document, self.notify)
        try:
            self._own_rules = own_gamaka_rules()
        except AavarthamError as error:
            self._own_rules = ""
            self.notify(f"{error}. Only the bundled gamakas are used.")
        time, practice = self.bookmarks.recall(document.key, song)
        if document.key.startswith(generated.TALA_ALONE):
            practice = replace(Practice(practice.tempo), loop="section", passage=Passage(song.lines[0].start, song.end))
        session = Session(document, self.player, sound_for(song, self.settings, self._own_rules), practice, time)
        session.hard_spots = self._hard_spots.of(document.key)
        return session

    def keep_hard_spots(self, spots: Sequence[HardSpot]) -> None:
        self._hard_spots.keep(self.session.document.key, spots)
        self.session.hard_spots = tuple(sorted(spots, key=lambda spot: spot.passage))

    def notify(self, message: str) -> None:
        if message not in self._notified:
            self._notified.add(message)
            self.notices.append(message)
