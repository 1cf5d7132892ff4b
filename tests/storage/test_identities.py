"""A song keeps what belongs to it wherever its file goes, and no other song gets it."""

import shutil
from contextlib import closing
from fractions import Fraction

import pytest

from aavartham.editing import recovery
from aavartham.editing.document import Document
from aavartham.practice.takes import Alignment, Take
from aavartham.recordings.files import fingerprint_of
from aavartham.recordings.recording import Recording
from aavartham.session.studio import Studio
from aavartham.storage import library, paths
from aavartham.storage.likeness import outline_of
from aavartham.storage.log import Sitting
from aavartham.storage.routines import Item
from helpers import vna_text
from recordings import LINES, TEXT

OTHER = vna_text("P P S S | D D | R R ||\nM S N G | P S' | R D ||\nG G R R | N N | M M ||\nD S D S | G P | G P ||")
SHEET = "Study\nRagam: Mohanam\nTalam: Adi\nG G P P | D D | S S ||\nR S D D | P , | G R ||"
EVERYTHING, NOTHING = (8, "class.m4a", 1, 60), (0, None, 0, 0)


def attachment(path, song):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(str(path).encode())
    takes = (Take((Fraction(0), Fraction(8)), (1.0, 5.0), 1, 5),)
    return Recording(path, fingerprint_of(path), outline_of(song), Alignment(196, 6, takes, 0.1))


@pytest.fixture
def song(tmp_path):
    """With a place, a recording, a take of the student's, a minute in the log and a turn in today's practice."""
    (tmp_path / "old").mkdir()
    (path := tmp_path / "old" / "song.vna").write_text(TEXT)
    with closing(Studio(Document.open(path))) as studio:
        session, recordings = studio.session, studio.load_recordings()
        recordings.attach(attachment(path.parent / "audio" / "class.m4a", session.song))
        recordings.keep_own(attachment(paths.own_recordings() / f"{recordings.store.name}-0-8.flac", session.song))
        session.seek(Fraction(8))
        session.sitting = Sitting(60)
        studio.routine.add(Item(session.document.key, "Study"))
    return path


def belongings(path):
    with closing(Studio(Document.open(path))) as studio:
        recordings, key = studio.load_recordings(), studio.session.document.key
        recording = recordings.teacher.path.name if recordings.teacher and not recordings.has_moved else None
        takes = sum(each.path.is_file() for each in recordings.own)
        seconds = sum(each.seconds for each in studio.log.histories() if each.key == key)
        assert studio.notices == []
        return studio.session.cursor, recording, takes, seconds


def todays_song():
    with closing(Studio(None)) as studio:
        return studio.routine.document_of(studio.routine.own[-1]).path


def test_a_renamed_song_keeps_everything_and_is_found_before_it_is_opened(song):
    renamed = song.rename(song.with_name("geetham.vna"))
    assert todays_song() == renamed
    assert belongings(renamed) == EVERYTHING


def test_a_folder_can_be_moved_again_and_again_with_its_recording(song, tmp_path):
    folder = song.parent
    for name in ("music", "archive"):
        (tmp_path / name).mkdir()
        folder = folder.rename(tmp_path / name / f"{name} songs")
        assert belongings(folder / song.name) == EVERYTHING


def test_a_song_moved_within_the_library_is_found_for_todays_practice(song, tmp_path):
    with closing(Studio(None)) as studio:
        studio.configure(folders=[str(tmp_path / "new")])
    assert todays_song() == song
    moved = song.parent.rename(tmp_path / "new") / song.name
    assert todays_song() == moved


def test_a_recording_that_is_renamed_is_found_but_not_another_of_its_name(song):
    (song.parent / "audio" / "class.m4a").rename(song.with_name("monday.m4a"))
    song.with_name("class.m4a").write_bytes(b"another class")
    assert belongings(song)[1] == "monday.m4a"


@pytest.mark.parametrize("name", ["song.vna", "moved.vna"])
def test_an_edit_in_another_program_loses_nothing(song, name):
    song.unlink()
    song.with_name(name).write_text(TEXT.replace(LINES[3], "N D M G | R G | S S ||\nP , , , | , , | , , ||"))
    assert belongings(song.with_name(name)) == EVERYTHING


@pytest.mark.parametrize("change", [("Study", "Varase"), ("mayamalavagowla", "kalyani")])
def test_a_corrected_title_or_raga_loses_nothing(song, change):
    song.write_text(TEXT.replace(*change))
    assert belongings(song) == EVERYTHING


@pytest.mark.parametrize(
    "other", [OTHER, TEXT.replace("Study", "Study in Kalyani").replace("mayamalavagowla", "kalyani")]
)
def test_another_song_in_its_place_gets_nothing_and_takes_nothing(song, other):
    moved = song.rename(song.with_name("moved.vna"))
    song.write_text(other)
    assert belongings(song) == NOTHING
    assert belongings(moved) == EVERYTHING
    assert belongings(song) == NOTHING


def test_another_song_of_the_same_title_does_not_inherit_from_a_deleted_one(song):
    song.unlink()
    song.with_name("other.vna").write_text(OTHER)
    assert belongings(song.with_name("other.vna")) == NOTHING


def test_two_songs_that_swap_names_each_keep_their_own(song):
    (other := song.with_name("other.vna")).write_text(OTHER)
    assert belongings(other) == NOTHING
    other.write_text(TEXT)
    song.write_text(OTHER)
    assert (belongings(other), belongings(song)) == (EVERYTHING, NOTHING)


def test_a_copy_starts_with_what_the_original_has_and_then_goes_its_own_way(song):
    copy = shutil.copy(song, song.with_name("copy.vna"))
    assert belongings(copy) == (*EVERYTHING[:3], 0)
    with closing(Studio(Document.open(copy))) as studio:
        recordings = studio.load_recordings()
        recordings.attach(None)
        recordings.drop_own(recordings.own[0])
    assert (belongings(copy), belongings(song)) == ((8, None, 0, 0), EVERYTHING)


def test_save_as_takes_everything_along_and_counts_no_minute_twice(song):
    with closing(Studio(Document.open(song))) as studio:
        studio.save_as(song.with_name("mine.vna"))
        assert sum(studio.log.minutes_by_day().values()) == 1
    assert todays_song() == song.with_name("mine.vna")
    assert (belongings(song.with_name("mine.vna")), belongings(song)) == (EVERYTHING, (*EVERYTHING[:3], 0))


def test_a_sheet_keeps_its_corrections_and_its_copy_when_both_are_renamed(tmp_path):
    (sheet := tmp_path / "sheet.txt").write_text(SHEET)
    with closing(Studio(Document.open(sheet))) as studio:
        studio.read_with({"raga": "Bhupalam"})
        studio.make_copy(tmp_path / "mine.vna", TEXT)
    sheet, copy = sheet.rename(tmp_path / "a.txt"), (tmp_path / "mine.vna").rename(tmp_path / "b.vna")
    with closing(Studio(Document.open(sheet))) as studio:
        assert studio.session.song.raga.name == "Bhupalam"
    assert {each.path: each.copy for each in library.scan([str(tmp_path)], pytest.fail)}[sheet] == str(copy)


def test_unsaved_edits_follow_a_song_that_is_renamed_after_a_kill(song):
    with closing(Studio(Document.open(song))) as studio:
        studio.session.document.change(TEXT + "# mine\n")
    renamed = song.rename(song.with_name("geetham.vna"))
    ((_, document),) = recovery.left_behind(pytest.fail)
    assert (document.path, document.is_gone, document.text) == (renamed, False, TEXT + "# mine\n")


def test_looking_at_a_song_stores_nothing(tmp_path, home):
    (tmp_path / "song.vna").write_text(TEXT)
    Document.open(tmp_path / "song.vna")
    assert not home.exists()
