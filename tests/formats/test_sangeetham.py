import pytest

from aavartham import convert
from aavartham.audio.sound import Sound
from helpers import melody, read, rendered, said, sung

HEAD = "# Ragam - Kalyani\n# Talam - Eka\n"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("| .N.P S.R. , , rg ||".replace(", , ", ", , , "), "N3.:1/2 P. S' R2':2 R2:1/4 G3"),
        ("| sa ri - ga , ||", "S:1 R2 G3:2"),
        (
            r"\thalam{name=Eka, duration=2} S R \duration{3} G \duration{1} M \- P \-duration D",
            "S:1/2 R2 G3:1/3 M2:1 P:1/3 D2:1/2",
        ),
        ("| S \\# R \\# G #\\ \n M #\\ P D N || \\## S", "S:1 P D2 N3"),
        ('\\set{name = Five, pattern = "|,,|,,,||"} \\thalam{Five}\n| S R | G M P ||', "S:1 R2 G3 M2 P"),
    ],
)
def test_swaras_commands_and_comments(body, expected):
    song = read(HEAD + body)
    assert (melody(song), said(song)) == (expected, "")


def test_sections_nest_in_both_forms():
    song = read(
        HEAD + '[Charanam] {\n\\part{name = "One"}\n| S R G M ||\n\\-\n| P D N S. ||\n}\n[End] { | S , , , || }'
    )
    assert [each.path for each in song.headings] == [("Charanam", "One"), ("Charanam",), ("End",)]


@pytest.mark.parametrize("lines", ["[Sh] | va , ra , ||\n[Sw] | S R G M ||", "| S R G M ||\n| va, ra, ||"])
def test_sahitya_may_come_before_or_after_its_swaras(lines):
    assert sung(read(HEAD + lines)) == {"0": "va", "2": "ra"}


def test_a_faulty_bar_is_fitted_to_its_anga():
    song = read(
        "# Ragam - Kalyani\n# Talam - Adi\n| S R G M | P D | N S. ||\n| S R G | P D | N S. ||\n| S R ...\n| P , , , | , , | , , ||"
    )
    assert [note.start for note in song.notes if str(note.swara) == "P"] == [4, 12, 24]
    assert [each.place.line for each in song.diagnostics] == [4]


def test_konnakkol_is_its_own_role_and_is_sounded():
    song = read(HEAD + "\\thalam{name=Eka, duration=1}\n| S \\duration{3} tha ki ta \\- thom , ||")
    assert [(str(each.start), each.text) for each in song.konnakkol] == [
        ("1", "tha"),
        ("4/3", "ki"),
        ("5/3", "ta"),
        ("2", "thom"),
    ]
    assert abs(rendered(song, Sound(drone=0, tala=0))[96_000:98_000]).max() > 0.2


def test_an_unknown_command_is_kept():
    assert "\\colour{red}" in convert(read(HEAD + "\\colour{red} | S R G M || \\-"), "sng").text
