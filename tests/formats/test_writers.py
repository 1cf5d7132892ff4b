from fractions import Fraction

import pytest
from hypothesis import given

from aavartham import convert, load
from aavartham.formats.outputs import NOTATIONS
from aavartham.storage.paths import bundled_songs
from generated import SEEDS, song_from
from helpers import SCALE, read, said, vna


def music(song):
    return [(note.start, note.duration, note.swara.semitone) for note in song.notes]


def words(song):
    return [(each.start, each.text) for each in (*song.sahitya, *song.konnakkol)]


@pytest.mark.parametrize("notation", ["vna", "sng"])
@given(seed=SEEDS)
def test_vna_and_sangeetham_keep_pitches_times_and_syllables(notation, seed):
    song = song_from(seed)
    again = read(convert(song, notation).text)
    assert (music(again), words(again)) == (music(song), words(song))
    assert [(n.start, n.swara) for v in again.voices for n in v.notes] == [
        (n.start, n.swara) for v in song.voices for n in v.notes
    ]
    assert said(again, "warning") + said(again, "error") == ""


@given(seed=SEEDS)
def test_vna_keeps_every_mark(seed):
    song = song_from(seed)
    again = read(convert(song, "vna").text)
    assert [(note.swara, note.marks, note.detune) for note in again.notes] == [
        (n.swara, n.marks, n.detune) for n in song.notes
    ]


@pytest.mark.parametrize("notation", NOTATIONS)
@given(seed=SEEDS)
def test_every_notation_keeps_the_notes_of_a_plain_song(notation, seed):
    song = song_from(seed, plain=True)
    assert music(read(convert(song, notation).text)) == music(song)


@pytest.mark.parametrize("notation", NOTATIONS)
@given(seed=SEEDS)
def test_what_is_not_kept_is_named(notation, seed):
    song = song_from(seed)
    conversion = convert(song, notation)
    again = read(conversion.text)
    assert set(music(song)) <= set(music(again)) or {
        "some pitches",
        "the exact timing of some notes",
        "grace notes",
    } & set(conversion.losses)
    assert set(words(song)) <= set(words(again)) or {"sahitya", "konnakkol"} & set(conversion.losses)


def test_a_writer_names_only_what_it_lost():
    song = vna("S R~ G M | P D | N S' ||\nśrī - - - | - - | - - ||")
    assert {notation: convert(song, notation).losses for notation in NOTATIONS} == {
        "vna": (), "gka": ("kampita marks",), "isargam": ("sahitya",), "kern": (),
        "carnatic": ("sahitya", "kampita marks"), "sng": ("kampita marks",),
    }  # fmt: skip


def test_plain_music_is_written_as_plain_vna():
    body = "[pallavi]\nS   R  G M | P D | N S' ||\nśrī ga - - | - - | - -  ||"
    text = convert(vna(body), "vna").text
    assert text == f'---\ntitle: "Study"\nraga: "Mayamalavagowla"\ntala: "Adi"\n---\n\n{body}\n'


@pytest.mark.parametrize("path", sorted(bundled_songs().glob("*.vna")), ids=lambda path: path.stem)
def test_a_bundled_song_loses_nothing_as_vna(path):
    assert convert(load(path), "vna").losses == ()


KERN_SONG = f"[a]\n{SCALE}\nśrī - - - | - - | - ra ||\n\n,,RG S,,R,,G, SRG SRGMP | N.,-- <R>S,,, | R2,,,,, M2P:2 ||"


def test_music21_finds_the_same_pitches_and_lengths_in_our_kern():
    from music21 import converter

    song = vna(KERN_SONG)
    notes = converter.parse(convert(song, "kern").text, format="humdrum").flatten().stripTies().notes
    found = [(Fraction(note.offset), Fraction(note.quarterLength), note.pitch.midi - 60) for note in notes]
    assert found == music(song)


def test_verovio_engraves_our_kern():
    verovio = pytest.importorskip("verovio", reason="it has no build for Windows on ARM")
    toolkit = verovio.toolkit()
    assert toolkit.loadData(convert(vna(KERN_SONG), "kern").text)
    score = toolkit.getMEI()
    assert score.count("<measure ") == 2
    assert score.count("<note ") - score.count("<tie ") == len(vna(KERN_SONG).notes)
    assert "śrī" in score
