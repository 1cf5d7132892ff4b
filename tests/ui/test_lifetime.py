"""What a long sitting leaves behind."""

import gc
import os
import signal
import subprocess
import sys

import pytest
from textual.strip import Strip

from aavartham.editing import recovery
from helpers import SCALE, vna_text


def drawn_lines():
    gc.collect()
    return sum(type(each) is Strip for each in gc.get_objects())


async def test_closed_dialogs_are_forgotten(opened):
    async with opened(vna_text(SCALE)) as student:
        await student.press("p", "escape", "p", "escape")
        before = drawn_lines()
        for _ in range(8):
            await student.press("p", "escape")
        assert drawn_lines() - before < 100  # one such menu draws 200


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_the_app_ends_with_a_terminal_that_closes_without_a_signal(tmp_path):
    terminal, its_side = os.openpty()
    app = subprocess.Popen(
        [sys.executable, "-m", "aavartham", "ninnukori", "--silent"],
        stdin=its_side,
        stdout=its_side,
        stderr=its_side,
        start_new_session=True,
        env={**os.environ, "HOME": str(tmp_path)},
    )
    os.close(its_side)
    try:
        seen = b""
        while b"Pallavi" not in seen:
            seen += os.read(terminal, 65536)
        os.close(terminal)
        assert app.wait(60) == 128 + signal.SIGHUP
    finally:
        app.kill()


CLOSED_WINDOW = """
import ctypes, os, pathlib, sys, threading
from aavartham.editing.document import Document
from aavartham.ui import app, closing

async def student(pilot):
    closing.on_closing(pilot.app.studio.close, print)
    await pilot.press("e", "p")
    threading.Thread(target=close_the_window).start()

def close_the_window():
    ctypes.windll.kernelbase.CtrlRoutine(2)  # as Windows does, in a new thread
    os._exit(0)

app._GUARD_EVERY = 3600
app.AavarthamApp(app.Studio(Document.open(pathlib.Path(sys.argv[1]))), silent=True).run(headless=True, auto_pilot=student)
"""


@pytest.mark.skipif(sys.platform != "win32", reason="other systems send a signal")
def test_closing_the_window_on_windows_keeps_the_last_edit(path):
    path.write_text(vna_text(SCALE))
    subprocess.run([sys.executable, "-c", CLOSED_WINDOW, path], input=b"", capture_output=True, timeout=120)
    ((_, document),) = recovery.left_behind(pytest.fail)
    assert "P R G M" in document.text
