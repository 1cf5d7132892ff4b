from itertools import permutations

import pytest

from aavartham import convert
from aavartham.model.song import Mark
from helpers import melody, read, said, vna


def isargam(body, tala="Eka"):
    return read(f"Raga:Sankarabharanam\nTala:{tala}\n{body}", "song.isargam")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("ǁS r, ǁ", "S:2 R2"),
        ("||s; n.||", "S:3 N3.:1"),
        ("ǁ s̈ ṡ ṣ s̤ ǁ", "S'':1 S' S. S.."),
        ("ǁ s̲r̲ g̿m̿p̳d̳ (;) ǁ ｓ，（，）Ｐ ǁ".replace("Ｐ", "ｐ"), "S:1/2 R2 G3:1/4 M1 P D2 _:2 S _:1 P"),
        ("ǁS R G M P D N Ṡǁ", "S:1/2 R2 G3 M1 P D2 N3 S'"),
        ("ǁS R(r)ǁ", "S:2 R2 S R2"),
        ("ǁr₁ g₁ n̽ m*ǁ", "R1:1 G2 N2 M2"),
    ],
)
def test_durations_octaves_rests_and_repeats(body, expected):
    song = isargam(body)
    assert (melody(song), said(song)) == (expected, "")


def test_the_markup_gives_the_tala_and_a_single_bar_may_close_an_aavartham():
    song = isargam("ǁ˘|°|₃ǁ\nǁs|R|g M|\nǁp|D|n Ṡ|p|D|n Ṡǁ", tala="my own")
    assert (song.tala.anga_beats, len(song.aavarthams), said(song)) == ([1, 2, 3], 3, "")


def test_a_short_anga_is_fitted_and_the_next_aavartham_stays_on_samam():
    song = isargam("ǁS R|g|Mǁ\nǁP D|N|Ṡǁ", tala="Adi")
    assert melody(song) == "S:2 R2 G3 M1 P D2 N3 S'"
    assert "short by 1 unit" in said(song)


@pytest.mark.parametrize("marks", list(permutations("\u0323\u0305\u0303")))
def test_marks_are_read_in_any_order(marks):
    note = isargam(f"ǁg{''.join(marks)} s̅ s Sǁ").notes[0]
    assert (str(note.swara), note.duration * 2, note.marks) == ("G3.", 1, Mark.KAMPITA)


def test_glides_phrases_stress_and_bows():
    marks = [note.marks for note in isargam("ǁ-s/r̫ ǧ- m̂ǁ").notes]
    assert marks == [Mark.PHRASE, Mark.JAARU | Mark.STRESS, Mark.UP_BOW, Mark.PHRASE | Mark.DOWN_BOW]


def test_marks_are_written_octave_first_then_speed_then_ornament():
    assert "g\u0307\u0305\u0303" in convert(vna("G'~R S R G ||", tala="Eka"), "isargam").text
