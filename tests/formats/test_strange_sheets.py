"""Sheets that say what they mean in their own way. What the author states wins, and no line is lost in silence."""

import pytest

from aavartham import AavarthamError, convert, loads
from aavartham.formats import registry
from aavartham.model.facts import Basis, Taken, section_key
from aavartham.model.song import Mark
from helpers import faults, melody, sung, swaras, warned
from pdfs import pdf

HEAD = "Ragam: Mohanam\nTalam: Adi\n"
LINES = "G P D P | G R | S R ||\nG G R S | R G | S , ||\n"
TUNE = "G3:1 P D2 P G3 R2 S R2 G3 G3 R2 S R2 G3 S:2"
UNBARRED = LINES.replace("| ", "").replace(" ||", "").replace("|", "")


def read(text, name="sheet.txt", **corrections):
    return registry.read_bytes(text.encode(), name, corrections)


def table(*rows):
    cells = ("".join(f"<td>{cell}</td>" for cell in row.split("~")) for row in rows)
    return "<table>" + "".join(f"<tr>{each}</tr>" for each in cells) + "</table>"


def taken(song):
    return [str(row.taken) for row in song.rows]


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


@pytest.mark.parametrize(
    "labels",
    [("Line: ", "LR: "), ("N1> ", "T1> "), ("[tune] ", "[text] "), ("Sw:\n", "Sh:\n"), ("Swaram:\n\n", "Sahityam:\n\n"),
     ("Tune   ", "Text   "), ("ஸ்வரம்: ", "பாடல்: ")],
)  # fmt: skip
def test_row_labels_are_known_by_what_they_stand_before(labels):
    words = ("ko ni ka ra | va la | ye ti", "ka ve ri yo | ta ne | ye -")
    rows = (f"{labels[0]}{line}\n{labels[1]}{each}\n" for line, each in zip(LINES.splitlines(), words, strict=True))
    song = read(HEAD + "".join(rows))
    assert (melody(song), [each.text for each in song.sahitya][::8], warned(song)) == (TUNE, ["ko", "ka"], [])


@pytest.mark.parametrize(
    "body",
    [
        "G P D P G R S R\nG G R S R G S2",
        "G P D P, G R S R\nG G R S , R G S _\nG P D P, G R S R\nG G R S , R G S _",
        "G P *D P | G R | S R ||\nG G R S | R G | S , ||",
        "G/S P D P | G R | S/P R ||\nG G R S | R G | S , ||",
        "  ~     /\nG P D P | G R | S R ||\nGamaka: k\nG G R S | R G | S , ||",
    ],
    ids=["a digit is a length", "commas part groups", "a star at the entry", "struck together", "ornament rows"],
)
def test_more_signs(body):
    song = read(HEAD + body)
    assert melody(song).startswith(TUNE) and faults(song) == []


def test_ornaments_on_a_row_of_their_own_go_to_the_swara_below():
    song = read(HEAD + "  ~   /\n" + LINES)
    assert [note.marks for note in song.notes[:4]] == [Mark.NONE, Mark.KAMPITA, Mark.NONE, Mark.JAARU]


def test_a_star_before_a_swara_that_the_raga_has_two_of_is_the_foreign_one():
    assert "N3" in swaras(read("Raga: Kambhoji\nTala: Adi\nS *N P D | S R | G M ||\nP D N D | P M | G R ||"))


def test_words_may_each_fill_one_slot():
    song = read(HEAD + "GP D PG R | SRGP D | P GR ||\nS RG P DP | G RS | R GPD ||")
    assert melody(song).startswith("G3:1/2 P D2:1 P:1/2 G3 R2:1 S:1/4")


def test_bars_and_lines_of_dashes_are_holds():
    song = read(HEAD + "G P - D P | G , | - - ||\n- - - - | - - | - - ||\nG G R S | R G | S , ||")
    assert melody(song).startswith("G3:1 P D2 P G3:12 G3:1")


def test_short_lines_are_played():
    assert len(read("Raga: Kalyani\nIn threes\n\nS G R\nR M G\n\nAnd back\n\n\n\nG R S\n").notes) == 9


def test_a_list_of_the_swaras_in_prose_is_not_played_and_is_warned_of():
    song = read(f"The seven notes are\n  s, r, g, m,\n  p, d, n.\nand we sang this.\n{HEAD}{UNBARRED}")
    assert melody(song) == TUNE
    assert ["only lists the swaras" in each for each in warned(song)] == [True, True]


@pytest.mark.parametrize("line", ["# G G R S", "(G R S)", "G P xq D zz P vv G R", "ga ga ri sa ri ga"])
def test_a_line_like_swaras_that_is_not_played_is_a_warning(line):
    song = read(f"{HEAD}{LINES}\n\n\n{line}\n")
    assert [each.place.line for each in song.diagnostics if "looks like swaras" in each.message] == [8]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Twinkle\nC C G G A A G\nF F E E D D C\nG G F F E E D\nG G D D", "Western letter names"),
        ("S rnPdnsu ndpi rnaS\nd n S R\nS >> 1 S , 1 ,,\ns r g m\nqo mn Pd nSu", "too little of this file"),
    ],
)
def test_a_file_that_is_hardly_understood_is_not_played(text, cause):
    with pytest.raises(AavarthamError, match=cause):
        read(text)


def test_every_line_is_accounted_for():
    song = read(f"Kite\n{HEAD}Page 1\nPallavi\n  .\nG P D P | G R | S R ||\nko ni ka ra | va la | ye ti\n(2)\n")
    assert taken(song) == ["header", "header", "header", "ignored", "heading", "signs", "swaras", "words", "signs"]


def corrected(text, row, value, fact=""):
    key = next(each.key for each in read(text).rows if each.row == row)
    return read(text, **{section_key(fact, key) if fact else key: value})


def test_the_student_says_what_a_line_is():
    text = f"{HEAD}{LINES}\nga ga ri sa ri ga sa sa\nthe lord of the hill is here\nSecond part\n{LINES}"
    assert len(corrected(text, 3, Taken.IGNORED).notes) == 22
    assert (len(corrected(text, 6, Taken.SWARAS).notes), faults(corrected(text, 6, Taken.SWARAS))) == (38, [])
    assert "lord" in sung(corrected(text, 7, Taken.WORDS)).values()
    assert corrected(text, 8, Taken.HEADING).headings[1].name == "Second part"
    assert corrected(text, 4, "yes", "section").headings[1][::2] == (8, ("Section 2",))


def test_a_correction_outlasts_an_edit_to_another_line():
    key = read(HEAD + LINES).rows[-1].key
    assert len(read(f"Kite\n{HEAD}S S S S | S S | S S ||\n{LINES}", **{key: Taken.IGNORED}).notes) == 16


@pytest.mark.parametrize(("fact", "value"), [("raga", "Bhupalam"), ("tala", "Chatusra Eka"), ("units", "2")])
def test_one_section_may_have_its_own_raga_tala_or_units(fact, value):
    song = corrected(f"{HEAD}Pallavi\n{LINES}Anupallavi\n{LINES}Charanam\n{LINES}", 7, value, fact)
    counted = [
        (
            song.signature_at(each.start).raga.name,
            song.signature_at(each.start).tala.name,
            song.line_at(each.start).gati,
        )
        for each in song.headings
    ]
    assert counted[0] == counted[2] == ("Mohanam", "Adi", 1)
    assert value in map(str, counted[1])
    assert not any(each.basis is Basis.CHOSEN for each in song.reading)


FREE = "Raga: Mohanam\nG P D P G R S\nkaalai veyil varum\nR G P G , R S R G\nP G R S\n"


def test_lines_that_keep_no_tala_are_phrases_with_no_padding():
    song = read(FREE)
    assert (song.tala.name, warned(song), set(song.tala.kriyas)) == ("Free rhythm", [], {"rest"})
    assert [(each.start, each.end) for each in song.aavarthams] == [(0, 7), (7, 16), (16, 20)]


def test_a_verse_with_even_lines_is_given_no_tala_and_its_dashes_are_holds():
    song = read("Raga: Mohanam\n" + "G P D - P G R - -\nkaalai veyil varum\n" * 4)
    assert (song.tala.name, melody(song)[:28]) == ("Free rhythm", "G3:1 P D2:2 P:1 G3 R2:3 G3:1")


@pytest.mark.parametrize(
    ("name", "body"),
    [
        (
            "a.md",
            "| Words | Notes |\n|:--|:--|\n| konikara valayeti | G P D P G R S R |\n| kaveriyo taneye | G G R S R G S , |",
        ),
        ("a.csv", 'Pallavi,G P D P,G R,S R,konikara valayeti\n,G G R S,R G,"S ,",kaveriyo taneye'),
        ("a.txt", "Tune\tG P D P G R S R\nText\tko ni ka ra\nTune\tG G R S R G S ,\nText\tka ve ri yo"),
    ],
)
def test_swaras_and_words_may_have_columns_of_their_own(name, body):
    song = read(f"{HEAD}\n{body}", name)
    assert (melody(song), song.sahitya[0].text, warned(song)) == (TUNE, "ko", [])


def test_letters_may_number_the_lines():
    assert len(read(HEAD + "".join(f"{letter}) G P D P | G R | S R ||\n" for letter in "abcdefg")).notes) == 56


def test_free_rhythm_is_saved_as_vna():
    written = convert(read(FREE), "vna")
    again = loads(written.text)
    assert (written.losses, warned(again), again.aavarthams) == ((), [], read(FREE).aavarthams)


def test_any_sheet_can_be_told_to_be_in_free_rhythm():
    assert read(HEAD + LINES + "G R S ||", tala="free").end == 19


@pytest.mark.parametrize("bars", [LINES, UNBARRED])
@pytest.mark.parametrize("has_words", [True, False])
def test_a_page_in_two_columns_is_read_down_each(bars, has_words):
    first, second = (line + "\nko ni ka ra va la ye ti" * has_words for line in bars.splitlines())
    left, right = (f"{name}\n" + f"{line}\n" * 3 for name, line in (("Pallavi", first), ("Charanam", second)))
    rows = (f"{one:40}{other}" for one, other in zip(left.splitlines(), right.splitlines(), strict=True))
    song = registry.read_bytes(pdf(HEAD + "\n".join(rows)), "sheet.pdf")
    assert [(each.name, each.start) for each in song.headings] == [("Pallavi", 0), ("Charanam", 24)]
    assert swaras(song).split()[8:10] == ["G3", "P"]


FIRST, SECOND = LINES.splitlines()
ONE_TUNE = {
    "a chat's export": f"14/02/24, 6:41 pm - Aunty: Mohanam, adi talam\n14/02/24, 6:43 pm - Aunty: {FIRST}\n{SECOND}\n",
    "another phone's": f"[14/02/24, 18:41:02] Aunty: Mohanam, adi talam\n[14/02/24, 18:43:10] Aunty: {LINES}",
    "roman numerals": f"{HEAD}IV. {FIRST}\nV.  {SECOND}\n",
    "counts beside": f"{HEAD}{FIRST}  (4+2+2)\n{SECOND}  (8)\n",
    "quoted lines": f'{HEAD}"{FIRST}",\n"{SECOND}"\n',
    "every group in brackets": f"{HEAD}[G P D P] [G R] [S R]\n[G G R S] [R G] [S ,]\n",
    "a raised dot holds": HEAD + LINES.replace("S ,", "S ·"),
    "named underneath": f"{LINES}\nRaga Mohanam, tala Adi. Learnt on a Thursday.\n",
    "labelled underneath": f"{LINES}\n{HEAD}",
    "the tala called a beat": f"raga: Mohanam\nbeat: adi\n\n{LINES}",
    "halves called up and down": f"{HEAD}going up\n{FIRST}\n\ncoming down\n{SECOND}\n",
    "a remark after an arrow": f"{HEAD}{FIRST}   <- going up here so sing a big dha\n{SECOND}\n",
    "a word of the lyrics is raagam": f"{HEAD}naanum paadum raagam => {FIRST}\nthendral vandhu => {SECOND}\n",
    "wrapped by a mail program": f"{HEAD}G P D P | G R | S R || G G\nR\nS | R G | S , ||\n",
    "a lesson with no bars": f"Sarali 4\n{HEAD}{' '.join(UNBARRED.split())}\n",
}


@pytest.mark.parametrize("text", ONE_TUNE.values(), ids=ONE_TUNE)
def test_what_surrounds_the_swaras_does_not_change_them(text):
    song = read(text)
    assert (melody(song), song.tala.name, warned(song)) == (TUNE, "Adi", [])


def test_a_row_of_fingers_is_one_cycle():
    rows = (
        "Raga: Mohanam\tTala: Tisra Triputa",
        "clap little ring clap wave clap wave",
        "G P D P - G R",
        "S R G R S - -",
    )
    song = read("\n".join([rows[0], *(row.replace(" ", "\t") for row in rows[1:])]), "sheet.tsv")
    assert melody(song) == "G3:1 P D2 P:2 G3:1 R2 S R2 G3 R2 S:3"


def test_a_remark_after_a_line_of_few_swaras_does_not_hide_it():
    assert melody(read(f"{HEAD}{FIRST}\nG , , , | S , | , , || hold till the end\n")).endswith("R2 G3:4 S")


def test_a_few_swaras_among_other_words_are_warned_of():
    song = read(f"{HEAD}{LINES}\nAt the very end you may also sing G , | S , and then stop\n")
    assert "is not played" in warned(song)[0]


def test_a_short_line_beside_its_words_is_read_like_the_rest():
    text = "Raga: Mohanam\nGurur Brahma : S R G - G -\nGurur Vishnu : R G P - P -\nTasmai Sri : D - P - G -\n"
    assert swaras(read(text)).endswith("P P D2 P G3")


def test_octaves_may_be_named_in_brackets():
    song = read(f"{HEAD}Sa(high) Da Pa Ga | Ri Sa | Da(low) , ||\nSa (high) Sa Sa(high) Sa | Ri Ga | Sa , ||\n")
    assert swaras(song).startswith("S' D2 P G3 R2 S D2. S' S S' S")


def test_an_aavartham_of_two_kalai_may_take_two_lines():
    half = "S,,, R,G, P,D, P,G, |\nR,G, P,D, | P,GR S,,, ||\n"
    song = read(f"Raga: Mohanam\nTala: Adi (2 kalai)\n{half * 2}")
    assert (len(song.aavarthams), warned(song)) == (2, [])


@pytest.mark.parametrize(("written", "raga"), [("Amruthavarshini", "Amritavarshini"), ("Brundavani", "Brindavani")])
def test_a_raga_may_be_spelt_as_the_south_says_it(written, raga):
    assert read(f"raagam {written}\ntaalam aadi\nS M P N | S' N | P M ||\n").raga.name == raga


@pytest.mark.parametrize(
    "text",
    [
        HEAD + LINES.replace("||", "II").replace("|", "I").replace(",", "-"),
        f"{HEAD}{FIRST}  2nd finger\n{SECOND}\n",
        f"Mohanam. Adi.\n{LINES}",
        f"{HEAD}[ G P D P ] [ G R ] [ S R ]\n[ G G R S ] [ R G ] [ S _ ]\n",
    ],
)
def test_more_ways_of_setting_one_tune_out(text):
    song = read(text)
    assert (melody(song), song.raga.name, warned(song)) == (TUNE, "Mohanam", [])


def test_swaras_may_follow_their_words_in_brackets():
    song = read("Raga: Mohanam\nKaalai ezhundhu (G P D , P G ,)\nun naamam solli (R G R S , ,)\n")
    assert (swaras(song), sung(song)["0"]) == ("G3 P D2 P G3 R2 G3 R2 S", "Kaa")


def test_a_korvai_adds_up_as_a_whole():
    phrases = "S' , N , D M G S ,\nN , D , M G S N. ,\nD , M , G S N. D. ,\nS G M D N\n"
    song = read(f"Korvai in Hindolam, Adi tala, 4 per beat\n{phrases}")
    assert (len(song.aavarthams), melody(song).split()[:3]) == (1, ["S':1/2", "N2", "D1:1/4"])


def test_a_tala_in_the_files_name_is_not_taken_for_a_raga():
    song = read("A drill in Kharaharapriya\nS R G , R G M P , ,\nM P D , P D N S' , ,\n", "khanda chapu drill.txt")
    assert song.raga.name == "Kharaharapriya"


def test_a_files_name_that_disagrees_with_its_heading_is_a_warning():
    song = read("Talam: Adi\nA little piece in Kalyani for Anu\nS R G M | P D | N S' ||\n", "todi.txt")
    assert warned(song) == ["the file's name says Todi, but line 2 names Kalyani: playing that"]


def test_a_written_leap_of_more_than_an_octave_is_a_warning():
    song = read(f"{HEAD}P D S' R' | G' R' | S' D ||\nS' R' S D | P G | R S ||\nD. P. D. S | R G | S , ||\n")
    assert warned(song) == ["R to S leaps more than an octave: check their marks"]


def test_a_weak_guess_about_a_sign_is_a_warning_until_it_is_settled():
    text = f"{HEAD}G G P , | D P | S+ , ||\nR+ S+ D P | G R | S D- ||\nS R G , | R , | S , ||"
    assert warned(read(text)) == ["“A dash on a swara is the lower octave” is a weak guess: check how it was read"]
    assert warned(read(text, **{"joined-dash": "lower"})) == []


def test_the_leaps_that_each_would_make_tell_two_meanings_of_a_stop_apart():
    lines = "s .n .d .p | .d .n | s , ||\ns r s .n | .d .n | s r ||\ng m p d | n s. | r. , ||\ns. r. g. r. | s. n | d p ||\n"
    song = read(f"Ragam: Mayamalavagowla\nTalam: Adi\n{lines * 2}")
    assert "N3 S' R1' S' R1' G3'" in swaras(song)
    assert warned(song) == []


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD}G P D P | G R | S R ||\nG G R S | R G | S ~ ||\n",
        f"{HEAD}P: {FIRST}\nAP: {SECOND}\n",
        "Mohanam, Adi\nG P D P / G R / S R //\nko ni ka ra va la ye ti\nG G R S / R G / S , //\nka ve ri yo ta ne ye\n",
    ],
    ids=["a tilde holds", "initials of sections", "slashes like Humdrum's"],
)
def test_signs_that_mean_something_else_elsewhere(text):
    song = read(text)
    assert (melody(song), faults(song)) == (TUNE, [])


@pytest.mark.parametrize(
    "body",
    [
        "konikara  ->  G P D P G R\nkaveriyo -> G G R S ,\n",
        "[G P D] koni [P G R] kara\n[G G] kave [R S ,] riyo\n",
    ],
    ids=["after an arrow", "as chords are"],
)
def test_words_and_swaras_share_a_line(body):
    song = read(f"Raga: Mohanam, no tala\n{body}")
    assert (melody(song), sung(song)["0"]) == ("G3:1 P D2 P G3 R2 G3 G3 R2 S:2", "ko")


IN_EACH_ALPHABET = {
    "letters": LINES + LINES,
    "letters with no bars": "gpdp grsr\nggrs rgs,\n" * 2,
    "syllables": "ga pa da pa | ga ri | sa ri ||\nga ga ri sa | ri ga | sa , ||\n" * 2,
    "Tamil": "க ப த ப | க ரி | ஸ ரி ||\nக க ரி ஸ | ரி க | ஸ , ||\n" * 2,
    "Devanagari with no bars": "ग प ध प ग रि स रि\nग ग रि स रि ग स ,\n" * 2,
}


@pytest.mark.parametrize("alphabet", IN_EACH_ALPHABET)
@pytest.mark.parametrize("note", ["good", "- slowly", "# hard", "// check with aunty", "stress the second note here"])
def test_a_note_in_the_margin_leaves_the_music_as_it_was(alphabet, note):
    body = IN_EACH_ALPHABET[alphabet]
    song = read(HEAD + body.replace("\n", f"   {note}\n", 1))
    assert (melody(song), warned(song)) == (melody(read(HEAD + body)), [])


def test_a_note_in_the_margin_is_a_remark_or_a_repeat():
    body = IN_EACH_ALPHABET["syllables"].replace("ri ||", "ri ||  softly", 1).replace(", ||", ", ||  twice", 1)
    first, second, *_ = read(HEAD + body).lines
    assert ([each.text for each in first.remarks], second.signs.times) == (["softly"], 2)


@pytest.mark.parametrize("alphabet", IN_EACH_ALPHABET)
@pytest.mark.parametrize("damaged", ["then {}", "{}k", "{} again", "{} is how it goes"])
def test_no_line_of_swaras_is_lost_in_silence_for_a_word_or_a_slip(alphabet, damaged):
    first, second, rest = IN_EACH_ALPHABET[alphabet].split("\n", 2)
    song = read(f"{HEAD}{first}\n{damaged.format(second)}\n{rest}")
    assert warned(song) or swaras(song) == swaras(read(HEAD + IN_EACH_ALPHABET[alphabet]))


def test_a_spreadsheet_may_have_a_column_of_comments():
    rows = ["No,1,2,3,4,5,6,7,8,Comment", "1,Ga,Pa,Da,Pa,Ga,Ri,Sa,Ri,well done", "2,Ga,Ga,Ri,Sa,Ri,Ga,Sa,,"]
    song = read("\n".join(["Raga,Mohanam", "Tala,Adi", *rows]), "steps.csv")
    assert (melody(song), warned(song)) == (TUNE, [])


@pytest.mark.parametrize("bullet", "-*+")
def test_a_bullet_before_every_phrase_is_no_hold(bullet):
    song = read("Raga: Mohanam, no tala\n" + "".join(f"{bullet} {each}\n" for each in UNBARRED.splitlines()))
    assert (melody(song), warned(song)) == (TUNE, [])


def test_headings_about_speed_are_not_taken_for_garbled_swaras():
    song = read(f"Speed drill\n{HEAD}2nd speed\n{FIRST} ??\n3rd speed\n{SECOND}\n")
    assert melody(song) == TUNE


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


@pytest.mark.parametrize("divider", ["* * *", ". . . . . . . . . . . ."])
def test_a_divider_marks_no_octaves(divider):
    assert melody(read(f"{HEAD}{FIRST}\n{divider}\n{SECOND}\n")) == TUNE


def test_initials_under_the_music_are_not_played():
    song = read(f"{HEAD}{LINES}- S. R. G.\n")
    assert melody(song) == TUNE
    assert warned(song) == ["this line looks like swaras, but is not played: it seems to be somebody's initials"]


@pytest.mark.parametrize("before", ["> ", ">> ", "1) "])
def test_a_row_label_may_follow_a_quote_sign_or_a_number(before):
    song = read(f"{HEAD}{before}S: {FIRST}\n{before}S: {SECOND}\n")
    assert (melody(song), warned(song)) == (TUNE, [])


def test_a_header_outlasts_the_column_of_labels_under_it():
    rows = ["Raga: Mohanam,,Tala: Adi,,Tempo 72", "Intro,G,P,D,P,G,R,S,R", "Main,G,G,R,S,R,G,S,-"]
    song = read("\n".join(rows), "steps.csv")
    assert (song.raga.name, melody(song), warned(song)) == ("Mohanam", TUNE, [])


def test_every_row_of_a_spreadsheet_may_have_a_comment():
    rows = ["1;Ga;Pa;Da;Pa;Ga;Ri;Sa;Ri;soft", "2;Ga;Ga;Ri;Sa;Ri;Ga;Sa;-;slow down"]
    song = read("\n".join(["Raga;Mohanam", "Tala;Adi", *rows]), "steps.csv")
    assert (melody(song), warned(song)) == (TUNE, [])


def test_a_short_last_row_is_not_held_where_holds_are_written_out():
    song = read("Raga,Mohanam\nTala,Adi\nG,P,D,P,G,R,S,R\nG,G,R,S,R,G,S,-\nG,R,S,-,,,,\n", "steps.csv")
    assert melody(song).endswith("S:2 G3:1 R2 S:2")


def test_most_cells_may_have_two_swaras():
    song = read("Raga,Mohanam\nTala,Adi\n" + "S R,G P,D,P G,|,G P,D P,|,G,-,||\n" * 3, "steps.csv")
    assert melody(song).startswith("S:1/2 R2 G3 P D2:1 P:1/2 G3 G3 P D2 P G3:2 S:1/2")
    assert (song.tala.name, warned(song)) == ("Adi", [])


def test_the_word_rest_is_a_unit_of_silence():
    song = read(f"{HEAD}(rest) P D P | G rest | S R ||\n{SECOND} (rest)\n")
    assert [(str(note.start), str(note.duration)) for note in song.notes[3:5]] == [("4", "1"), ("6", "1")]
    assert (song.notes[0].start, len(song.aavarthams), warned(song)) == (1, 2, [])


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


def test_a_table_may_have_a_row_to_each_swara():
    rows = "G,middle,1.5,va R,middle,0.5,ra S,middle,1,da D,lower,1, rest,,2, P,middle,1,vi S,upper,1,naa"
    song = read("Raga,Mohanam\nTala,Adi\nSwara,Octave,Beats,Syllable\n" + rows.replace(" ", "\n"), "notes.csv")
    assert melody(song) == "G3:3/2 R2:1/2 S:1 D2. _:2 P:1 S'"
    assert (sung(song)["3/2"], sung(song)["7"], warned(song)) == ("ra", "naa", [])


def test_a_length_in_such_a_table_must_be_a_number():
    with pytest.raises(AavarthamError, match="line 3: “long” is not a length"):
        read("Swara,Beats\nS,1\nR,long\nG,1\nP,1\nD,1\nP,2\n", "notes.csv")


def test_a_star_and_a_number_give_a_length():
    assert melody(read(f"{HEAD}G*2 P D | S'*2 | D P ||\nG*3 R | S*4 ||\n")) == "G3:2 P:1 D2 S':2 D2:1 P G3:3 R2:1 S:4"


def test_syllables_may_have_a_letter_for_their_octave():
    song = read("Raga: Mohanam, no tala\nga pa dha sa(h) ri(h)\nga ri sa dha(l) sa\n")
    assert swaras(song) == "G3 P D2 S' R2' G3 R2 S D2. S"


def test_a_line_of_syllables_with_a_sign_that_is_not_known_is_a_warning():
    song = read("Raga: Mohanam, no tala\nga ga pa ga ri sa\n\nga pa{q} dha sa{q} dha pa\n\npa ga ri ga ri sa\n")
    assert [each.split(":")[0] for each in warned(song)] == ["this line looks like swaras, but is not played"]


def test_a_last_row_may_be_one_held_swara_and_a_comment_one_short_word():
    rows = ["1;Ga;Pa;Da;Pa;Ga;Ri;Sa;Ri;yes", "2;Ga;Ga;Ri;Sa;Ri;Ga;Sa;-", "3;Sa;-;-;-;-;-;-;-"]
    song = read("\n".join(["Raga;Mohanam", "Tala;Adi", *rows]), "steps.csv")
    assert (melody(song), warned(song)) == (f"{TUNE} S:8", [])


@pytest.mark.parametrize("title", ["Varnam in Kalyani", "Kalyani swarams for Monday"])
def test_a_title_may_say_which_raga_the_piece_is_in(title):
    song = read(f"{title}\nTala: Adi\n{SEVEN_SWARAS}")
    assert (song.raga.name, warned(song)) == ("Kalyani", [])


def test_stops_that_hold_may_be_written_together():
    song = read(f"{HEAD}A full stop is a hold.\n\ng.p. d.p. g... r... | s.r. g... | s... .... ||\n")
    assert (melody(song), warned(song)) == ("G3:1/2 P D2 P G3:1 R2 S:1/2 R2 G3:1 S:2", [])


def test_a_barred_line_with_no_words_in_it_is_not_passed_over():
    assert len(warned(read(f"{HEAD}{FIRST}\nS*4 | z*4 ||\n"))) == 1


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


def test_octave_marks_may_stand_between_swaras_that_are_written_together():
    song = read(f"{HEAD}gp d^s ^r^s dp | gr s_d | sr g, ||\nd^s ^r^g ^r^s dp | gr s_d | sr s, ||\n")
    assert swaras(song).startswith("G3 P D2 S' R2' S' D2 P G3 R2 S D2. S R2 G3 D2 S' R2' G3'")


@pytest.mark.parametrize("line", ["G/0.5 P/.5 D P/2 | G R | S/2 ||", "G/2 P/2 D P , | G R | S , ||"])
def test_a_slash_and_a_number_give_a_length_or_a_part_of_one(line):
    assert melody(read(f"{HEAD}{line}\n{line}\n")).startswith("G3:1/2 P D2:1 P:2 G3:1 R2 S:2 G3:1/2")


@pytest.mark.parametrize("swaras_", ["Ga Pa Dha Pa Ga", "ग प ध प ग"])
def test_words_may_stand_beside_swaras_in_any_alphabet(swaras_):
    song = read(f"Raga: Mohanam, no tala\nGopala Hare : {swaras_}\nGovinda Hare : {swaras_} (softly)\n")
    assert (swaras(song), sung(song)["0"], warned(song)) == ("G3 P D2 P G3 G3 P D2 P G3", "Go", [])


def test_a_scale_beside_its_name_is_not_one_of_those_lines():
    song = read("based on raag Mohanam : S R G P D\nGopala Hare : G P D P G\nGovinda Hare : G R S R G\n")
    assert swaras(song) == "G3 P D2 P G3 G3 R2 S R2 G3"


@pytest.mark.parametrize("label", ["{}.", "({})"])
def test_lines_may_be_lettered_past_c(label):
    song = read(HEAD + "".join(f"{label.format(letter)} {FIRST}\n" for letter in "abcdefg"))
    assert (len(song.notes), warned(song)) == (56, [])


def test_a_caret_and_an_underscore_before_a_swara_are_octaves():
    song = read(f"{HEAD}g p d ^s | ^r ^s | d p ||\ng r s _d | _p _d | s , ||\n")
    assert swaras(song) == "G3 P D2 S' R2' S' D2 P G3 R2 S D2. P. D2. S"


def test_commas_between_all_the_swaras_hold_none():
    assert melody(read("Raga: Mohanam, no tala\nSa, Ri, Ga, Pa\nDa, Sa', Da, Pa\n")) == "S:1 R2 G3 P D2 S' D2 P"


def test_a_row_of_dots_between_two_lines_goes_to_one_of_them():
    body = "S  R  S  D | D  P | G  , ||\n      .  .   .  .   .\nP  D  S  R | G  R | S  , ||\n"
    assert swaras(read(HEAD + body, octaves="marked")) == "S R2 S D2 D2 P G3 P D2 S' R2' G3' R2' S'"


def test_the_raga_may_have_a_column_beside_the_swaras():
    song = read(f"No;Lyrics;Swaras;Raga;Tala\n1;koni kara;{FIRST};Bhupalam;Adi\n2;kave riyo;{SECOND};;\n", "sheet.csv")
    assert (song.raga.name, len(song.notes)) == ("Bhupalam", 15)
