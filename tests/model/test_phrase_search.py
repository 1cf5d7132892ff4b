import json

import pytest

from aavartham.cli import main
from aavartham.model.phrase_search import Phrase, searchable
from helpers import vna

SONG = searchable(
    vna("G P D S' | S' , | D P ||\nva ra vī - | ṇā - | mṛ du ||\n\nG , P , | D , | S , ||\npā - ṇi - | - - | - - ||")
)


@pytest.mark.parametrize(
    ("typed", "aavarthams"),
    [
        ("G P D S", [0, 1]),
        ("gpds", [0, 1]),
        ("ga pa dha sa", [0, 1]),
        ("க ப த ஸ", [0, 1]),
        ("G P D S'", [0]),
        ("G P D Ṡ", [0]),
        ("S S , D", [0]),
        ("G , P D", []),
        ("P G P", [0]),
        ("varaveena", [0]),
        ("वीणा", [0]),
        ("mrudu pani", [0]),
        ("G P", []),
    ],
)
def test_octaves_and_holds_count_only_when_typed(typed, aavarthams):
    assert [match.aavartham for match in Phrase(typed).matches(SONG)] == aavarthams


def test_find_lists_the_song_and_the_place(capsys):
    assert main(["find", "G G P P D P D S' D S' R' S'", "--json"]) == 0
    best = json.loads(capsys.readouterr().out)[0]
    assert (best["title"], best["aavartham"], best["song"].endswith("ninnukori.vna")) == ("Ninnukori", 4, True)


def test_find_says_when_nothing_has_it(capsys):
    assert main(["find", "zzzqqq"]) == 1
    assert "no song in the library has" in capsys.readouterr().err


def test_a_title_s_plain_start_is_no_ambiguity(capsys):
    assert main(["show", "nera"]) == 0
    assert "Nera Nammiti" in capsys.readouterr().out
