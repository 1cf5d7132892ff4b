"""The recordings of one song: the teacher's, with the student's corrections to it, and the student's own."""

from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

from aavartham.editing.document import Document
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Passage, Song
from aavartham.practice.loops import line_at
from aavartham.practice.playlist import Playlist, takes_of, takes_to_play
from aavartham.practice.takes import Take
from aavartham.practice.unrolling import Regrouped
from aavartham.recordings.cache import copy_in, curve_of, working_copies
from aavartham.recordings.files import fingerprint_of, moved_recording
from aavartham.recordings.recording import ByEar, Recording, Tap
from aavartham.recordings.store import RecordingStore
from aavartham.recordings.taps import corrected_takes, usual_pace
from aavartham.storage import paths

_LEVEL, _MOST_GAIN = 0.12, 30  # the app's own voice is about this loud


class SongRecordings:
    def __init__(self, document: Document, notify: Callable[[str], None]) -> None:
        self.store = RecordingStore(document.key, notify)
        self.teacher, self.own = self.store.recall()
        if self.teacher and self.has_moved and (found := moved_recording(self.teacher, document.path)):
            self.attach(self.teacher._replace(path=found))

    @property
    def has_moved(self) -> bool:
        try:
            return self.teacher is not None and not self.teacher.path.is_file()
        except OSError:
            return True

    def is_ready(self, song: Song) -> bool:
        """Whether the teacher can be played as things are, with no more work on the recording."""
        if self.teacher is None or not self.teacher.suits(song):
            return False
        try:
            is_unchanged = fingerprint_of(self.teacher.path) == self.teacher.fingerprint
        except AavarthamError:
            return False
        return is_unchanged and curve_of(_copy(self.teacher)).is_file() and _copy(self.teacher).is_file()

    def attach(self, recording: Recording | None) -> None:
        self.teacher = recording
        self.store.remember_teacher(recording)

    def takes(self, song: Song) -> list[Take]:
        """The teacher's, as the student has corrected them."""
        return corrected_takes(song, self.teacher) if self.teacher else []

    def playlist(self, song: Song, view: Regrouped) -> Playlist | None:
        if self.teacher is None or not self.is_ready(song):
            return None
        return _playlist(self.teacher, _copy(self.teacher), song, self.takes(song), view)

    def tap(self, song: Song, tap: Tap) -> None:
        """The take that it corrects is the one to be heard from then on."""
        if self.teacher:
            line = line_at(song, tap.samam)
            choices = {start: second for start, second in self.teacher.choices.items() if start != line.start}
            self.attach(self.teacher._replace(taps=(*self.teacher.taps, tap), choices=choices))

    def forget_taps(self) -> None:
        if self.teacher:
            self.attach(self.teacher._replace(taps=(), choices={}, by_ear=ByEar()))

    def next_take(self, song: Song, time: Fraction, playing: Take | None) -> tuple[int, int, Take]:
        """Choose the take after the one that is playing. Returns its number, how many there are, and the take."""
        line = line_at(song, time)
        takes = takes_of(self.takes(song), line)
        if self.teacher is None or not takes:
            raise AavarthamError("This line was not found in the recording. Press Tab to say where it is.")
        at = -1
        if playing:
            at = min(range(len(takes)), key=lambda at: abs(takes[at].second_at(time) - playing.second_at(time)))
        at = (at + 1) % len(takes)
        choices = {**self.teacher.choices, line.start: takes[at].second_at(line.start)}
        self.attach(self.teacher._replace(choices=choices))
        return at + 1, len(takes), takes[at]

    def own_at(self, song: Song, time: Fraction) -> Recording | None:
        """The latest that has this moment, or that comes in later in its aavartham."""
        end = song.aavartham_at(time).end
        near = [each for each in self.own if passage_of(each).start < end and time < passage_of(each).end <= song.end]
        return next((each for each in reversed(near) if each.path.is_file()), None)

    def keep_own(self, recording: Recording) -> None:
        """It takes the place of an earlier one of the same passage."""
        for old in self.own:
            if passage_of(old) == passage_of(recording) and old.path != recording.path:
                self.drop_own(old)
        self.own = (*(each for each in self.own if each.path != recording.path), recording)
        self.store.remember_own(self.own)

    def drop_own(self, recording: Recording) -> None:
        self.own = tuple(each for each in self.own if each is not recording)
        self.store.remember_own(self.own)
        if recording.path.parent == paths.own_recordings():
            for path in (recording.path, curve_of(recording.path)):
                path.unlink(missing_ok=True)


def passage_of(own: Recording) -> Passage:
    return Passage(own.alignment.takes[0].start, own.alignment.takes[-1].end)


def playlist_of_own(own: Recording, song: Song) -> Playlist:
    return _playlist(own, own.path, song, list(own.alignment.takes), Regrouped(song, None))


def _copy(recording: Recording) -> Path:
    return copy_in(working_copies(), recording.fingerprint)


def _playlist(recording: Recording, sound: Path, song: Song, takes: list[Take], view: Regrouped) -> Playlist:
    tempo = (
        60
        * song.tala.kalai
        / usual_pace(
            song, (*recording.by_ear.takes, *recording.alignment.takes) if not recording.alignment.doubt else takes
        )
    )
    gain = min(_LEVEL / recording.alignment.level, _MOST_GAIN)
    return Playlist(sound, recording.alignment.sa_hz, tempo, takes_to_play(song, takes, recording.choices, view), gain)
