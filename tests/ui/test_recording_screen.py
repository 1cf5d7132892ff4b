"""The strip: playing any part of a recording, and lining it up by ear."""

import pytest
import soundfile

from aavartham import loads
from aavartham.cli import main
from aavartham.editing.document import Document
from helpers import swaras
from recordings import BEAT, SA, TEXT, a_class, talk
from singer import RATE, events_of, voice


@pytest.fixture
def times(path):
    path.write_text(TEXT, "utf-8")
    found = a_class(loads(TEXT), path.with_suffix(".wav"))
    assert main(["attach", str(path), str(path.with_suffix(".wav"))]) == 0
    return found


def heard(student):
    moment = student.app.studio.player.moment()
    return moment.stretch.take.second_at(moment.time)


def numbers(student):
    return [cycle.aavartham + 1 for cycle in student.app.screen.editor.cycles]


@pytest.mark.parametrize("size", [(80, 24), (40, 12)])
async def test_the_strip_shows_what_was_found_and_what_was_not(opened, times, size):
    async with opened(size=size) as student:
        await student.until("teacher")
        await student.press("tab")
        assert all(words in student.screen for words in ("│1", "│2", "████", "~~", "Aavartham 1", "sure, fit"))


async def test_the_teachers_talk_is_played_by_a_click_slowed_and_looped(opened, times, clock):
    async with opened() as student:
        await student.until("teacher")
        await student.press("tab")
        await student.pilot.click(offset=(19, 4))
        start = heard(student)
        assert start == pytest.approx(1, abs=0.1)
        await student.press(*["minus"] * 10, "a")
        clock.sleep(2)
        assert heard(student) == pytest.approx(start + 1, abs=0.01)
        await student.press("a")
        clock.sleep(2.5)
        assert heard(student) == pytest.approx(start + 0.25, abs=0.01)


async def test_a_wrong_line_is_changed_with_one_key_and_is_remembered(opened, times):
    async with opened() as student:
        await student.until("teacher")
        await student.press("tab", "j", "j", "j", "n")
        assert numbers(student)[3] != 2
        await student.press("u", "right_square_bracket", "right_square_bracket")
        assert numbers(student) == [1, 2, 3, 4]
        await student.press("escape")
        assert (student.session.cursor, student.session.unrecorded) == (24, frozenset())
    async with opened() as student:
        await student.until("teacher")
        await student.press("end", "enter")
        assert heard(student) == pytest.approx(times["again"], abs=0.1)


async def test_a_recording_that_cannot_be_followed_is_kept_and_tapped_through(opened, path, clock):
    soundfile.write(path.with_suffix(".wav"), voice(talk(15), SA), RATE)
    async with opened(TEXT) as student:
        await student.press("A", "enter")
        await student.until("Use it anyway")
        await student.press("u")
        await student.until("x on each samam")
        await student.press("space")
        for _ in range(5):
            clock.sleep(2.5)
            await student.press("x")
        await student.press("S", "ctrl+u", "A", "enter")
        await student.until("Sa A")
        await student.press("escape", "home", "j", "space")
        assert (heard(student), student.session.unrecorded) == (pytest.approx(5, abs=0.01), frozenset())
        assert "teacher · 192 bpm · sruti A" in student.screen


async def test_nothing_in_a_doubted_recording_is_called_sure(opened, times):
    async with opened() as student:
        await student.until("teacher")
        recordings = student.session.recordings
        recordings.attach(recordings.teacher._replace(alignment=recordings.teacher.alignment._replace(doubt="unheard")))
        await student.press("tab")
        assert "▒▒▒▒" in student.screen
        assert "██" not in student.screen


async def test_the_cursor_on_a_samam_is_under_its_bar(opened, times):
    async with opened() as student:
        await student.until("teacher")
        await student.press("tab")
        for _ in range(3):
            await student.press("j")
            rows = student.screen.splitlines()[3:]
            at = next(at for at, row in enumerate(rows) if "▲" in row)
            assert rows[at - 1][rows[at].index("▲")] == "│"


async def test_a_bare_name_is_completed_and_found_in_the_songs_folder(opened, path):
    a_class(loads(TEXT), path.with_name("lesson.wav"))
    async with opened(TEXT) as student:
        await student.press("A", *"less")
        await student.until("lesson.wav")
        await student.press("right", "enter")
        await student.until("The teacher is on")


async def test_one_key_takes_the_singers_octaves(opened, tmp_path):
    sheet = tmp_path / "sheet.txt"
    sheet.write_text(
        "Ragam: Mohanam\nTalam: Adi\nG P D P | G R | G P ||\nD S R G | R S | D P ||\nG R G P | G R | S , ||"
    )
    events = events_of(loads(sheet.read_text(), "sheet.txt"), BEAT)
    lowered = [(cents - 1200 * (8 <= at < 16), seconds) for at, (cents, seconds) in enumerate(events)]
    soundfile.write(tmp_path / "sheet.wav", voice(lowered, SA), RATE)
    async with opened() as student:
        student.app.open(Document.open(sheet))
        await student.press("A", "enter")
        await student.until("Press ^ to move 8 swaras")
        await student.press("circumflex_accent", "enter")
        assert swaras(student.session.song).split()[7:17] == ["P", "D2.", "S", "R2", "G3", "R2", "S", "D2.", "P.", "G3"]
