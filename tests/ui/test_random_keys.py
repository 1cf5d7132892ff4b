"""Whatever is pressed, however fast, the app stays up."""

import random

import pytest
from textual import events
from textual.geometry import Size
from textual.keys import _character_to_key

from helpers import SCALE, vna_text

SONG = vna_text(
    f"[pallavi]\n{SCALE}\nśrī ga ṇa - | tha sin | dhū ra ||\n\nS' N D P | M G | R S ||\n[charanam]\n{SCALE}"
)
NAMED = (
    ["escape"] * 12
    + ["enter"] * 5
    + ["left", "right", "up", "down", "backspace", "delete", "ctrl+z", "tab", "end", "ctrl+n"]
)
# E is here often, since the source pane is the likeliest to be outrun. There is no / or ~, which could spell a path.
TYPED = "abcdefghijklmnopqrstuvwxyzABCDEEEEFGHIJKLLMNOPQRSTUVWXYZ123456 ,.'-+<>[]{}()!?#:@"
SIZES = [(80, 24), (45, 20), (120, 40), (24, 8)]


def post(student, key):
    """Without waiting for the one before it to be drawn, as keys come over a slow link."""
    event = events.Key(_character_to_key(key), key) if len(key) == 1 else events.Key(key, None)
    student.app.post_message(event)


@pytest.mark.parametrize("seed", range(4))
async def test_random_keys(opened, card, monkeypatch, tmp_path, seed):
    monkeypatch.setenv("VISUAL", "true")
    monkeypatch.chdir(tmp_path)  # a name typed at random may be saved to
    chance = random.Random(seed)
    async with opened(SONG) as student:
        monkeypatch.setattr(student.app, "exit", lambda *_, **__: None)
        for _ in range(40):
            for key in chance.choices([*NAMED, *TYPED], k=chance.randint(1, 8)):
                post(student, key)
            if chance.random() < 0.1:
                size = Size(*chance.choice(SIZES))
                student.app.post_message(events.Resize(size, size))
            await student.pilot.pause(0)
            while any(worker.node is student.app for worker in student.app.workers):
                await student.pilot.pause(0.002)
            student.clock.sleep(chance.random())
            assert student.screen.strip()
        assert student.app.is_running


async def test_the_source_pane_survives_being_drawn_just_after_it_has_closed(opened):
    async with opened(SONG) as student:
        await student.press("E", "P")
        pane = student.app.focused
        area = pane.size.region
        await student.press("escape", "L")
        # A busy machine draws the screen under the dialog before it has been laid out again.
        pane.notify_style_update()
        assert len(pane.render_lines(area)) == area.height
        assert "Lesson" in student.screen


async def test_keys_never_reach_the_source_pane_once_it_has_closed(opened):
    async with opened(SONG) as student:
        await student.press("E", "escape", "L", "escape", "shift+tab", "l")
        assert (student.session.document.text, student.session.loop) == (SONG, (0, 8))
