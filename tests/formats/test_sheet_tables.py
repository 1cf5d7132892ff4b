"""Tables and spreadsheets in their own layouts: columns of labels, comments and words, or a row to each swara."""

import pytest

from aavartham import AavarthamError
from helpers import melody, sung, swaras, warned
from sheets import FIRST, HEAD, SECOND, TUNE, read, table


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


def test_a_spreadsheet_may_have_a_column_of_comments():
    rows = ["No,1,2,3,4,5,6,7,8,Comment", "1,Ga,Pa,Da,Pa,Ga,Ri,Sa,Ri,well done", "2,Ga,Ga,Ri,Sa,Ri,Ga,Sa,,"]
    song = read("\n".join(["Raga,Mohanam", "Tala,Adi", *rows]), "steps.csv")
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


def test_a_table_may_have_a_row_to_each_swara():
    rows = 'G,middle,"1,5",va R,middle,5E-01,ra S,middle,1,da D,lower,1, rest,,2, P,middle,1,vi S,upper,1,naa'
    song = read("Raga,Mohanam\nTala,Adi\nSwara,Octave,Beats,Syllable\n" + rows.replace(" ", "\n"), "notes.csv")
    assert melody(song) == "G3:3/2 R2:1/2 S:1 D2. _:2 P:1 S'"
    assert (sung(song)["3/2"], sung(song)["7"], warned(song)) == ("ra", "naa", [])


def test_a_length_in_such_a_table_must_be_a_number():
    with pytest.raises(AavarthamError, match="line 3: “long” is not a length"):
        read("Swara,Beats\nS,1\nR,long\nG,1\nP,1\nD,1\nP,2\n", "notes.csv")


def test_a_last_row_may_be_one_held_swara_and_a_comment_one_short_word():
    rows = ["1;Ga;Pa;Da;Pa;Ga;Ri;Sa;Ri;yes", "2;Ga;Ga;Ri;Sa;Ri;Ga;Sa;-", "3;Sa;-;-;-;-;-;-;-"]
    song = read("\n".join(["Raga;Mohanam", "Tala;Adi", *rows]), "steps.csv")
    assert (melody(song), warned(song)) == (f"{TUNE} S:8", [])


def test_the_raga_may_have_a_column_beside_the_swaras():
    song = read(f"No;Lyrics;Swaras;Raga;Tala\n1;koni kara;{FIRST};Bhupalam;Adi\n2;kave riyo;{SECOND};;\n", "sheet.csv")
    assert (song.raga.name, len(song.notes)) == ("Bhupalam", 15)


def test_a_merged_cell_holds_its_swara():
    rows = table("G~P~D~P~G~R~S~R", "wide~R~S~R~G~S").replace("<td>wide", '<td colspan="3">G')
    song = read(f"<p>Raga: Mohanam</p><p>Tala: Adi</p>{rows}", "steps.html")
    assert (melody(song), warned(song)) == ("G3:1 P D2 P G3 R2 S R2 G3:3 R2:1 S R2 G3 S", [])


def test_a_column_that_is_headed_as_comments_may_speak_of_swaras():
    rows = ["1,2,3,4,5,6,7,8,Comment", "G,P,D,P,G,R,S,R,G is plain", "G,G,R,S,R,G,S,-,S = Sa"]
    song = read("\n".join(["Raga,Mohanam", "Tala,Adi", *rows]), "steps.csv")
    assert (melody(song), warned(song)) == (TUNE, [])


def test_sangatis_may_be_labelled_p1_and_p2():
    song = read("Raga,Mohanam\nTala,Adi\nP1,G,P,D,P,G,R,S,R\nP2,G,G,R,S,R,G,S,-\n", "steps.csv")
    assert (melody(song), warned(song)) == (TUNE, [])


def test_a_numbered_column_is_one_beat_however_many_swaras_it_has():
    song = read("Raga,Mohanam\nTala,Eka\n1,2,3,4\nS R,G P,D P,G R\nGPDP,G R,SRGR,S R\n", "steps.csv")
    assert melody(song) == "S:1/2 R2 G3 P D2 P G3 R2 G3:1/4 P D2 P G3:1/2 R2 S:1/4 R2 G3 R2 S:1/2 R2"


def test_a_list_of_swaras_goes_on_past_an_empty_cell_and_a_faulty_one():
    rows = [
        "G,1",
        "P,1",
        "D,1",
        "P,1",
        "G,1",
        "R,1",
        ",2",
        "",
        "S,1",
        "oops,1",
        "R,1",
        "G,1",
        "P,1",
        "G,1",
        "R,1",
        "S,1",
    ]
    song = read("\n".join(["Raga,Mohanam", "Tala,Adi", "Swara,Beats", *rows, "Total,16"]), "notes.csv")
    assert swaras(song) == "G3 P D2 P G3 R2 S R2 G3 P G3 R2 S"
    assert song.notes[5].duration == 3
    assert "“oops” is not a swara: skipped" in warned(song)
