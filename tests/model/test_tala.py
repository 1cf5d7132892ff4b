import pytest

from aavartham.model.talas import FAMILIES, JATIS, find_gati, find_tala, named_talas, spelling

SULADI_BEATS = {
    "Dhruva": [11, 14, 17, 23, 29], "Matya": [8, 10, 12, 16, 20], "Rupaka": [5, 6, 7, 9, 11],
    "Jhampa": [6, 7, 8, 10, 12], "Triputa": [7, 8, 9, 11, 13], "Ata": [10, 12, 14, 18, 22], "Eka": [3, 4, 5, 7, 9],
}  # fmt: skip


def test_the_thirty_five_talas_have_their_beats():
    found = {family: [find_tala(f"{jati} jati {family}").beats for jati in JATIS.values()] for family in FAMILIES}
    assert found == SULADI_BEATS


@pytest.mark.parametrize(
    ("text", "angas"),
    [
        ("Aadi", [4, 2, 2]), ("ādi tāḷam", [4, 2, 2]), ("Aditalam", [4, 2, 2]), ("dEshAdi", [4, 2, 2]),
        ("Thriputa", [3, 2, 2]), ("Triputa (Chathurasra Jathi)", [4, 2, 2]), ("(Chatusra Jati) Dhruva Talam", [4, 2, 4, 4]),
        ("Roopakam", [2, 4]), ("Rupakam (3 beats)", [1, 2]), ("Misra Chaapu", [3, 2, 2]), ("khandachapu", [2, 3]),
        ("Jhampa", [7, 1, 2]), ("Khanda Ekam (Misra Jhampa)", [5]), ("Adi (tisra gati)", [4, 2, 2]), ("Ata", [5, 5, 2, 2]),
        ("+234+0+0", [4, 2, 2]), ("0++234", [2, 4]), ("+23+0+0", [3, 2, 2]), ("+230+00", [3, 2, 2]), ("D3DUDU", [4, 2, 2]),
        ("+234+23+", [4, 3, 1]), ("U O I4 guru plutam kakapadam", [1, 2, 4, 8, 12, 16]), ("ektaal", [2] * 6),
        ("Eka Thalam", [4]), ("rupak", [3, 2, 2]),
    ],
)  # fmt: skip
def test_a_tala_is_found_however_it_is_written(text, angas):
    assert find_tala(text).anga_beats == angas


@pytest.mark.parametrize("text", ["", "waltz", "Misra", "+" * 300])
def test_what_is_no_tala_is_not_taken_for_one(text):
    assert find_tala(text) is None


def test_kalai_doubles_the_counts_and_leaves_the_beats():
    tala = find_tala("Adi (2 kalai)")
    assert (tala.beats, tala.counts) == (8, 16)
    assert find_tala("Rupakam, 4-kalai").kalai == 4


def test_fingers_run_from_the_little_one_to_the_thumb_and_start_again():
    assert " ".join(find_tala("Sankeerna Eka").kriyas) == "clap little ring middle index thumb little ring middle"
    assert " ".join(find_tala("Tisra Jhampa").kriyas) == "clap little ring clap clap wave"


def test_every_tala_can_be_spelt_so_that_it_reads_back():
    others = map(find_tala, ["0++234", "+230+00", "+++", "O guru plutam", "+.0 (2 kalai)"])
    for tala in (*named_talas().values(), *others):
        again = find_tala(spelling(tala))
        assert (again.kriyas, again.anga_beats, again.kalai) == (tala.kriyas, tala.anga_beats, tala.kalai)


def test_gati_is_a_number_or_a_name():
    assert [find_gati(text) for text in ("3", "Khanda", "Adi (thrisra gathi)", "Misra Chapu")] == [3, 5, 3, None]
