"""Two songs with everything that 0447dc1 kept under their paths. It wrote the files in `stored-3`, which never change.

Only the folder that they were in has been replaced, by ROOT.
"""

import json
import shutil
import zlib
from contextlib import closing
from pathlib import Path

import pytest

from aavartham.cli import main
from aavartham.editing.document import Document
from aavartham.session.studio import Studio
from helpers import vna_text

STORED = Path(__file__).with_name("stored-3")


@pytest.fixture
def folder(home, tmp_path):
    def placed(value):
        if isinstance(value, dict):
            return {placed(key): placed(each) for key, each in value.items()}
        if isinstance(value, list):
            return list(map(placed, value))
        return str(tmp_path / value[5:]) if isinstance(value, str) and value.startswith("ROOT/") else value

    shutil.copytree(STORED / "carnatic", tmp_path / "carnatic")
    for kind in ("data", "state"):
        shutil.copytree(STORED / kind, home / kind)
    for path in home.rglob("*.json"):
        path.write_text(json.dumps(placed(json.loads(path.read_bytes()))))
    (recordings,) = (home / "data" / "recordings").iterdir()  # which that release named by a checksum of the path
    recordings.rename(
        recordings.with_stem(f"study-{zlib.crc32(str(tmp_path / 'carnatic' / 'study.vna').encode()):08x}")
    )
    return tmp_path / "carnatic"


def assert_whole(study, sheet):
    with closing(Studio(Document.open(study))) as studio:
        recordings = studio.load_recordings()
        assert studio.session.cursor == 16
        assert (recordings.teacher.path, recordings.teacher.taps) == (study.parent / "audio/class.opus", ((8, 8.1),))
        assert recordings.own_at(studio.session.song, 0).path.is_file()
        assert {each.key: each.seconds for each in studio.log.histories()}[studio.session.document.key] == 90
        studio.open(Document.open(sheet))
        assert (studio.session.song.raga.name, studio.session.cursor) == ("Bhupalam", 8)
        assert studio.routine.document_of(studio.routine.own[-1]).path == study
        assert studio.notices == []
    assert main(["export", str(study), "--recording", "-o", str(study.with_name("heard.wav"))]) == 0


def test_all_of_it_opens_where_it_was(folder):
    assert_whole(folder / "study.vna", folder / "sheet.txt")


def test_all_of_it_follows_a_move_after_the_upgrade(folder):
    Studio(Document.open(folder / "sheet.txt")).close()
    moved = folder.rename(folder.with_name("music"))
    assert_whole((moved / "study.vna").rename(moved / "one.vna"), (moved / "sheet.txt").rename(moved / "two.txt"))


def test_all_of_it_follows_a_move_before_the_upgrade(folder):
    moved = folder.rename(folder.with_name("music"))
    assert_whole((moved / "study.vna").rename(moved / "one.vna"), moved / "sheet.txt")


def test_another_song_of_the_same_name_gets_none_of_it(folder):
    shutil.rmtree(folder)
    (other := folder.with_name("study.vna")).write_text(vna_text("P P D D | N N | S' S' ||\n" * 4))
    with closing(Studio(Document.open(other))) as studio:
        assert (studio.session.cursor, studio.load_recordings().teacher) == (0, None)
