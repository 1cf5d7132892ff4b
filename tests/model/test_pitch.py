import pytest

from aavartham.model import ragas
from aavartham.model.raga import mela_variants
from aavartham.model.sruti import Sruti
from aavartham.model.swara import Swara, Tuning
from helpers import swaras, vna


@pytest.mark.parametrize(("text", "semitone"), [("S", 0), ("G1", 2), ("R3", 3), ("N3.", -1), ("S''", 24), ("P..", -17)])
def test_a_swara_knows_its_semitone(text, semitone):
    assert Swara.parse(text).semitone == semitone


def test_just_intervals_are_pure_and_equal_ones_are_not():
    assert Tuning.JUST.cents(7) == pytest.approx(701.955, abs=0.001)
    assert Tuning.JUST.cents(4 - 12) == pytest.approx(386.314 - 1200, abs=0.001)
    assert Tuning.EQUAL.cents(7) == 700


@pytest.mark.parametrize(
    ("text", "hz"), [("C", 261.63), ("1.5", 277.18), ("5 kattai", 196.0), ("A2", 110), ("Bb", 233.08)]
)
def test_a_sruti_is_a_note_or_a_kattai(text, hz):
    assert Sruti.parse(text).hz == pytest.approx(hz, abs=0.01)


def test_a_fine_tuned_sruti_reads_back_from_its_name():
    sruti = Sruti.parse("D3").shifted(-12)
    assert Sruti.parse(str(sruti)) == sruti


@pytest.mark.parametrize(
    ("number", "scale"),
    [
        (1, "R1 G1 M1 D1 N1"),
        (15, "R1 G3 M1 D1 N3"),
        (22, "R2 G2 M1 D2 N2"),
        (65, "R2 G3 M2 D2 N3"),
        (72, "R3 G3 M2 D3 N3"),
    ],
)
def test_melas_follow_the_scheme(number, scale):
    assert " ".join(swara.name for swara in ragas.mela(number).arohana if swara.variant) == scale


def test_the_melas_all_differ_and_three_hundred_janyas_follow_them():
    assert len({tuple(mela_variants(number).values()) for number in range(1, 73)}) == 72
    assert len(ragas.all_ragas()) >= 372


def test_every_raga_is_found_by_its_own_name():
    assert [raga.name for raga in ragas.all_ragas() if ragas.find_raga(raga.name) != raga] == []


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("Todi", ["Thodi", "tODi", "Hanumatodi", "Tōḍi"]),
        ("Mohanam", ["Mōhana", "mohana ragam", "Mohanam (28th mela janyam)", "मोहन"]),
        ("Sankarabharanam", ["Shankarabharana", "DheeraShankarAbharanam", "śaṅkarābharaṇaṃ", "29"]),
        ("Mayamalavagowla", ["Maya Malava Gowlai", "māyāmāḷavagauḷa"]),
        ("Kambhoji", ["Khamboji", "kAmbOdhi"]),
        ("Sri", ["Shree", "Sri Ragam"]),
    ],
)
def test_a_raga_is_found_across_spellings(name, spellings):
    assert {ragas.find_raga(spelling).name for spelling in spellings} == {name}


@pytest.mark.parametrize(("one", "other"), [("Kanada", "Kannada"), ("Vasanta", "Vasanti"), ("Bhupalam", "Bhoopali")])
def test_ragas_with_like_names_stay_apart(one, other):
    assert ragas.find_raga(one).swaras != ragas.find_raga(other).swaras


def test_a_near_miss_is_suggested_and_not_taken():
    assert ragas.find_raga("Bhairav") is None
    assert "Bhairavi" in ragas.near_ragas("Bhairav")


@pytest.mark.parametrize(
    ("raga", "written", "played"),
    [
        ("bhairavi", "P D N S' N D P", "P D2 N2 S' N2 D1 P"),
        ("bhairavi", "P D N D P", "P D1 N2 D1 P"),
        ("bhairavi", "N D D N S'", "N2 D2 D2 N2 S'"),
        ("kambhoji", "S' N D P S' N P D S'", "S' N2 D2 P S' N3 P D2 S'"),
        ("bilahari", "P D N* D P S' N D", "P D2 N2 D2 P S' N3 D2"),
    ],
)
def test_a_raga_with_two_variants_picks_by_context(raga, written, played):
    assert swaras(vna(written, raga=raga)) == played
