from itertools import pairwise

import pytest

from aavartham.formats import registry
from aavartham.practice.speeds import written_out
from aavartham.storage.paths import bundled_songs

PATHS = sorted(bundled_songs().glob("*.vna"))


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_bundled_song_is_clean_stays_in_its_raga_and_names_its_sources(path):
    song = registry.load(path)
    assert song.diagnostics == ()
    assert [note.place for note in song.notes if not song.signature_at(note.start).raga.allows(note.swara)] == []
    eduppu = song.notes[0].start if song.notes else 0
    assert song.lines[-1].end in (song.end, song.aavarthams[-1].start + eduppu)
    assert "odel-" in dict(song.details)["source"]


def test_there_is_a_course_of_songs():
    songs = [registry.load(path) for path in PATHS]
    assert [song.kind for song in songs[:16]] == ["geetham"] * 10 + ["swarajati"] + ["varnam"] * 5
    assert "Khanda Ata" in {song.tala.name for song in songs if song.kind == "varnam"}
    assert len(songs) >= 28
    assert {"Rupakam", "Khanda Chapu", "Misra Chapu"} <= {song.tala.name for song in songs if song.kind == "kriti"}


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_bundled_song_stays_on_its_tala_in_every_form(path):
    song = registry.load(path)
    for form in ("sung", "class"):
        played = written_out(song, "1", form).song
        assert len(played.notes) >= len(song.notes)
        assert all(a.end <= b.start for a, b in pairwise(played.notes))
    phases = {(note.start % song.tala.beats, note.swara) for note in song.notes}
    assert {(note.start % song.tala.beats, note.swara) for note in written_out(song, "1", "sung").song.notes} == phases


def test_the_ata_varnam_enters_every_section_on_the_third_beat_with_no_wait():
    played = written_out(registry.load(next(path for path in PATHS if "nera-nammiti" in path.name)), "1", "sung").song
    firsts = [next(note for note in played.notes if note.start >= each.start) for each in played.headings]
    assert [note.start % 14 for note in firsts[:4]] == [2] * 4
    assert [b.start - a.end for a, b in pairwise(played.notes) if b.start > a.end] == [2]  # before the second half
