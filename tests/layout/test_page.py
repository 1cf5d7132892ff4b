import pytest
from hypothesis import given
from hypothesis import strategies as st

from aavartham.layout.glyphs import Look, pin_indic, room_for, to_ascii
from aavartham.layout.page import Page
from aavartham.layout.rows import Ink
from helpers import SCALE, vna

VARNAM = "G,G, R,,, SSRR GGRR | SRGR SRSD. | SRGP GRSR ||\nnin-nu- kō--- ri--- ---- | yun--- nā--- | nu--- rā--- ||"


def spans(song, width=80, *inks):
    return [span for row in Page(song, width, Look()).rows() for span in row.spans if span.ink in inks]


def music(song, width):
    return [str(row) for row in Page(song, width, Look()).rows() if row.time]


def test_a_varnam_fits_one_row_of_eighty_columns():
    assert music(vna(VARNAM, raga="mohanam"), 80) == [
        " 1 ║ G , G ,  R , , ,  S S R R  G G R R │ S R G R  S R S Ḍ │ S R G P  G R S R ║",
        "   ║ nin nu   kō  · ·  ri  · ·  · · · · │ yun · ·  nā  · · │ nu  · ·  rā  · · ║",
    ]


def test_it_wraps_at_an_anga_and_then_at_a_beat():
    song = vna(VARNAM, raga="mohanam")
    assert [row.count("│") for row in music(song, 50)[::2]] == [1, 2]
    assert "┆" in music(song, 26)[0]


def test_a_section_s_short_last_bar_takes_no_blank_rows():
    song = vna("[pallavi]\nSRGM PDNS'\n\n[anupallavi]\nSRGM PDNS' S'NDP MGRS | SRGM PDNS' | S'NDP MGRS ||")
    assert [row.count("S") + row.count("Ṡ") for row in music(song, 50)] == [2, 4, 4]


def test_quicker_notes_are_underlined_once_and_twice():
    song = vna("SRGM SRGM SRGMP,D, S,,,R,,,GMPDN,,,")
    assert [span.underlines for span in spans(song, 120, Ink.SWARA)][8:] == [1, 1, 1, 1, 0, 0, 0, 0, 2, 2, 2, 2, 0]


def test_octaves_are_dots_and_only_an_unexpected_variant_is_numbered():
    song = vna("N. S' P.. D N S' D P", raga="bhairavi")
    assert [span.text for span in spans(song, 80, Ink.SWARA)] == ["Ṇ", "Ṡ", "P̤", "D₂", "N", "Ṡ", "D", "P"]


def test_an_indic_cluster_gets_the_most_room_any_terminal_gives_it():
    assert room_for("நா") == 2
    assert pin_indic("நா |") == "\x1b7  \x1b8நா\x1b8\x1b[2C|"


def test_a_change_of_tala_brings_a_new_ruler():
    song = vna(f"{SCALE}\n[b]\n@tala: Khanda Chapu\nS R | G M P ||")
    assert [span.text for span in spans(song, 80, Ink.SAMAM)] == ["1 clap", "1 clap"]


SYLLABLES = st.sampled_from(["-", "-", "a", "śrī", "ndram", "நா", "క్ష్మీ"])
TOKENS = st.lists(st.tuples(st.sampled_from(["S", "R'", "N.~", ","]), SYLLABLES), min_size=3, max_size=8)


@pytest.mark.parametrize("width", [24, 40, 80, 200])
@given(tokens=st.lists(TOKENS, min_size=1, max_size=12))
def test_nothing_is_cut_or_overlaps_and_each_syllable_starts_under_its_swara(width, tokens):
    lines = (
        " ".join(gap.join(unit[side] for unit in token) + mark for token in tokens)
        for side, gap, mark in ((0, "", ":1"), (1, "`", ""))
    )
    song = vna("\n".join(lines))
    rows = list(Page(song, width, Look()).rows())
    for row in rows:
        edges = [edge for span in row.spans for edge in (span.x, span.x + room_for(span.text))]
        assert edges == sorted(edges)
        assert max(edges, default=0) <= width
    above = {
        span.time.start: span.x for row in rows for span in row.spans if span.time and span.ink is not Ink.SYLLABLE
    }
    below = [span for row in rows for span in row.spans if span.ink is Ink.SYLLABLE]
    assert [span.text for span in below] == [each.text for each in song.sahitya]
    assert all(above[span.time.start] == span.x for span in below)


def test_plain_ascii_keeps_every_cell_and_leaves_escape_sequences_alone():
    assert to_ascii("\x1b[1mśrī ║ G̣₃ ╭─") == "\x1b[1msri | G3 +-"


def test_one_dense_aavartham_does_not_make_the_others_wrap():
    dense = " ".join(["SRGMPDNS'"] * 4) + " | SRGMPDNS' SRGMPDNS' | SRGMPDNS' SRGMPDNS' ||"
    page = Page(vna("\n".join(["S,R, G,M, P,D, N,S', | S',N, D,P, | M,G, R,S, ||"] * 3 + [dense])), 80, Look())
    assert [len(page.block(index).frame.systems) for index in range(4)] == [1, 1, 1, 2]


def test_the_beats_that_end_a_section_keep_the_columns_of_the_aavarthams_around_them():
    line = "SRGM PDNS' S'NDP MGRS SRGM | PDNS' S'NDP MGRS SRGM PDNS' | S'NDP MGRS | SRGM PDNS' ||"
    song = vna("\n".join(f"[{name}]\n{line}\n\nS'NDP MGRS\n" for name in "abc"), tala="khanda ata")
    page = Page(song, 120, Look())
    assert len(page) == 6
    assert len({id(page.block(index).frame) for index in range(6)}) == 1
