"""The sheet's own lines beside the grid, and the doubts that go with a copy."""

import pytest

from aavartham.editing.document import Document
from helpers import swaras, vna_text, warned
from pdfs import pdf

HEAD = "Kite\nRagam: Mohanam\nTalam: Adi\n"
LINES = "G P D P | G R | S R ||\nG G R S | R G | S , ||\n"
MIXED = f"{HEAD}{LINES}\n\n\n# G G R S | R G | S , ||\n# P P D P | G R | S , ||\n"
UNMARKED = f"{HEAD}G P D P | G R | G P ||\nD S R G | R S | D P ||\nG R G P | G R S ||\n"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "sheet.txt"


def row_of(student):
    return student.stage.controllers.sheet_lines.editor.row.line


async def test_the_grid_fills_the_room_above_the_lines(opened):
    async with opened(HEAD + LINES * 10, (80, 24)) as student:
        await student.press("vertical_line")
        assert student.stage.panes.grid.size.height >= 8


@pytest.mark.parametrize("size", [(80, 24), (120, 40)])
async def test_each_line_is_marked_and_the_two_cursors_are_linked(opened, size):
    async with opened(MIXED, size) as student:
        await student.press("I", "l")
        assert all(words in student.screen for words in ("header   Talam: Adi", "swaras   G P D P", "! ignored  # G G"))
        await student.press("j")
        assert student.session.cursor == 8
        await student.press("comma")
        assert row_of(student) == 4


async def test_one_key_corrects_all_like_it_and_is_heard_and_remembered(opened):
    async with opened(MIXED) as student:
        await student.press("exclamation_mark")
        assert row_of(student) == 9
        await student.press("S")
        assert (len(student.session.song.aavarthams), len(student.session.song.notes)) == (4, 29)
        assert student.session.transport.is_playing
    async with opened() as student:
        assert len(student.session.song.aavarthams) == 4
        await student.press("home", "vertical_line", "x")
        assert swaras(student.session.song).startswith("G3 G3")
        await student.press("u")
        assert swaras(student.session.song).startswith("G3 P")


async def test_a_section_is_started_and_given_its_own_raga(opened):
    async with opened(HEAD + LINES) as student:
        await student.press("vertical_line", "j", "h", "r", *"bhupalam", "enter", "escape")
        assert [each.raga.name for each in student.session.song.signatures] == ["Mohanam", "Bhupalam"]
        assert "Section 2" in student.screen


async def test_a_garbled_file_is_not_played_but_its_lines_can_be_gone_through(opened, path):
    (path := path.with_name("scan.txt")).write_text(
        "S rnPdnsu ndpi rnaS\nd n S R\nS >> 1 S , 1 ,,\ns r g m\nqo mn Pd nSu"
    )
    async with opened(HEAD + LINES) as student:
        student.app.attempt(lambda: student.app.open(Document.open(path, anyway=True)))
        await student.press("space", "space")
        assert "too little" in student.screen and not student.session.song.notes
        await student.press("j", "s")
        assert student.session.song.notes and "too little" not in student.screen


async def test_a_copy_keeps_its_doubts_until_each_is_settled(opened, path):
    path.write_bytes(pdf(UNMARKED))
    async with opened() as student:
        await student.press("left_curly_bracket", "enter", "enter", "w")
        assert student.session.document.name == "sheet.vna"
        await student.press("exclamation_mark")
        assert "3!" in student.screen and "in the original, page 1, line 6" in student.screen
        await student.press("I")
        assert "inferred from the melody" in student.screen
        await student.press("enter", "s")
        assert (warned(student.session.song), "Aavartham 3" in student.screen) == ([], False)


@pytest.mark.parametrize(
    ("keys", "moved"),
    [(["left_curly_bracket", "enter", "s"], 1), (["left_curly_bracket", "enter", "p"], 8),
     (["left_curly_bracket", "enter", "m"], 14), (["e", "enter", "e", "a", "right", "right", "left_curly_bracket", "enter"], 3)],
)  # fmt: skip
async def test_one_swara_a_phrase_a_selection_or_the_rest_moves_an_octave(opened, keys, moved):
    async with opened(UNMARKED) as student:
        before = student.session.song.notes
        await student.press("j", "right", *keys)
        after = student.session.song.notes
        assert sum(a.swara.octave - b.swara.octave for a, b in zip(before, after, strict=True)) == moved


async def test_a_leap_that_comes_of_an_inferred_octave_is_flagged_until_it_is_moved(opened, path):
    path.write_text(vna_text("S R G P | G R'? | G P ||", raga="Mohanam"))
    async with opened() as student:
        await student.press("exclamation_mark")
        assert "the leap from G to R' comes from an inferred octave" in student.screen
        await student.press(*["right"] * 5, "left_curly_bracket", "enter", "exclamation_mark")
        assert "leap" not in student.screen


async def test_free_rhythm_is_looped_slowed_edited_and_saved(opened, path):
    async with opened("Raga: Mohanam\nG P D P G R S\nR G P G , R S R G\nP G R S\n") as student:
        assert "phrase 1 of 3" in student.screen and "clap" not in student.screen
        await student.press("j", "l", "minus", "space")
        await student.listen(60 / student.session.tempo * 10.5)
        assert 7 < student.session.cursor < 8
        await student.press("space", "l", "l", "l", "home", "e", "enter", "d", "i", "a", "s", "w")
    again = Document.open(path.with_suffix(".vna")).song
    assert ([each.end - each.start for each in again.aavarthams], warned(again)) == ([8, 8, 9, 4], [])
