"""What a newcomer meets: searching, the help, the mouse and the first questions."""

import pytest

from helpers import SCALE, vna_text
from pdfs import pdf

SONG = vna_text(f"{SCALE}\nśrī ga ṇa - | tha sin | dhū ra ||\n\nS' N D P | M G | R S ||\n\n{SCALE}")


async def test_the_library_finds_a_phrase_and_opens_at_it(opened):
    async with opened() as student:
        await student.settle()
        await student.press(*"G G P P D P D S' D S' R' S'")
        await student.settle()
        await student.press("enter")
        assert (student.session.song.title, student.session.cursor) == ("Ninnukori", 24)


async def test_a_song_is_searched_for_swaras_and_for_words(opened):
    async with opened(SONG) as student:
        await student.press("/", *"m p d", "enter")
        assert (student.session.cursor, "1 of 2" in student.screen) == (3, True)
        await student.press("/", "enter")
        assert student.session.cursor == 19
        await student.press("/", *"sindhoora", "enter")
        assert student.session.cursor == 0


async def test_help_opens_with_a_first_lesson_and_can_be_searched(opened):
    async with opened(SONG) as student:
        await student.press("?")
        rows = student.screen.splitlines()
        assert ("A first lesson" in rows[2], "Quit" in rows[12], "Play" in rows[13]) == (True, True, True)
        await student.press(*"count-in", "enter")
        assert student.session.practice.count_in


@pytest.mark.parametrize(
    ("typed", "found"),
    [("volume", "Settings"), ("metronome", "Tala on or off"), ("shruti", "Type a sruti"), ("pitch", "Sruti up"),
     ("lyrics", "hide swaras, sahitya"), ("speed", "Second speed"), ("repeat", "Loop the aavartham")],
)  # fmt: skip
async def test_the_list_of_commands_finds_what_people_type(opened, typed, found):
    async with opened(SONG) as student:
        await student.press(":", *typed)
        assert found in student.screen


async def test_each_key_in_the_footer_does_what_it_shows(opened):
    async with opened(SONG, size=(140, 30)) as student:
        await student.click("-+", after="space")
        await student.click("<", after="space")
        await student.click("3", after="space")
        assert (student.session.tempo, student.session.sound.sruti.key % 12, student.session.practice.speed) == (
            58,
            11,
            "3",
        )
        await student.click("+", after="space", times=2)
        await student.click("1", after="space")
        assert (student.session.tempo, student.session.practice.speed) == (62, "1")


@pytest.mark.parametrize("key", "?:psSTiHL")
async def test_a_click_outside_closes_a_dialog(opened, key):
    async with opened(SONG, size=(140, 40)) as student:
        await student.press(key)
        assert student.app.screen is not student.stage
        await student.pilot.click(offset=(0, 20))
        await student.press()
        assert student.app.screen is student.stage


async def test_the_count_that_is_lit_is_the_present_one(opened):
    async with opened(SONG) as student:
        await student.press(*["right"] * 5)
        lit = [piece.text for row in student.stage.panes.ruler.rows for piece in row if piece.pen == "samam"]
        assert lit == ["6 wave"]


async def test_the_header_keeps_the_title_and_raga_however_many_options_are_on(opened):
    async with opened(SONG) as student:
        await student.press(*"2lcrd+")
        assert "Study · Mayamalavagowla · Adi" in student.screen


async def test_a_first_start_on_a_song_asks_for_the_sruti_once(opened):
    async with opened(SONG) as student:
        assert "What is your sruti?" in student.screen
        await student.press("S", "5", "enter", "q")
    async with opened() as student:
        assert ("What is your sruti?" in student.screen, "sruti G" in student.screen) == (False, True)


async def test_typing_5_in_the_sruti_picker_chooses_5(opened):
    async with opened() as student:
        await student.settle()
        await student.press("enter", "5", "enter")
        assert student.app.studio.session.sound.sruti.kattai == "5"


async def test_a_remark_on_a_pdf_is_asked_for_before_any_file_name(opened, path):
    path.write_bytes(pdf("Raga: Mayamalavagowla\nTala: Adi\nS R G M | P D | N S ||\nS N D P | M G | R S ||"))
    async with opened() as student:
        await student.press("n")
        assert "Remark" in student.screen


async def test_ctrl_c_says_how_to_quit(opened):
    async with opened(SONG) as student:
        await student.press("ctrl+c")
        assert "Press q to quit." in student.screen


async def test_sarali_typed_into_a_new_song_stays_in_its_octave(opened):
    async with opened(vna_text("- - - - | - - | - - ||")) as student:
        await student.press("e", *"srgmpdnssndpmgrs")
        steps = [note.swara.step for note in student.session.song.notes]
        assert steps == [*range(8), *range(7, -1, -1)]


@pytest.mark.parametrize("key", "?:psSTiH")
async def test_a_click_on_a_dialog_s_esc_closes_it(opened, key):
    async with opened(SONG) as student:
        await student.press(key)
        await student.click("Esc")
        assert student.app.screen is student.stage


async def test_the_library_s_footer_can_be_clicked(opened):
    async with opened() as student:
        await student.settle()
        await student.click("↓")
        assert "2 of" in student.screen
        await student.click("Open")
        assert "Today's practice ─" in student.screen
