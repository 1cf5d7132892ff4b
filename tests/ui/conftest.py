from contextlib import asynccontextmanager

import pytest

from aavartham.editing.document import Document
from aavartham.ui.app import AavarthamApp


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
        return [piece.text for row in self.stage.grid.rows for piece in row if piece.pen.startswith(("cursor", "sung"))]

    async def press(self, *keys):
        await self.pilot.press(*keys)
        while self.app.is_running and any(worker.node is self.app for worker in self.app.workers):
            await self.pilot.pause()
        await self.pilot.pause()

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
    async def run(text=None, size=(80, 24), silent=True):
        if text:
            path.write_text(text, "utf-8")
        async with AavarthamApp(Document.open(path) if text or path.exists() else None, silent=silent).run_test(
            size=size
        ) as pilot:
            await pilot.pause()
            yield Student(pilot, clock)

    return run
