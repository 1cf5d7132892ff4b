import numpy as np
import pytest
import soundfile
from textual import events

from aavartham import loads
from aavartham.cli import main
from aavartham.editing.document import Document
from helpers import SCALE, vna_text
from pdfs import pdf
from recordings import BEAT, LINES, TEXT, a_class
from singer import UP, notes


@pytest.fixture
def recording(tmp_path):
    path = tmp_path / "song.wav"
    return path, a_class(loads(TEXT), path)


@pytest.fixture
def attached(path, recording):
    path.write_text(TEXT, "utf-8")
    assert main(["attach", str(path), str(recording[0])]) == 0
    return recording[1]


def second_heard(student):
    moment = student.app.studio.player.moment()
    return moment.stretch.take.second_at(moment.time)


async def test_a_recording_beside_the_song_is_offered_and_lined_up_in_the_background(opened, recording):
    async with opened(TEXT) as student:
        await student.until("song.wav is beside this song")
        await student.press("A", "enter")
        await student.until("Lining up the recording")
        await student.press("j")
        assert student.session.cursor == 8
        await student.until("The teacher is on, in sruti G")
        assert "4°" in student.screen
        assert "3°" not in student.screen


async def test_the_cursor_keeps_the_teachers_time_until_the_voice_is_switched(opened, attached):
    async with opened() as student:
        await student.until("teacher · 120 bpm")
        await student.press("space")
        await student.listen(4.5 * BEAT)
        assert student.under_cursor == ["P"]
        await student.press(*["minus"] * 10)
        await student.listen(4 * BEAT)
        assert (student.under_cursor, "teacher 50%" in student.screen) == (["N"], True)
        await student.press("B")
        await student.listen(1)
        assert (student.under_cursor, "teacher" in student.screen) == (["Ṡ"], False)


async def test_a_key_goes_through_the_takes_and_the_choice_is_remembered(opened, attached):
    async with opened() as student:
        await student.until("teacher")
        await student.press("j", "N")
        assert "Take 2 of 2" in student.screen
    async with opened() as student:
        await student.until("teacher")
        await student.press("enter")
        assert second_heard(student) == pytest.approx(attached["again"], abs=0.1)
        await student.press("N")
        assert second_heard(student) == pytest.approx(attached["run"] + 8 * BEAT, abs=0.1)


async def test_call_and_response_gives_the_student_the_teachers_time(opened, attached):
    async with opened() as student:
        await student.until("teacher")
        await student.press("r", "space")
        await student.listen(12.5 * BEAT)
        assert ("YOUR TURN" in student.screen, student.under_cursor) == (True, ["P"])


async def test_tapping_corrects_samam(opened, attached):
    async with opened() as student:
        await student.until("teacher")
        await student.press("space")
        await student.listen(8 * BEAT + 0.6)
        tapped = second_heard(student)
        await student.press("x")
        assert "later" in student.screen
        # A frame that falls due meanwhile moves the cursor on by the time that it takes to draw.
        assert (student.session.cursor, second_heard(student)) == (pytest.approx(8, abs=0.03), pytest.approx(tapped))
        await student.press("space", "j", "j", "A", "w", "ctrl+u", *"0:17", "enter", "space")
        assert ("4°" in student.screen, second_heard(student)) == (False, 17)


async def test_a_moved_recording_is_pointed_to(opened, attached, recording, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    recording[0].rename(tmp_path / "elsewhere" / "class one.wav")
    async with opened() as student:
        await student.until("The recording has moved")
        await student.press("A", "ctrl+u", *str(tmp_path / "elsewhere" / "cla"), "right", "enter")
        await student.until("The teacher is on")


async def test_a_recording_that_is_being_lined_up_reaches_the_editable_copy_of_a_pdf(opened, recording, tmp_path):
    sheet = tmp_path / "song.pdf"
    sheet.write_bytes(pdf("Study\nRagam: Mayamalavagowla\nTalam: Adi\n" + "\n".join(LINES)))
    async with opened() as student:
        student.app.open(Document.open(sheet))
        await student.press("A", "enter", "e", "enter")
        assert student.session.document.name == "song.vna"
        await student.until("teacher · 120 bpm")
    for song in (sheet, tmp_path / "song.vna"):
        assert main(["export", str(song), "--recording", "-o", f"{song}.wav"]) == 0


async def test_another_song_that_takes_the_open_ones_place_is_not_given_its_recording(opened, attached, path):
    async with opened() as student:
        await student.until("teacher")
        path.write_text(vna_text(f"{SCALE}", raga="kalyani").replace("Study", "Another"))
        await student.until("is now another song")
        assert student.session.recordings.teacher is None


async def test_a_song_that_is_dragged_onto_the_terminal_is_opened(opened, tmp_path):
    (tmp_path / "my song (1).vna").write_text(TEXT)
    async with opened(vna_text(SCALE)) as student:
        student.app.post_message(events.Paste(f"'{tmp_path / 'my song (1).vna'}' "))
        await student.until("aavartham 1 of 4")


async def test_the_pitch_pane_draws_the_teacher(opened, attached):
    async with opened() as student:
        await student.until("teacher")
        await student.press("g")
        rows = student.screen.partition("teacher's pitch")[2].splitlines()[1:9]
        firsts = [next(x for x, char in enumerate(row) if "⠁" <= char <= "⣿") for row in rows]
        assert firsts == sorted(firsts, reverse=True)  # the scale climbs from left to right


async def test_nothing_is_kept_unless_asked(singing, home):
    async with singing("v", "space") as student:
        await student.sing(notes(UP))
        await student.press("Y")
        assert "no take" in student.screen
    assert not list(home.rglob("*.flac"))


async def test_an_own_take_is_kept_heard_back_to_back_and_saved(singing, card, tmp_path):
    async with singing("d", "t", "C") as student:
        assert "RECORDING" in student.screen
        await student.sing([(None, 8 * 60 / 160), *notes(UP)])
        await student.until("Your take is kept")
        await student.press("v", "Y")
        heard = card.pull(6)
        await student.press("Q", "ctrl+u", *str(tmp_path / "mine.mp3"), "enter")
    app, own = (np.abs(np.fft.rfft(heard[round(at * 48_000) :][:9600] * np.hanning(9600), 48_000)) for at in (0.1, 3.1))
    assert app[131] < app[262] / 20
    assert own[131] > own[262] / 3  # the student sang an octave down
    assert soundfile.info(tmp_path / "mine.mp3").duration == pytest.approx(3.8, abs=0.15)
