import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from fractions import Fraction

import pytest

from aavartham import AavarthamError
from aavartham.model.song import Passage
from aavartham.practice.options import Practice
from aavartham.storage import library, paths
from aavartham.storage.bookmarks import Bookmarks
from aavartham.storage.log import Log, Sitting
from aavartham.storage.settings import SettingsFile
from helpers import SCALE, vna, vna_text


def stored(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def test_version_one_files_open():
    stored(paths.settings(), '{"version": 1, "sruti": "D +5", "drone": 0.5, "muted": ["tala"], "script": "tamil"}')
    entry = {"day": "2026-01-02", "song": "a", "title": "A", "seconds": 90, "tempos": {"2": 70}, "scores": [0.5]}
    stored(paths.log(), json.dumps({"version": 1, "entries": [entry]}))
    place = {
        "cursor": "5/2",
        "tempo": 72,
        "written_tempo": 60,
        "speed": "2",
        "loop": "range",
        "loop_start": "2",
        "loop_end": "4",
    }
    stored(paths.bookmarks(), json.dumps({"version": 1, "songs": {"a": place}}))
    values = SettingsFile(pytest.fail).values
    assert (values.sruti, values.drone, values.muted, values.script) == ("D +5", 0.5, ["tala"], "tamil")
    assert Log(pytest.fail).by_song() == [("A", Sitting(90, {"2": 70}, [0.5]))]
    assert Bookmarks(pytest.fail).recall("a", vna(SCALE)) == (Fraction(5, 2), Practice(72, "2", "range", Passage(2, 4)))


def test_two_copies_keep_each_other_s_entries_and_settings():
    def practise(copy):
        log = Log(pytest.fail)
        for _ in range(10):
            log.add("song", "Song", Sitting(6, {"1": 60 + copy}), date(2026, 1, 2))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(practise, range(4)))
    assert Log(pytest.fail).minutes_by_day() == {"2026-01-02": 4}
    assert Log(pytest.fail).by_song()[0][1].tempos == {"1": 63}
    one, other = SettingsFile(pytest.fail), SettingsFile(pytest.fail)
    one.change(theme="light")
    other.change(sruti="G")
    one.save()
    other.save()
    assert (SettingsFile(pytest.fail).values.theme, SettingsFile(pytest.fail).values.sruti) == ("light", "G")


@pytest.mark.parametrize("damage", ['{"version": 1, "entr', "[]", '{"version": 1, "entries": [{"day": 3}]}', ""])
def test_a_damaged_file_is_set_aside_and_not_lost(damage):
    stored(paths.log(), damage)
    notices = []
    Log(notices.append).add("song", "Song", Sitting(60))
    (aside,) = paths.log().parent.glob("*.damaged-*")
    assert aside.read_text() == damage
    assert str(aside) in notices[0]
    assert list(Log(pytest.fail).minutes_by_day().values()) == [1]


def test_a_newer_file_is_left_alone():
    stored(paths.log(), '{"version": 99, "entries": 5}')
    notices = []
    Log(notices.append).add("song", "Song", Sitting(60))
    assert paths.log().read_text() == '{"version": 99, "entries": 5}'
    assert "newer" in notices[0]


def test_a_bad_setting_falls_back_alone():
    stored(paths.settings(), '{"version": 1, "theme": "pink", "drone": "loud", "tuning": "equal"}')
    values = SettingsFile(pytest.fail).values
    assert (values.theme, values.drone, values.tuning) == ("dark", 1, "equal")


def test_the_library_marks_a_bad_file_and_reads_a_good_one_once(tmp_path, monkeypatch):
    stored(tmp_path / "mine" / "deep" / "good.vna", vna_text(SCALE))
    stored(tmp_path / "mine" / "bad.vna", "")

    def scan():
        return {entry.path.name: entry for entry in library.scan([str(tmp_path / "mine")], pytest.fail)}

    first = scan()
    assert (first["good.vna"].raga, first["bad.vna"].fault) == ("Mayamalavagowla", "the file is empty")
    monkeypatch.setattr(library.registry, "read_bytes", lambda *_: pytest.fail("read again"))
    assert scan() == first


def test_a_song_is_found_by_part_of_its_title_in_any_spelling():
    assert library.find("varavīṇā", [], pytest.fail).name == "05-vara-veena.vna"
    assert library.find("vaathaapi", [], pytest.fail).name == "14-vatapi-ganapatim.vna"
    with pytest.raises(AavarthamError, match=r"could be .*Shakti.* or Vatapi"):
        library.find("ganapatim", [], pytest.fail)
