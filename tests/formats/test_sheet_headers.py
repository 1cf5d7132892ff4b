"""What the author states about the raga, the tala and the signs wins, however it is laid out."""

import pytest

from helpers import melody, swaras, warned
from sheets import HEAD, LINES, TUNE, UNBARRED, read, table, taken


@pytest.mark.parametrize(
    "header",
    [
        table("Raga~: Saveri", "Taala~: Rupakam"),
        table("Raga~:~Saveri", "Taala~:~Rupakam"),
        table("Title~Raga~Tala", "Kite~Saveri~Rupakam"),
        "Raga\t: Saveri\nTala\t: Rupakam",
        "Raga\n: Saveri\nTala\n: Rupakam",
        '{"title": "Kite", "taalam": "rupakam", "ragam": "Saveri"}',
        "{'raga': 'Saveri', 'tala': 'Rupakam'}",
        "Raga: Saveri | Tala: Rupakam | Composer: unknown",
        "Paper kite (Raga: Saveri; Tala: Rupakam)",
        "Paper kite - Ragam = Saveri / Talam = Rupakam",
    ],
)
def test_a_header_is_read_however_it_is_laid_out(header):
    body = "S R | M P D P ||\nM G | R S R S ||"
    song = read(f"<body>{header}<pre>{body}</pre>" if "<" in header else f"{header}\n{body}")
    assert (song.raga.name, song.tala.name, warned(song)) == ("Saveri", "Rupakam", [])


@pytest.mark.parametrize("name", ["saveri_1.txt", "SaveriVarnam.txt", "saverigeetham.txt", "class 3 (saveri).txt"])
def test_a_raga_may_be_named_only_by_the_file(name):
    assert read("S R M P | D P | M G ||\nR S R M | P D | S' , ||", name).raga.name == "Saveri"


def test_nor_is_a_jati_in_the_files_name_a_raga():
    assert read("Abhogi drill\nS R G M D | D M G R S ||\n", "khanda-drill.txt").raga.name == "Abhogi"


def test_a_jati_is_not_taken_for_a_raga_that_sounds_like_it():
    assert read("Lesson 19\nKhanda jathi Eka thalam\nS R G M P ||\nR G M P D ||").raga.name == "Mayamalavagowla"


def test_each_lessons_heading_may_give_its_tala_and_its_count():
    song = read(
        "Lesson 1: Tisra Jaati - Ata talam\nS R G S R G S R G M\nR G M R G M R G M P\n"
        "Lesson 2 (Jhampa, 8 beats)\nS R G M P M G R\nR G M P D P M G\n"
        "Lesson 3 - Eka talam\nS R G M\nR G M P"
    )
    assert [each.tala.name for each in song.aavarthams[::2]] == ["Tisra Ata", "Khanda Jhampa", "Chatusra Eka"]


@pytest.mark.parametrize(
    ("stated", "beats", "length"),
    [
        ("Tala: 7 beats", 7, "1/2"),
        ("Beats: 14", 14, "1"),
        ("Tala: Triputa\nOne swara per beat", 7, "1"),
        ("Tala: Triputa\nI3 O O I3 O O", 7, "1"),
        ("Tala: Triputa\nLaghu | Drutam | Drutam | Laghu | Drutam | Drutam", 7, "1"),
        ("I3 O O", 7, "1/2"),
        ("X 1 2 X V X V X 1 2 X V X V", 7, "1"),
        ("1 2 3 4 5 6 7", 7, "1/2"),
        ("Tala: Rupakam (3 beats)\nNadai: Misra", 3, "1/7"),
        ("Tala: Eka\nNadai: 7", 4, "1/7"),
        ("Eka talam - misra nadai", 4, "1/7"),
    ],
)
def test_a_stated_count_wins(stated, beats, length):
    line = "S R G P D P G " * (beats if "1/7" in length else 2)
    song = read(f"Raga: Mohanam\n{stated}\n{line}\n{line}")
    assert (song.tala.beats, str(song.notes[0].duration)) == (beats, length)
    assert len(warned(song)) == (1 if stated == "Tala: 7 beats" else 0)  # which leaves the units to a beat open


def test_a_section_may_change_to_misra_nadai():
    seven = "SRGPDPG " * 4 + "| " + "SRGPDPG " * 2 + "| " + "SRGPDPG " * 2 + "||\n"
    for heading in ("Chittaswaram (misra nadai)\n", "Chittaswaram\n"):
        song = read(f"{HEAD}Pallavi\n{LINES * 3}{heading}{seven}")
        assert (len(song.aavarthams), str(song.notes[-1].duration), warned(song)) == (7, "1/7", [])


@pytest.mark.parametrize(
    ("legend", "line", "opening"),
    [
        ("Here M = tivra Ma and m = shuddha Ma.", "S R G M G m G R", "S:1 R2 G3 M2 G3 M1"),
        ("Capital letters are sung in the upper octave.", "g p D p g r s r", "G3:1 P D2' P"),
        ("Upper octave: capitals", "g p D p g r s r", "G3:1 P D2' P"),
        ("A capital is held for two beats", "g p D p g r s", "G3:1 P D2:2 P:1"),
        ("A dot after a note shows the higher octave", "G P D. P G R S R", "G3:1 P D2' P"),
        ("A trailing . is mandra, ' is tara.", "G P D S' D P G R", "G3:1 P D2 S' D2"),
        ("S' = lower octave", "G P D' P G R S R", "G3:1 P D2. P"),
        ("Key: * = mandra sthayi; - = karvai", "G P D* - G R S R", "G3:1 P D2.:2 G3:1"),
        ("The number after a swara is its length", "G3 R2 S R S", "G3:3 R2:2 S:1"),
    ],
)
def test_a_legend_settles_what_the_signs_mean(legend, line, opening):
    song = read(f"Raga: Sankarabharanam\nTala: Adi\n{legend}\n\n{line}\n{line}", octaves="marked")
    assert melody(song).startswith(opening)
    assert taken(song) == ["header"] * 3 + ["swaras"] * 2


def test_prose_about_something_else_is_no_legend():
    song = read(
        f"{HEAD}Meaning: as long as this illusion - a drama - is on, hold on to the Lord.\nG P - D P | G R | S R ||"
    )
    assert (len(song.notes), warned(song)) == (8, [])


@pytest.mark.parametrize(("written", "raga"), [("Amruthavarshini", "Amritavarshini"), ("Brundavani", "Brindavani")])
def test_a_raga_may_be_spelt_as_the_south_says_it(written, raga):
    assert read(f"raagam {written}\ntaalam aadi\nS M P N | S' N | P M ||\n").raga.name == raga


def test_a_tala_in_the_files_name_is_not_taken_for_a_raga():
    song = read("A drill in Kharaharapriya\nS R G , R G M P , ,\nM P D , P D N S' , ,\n", "khanda chapu drill.txt")
    assert song.raga.name == "Kharaharapriya"


def test_a_files_name_that_disagrees_with_its_heading_is_a_warning():
    song = read("Talam: Adi\nA little piece in Kalyani for Anu\nS R G M | P D | N S' ||\n", "todi.txt")
    assert warned(song) == ["the file's name says Todi, but line 2 names Kalyani: playing that"]


@pytest.mark.parametrize(
    ("spelling", "raga"),
    [
        ("Chakkaravagam", "Chakravakam"),
        ("Amsathvani", "Hamsadhwani"),
        ("Karaharapiriya", "Kharaharapriya"),
        ("Bilagari", "Bilahari"),
        ("Dharmavathy", "Dharmavati"),
    ],
)
def test_a_raga_may_be_spelt_as_tamil_says_it(spelling, raga):
    song = read(f"Ragam: {spelling}\nTalam: Adi\nS R G P | G R | S , ||\n")
    assert (song.raga.name, warned(song)) == (raga, [])


@pytest.mark.parametrize(
    ("line", "is_doubted"),
    [
        ("G P D P G R S R G G R S R G S ,", True),
        ("GP DP GR SR GG RS RG S,", False),
        ("G P D P   G R S R   G G R S   R G S ,", False),
        ("G P D P G R S R | G G R S | R G S , ||", False),
    ],
)
def test_a_line_that_may_be_one_aavartham_or_two_is_a_warning(line, is_doubted):
    song = read(f"{HEAD}{line}\n{line}\n")
    assert len(song.aavarthams) == 2
    assert ["how many swaras go to a beat" in each for each in warned(song)] == ([True] if is_doubted else [])
    assert warned(read(f"{HEAD}{line}\n{line}\n", units="2")) == []


SEVEN_SWARAS = "S R G M | P D | N S' ||\nS' N D P | M G | R S ||\n"


@pytest.mark.parametrize(
    "header",
    [
        "|| Sri ||\nteacher said ragam is kalyani, adi talam",
        "Home | Varnams | Todi | About\nKalyani, Adi tala",
        "Last week we finished Bilahari.\nThis one is in Kalyani, Adi talam.",
        "Todi\nRaga Kalyani\nAdi tala",
    ],
)
def test_a_raga_that_is_stated_wins_over_one_that_is_only_named(header):
    song = read(f"{header}\n{SEVEN_SWARAS}")
    assert (song.raga.name, song.notes[0].duration, warned(song)) == ("Kalyani", 1, [])


@pytest.mark.parametrize(
    ("header", "warning"),
    [
        ("Todi\nKalyani", "line 2 names Kalyani, but line 1 names Todi: playing that"),
        ("Amba Kalyani Devi", "no raga is stated: playing Kalyani, whose name is among the words here"),
    ],
)
def test_a_raga_that_may_be_another_songs_is_a_warning(header, warning):
    assert warned(read(f"{header}\nTala: Adi\n{SEVEN_SWARAS}")) == [warning]


@pytest.mark.parametrize(
    "tala",
    ["Tala: Eka, a swara to a beat", "Tala: Eka\nEach line is two rounds.", "Set in Eka tala: one swara per beat"],
)
def test_the_header_may_say_in_words_how_a_line_is_counted(tala):
    song = read(f"Raga: Mohanam\n{tala}\n{UNBARRED}")
    assert (song.tala.name, melody(song), warned(song)) == ("Chatusra Eka", TUNE, [])


def test_no_tala_may_be_given_with_a_reason():
    song = read(f"Raga: Mohanam\nTala: none (an opening verse)\n{UNBARRED}")
    assert (song.tala.is_free, warned(song)) == (True, [])


@pytest.mark.parametrize("title", ["Varnam in Kalyani", "Kalyani swarams for Monday"])
def test_a_title_may_say_which_raga_the_piece_is_in(title):
    song = read(f"{title}\nTala: Adi\n{SEVEN_SWARAS}")
    assert (song.raga.name, warned(song)) == ("Kalyani", [])


def test_the_next_lessons_raga_and_tala_are_not_this_ones():
    song = read(f"{SEVEN_SWARAS}\nNext week: Kalyani varnam in Ata tala\n")
    assert (song.raga.name, song.tala.name) == ("Mayamalavagowla", "Adi")


@pytest.mark.parametrize("legend", ["S+ is top Sa, N- is the Ni below.", "The hyphens are only divisions, not karvai."])
def test_a_legend_is_not_taken_to_say_more_than_it_does(legend):
    song = read(f"{HEAD}{legend}\n\n{LINES.replace('G P D', 'G P - D')}")
    assert (melody(song), warned(song)) == (TUNE, [])


def test_a_legend_that_the_music_contradicts_is_a_warning():
    song = read(f"{HEAD}Capitals are the upper octave.\n\n{LINES}")
    assert warned(song) == ["“A capital means the upper octave” is a weak guess: check how it was read"]


def test_a_tala_that_is_not_named_and_not_kept_by_every_line_is_a_warning():
    song = read("Raga: Mohanam\nG G P P / D P G R\nG P D S' / D P G P\nD S' R' G' / R' S' D P D\nP G R G R S\n")
    assert "no tala is named" in warned(song)[0]


def test_a_scale_may_be_called_one():
    assert swaras(read("Scale: S R2 M1 P N3\n\nS R M P N P\nM P N P M R S\n")).startswith("S R2 M1 P N3")


def test_the_first_heading_may_name_the_raga_and_the_tala_with_no_labels():
    song = read(f"Exercise 9   Keeravani   Adi\n\n{SEVEN_SWARAS}")
    assert (song.raga.name, song.tala.name, warned(song)) == ("Keeravani", "Adi", [])
