"""While the disk is full the student is told, and once there is room nothing has been lost."""

import pytest

from aavartham.editing import recovery
from aavartham.storage import paths
from aavartham.storage.log import Log
from aavartham.storage.settings import SettingsFile
from helpers import SCALE, vna_text


@pytest.fixture(autouse=True)
def quick_housekeeping(monkeypatch):
    monkeypatch.setattr("aavartham.ui.app._SAVE_EVERY", 0.05)


async def test_the_journal_is_tried_again_with_no_further_edit(opened, disk):
    async with opened(vna_text(SCALE)) as student:
        disk.is_full = True
        await student.press("e", "p")
        await student.until("Unsaved edits have no backup")
        disk.is_full = False
        await student.until_gone("have no backup")
        assert len(list(paths.recovery().glob("*.json"))) == 1
    ((_, document),) = recovery.left_behind(pytest.fail)
    assert "P R G M" in document.text


async def test_the_log_and_the_settings_are_written_once_there_is_room(opened, disk):
    async with opened(vna_text(SCALE)) as student:
        disk.is_full = True
        await student.press("d", "space")
        for _ in range(3):
            await student.listen(2)
            await student.pilot.pause(0.1)
        await student.press("space")
        await student.until("are not stored")
        assert not paths.log().exists()
        disk.is_full = False
        await student.until_gone("are not stored")
        assert paths.log().exists()
    assert sum(Log(pytest.fail).minutes_by_day().values()) == pytest.approx(0.1)
    assert "drone" in SettingsFile(pytest.fail).values.muted
