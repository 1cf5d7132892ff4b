import asyncio
from contextlib import asynccontextmanager

import numpy as np
import pytest
from rich.cells import cell_len

from aavartham.editing.document import Document
from aavartham.session.studio import Studio
from aavartham.ui.app import AavarthamApp
from helpers import RATE, SCALE, vna_text
from singer import BEAT, voice

SONG = vna_text(f"{SCALE}\nS' N D P | M G | R S ||", tempo=60 / BEAT)
SA = 130.81  # an octave below the app's
BLOCK = 4096


class Student:
    """Drives the app as a person would, and reads the screen."""

    def __init__(self, pilot, clock):
        self.pilot, self.app, self.clock = pilot, pilot.app, clock

    @property
    def stage(self):
        return self.app.stage

    @property
    def session(self):
        return self.stage.session

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    @property
    def under_cursor(self):
        return [
            piece.text
            for row in self.stage.panes.grid.rows
            for piece in row
            if piece.pen.startswith(("cursor", "sung"))
        ]

    async def press(self, *keys):
        await self.pilot.press(*keys)
        while self.app.is_running and any(worker.node is self.app for worker in self.app.workers):
            await self.pilot.pause()
        await self.pilot.pause()

    def where(self, text, after=""):
        """The cell at which the text starts: in the last row that has it, or in the first that has `after` too."""
        rows = [(y, row) for y, row in enumerate(self.screen.splitlines()) if text in row and after in row]
        assert rows, self.screen
        y, row = rows[0 if after else -1]
        return cell_len(row[: row.index(text, row.index(after))]), y

    async def click(self, text, after="", times=1):
        for _ in range(times):
            await self.pilot.click(offset=self.where(text, after))
            await self.press()

    async def drag(self, start, end):
        await self.pilot.mouse_down(offset=start)
        await self.pilot.mouse_up(offset=end)
        await self.press()

    async def settle(self):
        """Wait for what is done in the background: listing the library, and then the preview."""
        for _ in range(3):
            await self.pilot.pause(0.02)
            while any(not worker.is_finished for worker in self.app.workers):
                await self.pilot.pause(0.02)
        await self.pilot.pause()

    async def until(self, text, is_shown=True):
        for _ in range(1200):
            if (text in self.screen) == is_shown:
                return
            await self.pilot.pause(0.05)
        raise AssertionError(self.screen)

    async def until_gone(self, text):
        await self.until(text, is_shown=False)

    async def listen(self, seconds):
        self.clock.sleep(seconds)
        self.stage.tick()
        await self.pilot.pause()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "song.vna"


@pytest.fixture
def opened(clock, path):
    @asynccontextmanager
    async def run(text=None, size=(80, 24), silent=True, **options):
        if text:
            path.write_bytes(text.encode())
        async with AavarthamApp(
            Studio(Document.open(path) if text or path.exists() else None), silent=silent, **options
        ).run_test(size=size) as pilot:
            await pilot.pause()
            yield Student(pilot, clock)

    return run


@pytest.fixture
def singing(opened, card, clock, monkeypatch):
    """The student sings into a stand-in microphone, which can also be made to hear the speaker."""
    monkeypatch.setattr("aavartham.ui.stage.controllers.singing._POLL", 3600)  # the test does the polling
    monkeypatch.setattr("aavartham.ui.app._SAVE_EVERY", 3600)  # a save moves the scores into the log

    async def sing(student, events, leak=0.0, after=0.6):
        """The first event begins as the student hears the first beat."""
        way_round = 2 * card.microphone.latency + 0.023  # out, back in, and the start of play
        samples = voice([(None, way_round), *events, (None, after)], SA, RATE)
        room = np.zeros(9000)
        room[[5000, 5300, 5900, 8900]] = 1, -0.5, 0.3, 0.1
        played = np.zeros(len(room) - 1)
        for at in range(0, len(samples) - BLOCK, BLOCK):
            block = samples[at : at + BLOCK]
            played = np.concatenate([played[-len(room) + 1 :], card.pull(BLOCK / RATE)])
            echo = sum(room[lag] * played[len(room) - 1 - lag :][:BLOCK] for lag in np.flatnonzero(room))
            clock.sleep(-BLOCK / RATE)  # the microphone dates a block by its first sample
            card.sing(block + leak * echo)
            clock.sleep(BLOCK / RATE)
            student.stage.controllers.singing.hear()
            while student.app.studio.listener._markings:
                await asyncio.sleep(0.005)
                student.stage.controllers.singing.hear()
        student.stage.tick()
        await student.pilot.pause()

    @asynccontextmanager
    async def run(*keys, text=SONG, size=(100, 32)):
        async with opened(text, size=size, silent=False) as student:
            while not student.app.studio.player.speaker:
                await student.pilot.pause(0.02)
            card.pull(0.1)
            await student.press(*keys)
            student.sing = lambda *arguments, **options: sing(student, *arguments, **options)
            yield student

    return run
