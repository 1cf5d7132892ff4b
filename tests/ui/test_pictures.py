"""Checking a draft that was read from a picture."""

import base64
import io
import re

import pytest
from PIL import Image
from textual import events
from textual.geometry import Region

from aavartham.storage import paths
from aavartham.ui import graphics
from pictures import page, saved

SHEET = "Ragam: Mohanam\nTalam: Adi\n" + "S R G P | D P | G R ||\nG P D P | G R | S R ||\n" * 2
DOTS = re.compile("[\u2801-\u28ff]")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "page.png"


@pytest.fixture
def photo(path):
    """The third swara of its second line has a faint speck over it, which may be a dot."""
    dotted = page(SHEET.replace("G P D P", "G P D^ P", 1), 30)
    path.write_bytes(saved(Image.blend(page(SHEET, 30), dotted, 0.35)))
    return path


async def test_it_asks_for_the_raga_and_tala_and_then_shows_the_line_under_the_cursor(opened, photo):
    async with opened() as student:
        assert re.search(r"Raga +Mohanam +a weak guess.*\n.*Tala +Adi +a weak guess", student.screen)
        await student.press("escape")
        first = student.stage.panes.picture.text
        assert len(DOTS.findall(first)) > 60
        await student.press("down")
        assert student.stage.panes.picture.text != first
        await student.press("space")
        assert (DOTS.search(student.screen), "SAMAM" in student.screen) == (None, True)


async def test_the_next_doubt_is_the_sign_itself_and_the_copy_keeps_the_picture(opened, photo):
    async with opened() as student:
        await student.press("escape", "!")
        assert (student.session.cursor, "Page 1, line 4" in student.screen) == (10, True)
        await student.press("e", "enter")
        assert student.session.document.name == "page.vna"
        assert len(DOTS.findall(student.stage.panes.picture.text)) > 60


async def test_the_library_lists_a_picture_unread_and_reads_it_with_progress(opened, monkeypatch):
    paths.own_songs().mkdir(parents=True)
    (paths.own_songs() / "xerox.png").write_bytes(saved(page(SHEET, 30)))
    async with opened() as student:
        await student.settle()
        await student.press(*"xerox")
        await student.settle()
        assert "A picture, which is read when you open it." in student.screen
        shown, show = [], student.app.push_screen
        monkeypatch.setattr(
            student.app, "push_screen", lambda screen, *rest: shown.append(screen) or show(screen, *rest)
        )
        await student.press("enter")
        await student.until("How this was read")
        assert str(shown[0]._said.content) == "Reading page 1 of 1…"
        assert len(student.session.song.notes) == 32


async def test_a_picture_that_cannot_be_read_says_why_and_leaves_the_song(opened, tmp_path):
    Image.new("L", (600, 800), 250).save(tmp_path / "blank.png")
    async with opened("S R G M | P D | N S ||") as student:
        await student.press("escape")
        student.app.post_message(events.Paste(str(tmp_path / "blank.png")))
        await student.until("blank.png:")
        assert len(student.session.song.notes) == 8


async def test_a_key_opens_the_page_in_the_system_s_viewer(opened, photo, monkeypatch):
    shown = []
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr("subprocess.Popen", lambda command, **_: shown.append(command[-1]))
    monkeypatch.setattr("os.startfile", shown.append, raising=False)
    async with opened() as student:
        await student.press("escape", "#")
        assert shown == [photo]


async def test_a_terminal_with_graphics_gets_the_picture_and_loses_it_under_a_dialog(opened, photo, monkeypatch):
    monkeypatch.setenv("AAVARTHAM_GRAPHICS", "kitty")
    async with opened() as student:
        sent = []
        monkeypatch.setattr(student.app, "send", sent.append)
        await student.press("escape")
        await student.settle()
        data = "".join(re.findall(r"m=[01];([^\x1b]*)", sent[-1]))
        assert Image.open(io.BytesIO(base64.b64decode(data))).convert("L").getextrema()[0] < 60
        assert f"\x1b[{student.stage.panes.picture.region.y + 1};1H" in sent[-1]
        await student.press("?")
        assert sent[-1] == graphics.erased("kitty")


@pytest.mark.parametrize(
    ("environment", "protocol"),
    [
        ({"TERM": "xterm-kitty"}, "kitty"),
        ({"TERM": "xterm-kitty", "TMUX": "x"}, ""),
        ({"TERM_PROGRAM": "iTerm.app"}, "iterm"),
        ({"WT_SESSION": "x"}, "sixel"),
        ({"TERM": "foot", "AAVARTHAM_GRAPHICS": "off"}, ""),
        ({"TERM": "xterm-256color"}, ""),
    ],
)
def test_a_terminal_s_graphics_are_known_by_its_name(environment, protocol):
    assert graphics.protocol_of(environment) == protocol


def test_sixels_are_columns_of_six_pixels_from_the_top():
    image = Image.new("RGB", (5, 6), "white")
    image.putpixel((0, 0), (0, 0, 0))
    output = graphics.drawn("sixel", image, Region(0, 0, 1, 1))
    black = re.search(r"#(\d);2;0;0;0", output)[1]
    assert f"#{black}@!4?$" in output
