from itertools import groupby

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
    assert name in ("hold", "eduppu") or sum(note.duration for note in song.notes) == song.end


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


def test_there_are_twelve_jantas():
    assert len(read(lesson_text("janta", "kalyani")).headings) == 12


def test_sarali_in_desh_climbs_on_its_own_ni():
    song = read(lesson_text("sarali", "desh"))
    assert [note.swara.name for note in song.notes if note.swara.letter == "N"][:2] == ["N3", "N2"]


@pytest.mark.parametrize("name", ["sarali", "janta", "dhatu", "melsthayi", "mandra", "alankaram"])
def test_every_raga_with_two_variants_climbs_and_descends_by_its_scales(name):
    wrong = []
    for raga in ragas.all_ragas():
        scales = [{swara.in_octave(0) for swara in scale} for scale in (raga.arohana, raga.avarohana)]
        if len({swara.letter for swara in scales[0] | scales[1]}) == len(scales[0] | scales[1]):
            continue
        turns = [swara for swara, _ in groupby(note.swara for note in read(lesson_text(name, raga.name)).notes)]
        for before, swara, after, later in zip(turns, turns[1:], turns[2:], turns[3:], strict=False):
            is_rising = before.step < swara.step < after.step and (after.letter in "SP" or after.step < later.step)
            is_falling = before.step > swara.step > after.step > swara.step - 5
            allowed = {each for each in scales[0 if is_rising else 1] if each.letter == swara.letter}
            if (
                (is_rising or is_falling)
                and after.step < swara.step + 5
                and allowed
                and swara.in_octave(0) not in allowed
            ):
                wrong.append((raga.name, str(before), str(swara), str(after)))
    assert wrong == []


def test_the_warm_up_holds_sa_pa_and_upper_sa():
    notes = read(lesson_text("hold", "kalyani")).notes
    assert [(str(note.swara), note.duration) for note in notes] == [(each, 7) for each in ("S", "P", "S'", "P", "S")]


def test_an_exercise_enters_at_each_quarter_after_samam():
    song = read(lesson_text("eduppu", "kalyani"))
    assert [float(song.line_at(each.start).melody[0].start % 8) for each in song.headings] == [0.25, 0.5, 0.75]


def test_akaram_is_one_vowel_to_an_aavartham():
    song = read(lesson_text("akaram", "kalyani"))
    assert [(each.start, each.text) for each in song.sahitya[:2]] == [(0, "ā"), (8, "ā")]


@pytest.mark.parametrize(("raga", "is_warned"), [("Begada", True), ("Varali", True), ("Mohanam", False)])
def test_a_vakra_raga_is_said_not_to_suit_the_exercise(raga, is_warned):
    assert ("does not suit this exercise" in lesson_text("sarali", raga)) == is_warned
