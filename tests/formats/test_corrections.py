import pytest

from aavartham.formats import registry
from aavartham.model.facts import Basis
from helpers import melody, swaras

SHEET = "Ragam: Mohanam\nTalam: Adi\n" + "g g p , | d p | S , ||\nR S d p | g r | s , ||\n"
CMN = "#M28\n#T5\n#J2\n#S1\nG G P , D P S^ , R^ S^ D P G R S ,\n"
BOTH = pytest.mark.parametrize(("text", "name"), [(SHEET, "a.txt"), (CMN, "a.cmn")], ids=["sheet", "cmn"])


def corrected(text, name, **corrections):
    song = registry.read_bytes(text.encode(), name, corrections)
    assert {fact.key for fact in song.reading if fact.basis is Basis.CHOSEN} == set(corrections)
    return song


@BOTH
def test_another_raga_changes_the_variants(text, name):
    assert swaras(corrected(text, name, raga="Bhupalam")).startswith("G2 G2 P D1 P S' R1'")


@BOTH
def test_more_units_to_a_beat_shorten_every_note(text, name):
    assert melody(corrected(text, name, units="2")).startswith("G3:1/2 G3 P:1 D2:1/2")


@BOTH
def test_an_eduppu_moves_the_whole_song(text, name):
    assert melody(corrected(text, name, eduppu="1/2")).startswith("_:1/2 G3:1 G3 P:2")


@BOTH
def test_another_tala_and_kalai(text, name):
    tala = corrected(text, name, tala="Eka", kalai="2").tala
    assert (tala.beats, tala.kalai) == (4, 2)


def test_what_a_capital_means_can_be_overruled():
    assert "S'" in swaras(corrected(SHEET, "a.txt"))
    assert "'" not in swaras(corrected(SHEET, "a.txt", capital="nothing", octaves="marked"))


@BOTH
def test_a_correction_that_means_nothing_is_ignored(text, name):
    odd = {"raga": "Zzqx", "tala": "?", "units": "0", "kalai": "x", "eduppu": "1/0", "capital": "x", "new": "y"}
    assert registry.read_bytes(text.encode(), name, odd) == corrected(text, name)


def test_vna_has_no_reading_even_where_its_header_is_missing():
    assert registry.read_bytes(b"S R G M | P D | N S' ||", "a.vna").reading == ()
