"""The formats that came after `stored-1`. The files in `stored-2` come from 76792dc, and never change."""

import shutil
from datetime import date
from fractions import Fraction
from pathlib import Path

import pytest

from aavartham import load
from aavartham.cli import main
from aavartham.practice.takes import Alignment, Take
from aavartham.recordings.recording import Tap
from aavartham.recordings.store import RecordingStore
from aavartham.storage.bookmarks import Bookmarks
from aavartham.storage.readings import Readings
from aavartham.storage.routines import Item, Routines
from helpers import said, swaras

STORED = Path(__file__).with_name("stored-2")
KEY = "/songs/form.vna"


@pytest.fixture(autouse=True)
def installed(home):
    for name, folder in {"readings.json": "data", "routine.json": "data", "places.json": "state"}.items():
        (home / folder).mkdir(parents=True, exist_ok=True)
        shutil.copy(STORED / name, home / folder)
    shutil.copytree(STORED / "recordings", home / "data" / "recordings")


@pytest.mark.parametrize("name", ["form.vna", "page.txt", "page.html"])
def test_a_song_and_its_printed_pages_keep_their_form(name, tmp_path):
    assert said(load(STORED / name), "warning") == ""
    assert main(["export", str(STORED / name), "--form", "sung", "-o", str(tmp_path / "sung.vna")]) == 0
    openings = swaras(load(tmp_path / "sung.vna")).split()[::8]
    assert openings == ["S", "S", "R2", "D2", "S'", "D2", "S'", "G3", "P", "S"]


def test_a_recording_keeps_its_takes_and_corrections():
    teacher, (own,) = RecordingStore(KEY, pytest.fail).recall()
    first = Take((0, 4, 8), (2, 4, 6.5), 1.9, 6.65, 0.5)
    second = Take((8, Fraction(25, 2)), (10, 11.25), 9.9, 11.4, 0.75, speed=2, is_tapped=True)
    assert (teacher.path, teacher.fingerprint) == (Path("/songs/class.m4a"), "0a1b2c")
    assert teacher.alignment == Alignment(146.8, 60, (first, second), 0.1)
    assert (teacher.taps, teacher.choices) == ((Tap(8, 10),), {0: 2})
    assert teacher.suits(load(STORED / "form.vna"))
    assert (own.path, own.alignment) == (Path("/takes/form.flac"), Alignment(220, 7, (first,), 0.2))


def test_corrections_to_a_reading_are_kept():
    remembered = Readings(pytest.fail).recall("/songs/sheet.pdf")
    assert remembered.corrections == {"raga": "Mohanam", "lyrics": "above"}
    assert (remembered.seen, remembered.copy) == (True, "/songs/sheet.vna")


def test_the_list_for_a_days_practice_is_kept():
    routines = Routines(pytest.fail)
    assert routines.items() == [Item("lesson:sarali:Mohanam:", "Sarali"), Item("bundled:ninnukori", "Ninnukori", 3)]
    assert routines.skipped(date(2026, 1, 2)) == ["bundled:vara-veena"]


def test_the_form_and_the_teachers_speed_are_kept():
    cursor, practice = Bookmarks(pytest.fail).recall(KEY, load(STORED / "form.vna"))
    assert (cursor, practice.speed, practice.form, practice.teacher, practice.rate) == (8, "4", "class", False, 0.5)
