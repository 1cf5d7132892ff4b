import pytest
from textual import events

from helpers import SCALE, vna_text

SONG = vna_text(
    f"[pallavi]\n{SCALE}\nśrī ga ṇa - | tha sin | dhū ra ||\n\nS' N D P | M G | R S ||\n[charanam]\n{SCALE}"
)


async def test_a_first_run_finds_a_song_loops_a_line_quits_and_resumes_there(opened):
    async with opened() as student:
        await student.settle()
        await student.press(*"veena v", "enter")
        assert all(
            words in student.screen
            for words in ("Vara Veena", "l Loop", "p Practice", "-+ Tempo", "<> Sruti", "q Quit")
        )
        await student.press("down", "down", "l")
        assert "l again to loop the line" in student.screen
        await student.press("l", "2", "c", "+", "space")
        await student.listen(1)
        assert "Counting in" in student.screen
        await student.press("q")
    async with opened() as student:
        await student.settle()
        await student.press("enter")
        assert all(words in student.screen for words in ("82 bpm", "sruti C", "speed 2", "loop line", "count-in"))
        assert student.under_cursor == ["Ṙ", "va"]
        assert student.session.practice.passage == (12, 24)


@pytest.mark.parametrize(
    ("typed", "found"), [("mOhana", "Ninnukori"), ("deekshithar", "Vatapi"), ("chaapu", "Paridanamichite")]
)
async def test_search_by_raga_composer_or_tala_in_any_spelling(opened, typed, found):
    async with opened() as student:
        await student.settle()
        await student.press(*typed)
        assert found in student.app.screen.list.rows.text
        assert "Kunda Gaura" not in student.app.screen.list.rows.text


async def test_a_bad_file_in_an_added_folder_is_marked_and_not_fatal(opened, tmp_path):
    (tmp_path / "broken.vna").write_bytes(bytes(range(256)))
    async with opened() as student:
        await student.press("+", *str(tmp_path), "enter")
        await student.settle()
        await student.press(*"broken", "enter")
        assert " ! broken.vna" in student.screen
        assert "binary" in student.screen


async def test_a_loop_follows_the_cursor_and_goes_round(opened):
    async with opened(SONG) as student:
        await student.press("l", "j", "space")
        await student.listen(17.5)
        assert (student.session.loop, student.under_cursor) == ((8, 16), ["N"])


async def test_a_marked_range(opened):
    async with opened(SONG) as student:
        await student.press("right", "a", "right", "right", "a")
        assert student.session.loop == (1, 4)


async def test_the_memory_drill_reveals_what_the_cursor_has_passed(opened):
    async with opened(SONG) as student:
        await student.press("h", "right", "right")
        swaras, sahitya = (" ".join(row.split()) for row in student.stage.panes.grid.text.splitlines()[1:3])
        assert (swaras, "dhū" in sahitya) == ("1 ║ S R G _ │ _ _ │ _ _ ║", True)


async def test_the_practice_menu_sets_rounds_and_a_ramp(opened):
    async with opened(SONG) as student:
        await student.press("l", "p", *["down"] * 8, *["right"] * 3, "down", "down", *["right"] * 5, "escape", "space")
        await student.listen(16.5)
        assert "65 bpm" in student.screen
        await student.listen(8)
        assert not student.session.transport.is_playing


async def test_lessons_and_the_tala_alone_open_from_the_app(opened):
    async with opened(SONG) as student:
        await student.press("L", *"janta", "enter", *"abhogi", "enter")
        assert "Janta varisai · Abhogi · Adi" in student.screen
        await student.press("D", *"misra chapu", "enter", *"tisra", "enter")
        await student.listen(7.5)
        assert student.under_cursor == ["ki"]


async def test_the_raga_card_and_the_log(opened):
    async with opened(SONG) as student:
        await student.press("i")
        assert "kakali nishadam" in student.screen
        await student.press("q", "space")
        for _ in range(12):
            await student.listen(1)
        await student.press("H")
        assert "0.2 min · best 60 bpm at speed 1" in student.screen


async def test_the_sruti_and_settings_are_remembered(opened):
    async with opened(SONG) as student:
        await student.press("S", *"5.5", "enter", "s", "down", "right", "down", "down", "right", "escape")
    async with opened(SONG) as student:
        assert "sruti G# +1" in student.screen
        assert student.session.sound.first_string == "Ma"


async def test_a_search_can_be_corrected_in_the_middle_and_cleared(opened):
    async with opened() as student:
        await student.settle()
        await student.press(*"vtapi", *["left"] * 4, "a")
        assert "▶ Vatapi" in student.screen
        await student.press("escape")
        assert "▶ Start here" in student.screen


async def test_the_librarys_keys_are_letters_once_a_search_is_under_way(opened):
    async with opened() as student:
        await student.press("a", "q", "space", "+", "?")
        assert student.app.screen.list.field.value == "aq +?"
        await student.press("ctrl+u", "?")
        assert "Add a folder of your own songs" in student.screen


async def test_one_pasted_line_is_a_search_and_several_are_a_song(opened):
    async with opened() as student:
        await student.settle()
        student.app.post_message(events.Paste("vata\x1bpi"))
        await student.settle()
        assert student.app.screen.list.field.value == "vata\ufffdpi"
        student.app.post_message(events.Paste(SONG))
        await student.settle()
        assert "Study*" in student.screen
