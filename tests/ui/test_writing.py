import pytest
import soundfile

import aavartham
from aavartham.cli import main
from helpers import SCALE, needs_typst, vna_text

WORDS = vna_text(f"{SCALE}\nva ra vee na | mri du | pa ni ||")
MOHANAM = vna_text("S R G M | P D | S' , ||", raga="Mohanam")


def sung(song):
    return " ".join(f"{song.note_at(each.start).swara.letter}:{each.text}" for each in song.sahitya)


async def test_a_geetham_with_words_is_written_from_an_empty_library_in_under_70_keys(opened, home):
    start = [*"new s", "enter", *"Vara", "enter", *"mohanam", "enter", "enter", "enter"]
    swaras, before, after = list("ggp,p,dps',s',r's'd,"), ["home", "t"], ["enter", "w"]
    assert len(start + swaras + before + after) < 70
    async with opened() as student:
        await student.settle()
        await student.press(*start, *swaras, *before, *"vara veena mrudu pani vanaru", *after)
    song = aavartham.load(home / "data" / "songs" / "vara.vna")
    assert (song.raga.name, song.kind, len(song.aavarthams), song.diagnostics) == ("Mohanam", "geetham", 2, ())
    assert sung(song) == "G:va G:ra P:vee P:na D:mru P:du S:pa S:ni R:va S:na D:ru"
    assert [note.start for note in song.notes] == [0, 1, 2, 4, 6, 7, 8, 10, 12, 13, 14]


@pytest.mark.parametrize(("line", "starts"), [(SCALE, [7, 8, 9]), ("SRGM PDNS'", [1.75, 2, 2.25])])
async def test_typing_past_the_end_goes_on(opened, line, starts):
    async with opened(vna_text(line)) as student:
        await student.press("e", *["right"] * 7, *"pdn")
        last = student.session.song.notes[-3:]
        assert [(note.start, note.swara.letter) for note in last] == list(zip(starts, "PDN", strict=True))


async def test_words_spread_from_the_cursor_which_moves_on_and_too_many_are_refused(opened):
    async with opened(vna_text("S , R G | M P | D N ||")) as student:
        await student.press("e", "t", *"sa - ra", "enter", "t", *"ni", "enter")
        assert sung(student.session.song) == "S:sa G:ra M:ni"
        await student.press("t", *"a a a a", "enter")
        assert "only 3 swaras" in student.screen


@pytest.mark.parametrize(("place", "between"), [(1, []), (3, []), (1, ["down", "down", "s", "u", "home", "right"])])
async def test_a_swara_that_is_deleted_and_inserted_again_has_its_own_syllable(opened, place, between):
    async with opened(WORDS) as student:
        before = sung(student.session.song)
        await student.press("e", *["right"] * place, "x", *between, "i", "srgm"[place])
        assert sung(student.session.song) == before


async def test_a_swara_outside_the_raga_is_flagged_until_it_is_marked(opened, path, capsys):
    path.write_text(MOHANAM, "utf-8")
    assert main(["check", str(path)]) == 0
    assert "warning: M1 is not in Mohanam" in capsys.readouterr().out
    async with opened() as student:
        assert "M✗" in student.screen
        await student.press("e", "right", "right", "right", "f", "w")
        assert ("✗" in student.screen, str(student.session.song.notes[3].swara)) == (False, "M1")
    main(["check", str(path)])
    assert "warning" not in capsys.readouterr().out


async def test_grace_notes_are_added_and_removed(opened):
    async with opened(vna_text(SCALE)) as student:
        await student.press("e", "b", *"n r", "enter")
        assert [(str(note.swara), note.duration) for note in student.session.song.notes[:3]] == [
            ("N3.", 0),
            ("R1", 0),
            ("S", 1),
        ]
        await student.press("b", "ctrl+u", "enter")
        assert student.session.document.text == vna_text(SCALE)


async def test_a_key_that_means_nothing_leaves_the_editor_open_and_the_speed_waits(opened):
    async with opened(vna_text(SCALE)) as student:
        await student.press("2", "r", "e", "5", "p")
        assert student.session.song.notes[0].swara.letter == "P"
        assert student.session.song.notes[0].duration == 1
        await student.press("e")
        assert (student.session.song.notes[0].duration, student.session.practice.echo) == (0.5, True)


async def test_practice_options_go_with_a_vna_copy(opened):
    async with opened() as student:
        await student.settle()
        await student.press(*"ninnukori", "enter", "2", "r", "c", "F", "l")
        before = student.session.practice
        await student.press("e", "enter", "e")
        assert (student.session.document.is_bundled, student.session.practice) == (False, before)


@pytest.mark.parametrize("keys", ["w", "qs"])
async def test_a_file_that_was_deleted_can_be_saved_again(opened, path, keys):
    async with opened(WORDS) as student:
        path.unlink()
        await student.press(*keys)
    assert path.read_text() == WORDS


@pytest.mark.parametrize(("size", "shows_grid"), [((45, 30), True), ((45, 14), False)])
async def test_on_a_phone_the_source_is_as_wide_as_the_screen(opened, size, shows_grid):
    async with opened(WORDS, size=size) as student:
        await student.press("E")
        assert SCALE in student.screen
        assert ("║" in student.screen.partition(SCALE)[0]) is shows_grid


@needs_typst
async def test_the_looped_passage_is_exported_as_it_is_practised(opened, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with opened(vna_text(f"{SCALE}\nS' N D P | M G | R S ||", tempo=118)) as student:
        await student.press("j", "l", "plus")
        for kind in ("wav", "pdf"):
            await student.press("at", "l", *kind, "enter", "enter")
            while student.stage.controllers.exporting.progress():
                await student.pilot.pause(0.05)
    (sound,), (page,) = tmp_path.glob("*-from-2.wav"), tmp_path.glob("*-from-2.pdf")
    assert soundfile.info(sound).duration == pytest.approx(4.4, abs=0.01)
    assert "".join(note.swara.letter for note in aavartham.load(page).notes) == "SNDPMGRS"
