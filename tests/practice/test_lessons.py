import pytest

from aavartham import AavarthamError
from aavartham.model import ragas
from aavartham.model.talas import FAMILIES, JATIS, suladi
from aavartham.practice.lessons import LESSONS, lesson_text
from helpers import read


def exercise(name, number, raga="mayamalavagowla", tala=None):
    """Its lines, without bars or spaces."""
    text = lesson_text(name, raga, tala).split("\n[")[number]
    return [line.translate(str.maketrans("", "", " |")) for line in text.splitlines() if "||" in line]


def test_the_traditional_forms():
    assert exercise("sarali", 5) == ["SRGMP,SR", "SRGMPDNS'", "S'NDPM,S'N", "S'NDPMGRS"]
    assert exercise("janta", 1) == ["SSRRGGMM", "PPDDNNS'S'", "S'S'NNDDPP", "MMGGRRSS"]
    assert exercise("dhatu", 2)[:4] == ["SMGMRGSR", "SGRGSRGM", "RPMPGMRG", "RMGMRGMP"]
    assert exercise("melsthayi", 1) == ["SRGMPDNS'", "S',,,S',,,", "DNS'R'S'NDP", "S'NDPMGRS"]
    assert exercise("mandra", 1) == ["S'NDPMGRS", "S,,,S,,,", "GRSN.SRGM", "SRGMPDNS'"]
    assert exercise("alankaram", 1)[4:6] == ["PDNS'NDPDNDPDNS'", "S'NDPDNS'NDNS'NDP"]


def test_a_raga_climbs_by_its_arohana_and_descends_by_its_avarohana():
    assert exercise("sarali", 1, "bilahari") == ["SRGPDS',,", "S'NDPMGRS"]


@pytest.mark.parametrize("name", LESSONS)
@pytest.mark.parametrize(
    "raga", ["Mohanam", "Hindolam", "Malahari", "Sriranjani", "Bhairavi", "Sahana", "Kurinji", "Vivardhini"]
)
def test_every_lesson_fills_its_tala_with_the_raga_s_own_notes(name, raga):
    song = read(lesson_text(name, raga))
    assert song.diagnostics == ()
    assert all(ragas.find_raga(raga).allows(note.swara) for note in song.notes)
    assert sum(note.duration for note in song.notes) == song.end


@pytest.mark.parametrize(
    "tala", [suladi(family, jati) for family in FAMILIES for jati in JATIS], ids=lambda tala: tala.name
)
def test_each_alankaram_takes_one_aavartham_to_a_step(tala):
    song = read(lesson_text("alankaram", "kalyani", tala.name))
    assert (song.tala, song.diagnostics) == (tala, ())
    assert [song.note_at(each.start).swara.letter for each in song.aavarthams[:3]] == ["S", "R", "G"]


@pytest.mark.parametrize(
    ("call", "words"), [(("sarali", "mohnam"), "Mohanam"), (("alankaram", "todi", "misra chapu"), "35")]
)
def test_what_cannot_be_made_is_explained(call, words):
    with pytest.raises(AavarthamError, match=words):
        lesson_text(*call)
