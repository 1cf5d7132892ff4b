"""Sheets with signs and layouts of their own, and sheets with no tala."""

import pytest

from aavartham import convert, loads
from aavartham.formats import registry
from aavartham.model.song import Mark
from helpers import faults, melody, sung, swaras, warned
from pdfs import pdf
from sheets import FIRST, HEAD, LINES, SECOND, TUNE, UNBARRED, read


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


FREE = "Raga: Mohanam\nG P D P G R S\nkaalai veyil varum\nR G P G , R S R G\nP G R S\n"


def test_lines_that_keep_no_tala_are_phrases_with_no_padding():
    song = read(FREE)
    assert (song.tala.name, warned(song), set(song.tala.kriyas)) == ("Free rhythm", [], {"rest"})
    assert [(each.start, each.end) for each in song.aavarthams] == [(0, 7), (7, 16), (16, 20)]


def test_a_verse_with_even_lines_is_given_no_tala_and_its_dashes_are_holds():
    song = read("Raga: Mohanam\n" + "G P D - P G R - -\nkaalai veyil varum\n" * 4)
    assert (song.tala.name, melody(song)[:28]) == ("Free rhythm", "G3:1 P D2:2 P:1 G3 R2:3 G3:1")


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


@pytest.mark.parametrize("bullet", "-*+")
def test_a_bullet_before_every_phrase_is_no_hold(bullet):
    song = read("Raga: Mohanam, no tala\n" + "".join(f"{bullet} {each}\n" for each in UNBARRED.splitlines()))
    assert (melody(song), warned(song)) == (TUNE, [])


@pytest.mark.parametrize("divider", ["* * *", ". . . . . . . . . . . ."])
def test_a_divider_marks_no_octaves(divider):
    assert melody(read(f"{HEAD}{FIRST}\n{divider}\n{SECOND}\n")) == TUNE


@pytest.mark.parametrize("before", ["> ", ">> ", "1) "])
def test_a_row_label_may_follow_a_quote_sign_or_a_number(before):
    song = read(f"{HEAD}{before}S: {FIRST}\n{before}S: {SECOND}\n")
    assert (melody(song), warned(song)) == (TUNE, [])


def test_the_word_rest_is_a_unit_of_silence():
    song = read(f"{HEAD}(rest) P D P | G rest | S R ||\n{SECOND} (rest)\n")
    assert [(str(note.start), str(note.duration)) for note in song.notes[3:5]] == [("4", "1"), ("6", "1")]
    assert (song.notes[0].start, len(song.aavarthams), warned(song)) == (1, 2, [])


def test_a_star_and_a_number_give_a_length():
    assert melody(read(f"{HEAD}G*2 P D | S'*2 | D P ||\nG*3 R | S*4 ||\n")) == "G3:2 P:1 D2 S':2 D2:1 P G3:3 R2:1 S:4"


def test_lengths_that_are_piled_on_one_swara_have_a_limit():
    song = read(f"Raga: Mohanam, no tala\nG{'*9' * 40} P D P\nG{'/.25' * 40} P D P\n")
    assert max(note.duration for note in song.notes) <= 32


def test_syllables_may_have_a_letter_for_their_octave():
    song = read("Raga: Mohanam, no tala\nga pa dha sa(h) ri(h)\nga ri sa dha(l) sa\n")
    assert swaras(song) == "G3 P D2 S' R2' G3 R2 S D2. S"


def test_stops_that_hold_may_be_written_together():
    song = read(f"{HEAD}A full stop is a hold.\n\ng.p. d.p. g... r... | s.r. g... | s... .... ||\n")
    assert (melody(song), warned(song)) == ("G3:1/2 P D2 P G3:1 R2 S:1/2 R2 G3:1 S:2", [])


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


def test_dashes_between_all_the_swaras_hold_none():
    song = read("Raga: Mohanam, no tala\nSa - Ri - Ga - Pa\nDa - Sa' - Da - Pa\n")
    assert (melody(song), warned(song)) == ("S:1 R2 G3 P D2 S' D2 P", [])


def test_a_scale_over_free_phrases_is_not_the_first_of_them():
    assert melody(read(f"Raga: Mohanam, no tala\nSwaras: S R2 G3 P D2\n\n{UNBARRED}")) == TUNE


def test_swaras_may_be_code_in_a_nested_list():
    song = read(f"{HEAD}\n- Sangati 1\n    - `{FIRST}`\n- Sangati 2\n    - `{SECOND}`\n", "class.md")
    assert (melody(song), warned(song)) == (TUNE, [])
