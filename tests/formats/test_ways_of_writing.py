"""One tune in many hands. However it is written down, the same music must come out."""

import pytest

from aavartham import AavarthamError
from aavartham.model.facts import Basis
from helpers import faults, melody, read, said, sung, swaras

HEAD = "Study\nRagam: Mohanam\nTalam: Adi\n"
# It crosses Sa both ways, so that a misread octave mark shows.
TUNE = "G3:1 G3 P:2 D2:1 P S':2 R2':1 S' D2 P G3 R2 S D2. S R2 G3:2 R2 S"
LINES = ("G G P , | D P | S' , ||", "R' S' D P | G R | S D. ||", "S R G , | R , | S , ||")
PLAIN = "\n".join(LINES)
WORDS = ("va ra vee - | mru du | pa - ||", "va na ru ha | lo cha | na ra ||", "su ru chi - | ra - | ve - ||")


def facts(song):
    return {fact.key: fact for fact in song.reading}


def respelt(**signs):
    """PLAIN with its letters, its upper marks and its lower marks replaced."""
    text = PLAIN
    for letter in "SR":
        text = text.replace(f"{letter}'", signs.get("up", "{}'").format(letter))
    return text.replace("D.", signs.get("down", "{}.").format("D"))


def in_names(names, long=None):
    text = PLAIN
    if long:
        for letter, name in zip("SRGPD", long.split(), strict=True):
            text = text.replace(f"{letter}' ,", f"{name}'").replace(f"{letter} ,", name)
    return "".join(dict(zip("SRGPD", names.split(), strict=True)).get(char, char) for char in text)


WAYS = {
    "ticks and stops": PLAIN,
    "plus and minus": respelt(up="{}+", down="{}-"),
    "backtick": respelt(down="{}`"),
    "a stop after and before": respelt(up="{}.", down=".{}"),
    "arrows": respelt(up="{}↑", down="{}↓"),
    "lettered octaves": respelt(up="{}(h)", down="{}l"),
    "dotted letters": respelt(up="{}\u0307", down="{}\u0323"),
    "dots on their own lines": "                .\nG G P , | D P | S , ||\n. .\nR S D P | G R | S D ||\n"
    "                  .\nS R G , | R , | S , ||",
    "capitals above": "g g p , | d p | S , ||\nR S d p | g r | s d. ||\ns r g , | r , | s , ||",
    "capitals long": "g g P | d p | S' ||\nr' s' d p | g r | s d. ||\ns r G | R | S ||",
    "dashes hold": PLAIN.replace(",", "-"),
    "underscores hold": PLAIN.replace(",", "_"),
    "no spaces": PLAIN.replace(" ", ""),
    "tabs": PLAIN.replace(" ", "\t"),
    "dandas": PLAIN.replace("||", "॥").replace("|", "।"),
    "the letter l": PLAIN.replace("|", "l"),
    "slashes": PLAIN.replace("|", "/"),
    "no bars": PLAIN.replace("|", ""),
    "opening bars": "\n".join(f"|| {line}" for line in LINES),
    "numbered variants": PLAIN.replace("G", "G3").replace("R", "R2").replace("D", "D2"),
    "syllables": in_names("sa ri ga pa dha"),
    "long syllables": in_names("sa ri ga pa da", "saa ree gaa paa daa"),
    "tamil": in_names("ஸ ரி க ப த", "ஸா ரீ கா பா தா"),
    "telugu": in_names("స రి గ ప ద", "సా రీ గా పా దా"),
    "kannada": in_names("ಸ ರಿ ಗ ಪ ಧ"),
    "malayalam": in_names("സ രി ഗ പ ധ", "സാ രീ ഗാ പാ ധാ"),
    "devanagari": in_names("स रि ग प ध"),
    "comments": f"# take it slowly\n{PLAIN}",
    "counts above": f"1 2 3 4   5 6   7 8\nX 1 2 3   X V   X V\n{PLAIN}",
}


@pytest.mark.parametrize("way", WAYS)
def test_the_tune_is_the_same_however_it_is_written(way):
    song = read(HEAD + WAYS[way])
    assert (melody(song), faults(song), song.sahitya) == (TUNE, [], ())


@pytest.mark.parametrize(
    "pair",
    ["{0}\n{1}\n", "{1}\n{0}\n\n", "S: {0}\nL: {1}\n", "[SWARA] {0}\n[SAHITYA] {1}\n", "Swara    {0}\nSahitya  {1}\n"],
    ids=["below", "above", "initials", "brackets", "table"],
)
def test_lyrics_find_their_swaras(pair):
    song = read(HEAD + "\n" + "".join(pair.format(*both) for both in zip(LINES, WORDS, strict=True)))
    assert melody(song) == TUNE
    assert {"0": "va", "2": "vee", "6": "pa", "12": "lo", "22": "ve"}.items() <= sung(song).items()


@pytest.mark.parametrize("pair", ["{1} - {0}\n", "{0}   {1}\n"], ids=["before", "after"])
def test_words_beside_the_swaras_are_their_lyrics(pair):
    words = ("vara veena", "vanaruha lochana", "suruchira veni")
    song = read(HEAD + "".join(pair.format(*both) for both in zip(LINES, words, strict=True)))
    assert (melody(song), sung(song)["8"], sung(song)["16"]) == (TUNE, "va", "su")


def test_one_line_of_words_may_stand_over_several_sangatis():
    song = read(f"{HEAD}Pallavi\nva ra vee na mru du\n{PLAIN}\nva na ru ha lo cha\n{PLAIN}")
    assert (sung(song)["0"], sung(song)["24"]) == ("va", "va")


def test_swaras_repeated_in_a_second_script_are_played_once_and_are_not_lyrics():
    rows = zip(LINES, in_names("ஸ ரி க ப த").splitlines(), WORDS, strict=True)
    song = read(HEAD + "".join("\n".join(row) + "\n\n" for row in rows))
    assert (melody(song), sung(song)["0"]) == (TUNE, "va")


@pytest.mark.parametrize("quick", ["(GP)", "[GP]", "{GP}", "G\u0332P\u0332", "GP"])
def test_two_swaras_in_the_time_of_one(quick):
    assert melody(read(HEAD + PLAIN.replace("G G", f"G {quick}", 1))).startswith("G3:1 G3:1/2 P P:2 D2:1")


def test_in_sargam_case_gives_the_variant():
    song = read(
        "Raag Bhairav, Tintal\nS r G M | P d P - | G M d P | G M r S |\nP d N S' | N d P - | G M r - | S - - - |"
    )
    assert (song.tala.beats, swaras(song).split()[:6]) == (16, ["S", "R1", "G3", "M1", "P", "D1"])


def test_a_lone_small_letter_is_not_taken_for_a_variant_that_the_raga_lacks():
    assert swaras(read(HEAD + "G G R , | S S | R R ||\nS R G R | S R | S d ||")).endswith("S D2.")


@pytest.mark.parametrize(
    ("head", "name"),
    [
        ("Vara Veena - Mohanam - Adi\n", "a.txt"),
        ("Vara Veena\nMohana ragam, Adi talam\n", "a.txt"),
        ("Vara Veena\nMōhana rāga—Ādi tāla.\n", "a.txt"),
        ("Vara Veena\nRaga Mohana—Tala Adi\n", "a.txt"),
        ("Vara Veena\nMohanam—Adi\n", "a.txt"),
        ("Vara Veena\ngītam — mōhana rāga — ādi tāḷa — Appayya\n", "a.txt"),
        ("Vara Veena\nragam mohanam\ntalam adi\n", "a.txt"),
        ("Vara Veena\nராகம்: மோஹனம்   தாளம்: ஆதி\n", "a.txt"),
        ("Vara Veena\nరాగం: మోహన\nతాళం: ఆది\n", "a.txt"),
        ("Vara Veena\n| Ragam | Mohanam |\n| Talam | Adi |\n", "a.txt"),
        ("Vara Veena\n\n", "VaraVeena-Mohanam-Adi.txt"),
        ("---\ntitle: Vara Veena\nraga: Mohanam\ntala: Adi\n---\n", "a.md"),
    ],
)
def test_an_informal_header(head, name):
    song = read(
        head + "\n".join(f"Swara: {line}\nSahitya: {words}" for line, words in zip(LINES, WORDS, strict=True)), name
    )
    assert (song.title, song.raga.name, song.tala.name, melody(song)) == ("Vara Veena", "Mohanam", "Adi", TUNE)
    assert said(song, "warning") == ""


@pytest.mark.parametrize(
    ("line", "angas"),
    [
        ("S R G | S R | G M ||", [3, 2, 2]),
        ("S R | S R G M ||", [2, 4]),
        ("S R G M | G R | S R G R | S R G M ||", [4, 2, 4, 4]),
    ],
)
def test_with_no_tala_named_it_is_taken_from_the_bars(line, angas):
    song = read("Raga: Mayamalavagowla\n" + f"{line}\n" * 4)
    assert (song.tala.anga_beats, facts(song)["tala"].why) == (angas, "from the bars")


def test_a_book_has_a_tala_in_each_heading():
    song = read(
        "Alankarams\n\nMatya Talam:\nS R G R | S R | S R G M ||\nR G M G | R G | R G M P ||\n\n"
        "Roopaka\nS R | S R G M ||\nR G | R G M P ||\n\n4. Jhampa Thalam - Misra Jaathi\nS R G S R S R | G | M , ||"
    )
    assert [(each.start, each.tala.name) for each in song.signatures] == [
        (0, "Chatusra Matya"),
        (20, "Rupakam"),
        (32, "Misra Jhampa"),
    ]
    assert (song.raga.mela, facts(song)["raga"].basis, len(song.headings)) == (15, Basis.DOUBTFUL, 3)


def test_the_heading_of_an_exercise_is_not_its_lyrics():
    song = read("Sarali 1\nS R G M P D N S'\nS' N D P M G R S\nSecond speed\nS R S R S R G M\nS R G M P D N S'")
    assert (song.sahitya, song.title, song.end) == ((), "Sarali 1", 32)


def test_a_tana_varnam_has_thirty_two_units_to_an_aavartham():
    half = "G , G , R , , , | S S R R | G G R R ||\n"
    assert read(f"Varnam\nRagam: Mohanam\nTalam: Adi\n{half * 4}").end == 16


def test_the_bars_choose_between_two_talas_that_the_header_offers():
    song = read("Ragam: Bilahari\nTalam: Jhampa (Khanda Chapu)\n" + "S R | G P D || S' N | D P , ||\n" * 4)
    assert (song.tala.name, said(song, "warning")) == ("Khanda Chapu", "")


@pytest.mark.parametrize(
    ("written", "mela"),
    [("Reethagowlai", 22), ("Durbar", 22), ("Salaka Bhairavi", 22), ("Kumudakriya", 51), ("Sankarabaranam", 29)],
)
def test_a_raga_is_known_by_the_sound_of_its_name(written, mela):
    assert read(f"Ragam: {written}\nTalam: Adi\nS R M D | M R | S , ||").raga.mela == mela


def test_one_slip_in_the_header_is_outvoted():
    song = read(HEAD.replace("Mohanam", "Mohanam (15th mela janya)\nARO: S R2 G3 P D2 S") + PLAIN)
    assert (melody(song), "mela 15 is given" in said(song, "warning")) == (TUNE, True)


def test_a_line_that_comes_again_keeps_its_octaves_and_its_syllables():
    line, high = "P D S R | G R | S D ||\n", "D S R G | P G | R G ||\nva ra vee na | mru du | pa ni ||\n"
    song = read(f"{HEAD}{line}ra   ma    | ra  | ma ||\n{high}{line}ra ma    | ra  | ma ||")
    first, again = song.notes[:8], song.notes[16:]
    assert [note.swara for note in first] == [note.swara for note in again]
    assert [each.start for each in song.sahitya[:4]] == [each.start - 16 for each in song.sahitya[-4:]]


def test_a_link_is_not_sung():
    assert melody(read(f"{HEAD}Class: http://example.org/music/\nmss.mp3\n{PLAIN}")) == TUNE


def test_a_line_that_nearly_reads_is_never_passed_over_in_silence():
    song = read(f"{HEAD}{PLAIN}\n\nG G xx P | D yy P | S R ||")
    assert "this line looks like swaras, but is not played: “xx” is not a swara" in said(song, "warning")


def test_a_refusal_quotes_the_nearest_line_and_says_what_was_wanted():
    with pytest.raises(AavarthamError, match=r"line 2: .*“S R x G y M z”.*“x” is not a swara.*looks like “S R G M"):
        read("Dear all,\nS R x G y M z\nSee you on Monday")
