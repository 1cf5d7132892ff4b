from fractions import Fraction

import pytest

from aavartham.audio.sound import Sound
from aavartham.model.song import Mark
from helpers import BARE, cents, cut, hz_near, melody, read, rendered, said, sung

ADI = '999999 0 0221022 025 04 04 04 "12221212" '
SA = 261.6256


def test_the_header_gives_scale_tempo_and_tala():
    song = read('999999 0 0112011 020 03 05 05 "12222122221212" ri ga ma da ni')
    assert (song.raga.mela, song.tempo, song.tala.anga_beats) == (44, 100, [5, 5, 2, 2])
    assert melody(song) == "R1:1/3 G2 M2 D1 N2"


def test_the_header_sounds_beat_the_named_tala():
    assert (
        " ".join(read('999999 0 0221022 025 04 04 08 "1331313" sa').tala.kriyas) == "clap rest rest clap rest clap rest"
    )


def test_an_old_header_has_only_the_claps_written_by_hand():
    song = read("0101010 025 + sa ri ga ma + pa")
    assert (song.raga.mela, song.signatures[0].tala_sounds, [clap.start for clap in song.claps]) == (1, False, [0, 1])
    assert "no tala" in said(song)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("dA nII Saa Ree", "D2.:1/4 N3.:1/2 S' R2'"),
        ("sa (ri (ga ma)) pa", "S:1/4 R2:1/8 G3:1/16 M1 P:1/4"),
        ("sa ;\n. - ; ri + , ga", "S:7/8 _:1/2 R2:1/4 _ G3"),
        ("ga* da* {m 8} ga* ri", "G2:1/4 D1 G3 R1"),
    ],
)
def test_symbols(text, expected):
    assert melody(read(ADI + text)) == expected


def test_brackets_hold_sections_and_lyrics_and_take_no_time():
    song = read(ADI + "[Pallavi] [va] sa ri [ra] ga [Charanam] ma")
    assert sung(song) == {"0": "va", "1/2": "ra"}
    assert [(each.name, each.start) for each in song.headings] == [("Pallavi", 0), ("Charanam", Fraction(3, 4))]


def test_the_tala_starts_again_at_the_second_dollar():
    song = read(ADI + "$ saa ; ; $ pa")
    assert [(each.start, each.tala_sounds) for each in song.signatures] == [(0, False), (Fraction(3, 2), True)]
    assert song.aavarthams[1].start == Fraction(3, 2)
    hands = rendered(song, Sound(melody=0, drone=0))
    assert not cut(hands, 0, 1.49).any()
    assert cut(hands, 1.5, 1.52).any()


def test_transits_are_fifty_milliseconds_and_each_slash_adds_as_much():
    notes = read(ADI + "sa ri // ga % ma - pa").notes
    assert [note.transit for note in notes] == [None, None, 0.15, 1 / 1600, None]
    assert [Mark.PHRASE in note.marks for note in notes] == [True, False, False, False, True]


def test_a_slide_a_comma_of_pitch_and_a_change_of_tempo_are_heard():
    samples = rendered(read(ADI + "saa ; /////// paa ; - {T 50} ri< , - ga"), BARE)
    assert cents(hz_near(cut(samples, 1.18, 1.22), SA * 1.2), SA) == pytest.approx(351, abs=25)
    assert cents(hz_near(cut(samples, 1.42, 1.9), SA * 1.5), SA) == pytest.approx(702, abs=1)
    assert cents(hz_near(cut(samples, 2.1, 2.95), SA * 1.1), SA) == pytest.approx(203.9 + 21.5, abs=1)


def test_a_digit_quietens_its_phrase():
    samples = rendered(read(ADI + "saa - 3saa - saa"), BARE)
    first, second, third = (cut(samples, at, at + 0.4).std() for at in (0, 0.5, 1))
    assert (second / first, third / first) == pytest.approx((0.3, 1), abs=0.02)


def test_a_deep_ornament_is_one_cell_of_the_grid():
    from aavartham.layout.glyphs import Look
    from aavartham.layout.page import Page

    song = read(ADI + "sa (((ri ga ri ga rii ga ri))) ga ma")
    assert "S R≈ G M" in " ".join(str(Page(song, 80, Look()).block(0).rows[1]).split())
