import pytest

from aavartham.audio.devices.errors import DeviceError
from helpers import SCALE, vna_text

SONG = vna_text(
    f"[pallavi]\n{SCALE}\nśrī ga ṇa - | tha sin | dhū ra ||\n\nS' N D P | M G | R S ||\n[charanam]\n"
    + f"{SCALE}\n" * 30
)


async def test_the_cursor_and_the_count_follow_the_music(opened):
    async with opened(SONG) as student:
        assert student.under_cursor == ["S", "śrī"]
        assert "SAMAM" in student.screen
        await student.press("space")
        await student.listen(3.1)
        assert student.under_cursor == ["M", "ṇa"]
        assert "middle finger · laghu" in student.screen
        await student.listen(2)
        assert "wave · drutam" in student.screen
        await student.press("space")
        await student.listen(5)
        assert student.session.cursor == 5


async def test_a_note_is_drawn_just_before_it_sounds_so_that_they_arrive_together(opened):
    async with opened(SONG) as student:
        await student.press("space")
        await student.listen(0.98)
        assert student.under_cursor == ["S", "śrī"]
        await student.listen(0.015)
        assert student.under_cursor == ["R", "ga"]


@pytest.mark.parametrize(
    ("keys", "beat"),
    [
        ("right right left", 1),
        ("down j up", 8),
        ("]", 16),
        ("] j [", 16),
        ("] [", 0),
        ("end", 248),
        ("end home k left", 0),
    ],
)
async def test_keys_step_by_note_aavartham_and_section(opened, keys, beat):
    async with opened(SONG) as student:
        await student.press(*keys.split())
        assert student.session.cursor == beat
        assert student.under_cursor


async def test_a_click_moves_the_cursor(opened):
    async with opened(SONG) as student:
        await student.pilot.click(
            student.stage.panes.grid, (student.stage.panes.grid.text.split("\n")[1].index("P"), 1)
        )
        await student.pilot.pause()
        assert student.under_cursor == ["P", "tha"]


async def test_enter_plays_one_aavartham_and_stops(opened):
    async with opened(SONG) as student:
        await student.press("j", "right", "enter")
        await student.listen(7.5)
        assert "Pause" in student.screen
        await student.listen(1)
        assert "Play" in student.screen
        assert student.session.cursor == 8


async def test_tempo_and_sruti_change_while_playing(opened):
    async with opened(SONG) as student:
        await student.press("space", *"+" * 15, ">", "d")
        await student.listen(2.1)
        assert "90 bpm (150%) · sruti C# · drone off" in student.screen
        assert int(student.session.cursor) == 3


async def test_the_next_aavartham_is_always_in_view(opened):
    async with opened(SONG) as student:
        await student.press("space")
        for number in range(2, 20):
            assert f" {number} ║" in student.screen
            await student.listen(8.001)


async def test_a_resize_keeps_the_place(opened):
    async with opened(SONG, (120, 40)) as student:
        await student.press("end", "right", "right")
        for size in ((40, 12), (20, 8), (80, 24)):
            await student.pilot.resize_terminal(*size)
            await student.pilot.pause()
            assert student.under_cursor == ["G"]


async def test_markup_in_a_song_is_shown_as_typed(opened):
    async with opened(vna_text(f"{SCALE}\nx [/b] - - | - - | - - ||").replace("Study", '"[red]Study"')) as student:
        assert "[red]Study" in student.screen
        assert "[/b]" in student.screen


async def test_help_palette_and_theme(opened):
    async with opened(SONG) as student:
        await student.press("?")
        assert "Play this aavartham once" in student.screen
        await student.press("q", "ctrl+p", *"dark theme")
        await student.app.workers.wait_for_complete()
        await student.press("enter")
        assert not student.app.current_theme.dark


async def test_every_command_runs_and_no_key_has_two(opened, monkeypatch):
    monkeypatch.setenv("VISUAL", "true")
    async with opened(SONG) as student:
        keymap = student.stage.keymap
        monkeypatch.setattr(student.app, "exit", lambda: None)
        for commands in (keymap.usual, keymap.in_grid):
            keys = [key for command in commands for key in command.keys.split()]
            assert len(keys) == len(set(keys))
        for command in (*keymap.usual, *keymap.in_grid):
            if command in keymap.in_grid:
                student.stage.controllers.editing.edit_grid()
            student.app.attempt(command.run)
            await student.pilot.pause()
            while student.app.screen is not student.stage:
                await student.app.pop_screen()


async def test_a_hint_in_the_footer_can_be_clicked(opened):
    async with opened(SONG) as student:
        bar = student.stage.panes.key_bar
        await student.pilot.click(bar, (bar.text.index("Loop"), 0))
        await student.pilot.pause()
        assert student.session.loop == (0, 8)


async def test_without_sound_it_says_why_and_plays_on(opened):
    async with opened(SONG) as student:
        student.app.studio.player.use(DeviceError("PortAudio is missing. Install it"))
        await student.press("space")
        await student.listen(1.5)
        assert "No sound: PortAudio is missing" in student.screen
        assert student.under_cursor == ["R", "ga"]


async def test_a_key_goes_to_the_line_that_does_not_add_up(opened):
    async with opened(vna_text(f"{SCALE}\nS R G | P D | N S' ||")) as student:
        await student.press("!")
        assert student.session.cursor == 8
        assert "Line 8: this bar is short by 1 unit" in student.screen
        assert "2!║" in student.screen


async def test_the_pitch_pane_draws_each_swara_on_its_line_under_its_column(opened):
    async with opened(SONG) as student:
        await student.press("g")
        await student.pilot.pause()
        swaras = student.stage.panes.grid.text.splitlines()[1]
        lines = {line.split()[0]: line for line in student.stage.panes.pitch.text.splitlines()}
        for letter, name in (("G", "G₃"), ("P", "P")):
            assert "\u2800" < lines[name][swaras.index(letter) + 2] <= "\u28ff"
            assert lines["S"][swaras.index(letter) + 2] in " ·"
