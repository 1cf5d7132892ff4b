import pytest

from aavartham import AavarthamError, load, loads
from aavartham.editing.document import Document
from aavartham.formats.reading.octaves import infer_octaves
from aavartham.formats.units import Unit
from aavartham.model.song import Mark, Place
from aavartham.storage import song_cache
from aavartham.storage.paths import bundled_songs
from helpers import melody, read, said, sung, swaras
from pdfs import pdf

HEAD = "Study\nRagam: Kalyani\nTalam: Adi\n"
FULL = "S R G M P D P M | G ; R ; | S ; ; ; ||"


def sheet(body, head=HEAD):
    return read(head + body)


@pytest.mark.parametrize(
    "head",
    [
        "Study\nRaagam : Kalyaani (65th melakartha)\nThaalam: Aadi\nComposer: Anon\n",
        "Study\nRAGAM-Kalyani     TALAM-Adi\nComposer - Anon\n",
        "Title: Study\nRaga: My own\nARO: S R₂ G₃ M₂ P D₂ N₃ Ṡ || AVA: Ṡ N₃ D₂ P M₂ G₃ R₂ S ||\nTala: Adi\nComposer: Anon\n",
    ],
)
def test_the_header_as_people_write_it(head):
    song = sheet(FULL, head)
    assert (song.title, song.raga.mela, song.tala.name, song.composer, said(song, "warning")) == (
        "Study",
        65,
        "Adi",
        "Anon",
        "",
    )


def test_a_capital_is_two_units_and_the_lines_say_how_many_make_a_beat():
    assert melody(sheet("S rg M ,p | d p M | G ; ||")) == "S:1 R2:1/2 G3 M2:3/2 P:1/2 D2 P M2:1 G3:2"
    slow = sheet("S ; G M " * 4 + "| P D P M " * 2 + "G M P D " * 2 + "||")
    assert (slow.tala.kalai, slow.end) == (2, 8)


def test_in_a_geetham_every_sign_is_a_beat_and_case_marks_the_octave():
    song = sheet("R S d | S - | S - ||\nM G R | M M | P - ||", "Ragam: Malahari\nTalam: Triputa\n")
    assert melody(song) == "R1:1 S D1. S:2 S M1:1 G3 R1 M1 M1 P:2"


@pytest.mark.parametrize("opening", ["; ; ; ", ""])
def test_the_eduppu_is_written_as_holds_or_left_out(opening):
    song = sheet(f"Pallavi:\n{opening}S R G M P | G ; R ; | S ; ; ; ||\n{FULL}\n{FULL}")
    assert (song.notes[0].start * 2, song.lines[1].start, said(song, "warning")) == (3, 8, "")


def test_lyrics_meanings_sections_and_sangatis():
    song = sheet(
        'Pallavi: Sagara shayana\nAnupallavi: Nannu\n\nPallavi:\nO Lord of the ocean ("sagara")!\n'
        f"1. {FULL}\n   Sa  ga  ra  sha   ya  -     na\n2. {FULL}\nAnupallavi:\n{FULL}\n(Sagara)"
    )
    assert sung(song) == {"0": "Sa", "1": "ga", "2": "ra", "3": "sha", "4": "ya", "6": "na"}
    assert [(each.name, each.start) for each in song.headings] == [("Pallavi", 0), ("Anupallavi", 16)]
    assert ([line.sangati for line in song.lines], song.lines[0].remarks[0].text) == (
        [1, 2, 0],
        'O Lord of the ocean ("sagara")!',
    )


def test_a_long_line_is_fitted_and_the_warning_says_only_what_is_known():
    song = sheet(f"{FULL}\nS R G M P D pdpm | G ; R ; | S ; ; ; ||\nS R G M P D P pdpm | G ; R ; | S ; ; ; ||\n{FULL}")
    assert [(line.start, line.fitted) for line in song.lines] == [(0, False), (8, False), (16, True), (24, False)]
    assert said(song, "warning") == "this line is over by 2 units: fitted to the tala"


def test_swaras_after_the_last_bar_lead_into_the_next_line():
    assert swaras(sheet(f"{FULL} gm\n; R G M P D P M | G ; R ; | S ; ; ; ||\n{FULL}")).split()[10:14] == [
        "S",
        "G3",
        "M2",
        "R2",
    ]


def test_a_wrong_jati_and_an_unknown_raga_are_warned_of():
    song = sheet("S R G | M P | D P ||\n" * 3, "Ragam: Zzqx\nTalam: Chatusra Triputa\n")
    assert song.tala.beats == 7
    assert all(words in said(song, "warning") for words in ("Tisra Triputa", "unknown raga"))


def test_octaves_are_inferred_over_the_whole_melody_and_shown_as_such():
    song = sheet("G M P D N S R G | R S N D | P M G R ||\nS N D N S R G ; | R ; S ; | ; ; ; ; ||")
    assert swaras(song) == "G3 M2 P D2 N3 S' R2' G3' R2' S' N3 D2 P M2 G3 R2 S N3. D2. N3. S R2 G3 R2 S"
    assert [Mark.INFERRED in note.marks for note in song.notes[4:6]] == [False, True]


def test_a_sheet_that_marks_both_octaves_is_believed_where_a_line_starts_with_a_leap():
    lines = ["G R S D D P M G | R S N. S | R G R S ||"] + ["D N S' R' S' N D P | M P M G | R G R S ||"] * 2
    song = sheet("\n".join(lines))
    assert swaras(song).startswith("G3 R2 S D2 D2 P")
    assert not any(Mark.INFERRED in note.marks for note in song.notes)


@pytest.mark.parametrize(
    ("line", "expected"),
    [("S M R P G D M N", "S M2 R2 P G3 D2 M2 N3 S"), ("S N D N S R G R", "S N3. D2. N3. S R2 G3 R2")],
    ids=["one leap", "there and back"],
)
def test_a_sheet_that_marks_only_the_upper_octave_goes_below_sa_on_more_than_one_leap(line, expected):
    scale = "S R G M P D N S' | S' R' G' R' | S' S' N D ||\nP D N S' S' N D P | M P M G | R G R S ||\n"
    song = sheet(f"{line} | S R G M | P M G R ||\n{scale}")
    assert swaras(song).startswith(expected)


def test_a_run_that_starts_again_does_not_climb_for_ever():
    units = [Unit(letter, Place()) for letter in "SRGMPDN" * 6]
    infer_octaves([[units]])
    assert max(unit.octave for unit in units) <= 1


def test_inference_gives_back_the_octaves_of_a_varnam():
    notes = load(bundled_songs() / "10-sami-ninne.vna").notes
    units = [Unit(note.swara.letter, Place()) for note in notes]
    infer_octaves([[units]])
    assert sum(unit.octave == note.swara.octave for unit, note in zip(units, notes, strict=True)) > 0.9 * len(notes)


def test_a_pdf_s_rules_halve_what_is_over_them_and_its_faults_have_pages():
    song = loads(
        pdf(
            HEAD + "[SR] [[GMPD]] P M G R S ; | G ; R ; | S ; ; ; ||\nva      ra",
            f"{FULL}\nS R G | G ; R ; | S ; ; ; ||",
        )
    )
    assert melody(song).startswith("S:1/4 R2 G3:1/8 M2 P D2 P:1/2")
    assert sung(song) == {"0": "va", "1": "ra"}
    assert [(each.place.page, each.place.line) for each in song.diagnostics if each.severity == "warning"] == [(2, 2)]


LOCK = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'11' * 32}> /U <{'22' * 32}> >> /ID [<01> <01>]"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (pdf(""), "no text"),
        (pdf(FULL, trailer=LOCK), "password"),
        (b"%PDF-1.4 oops", "damaged"),
        (pdf("An essay, and no more than that."), "no notation"),
    ],
    ids=["blank", "locked", "damaged", "prose"],
)
def test_a_pdf_that_cannot_be_read_says_why(data, words):
    with pytest.raises(AavarthamError, match=words):
        loads(data)


def test_an_unchanged_pdf_is_not_read_again(tmp_path, monkeypatch):
    (path := tmp_path / "a.pdf").write_bytes(pdf(HEAD + FULL))
    first = Document.open(path).song
    monkeypatch.setattr(song_cache.registry, "read_bytes", lambda *_: pytest.fail("read again"))
    assert Document.open(path).song == first
