"""Looping, resting and testing oneself, by keys and by mouse."""

import pytest

from helpers import SCALE, vna_text

DOWN = "S' N D P | M G | R S ||"
SONG = vna_text(
    f"[pallavi]\n@sangati: 1\n{SCALE}\n\n{DOWN}\n\n@sangati: 2\nG G G M | P D | N S' ||\n\n{DOWN}\n\n"
    f"[charanam]\nP P P P | D D | N N ||"
)


async def test_the_second_loop_is_the_whole_sangati(opened):
    async with opened(SONG) as student:
        await student.press("J", "l", "l")
        assert "Looping this sangati" in student.screen
        assert "loop 3–4" in student.screen
        assert student.session.loop == (16, 32)


async def test_a_range_marked_by_aavarthams_takes_the_last_one_whole(opened):
    async with opened(SONG) as student:
        await student.press(*"ajjja")
        assert (student.session.loop, "loop 1–4" in student.screen) == ((0, 32), True)


async def test_a_range_marked_by_swaras_runs_from_one_to_the_other(opened):
    async with opened(SONG) as student:
        await student.press("right", "a", "j", "right", "a")
        assert student.session.loop == (1, 10)


async def test_either_end_moves_by_a_swara_while_it_plays(opened):
    async with opened(SONG) as student:
        await student.press("j", "l", "space", "ctrl+left", "shift+right", "shift+right")
        assert (student.session.loop, student.session.transport.is_playing) == ((7, 18), True)
        await student.press("ctrl+right", "ctrl+right", "shift+left")
        assert student.session.loop == (9, 17)


async def test_dragging_loops_from_one_swara_to_another_in_either_direction(opened):
    async with opened(SONG) as student:
        await student.drag(student.where("D", after=" 2 ║"), student.where("G", after=" 1 ║"))
        assert student.session.loop == (2, 11)


async def test_a_click_sounds_the_swara(opened, card):
    async with opened(SONG, silent=False) as student:
        while not student.app.studio.player.speaker:
            await student.pilot.pause(0.02)
        await student.press("d")
        quiet = abs(card.pull(1)[-4000:]).max()
        await student.click("P", after=" 1 ║")
        assert abs(card.pull(0.4)).max() > 0.05 > quiet
        assert (student.session.cursor, student.session.transport.is_playing) == (4, False)


@pytest.mark.parametrize(("keys", "seconds"), [(["right"] * 2, 2), (["right"] * 7, 8)])
async def test_a_breath_comes_between_rounds(opened, keys, seconds):
    async with opened(SONG) as student:
        await student.press("l", "p", *["down"] * 4, *keys, "escape", "space")
        await student.listen(8 + seconds - 0.5)
        assert "Breathe" in student.screen
        await student.listen(1)
        assert ("Round 2" in student.screen, student.under_cursor) == (True, ["S"])


async def test_the_tala_test_hides_the_count_and_comes_back_on_samam(opened):
    async with opened(SONG) as student:
        await student.press("p")
        await student.click(">", after="Tala test")
        await student.press("escape", "space")
        await student.listen(19.5)
        assert "Keep the tala. It comes back on samam." in student.screen
        await student.listen(5)
        assert "SAMAM" in student.screen


async def test_a_hard_spot_is_saved_and_found_again_by_keys_alone(opened):
    async with opened(SONG) as student:
        await student.press("J", "l", "l", "p", *["left"] * 6, *["down"] * 4, "right", "escape", "*", "enter", "enter")
        assert "Saved “Pallavi sangati 2”" in student.screen
        await student.press("l", "+", "+", "home", "q")
    async with opened() as student:
        assert " 3*" in student.screen
        await student.press("'")
        assert "Pallavi sangati 2: aavartham 3–4, at 70%" in student.screen
        assert (student.session.loop, student.session.tempo, student.session.practice.breath) == ((16, 32), 42, 1)


async def test_a_hard_spot_is_saved_and_found_again_by_mouse_alone(opened):
    async with opened(SONG) as student:
        await student.click("G", after=" 3 ║")
        await student.click("Loop", after="space", times=2)
        await student.click("Practice")
        await student.click("<", after="Tempo  ", times=6)
        await student.click(">", after="Pause between")
        await student.click("Save this loop")
        await student.click("Accept")
        await student.click("Loop", after="space", times=2)
        await student.click("Quit")
    async with opened() as student:
        await student.click("Hard spots")
        await student.click("aavartham 3–4, at 70%")
        assert (student.session.loop, student.session.tempo, student.session.practice.breath) == ((16, 32), 42, 1)


async def test_hard_spots_are_stepped_through_and_can_join_today_s_practice(opened):
    async with opened(SONG) as student:
        await student.press(
            "l", "*", "enter", *"First", "enter", "l", "l", "l", "end", "l", "*", "enter", *"Last", "enter"
        )
        await student.press("'")
        assert student.session.loop == (0, 8)
        await student.press("'", "*")
        await student.click("Add it to today's practice")
        await student.press("O")
        assert "Last" in student.screen
