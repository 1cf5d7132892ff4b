import sys
from contextlib import nullcontext

import pytest
from textual import events

from aavartham.storage import paths
from aavartham.ui import terminal
from aavartham.ui.stage.controllers.files import words_of
from helpers import SCALE, melody, vna_text

SONG = vna_text(f"[pallavi]\n{SCALE}\nśrī ga ṇa - | tha sin | dhū ra ||")


async def settled(student):
    await student.pilot.pause(0.05)


async def test_a_swara_is_fixed_and_saved_in_a_few_keys(opened, path):
    async with opened(SONG) as student:
        await student.press("right", "e", "n", "full_stop", "comma", "escape", "ctrl+s")
    assert path.read_text("utf-8") == SONG.replace("S R G", "S N. ,")


async def test_an_edit_is_played_by_the_loop_that_is_running(opened):
    async with opened(SONG) as student:
        await student.press("l", "space", "e")
        await student.listen(3)
        await student.press("p")
        await student.listen(5.5)
        assert str(student.app.studio.player.schedule.plan.song.notes[0].swara) == "P"
        assert (student.stage.controllers.editing.editor.at, int(student.session.cursor)) == (1, 0)


async def test_a_remark_shows_in_the_grid_as_plain_text(opened):
    async with opened(SONG) as student:
        await student.press("n", *"[b]breathe", "enter")
        assert "✎ [b]breathe" in student.screen
        await student.press("u")
        assert "breathe" not in student.screen


async def test_the_source_pane_keeps_line_ends_and_the_grid_follows(opened, path):
    path.write_bytes(original := SONG.replace("\n", "\r\n").replace("Study", "St\x1budy").encode())
    async with opened() as student:
        await student.press("E")
        await settled(student)
        await student.press("P", "space")
        assert "over by 1 unit" in student.screen
        await student.press("delete", "delete", "ctrl+s")
        assert melody(student.session.song).startswith("P:1 R1")
        assert path.read_bytes() == original.replace(b"S R G", b"P R G")
        assert "\x1b" not in student.screen
        await student.press("escape", "u", "u", "u", "u", "w")
    assert path.read_bytes() == original


async def test_another_notation_is_edited_as_a_vna_copy(opened, path):
    async with opened("0221022 025 sa ri ga ma") as student:
        await student.press("T", *"misra chapu", "enter", "right", "e", "enter")
        await settled(student)
        await student.press("p", "w")
    assert path.read_text() == "0221022 025 sa ri ga ma"
    assert all(words in path.with_name("song-2.vna").read_text() for words in ("SPGM", "Misra Chapu"))


async def test_a_bundled_song_is_edited_as_a_copy(opened):
    async with opened() as student:
        await student.app.workers.wait_for_complete()
        await student.press(*"gananatha", "enter", "e", "enter")
        await settled(student)
        assert (student.session.document.path.parent, "EDIT" in student.screen) == (paths.own_songs(), True)


async def test_quitting_with_unsaved_edits_asks(opened, path):
    async with opened(SONG) as student:
        await student.press("e", "p", "e", "q")
        assert "unsaved edits" in student.screen
        await student.press("escape", "q", "d")
        await settled(student)
    async with opened() as student:
        assert "Unsaved" not in student.screen
    assert path.read_text("utf-8") == SONG


async def test_edits_cut_off_are_offered_at_the_next_start(opened, path):
    async with opened(SONG) as student:
        await student.press("e", "p")
    async with opened() as student:
        assert "Unsaved edits found" in student.screen
        await student.press("r")
        await settled(student)
        await student.press("w")
    assert path.read_text("utf-8") == SONG.replace("S R G", "P R G")
    assert list(paths.recovery().glob("*.json")) == []


async def test_a_change_on_disk_is_reloaded_unless_there_are_edits_here(opened, path):
    async with opened(SONG) as student:
        path.write_text(SONG.replace("Study", "Second"), "utf-8")
        student.stage.controllers.files.watch_file()
        await student.press("e", "p")
        assert "Second*" in student.screen
        path.write_text(SONG.replace("Study", "The third"), "utf-8")
        await student.press("w")
        assert "Changed elsewhere" in student.screen
    assert "The third" in path.read_text("utf-8")


async def test_the_bell_marks_the_claps(opened, monkeypatch):
    async with opened(SONG) as student:
        rung = []
        monkeypatch.setattr(student.app, "bell", lambda: rung.append(int(student.session.cursor)))
        await student.press("b", "space")
        for _ in range(15):
            await student.listen(0.501)
        assert rung == [0, 4, 6]


def test_a_link_is_behind_while_an_answer_is_overdue(monkeypatch, clock):
    monkeypatch.setattr(terminal, "time", clock)
    link = terminal.Link(lambda _: None)
    for delay, is_behind in ((0.2, False), (0.25, False), (0.5, True)):
        link.ask()
        clock.sleep(delay)
        assert link.is_behind == is_behind
        link.answered()
    assert not link.is_behind


async def test_keys_that_arrive_together_are_taken_in_turn(opened, path):
    async with opened(SONG) as student:
        for key in [*"nslow", "enter", *"epd", "escape", "w"]:
            student.app.post_message(events.Key(key, key if len(key) == 1 else None))
        await student.pilot.pause()
        await student.press()
    assert path.read_text("utf-8") == SONG.replace("S R G", "# remark: slow\nP D G")


async def test_a_pasted_sheet_opens_and_one_key_moves_a_phrase_in_its_copy(opened):
    async with opened(SONG) as student:
        student.app.post_message(
            events.Paste("Pasted\rRagam: Kalyani\rTalam: Adi\rP D N S - P M G R | G ; R ; | S ; ; ; ||")
        )
        await settled(student)
        assert all(words in student.screen for words in ("Pasted*", "octaves inferred"))
        await student.press("right_curly_bracket", "enter", "p")
        await settled(student)
        assert melody(student.session.song).startswith("P':1/2 D2' N3' S'' P M2")


async def test_a_paste_waits_for_the_key_before_it(opened, path):
    async with opened(SONG) as student:
        for event in (
            events.Key("n", "n"),
            events.Paste("breathe here"),
            events.Key("enter", None),
            events.Key("w", "w"),
        ):
            student.app.post_message(event)
        await student.pilot.pause()
        await student.press()
    assert "# remark: breathe here" in path.read_text("utf-8")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (
            r'"C:\Program Files\Notepad++\notepad++.exe" -multiInst',
            [r"C:\Program Files\Notepad++\notepad++.exe", "-multiInst"],
        ),
        (r'C:\Program Files\Vim\vim.exe -c "set nu"', [r"C:\Program Files\Vim\vim.exe", "-c", "set nu"]),
        ("code --wait", ["code", "--wait"]),
    ],
)
def test_an_editor_s_command_on_windows(command, words):
    assert words_of(command, is_windows=True) == words


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in editor is a shell script")
async def test_ctrl_c_in_the_editor_does_not_end_the_app(opened, path, tmp_path, monkeypatch):
    (editor := tmp_path / "my editor").write_text('#!/bin/sh\nkill -INT $PPID\necho "# edited" >> "$1"\n')
    editor.chmod(0o700)
    monkeypatch.setenv("VISUAL", str(editor))
    async with opened(SONG) as student:
        monkeypatch.setattr(student.app, "suspend", nullcontext)
        await student.press("X")
        assert student.session.document.text.endswith("# edited\n")
