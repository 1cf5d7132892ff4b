import pytest

from aavartham.cli import main
from aavartham.storage import library
from pdfs import pdf

NAMELESS = "Sarali 1\ns r g m | p d | n S ||\nS n d p | m g | r s ||"
SHEET = "Ksheera Study\nRagam: Mohanam\nTalam: Adi\nG G P , | D P | S' , ||\nR' S' D P | G R | S , ||"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "songs").mkdir()
    return tmp_path / "songs" / "sheet.pdf"


async def test_a_weak_guess_opens_the_reading_once_and_a_change_is_remembered(opened, path):
    path.write_bytes(pdf(NAMELESS))
    async with opened() as student:
        assert all(words in student.screen for words in ("How this was read", "Mayamalavagowla", "the upper octave"))
        await student.press("enter", *"kalyani", "enter")
        assert student.session.song.raga.mela == 65
    async with opened() as student:
        assert (student.session.song.raga.mela, "How this was read" in student.screen) == (65, False)
        await student.press("I", "enter", "home", *"work it", "enter")
        assert student.session.song.raga.mela == 15


async def test_each_row_of_the_reading_has_a_key(opened, path):
    path.write_bytes(pdf(SHEET))
    async with opened() as student:
        await student.press("I")
        assert "2 Tala" in student.screen
        await student.press("2", *"rupakam", "enter")
        assert student.session.song.tala.name.startswith("Rupakam")


async def test_a_sound_reading_waits_to_be_asked_for(opened, path):
    path.write_bytes(pdf(SHEET))
    async with opened() as student:
        assert "How this was read" not in student.screen
        await student.press("I")
        assert all(
            words in student.screen for words in ("Raga", "Tala", "Kalai", "Units to a beat", "Eduppu", "Octaves")
        )


async def test_a_corrected_copy_stands_for_its_original(opened, path):
    path.write_bytes(pdf(SHEET))
    async with opened() as student:
        await student.press("e", "enter")
        await student.press("d", "escape", "w")
    async with opened() as student:
        assert "You have a corrected copy" in student.screen
        await student.press("c")
        assert student.session.song.notes[0].swara.letter == "D"
    assert library.find("ksheera", [str(path.parent)], pytest.fail) == path.with_suffix(".vna")


def test_check_says_how_a_sheet_was_read(path, capsys):
    path.write_bytes(pdf(NAMELESS))
    assert main(["check", str(path)]) == 0
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("info: Raga: Mayamalavagowla", "Tala: Adi", "from the bars", "A capital"))
