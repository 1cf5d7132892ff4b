import pytest

from aavartham.model.song import Mark
from helpers import melody, read, said, sung

HEAD = "{ Study\n#M65\n#T1\n#J2\n"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("S' N. ; R^", "S':1 N3.:3 R2':1"),
        ("#S3\nS R - G ,", "S:1/4 R2 G3:1/2"),
        ("#N3\nS R G\n#N6 #S2\nS", "S:1/3 R2 G3 S:1/14"),
        ("S (R (G M)) $ , P { a comment", "S:1 R2:1/2 G3:1/4 M2 _:2 P:1"),
    ],
)
def test_lengths_and_octaves(body, expected):
    assert melody(read(HEAD + body)) == expected


def test_commands_give_tala_and_tempo():
    song = read("#M15\n#T6\n#J3\n#D90\nS R")
    assert (song.raga.mela, song.tala.anga_beats, song.tempo) == (15, [5, 5, 2, 2], 90)


def test_slides_shakes_and_bends():
    notes = read(HEAD + "S / G~ ! R>3 S<2").notes
    assert [(n.marks, n.detune) for n in notes[1:]] == [
        (Mark.JAARU | Mark.KAMPITA, 0),
        (Mark.JAARU, 30),
        (Mark.NONE, -20),
    ]


def test_a_file_that_numbers_twelve_notes_follows_its_mela():
    song = read(HEAD + "S G2 N2 G2")
    assert (melody(song), "twelve notes" in said(song)) == ("S:1 G3 N3 G3", True)


@pytest.mark.parametrize("lines", ["S R | G , ||\n{ va ra | vee - ||", "{ va ra | vee - ||\nS R | G , ||"])
def test_lyrics_come_from_the_comment_under_or_over_a_line(lines):
    assert sung(read(f"{HEAD}{lines}\n")) == {"0": "va", "1": "ra", "2": "vee"}


def test_a_percussion_lesson_is_konnakkol():
    song = read("#P2\n#T1\n#N2\nTha Thi , Thom", "lesson.cmn")
    assert ([(str(each.start), each.text) for each in song.konnakkol], song.notes) == (
        [("0", "Tha"), ("1/2", "Thi"), ("3/2", "Thom")],
        (),
    )
