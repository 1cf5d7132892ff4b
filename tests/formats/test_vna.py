import itertools
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from aavartham.formats.reading.syllables import syllabify
from aavartham.model.song import Mark
from helpers import SCALE, melody, read, said, sung, swaras, vna, vna_text

ONE_A_BEAT = "S:1 R1 G3 M1 P D1 N3 S'"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (SCALE, ONE_A_BEAT),
        ("S R G M P D N S' ||", ONE_A_BEAT),
        ("S R G M | P D | N S' || S' N D P | M G | R S ||", ONE_A_BEAT + " S' N3 D1 P M1 G3 R1 S"),
        ("S , R , G , M , | P , D , | N , S' S' ||", "S:1 R1 G3 M1 P D1 N3 S':1/2 S'"),
        ("S R G R | P D P M ||", "S:1/4 R1 G3 R1 P D1 P M1"),
        ("SR GR | PD PM ||", "S:1/4 R1 G3 R1 P D1 P M1"),
        ("SRGR | PDPM ||", "S:1/4 R1 G3 R1 P D1 P M1"),
        ("SRG SR:2 S:1 SRGMP", "S:1/3 R1 G3 S:1/2 R1 S:1 S:1/5 R1 G3 M1 P"),
        ("SRGR | S R G:3 | P,,, ||", "S:1/4 R1 G3 R1 S:1/3 R1 G3 P:1"),
        (",,,, ,,S, R,-- ,,G,", "_:3/2 S:1/2 R1 _:1 G3:1/2"),
        ("S.. N2. R2' M2''", "S..:1/4 N2. R2' M2''"),
    ],
)
def test_tokens_take_their_time_by_the_rules(line, expected):
    song = vna(line)
    assert melody(song) == expected
    assert said(song) == ""


def test_units_are_counted_when_only_that_fills_the_tala():
    song = vna("SRG MPD NS':2 | S'NDP MGRS ||")
    assert {note.duration for note in song.notes} == {Fraction(1, 4)}
    assert "counted its units" in said(song)


@pytest.mark.parametrize(
    ("faulty", "words"),
    [
        ("S R G | P D | N S' ||", "short by 1 unit"),
        ("S R G M M | P D | N S' ||", "over by 1 unit"),
        ("SRGM SRGM SRGM | PDPD PDPD | PDPD PDPD ||", "short by 4 units"),
        ("SRGM SRGM SRGM SRGM SR | PDPD PDPD | PDPD PDPD ||", "over by 2 units"),
        ("S R X M | P D | N S' ||", "“X” is not a swara"),
    ],
)
def test_a_typo_costs_its_own_line_and_no_other(faulty, words):
    song = vna(f"{faulty}\n\n{SCALE}\npa - - - | - - | - - ||")
    assert sung(song) == {"8": "pa"}
    assert words in said(song)
    assert {each.place.line for each in song.diagnostics} == {7}


def test_a_hold_crosses_lines_and_not_sections():
    song = vna("[a]\nS , , , | , , | , R ||\n\n, , G , ||\n[b]\n, , M ,")
    assert melody(song) == "S:7 R1:3/2 G3:1/2 _:15/2 M1:1/2"


def test_a_directive_holds_for_the_section_under_its_header_and_else_for_a_line():
    song = vna("[a]\n@gati: 3\nS R G\n@gati: 5\nS R G M P\n\nS R G\n[b]\nS R G M")
    assert [line.gati for line in song.lines] == [3, 5, 3, 4]
    assert melody(song) == "S:1/3 R1 G3 S:1/5 R1 G3 M1 P S:1/3 R1 G3 _:5 S:1/4 R1 G3 M1"


def test_raga_tala_and_tempo_change_inside_a_song():
    song = vna(f"[a]\n{SCALE}\n[b]\n@raga: kalyani\n@tala: Misra Chapu\n@tempo: 90\nS R G | M P | D N ||\n[c]\n{SCALE}")
    assert [(s.start, s.raga.mela, s.tala.beats, s.tempo) for s in song.signatures] == [
        (0, 15, 8, 60), (8, 65, 7, 90), (15, 15, 8, 60),
    ]  # fmt: skip
    assert [each.start for each in song.aavarthams] == [0, 8, 15]
    assert str(song.note_at(Fraction(11)).swara) == "M2"


def test_sections_nest_and_roles_run_together():
    song = vna(
        f"[a]\n[[b]]\n{SCALE}\nvoice 2 = P , , , | , , | S , ||\nkonnakkol = takadimi tām,,, ta,ka, tōm,,,\nphrases = (_ *)"
    )
    assert song.headings[0].path == ("a", "b")
    assert [(str(note.swara), note.duration) for note in song.voices[0].notes] == [("P", 6), ("S", 2)]
    assert [(str(each.start), each.text) for each in song.konnakkol[3:7]] == [
        ("3/4", "mi"),
        ("1", "tām"),
        ("2", "ta"),
        ("5/2", "ka"),
    ]
    assert song.lines[0].phrases == "(_ *)"


def test_an_entry_before_samam_takes_the_end_of_the_aavartham_before():
    song = vna("[a]\nS R G M | P , | , , ||\n[b]\n@eduppu: -1\nD,N, S',,,")
    assert melody(song) == "S:1 R1 G3 M1 P:3 D1:1/2 N3 S':1"
    assert melody(vna("D,N, S',,,", eduppu=-1)) == "_:7 D1:1/2 N3 S':1"
    assert melody(vna("D,N, S',,,", eduppu=1.5)) == "_:3/2 D1:1/2 N3 S':1"


def test_marks_on_a_swara():
    notes = vna("R~ /G <P>M D{nokku,+21.5c,120ms,50%}").notes
    assert [note.marks for note in notes] == [Mark.KAMPITA, Mark.JAARU, Mark.NONE, Mark.NONE, Mark.NOKKU]
    assert [note.duration * 4 for note in notes] == [1, 1, 0, 1, 1]
    assert (notes[4].detune, notes[4].transit, notes[4].loudness) == (21.5, 0.12, 0.5)


def test_two_kalai_has_two_tokens_to_a_beat():
    assert melody(vna("S,,, R,G,", tala="Adi (2 kalai)")) == "S:1/2 R1:1/4 G3"


def test_rupakam_is_counted_in_three_when_it_is_written_so():
    assert vna("SRGM | PDNS' S'NDP ||", tala="Rupakam").tala.beats == 3


@pytest.mark.parametrize(
    ("word", "syllables"),
    [
        ("ninnukōri", "nin nu kō ri"), ("saṅgīta", "saṅ gī ta"), ("kṣetra", "kṣe tra"), ("kṛpa", "kṛ pa"),
        ("siddhi", "sid dhi"), ("gaNanaatha", "ga Na naa tha"), ("கணநாதன்", "க ண நா தன்"), ("శ్రీగణ", "శ్రీ గ ణ"),
    ],
)  # fmt: skip
def test_words_split_as_they_are_sung(word, syllables):
    assert syllabify(word) == syllables.split()


@pytest.mark.parametrize("sahitya", ["nin`nu`kō`ri yun---", "ninnukōri yun***", "nin nu kō ri yun - - -"])
def test_syllables_fall_under_their_units(sahitya):
    song = vna(f"SRGM PDNS'\n{sahitya}")
    assert sung(song) == {"0": "nin", "1/4": "nu", "1/2": "kō", "3/4": "ri", "1": "yun"}
    assert said(song) == ""


def test_too_many_syllables_are_warned_of_and_none_is_lost():
    song = vna("SRG\nka`ma`la`ja")
    assert list(sung(song).values()) == ["ka", "ma", "laja"]
    assert "4 syllables" in said(song, "warning")


@pytest.mark.parametrize(
    ("text", "severity", "words", "line"),
    [
        (f"---\ntitle: A\ntala: adi\n---\n{SCALE}", "error", "has no raga", 1),
        (f"---\ntitle: A: B\nraga: todi\ntala: adi\n---\n{SCALE}", "error", "not valid YAML", 2),
        (f"---\ntitle: A\nraga: todi\ntala: adi\n[pallavi]\n{SCALE}", "error", "never closed", 1),
        (vna_text(f"[]\n{SCALE}"), "error", "empty section name", 7),
        (vna_text(f"{SCALE}\n\n| ||"), "error", "empty notation line", 9),
        (vna_text(SCALE, tempo=400), "warning", "unusual tempo", 5),
        (vna_text("S r G M"), "warning", "mixed case", 7),
        (vna_text(f"{SCALE}\nsa ri | ga ma ||"), "warning", "bars", 8),
        (vna_text(SCALE, raga="mohnam"), "warning", "did you mean Mohanam", 3),
        (vna_text(SCALE, raga="todi", mela=29), "warning", "belongs to mela 8", 3),
        (vna_text(SCALE, tala="waltz"), "warning", "unknown tala", 4),
    ],
)
def test_faults_are_named_and_placed_and_the_song_still_opens(text, severity, words, line):
    song = read(text, "song.vna")
    assert [(d.severity, d.place.line) for d in song.diagnostics if words in d.message] == [(severity, line)]
    assert song.notes


def test_comments_and_markdown_prose_are_not_music():
    body = f"# the scale\n{SCALE}  # slowly\n# remark: breathe here\n{SCALE}"
    song = read(f"# My notes\n\nSung by D.\n\n```vna\n{vna_text(body)}```\n\nP D N S\n", "song.vna.md")
    assert swaras(song).count("S'") == 2
    assert [(each.start, each.text) for line in song.lines for each in line.remarks] == [(8, "breathe here")]
    assert said(song) == ""


@given(st.text("SRGMPDNsx,-|'.:123 \n`[]@#=<>{}~/", max_size=80))
def test_any_body_gives_notes_in_order_that_never_overlap(body):
    notes = vna(f"{SCALE}\n\n{body}").notes
    assert all(a.end <= b.start for a, b in itertools.pairwise(notes))
