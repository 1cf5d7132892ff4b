"""Every line of a sheet is accounted for: none is lost in silence, and the student has the last word on each."""

import pytest

from aavartham import AavarthamError
from aavartham.model.facts import Basis, Taken, section_key
from helpers import faults, melody, sung, swaras, warned
from sheets import FIRST, HEAD, LINES, SECOND, TUNE, UNBARRED, read, taken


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


def test_a_remark_after_a_line_of_few_swaras_does_not_hide_it():
    assert melody(read(f"{HEAD}{FIRST}\nG , , , | S , | , , || hold till the end\n")).endswith("R2 G3:4 S")


def test_a_few_swaras_among_other_words_are_warned_of():
    song = read(f"{HEAD}{LINES}\nAt the very end you may also sing G , | S , and then stop\n")
    assert "is not played" in warned(song)[0]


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


def test_headings_about_speed_are_not_taken_for_garbled_swaras():
    song = read(f"Speed drill\n{HEAD}2nd speed\n{FIRST} ??\n3rd speed\n{SECOND}\n")
    assert melody(song) == TUNE


def test_initials_under_the_music_are_not_played():
    song = read(f"{HEAD}{LINES}- S. R. G.\n")
    assert melody(song) == TUNE
    assert warned(song) == ["this line looks like swaras, but is not played: it seems to be somebody's initials"]


def test_a_line_of_syllables_with_a_sign_that_is_not_known_is_a_warning():
    song = read("Raga: Mohanam, no tala\nga ga pa ga ri sa\n\nga pa{q} dha sa{q} dha pa\n\npa ga ri ga ri sa\n")
    assert [each.split(":")[0] for each in warned(song)] == ["this line looks like swaras, but is not played"]


def test_a_barred_line_with_no_words_in_it_is_not_passed_over():
    assert len(warned(read(f"{HEAD}{FIRST}\nS*4 | z*4 ||\n"))) == 1


def test_a_dash_sets_a_note_apart_on_a_sheet_that_has_no_others():
    song = read("Raga: Mohanam, no tala\nG P D P G R S R - keep it plain\nG G R S R G S ,\n")
    assert (melody(song), warned(song)) == (TUNE, [])


def test_the_words_around_a_line_that_the_student_says_is_swaras_are_not_played():
    text = "Raga: Mohanam, no tala\nG G R S R G S -\n\nand then, sing G P D P G - keep the ri, Sa and Pa plain\n"
    key = read(text).rows[-1].key
    assert melody(read(text, **{key: "swaras"})).endswith("S:2 G3:1 P D2 P G3")


def test_a_last_held_swara_that_is_not_played_is_a_warning():
    assert len(warned(read(f"{HEAD}{LINES}S , , and stop there\n"))) == 1


def test_the_student_may_say_that_each_lines_first_word_is_a_label():
    text = f"{HEAD}Arohanam: S R2 G3 P D2 S'\n\nS1  {FIRST}\nS2  {FIRST}\n    {SECOND}\n"
    assert {fact.key: fact.words for fact in read(text).reading}["opening"] == "music"
    song = read(text, opening="label")
    assert (melody(song), warned(song)) == (melody(read(f"{HEAD}{FIRST}\n{LINES}")), [])
    assert "opening" not in {fact.key for fact in read(HEAD + LINES).reading}


def test_a_note_may_follow_swaras_that_are_code_in_a_list():
    song = read("Raga: Mohanam, no tala\n\n- `G P D P G R S R` keep it plain\n- `G G R S R G S ,`\n", "class.md")
    assert (melody(song), warned(song)) == (TUNE, [])
