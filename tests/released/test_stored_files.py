"""What a release stored opens whole in every later one. The files in `stored-1` come from 76ac214, and never change."""

import json
import shutil
from dataclasses import asdict
from fractions import Fraction
from pathlib import Path

import pytest

from aavartham import convert, load
from aavartham.audio.gamakas.rules import rule_for
from aavartham.editing import recovery
from aavartham.model.ragas import find_raga
from aavartham.model.song import Passage
from aavartham.model.swara import Swara
from aavartham.storage import paths
from aavartham.storage.bookmarks import Bookmarks
from aavartham.storage.log import Log, Sitting
from aavartham.storage.settings import SettingsFile, own_gamaka_rules
from helpers import SCALE, swaras, vna

STORED = Path(__file__).with_name("stored-1")


@pytest.fixture(autouse=True)
def installed(home):
    """Each file where the release put it."""
    folders = {"settings.json": "config", "gamakas.yaml": "config", "log.json": "data", "places.json": "state"}
    for name, folder in folders.items():
        (home / folder).mkdir(parents=True, exist_ok=True)
        shutil.copy(STORED / name, home / folder)
    shutil.copytree(STORED / "recovery", home / "state" / "recovery")


def test_every_setting_is_kept():
    stored = json.loads((STORED / "settings.json").read_text())
    del stored["version"]
    assert len(stored) == 18
    assert stored.items() <= asdict(SettingsFile(pytest.fail).values).items()


def test_the_cursor_and_every_practice_option_are_kept():
    bookmarks = Bookmarks(pytest.fail)
    cursor, practice = bookmarks.recall("bundled:ninnukori", vna(f"{SCALE}\n{SCALE}"))
    assert bookmarks.recent() == ["bundled:ninnukori", "lesson:sarali:Mohanam:"]
    assert paths.path_of("bundled:ninnukori").is_file()
    assert cursor == Fraction(19, 2)
    assert (practice.tempo, practice.speed, practice.tala) == (72, "2", "Misra Chapu")
    assert (practice.loop, practice.passage, practice.rounds) == ("range", Passage(8, Fraction(25, 2)), 5)
    assert (practice.ramp_step, practice.ramp_every, practice.ramp_goal, practice.ramp_waits) == (4, 3, 100, True)
    assert (practice.count_in, practice.echo, practice.sangati_takes, practice.hidden) == (True, True, 2, "sahitya")


def test_the_log_is_kept():
    log = Log(pytest.fail)
    assert log.minutes_by_day() == {"2026-01-03": 0.5, "2026-01-02": 1.5}
    assert log.by_song() == [
        ("Śrī Gaṇanātha", Sitting(30)),
        ("Ninnukori", Sitting(90, {"1": 60, "2": 72}, [0.5, 0.875])),
    ]


def test_unsaved_edits_are_restored():
    edited, pasted = (document for _, document in recovery.left_behind(print))
    assert (edited.name, edited.is_dirty, swaras(edited.song)) == ("song.vna", True, "G3 G3 P P D2 P G3 R2")
    assert b"S R G P" in edited.base
    assert (pasted.path, pasted.is_dirty, pasted.song.title) == (None, True, "Pasted")


@pytest.mark.parametrize(
    ("swara", "rising", "seconds", "kind", "reaches"),
    [
        ("G3", False, 0.4, "jaaru", "P"),
        ("R2", True, 0.2, "nokku", "G3"),
        ("R2", True, 0.3, "kampita", "S G3"),
        ("D2", True, 1, "plain", ""),
    ],
)
def test_each_kind_of_gamaka_rule_applies(swara, rising, seconds, kind, reaches):
    rule = rule_for(find_raga("Mohanam"), Swara.parse(swara), rising, seconds, own_gamaka_rules())
    assert (rule.kind, " ".join(map(str, rule.reaches))) == (kind, reaches)


def test_every_vna_extension_reads_as_it_did():
    song = load(STORED / "every-extension.vna")
    before = json.loads((STORED / "every-extension.json").read_text("utf-8"))
    del before["diagnostics"]  # their wording is free to change
    assert holds(json.loads(convert(song, "json").text), before)
    assert [each for each in song.diagnostics if each.severity != "info"] == []
    # JSON does not show the rest.
    assert (song.kind, song.language, song.transit, song.details) == ("kriti", "Telugu", 0.05, (("book", "volume 2"),))
    assert (song.lines[0].sangati, song.lines[0].phrases) == (1, "a | b")
    assert [clap.start for clap in song.claps] == [16, 18]
    assert [signature.tala_sounds for signature in song.signatures] == [True, False, False]
    assert [note.transit for note in song.notes if note.transit] == [0.12]
    assert [note.loudness for note in song.notes if note.loudness != 1] == [0.5]


def holds(now, before):
    """Whether every field is still there with its value. More may have been added."""
    if isinstance(before, dict):
        return all(key in now and holds(now[key], value) for key, value in before.items())
    if isinstance(before, list):
        return len(now) == len(before) and all(map(holds, now, before))
    return now == before
