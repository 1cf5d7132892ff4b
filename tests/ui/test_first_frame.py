"""What is shown before Textual has loaded is what the app then shows."""

import os
import subprocess
import sys

import pytest

from aavartham.storage import paths
from aavartham.ui import first_frame
from aavartham.ui.drawing.heights import page_for


@pytest.mark.parametrize("size", [(80, 24), (120, 40), (40, 12)])
async def test_nothing_moves_when_the_app_takes_over(opened, size):
    async with opened((paths.bundled_songs() / "09-ninnukori.vna").read_text("utf-8"), size) as student:
        await student.press(*"jjjjj")
    async with opened(size=size) as student:
        page = page_for(student.session, student.app.look, *size)
        early = [[piece.text for piece in row] for row in first_frame.rows_of(student.session, page, size[1])]
        shown = student.screen.splitlines()
        assert len(early) > size[1] / 2
        for pieces, line in zip(early, shown, strict=False):
            assert "".join(pieces).replace(" ", "") == line.replace(" ", "")


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_the_song_is_shown_without_textual_and_the_terminal_is_given_back_if_that_fails(tmp_path):
    import termios

    (tmp_path / "textual.py").write_text("raise ImportError('no Textual today')")
    terminal, its_side = os.openpty()
    termios.tcsetwinsize(its_side, (24, 80))
    environment = {
        **os.environ,
        "HOME": str(tmp_path),
        "PYTHONPATH": str(tmp_path),
        "TERM": "xterm-256color",
    }
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), its_side)
    with subprocess.Popen([sys.executable, "-m", "aavartham", "ninnukori"], env=environment, **streams):
        os.close(its_side)
        seen = b""
        while b"no Textual today" not in seen:
            seen += os.read(terminal, 65536)
    os.close(terminal)
    assert seen.index(b"\x1b[?1049h") < seen.index(b"Pallavi") < seen.index(b"\x1b[?1049l") < seen.index(b"no Textual")
