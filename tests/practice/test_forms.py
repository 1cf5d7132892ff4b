import json
from fractions import Fraction
from itertools import islice, pairwise

import pytest

from aavartham import convert, load
from aavartham.cli import main
from aavartham.model.song import Passage
from aavartham.practice.forms import order_of, signs_of
from aavartham.practice.loops import passage_at
from aavartham.practice.plan import Plan, Step, Turn, stretches
from aavartham.practice.speeds import regroup, written_out
from aavartham.storage.paths import bundled_songs
from helpers import SCALE, read, said, vna

A, B, C = "S R G M | P D | N S' ||", "S' N D P | M G | R S ||", "G M P , | G M | R S ||"
KRITI = """[pallavi]
@sangati: 1
,,,, ,,SR G,M, P,,, | P,D, N,S', | S',,, ,,,, ||
@sangati: 2
,,,, ,,SS RGM, P,,, | P,D, N,S', | S',,, ,,,, ||
[anupallavi]
,,P, D,N, S',,, ,,,, | N,D, P,M, | G,R, S,,, ||
[charanam]
G,M, P,,, ,,,, ,,,, | G,M, R,,, | S,,, ,,,, ||"""


def heard(song, form="sung", **plan):
    """The aavarthams in the order played. The tala must never skip or stumble on the way."""
    numbers, phase, beats = [], None, song.tala.beats
    for stretch in stretches(Plan(song, 60, order=order_of(song, form), **plan), Step(Fraction(0))):
        assert phase in (None, stretch.start % beats)
        phase = stretch.end % beats
        if stretch.turn is Turn.PLAY and any(stretch.start <= note.start < stretch.end for note in song.notes):
            numbers.append(song.aavartham_at(stretch.start).index + 1)
    return numbers


def bundled(name):
    return load(next(bundled_songs().glob(f"*{name}*")))


def test_a_geetham_follows_its_signs_and_takes_no_returns_of_its_own():
    body = (
        f"[pallavi]\n{A}\nśrī ga ṇa nā | tha sin | dhū ra || (2)\n{B}\nlam bō da ra | la ku | mi ka ||\n[charanam]\n{C}"
    )
    assert heard(vna(body, type="geetham")) == [1, 1, 2, 3]
    assert heard(vna(f"{body} (lambodara)", type="geetham")) == [1, 1, 2, 3, 2]


def test_a_swarajati_returns_to_its_pallavi():
    assert heard(bundled("rara-venu")) == [1, 2, 1, 3, 4, 1, 5, 6, 1, 7, 8, 9, 10, 1]


def test_a_varnam_sings_its_charanam_before_and_after_each_chittaswaram():
    assert heard(bundled("ninnukori")) == [
        1,
        2,
        3,
        4,
        5,
        6,
        7,
        8,
        7,
        9,
        7,
        10,
        7,
        11,
        12,
        7,
        7,
    ]  # the last is its landing


def test_a_kriti_returns_to_its_last_sangati_on_that_line_s_own_eduppu():
    song = vna(KRITI, type="kriti")
    assert heard(song) == [1, 2, 3, 2, 4, 2]
    assert [run.start for run in order_of(song, "sung")] == [0, Fraction(19, 2), 24, Fraction(19, 2)]
    assert signs_of(song, "sung") == {2: "↩ pallavi", 3: "↩ pallavi"}


def test_a_held_note_gives_way_to_an_entry_before_samam():
    song = vna(f"[pallavi]\n@eduppu: -1\nP:1\n{A}\n[anupallavi]\n{C.replace('R S', 'S ,')}", type="kriti")
    assert (
        sum(
            each.end - each.start for each in stretches(Plan(song, 60, order=order_of(song, "sung")), Step(Fraction(0)))
        )
        == 32
    )


def test_a_return_that_is_written_out_is_not_sung_twice():
    assert heard(vna(f"[pallavi]\n{A}\n[anupallavi]\n{B}\n{A}\n[charanam]\n{C}", type="kriti")) == [1, 2, 3, 4, 1]


@pytest.mark.parametrize(
    ("body", "fields", "order"),
    [
        (f"{A} x3\n{B}", {}, [1, 1, 1, 2]),
        (f"{A}\n@repeat-from\n{B}\n{C}\n(2)", {}, [1, 2, 3, 2, 3]),
        (f"[one]\n{A}\n[two]\n{B} x2 (one)\n{C}", {}, [1, 2, 2, 1, 3]),
        (f"[one]\n{A}\n[two]\n{B}", {"form": "two, one, two"}, [2, 1, 2]),
        (KRITI, {"type": "kriti", "form": "written"}, [1, 2, 3, 4]),
    ],
)
def test_vna_s_signs_are_followed_and_written_back(body, fields, order):
    song = vna(body, **fields)
    again = convert(song, "vna")
    played = order_of(song, "sung")
    numbers = [at + 1 for run in played for at in range(int(run.start // 8), int(-(-run.end // 8)))]
    assert (numbers, song.diagnostics, again.losses) == (order, (), ())
    assert order_of(read(again.text, "a.vna"), "sung") == played
    assert "repeats and returns" in convert(song, "isargam").losses


def test_a_cue_or_a_form_that_names_nothing_is_warned_of():
    song = vna(f"[one]\n{A} (three)", form="one, four")
    assert all(words in said(song, "warning") for words in ("“(three)” names no section", "names “four”"))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "a.txt",
            f"Raga: Kalyani\nTala: Adi\n{A}\nkshee ra sa ga | ra sha | ya na || x2\n{B}\nva ra - - | - - | - - || (kshIra)",
        ),
        ("a.txt", f"Raga: Kalyani\nTala: Adi\nPallavi\n||: {A.replace('||', ':||')}\nSwaram\n{B}\n\n(Repeat pallavi)"),
        ("a.krn", "**kern\n*M8/4\n*>[A,A,B,A]\n*>A\n1c\n1d\n=\n*>B\n1e\n1f\n==\n*-"),
    ],
    ids=["words", "bars", "humdrum"],
)
def test_other_notations_have_their_own_signs(name, text):
    song = read(text, name)
    assert (heard(song), [each.text for each in song.sahitya if "x" in each.text or "kshI" in each.text]) == (
        [1, 1, 2, 1],
        [],
    )


def test_in_class_each_line_comes_twice():
    assert heard(vna(KRITI, type="kriti"), "class") == [1, 1, 2, 2, 3, 3, 2, 4, 4, 2]


def test_in_class_a_varnam_s_purvanga_is_taken_at_both_speeds_before_the_rest():
    song = written_out(bundled("ninnukori"), "1", "class").song
    purvanga = ["pallavi", "anupallavi", "muktayi swaram"]
    labels = ("", " · speed 2, swaras", " · speed 2")
    assert [each.name for each in song.headings[:10]] == [
        *(name + label for label in labels for name in purvanga),
        "charanam",
    ]
    assert [bool(line.sahitya) for line in song.lines[:4]] == [False, True, False, True]
    assert {each.start % 8 for each in song.headings if each.name.startswith("charanam")} == {0}
    assert song.headings[-1].name == "charanam · speed 2"


def test_a_section_s_loop_takes_its_return_and_call_and_response_follows_the_jumps():
    song = bundled("ninnukori")
    loop = passage_at(song, Fraction(64), "section")
    plan = Plan(song, 60, loop, rounds=0, echo=True, order=order_of(song, "sung", loop, with_return=True))
    played = [(each.start // 8 + 1, each.turn) for each in islice(stretches(plan, Step(loop.start)), 5)]
    assert played == [(9, Turn.PLAY), (9, Turn.SING), (7, Turn.PLAY), (7, Turn.SING), (9, Turn.PLAY)]


def test_second_speed_keeps_the_returns():
    names = [each.name for each in regroup(vna(KRITI, type="kriti"), "2", None, "sung").song.headings]
    assert names == ["pallavi", "anupallavi", "pallavi", "charanam", "pallavi"]


def test_trikaalam_takes_a_whole_range_at_each_speed():
    song = vna(f"[one]\n{A}\n[two]\n{B}")
    view = regroup(song, "trikaalam", passage_at(song, Fraction(0), "section")._replace(end=Fraction(16)))
    assert [each.name for each in view.song.headings[:4]] == [
        "one · speed 1",
        "two · speed 1",
        "one · speed 2",
        "two · speed 2",
    ]


def test_export_is_as_written_unless_asked(capsys):
    def aavarthams(*flags):
        assert main(["export", "ninnukori", "--to", "json", "-o", "-", *flags]) == 0
        return json.loads(capsys.readouterr().out)["aavarthams"]

    assert (aavarthams(), aavarthams("--form", "sung")) == (12, 17)


def test_a_song_that_is_written_out_opens_without_further_returns():
    song = read(convert(written_out(vna(KRITI, type="kriti"), "1", "sung").song, "vna").text, "a.vna")
    assert heard(song) == [1, 2, 3, 4, 5, 6]


def played(song, form="sung", **loop):
    return [(run.start, run.end) for run in order_of(song, form, **loop)]


def test_chittaswarams_numbered_by_remarks_have_the_charanam_between_them_and_it_lands():
    swarams = "".join(
        f"# {number}.\n{swara} {swara} {swara} {swara} | P D | N S' ||\n\n" for number, swara in ((1, "R"), (2, "M"))
    )
    song = vna(
        f"[pallavi]\n{SCALE}\n\n[charanam]\nG , G M | P D | N S' ||\nsa - ra - | - - | - - ||\n\n[chittaswaram]\n{swarams}",
        type="varnam",
    )
    notes = written_out(song, "1", "sung").song.notes
    assert "".join(note.swara.letter for note in notes if not note.start % 8) == "SGRGMGG"
    assert (notes[-1].swara.letter, notes[-1].start % 8) == ("G", 0)


def test_a_section_s_loop_has_its_repeats_and_its_return():
    song = vna(
        f"[pallavi]\n{SCALE}\n\n[anupallavi]\nG G G M | P D | N S' ||\n\n[charanam]\nP P P M | P D | N S' ||",
        type="kriti",
    )
    assert played(song, loop=Passage(8, 16), with_return=True) == [(8, 16), (0, 8)]


@pytest.mark.parametrize(("directive", "start"), [("@straight-on\n", 10), ("", 16)])
def test_a_section_begins_in_mid_aavartham_only_where_the_file_says_so(directive, start):
    song = vna(f"[pallavi]\n{SCALE}\n\nS' N\n\n[anupallavi]\n{directive}D P | M G | R S ||")
    assert next(note.start for note in song.notes if note.start >= 10) == start


def test_a_sheet_s_section_takes_up_the_aavartham_where_the_last_left_it():
    rows = [
        "Raga: Kanada",
        "Tala: Khanda Ata",
        "Pallavi",
        "SRGM PDNS SNDP MGRS SRGM | PDNS SNDP MGRS SRGM PDNS | SNDP MGRS | SRGM PDNS ||",
    ]
    rows += ["GGMM RRSS", "Anupallavi", "NNDD MGRS SRGM | PDNS SNDP MGRS SRGM PDNS | SNDP MGRS | SRGM PDNS ||"]
    song = read("\n".join(rows))
    assert (song.headings[-1].start % 14, song.notes[-1].end) == (2, 28)
    assert all(a.end == b.start for a, b in pairwise(song.notes))
