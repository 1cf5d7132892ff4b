"""Every command of the practice screen, once: the keys and the help page are both made from this table."""

import sys
from functools import cached_property, partial
from typing import TYPE_CHECKING

from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Taken
from aavartham.model.song import Mark
from aavartham.session.problems import unplayed_row_at
from aavartham.ui import flows
from aavartham.ui.command import Command, command_for
from aavartham.ui.host import Host, nothing
from aavartham.ui.stage.controllers.all import Controllers
from aavartham.ui.stage.controllers.editing import Editing
from aavartham.ui.stage.controllers.sheet_lines import SheetLines
from aavartham.ui.stage.help import Help
from aavartham.ui.widgets.key_bar import Hint

if TYPE_CHECKING:
    from aavartham.ui.stage.controllers.grid_editing import GridEditing


_NOT_WHILE_EDITING = (*"456FCY;", "tab")  # other speeds and takes would not match the grid


class Keymap:
    def __init__(self, host: Host, controllers: Controllers) -> None:
        self._host, self._controllers, self._editing = host, controllers, controllers.editing
        playing, practising, singing = controllers.playing, controllers.practising, controllers.singing
        teacher, own_recordings = controllers.teacher, controllers.own_recordings
        editing, files, reference = controllers.editing, controllers.files, controllers.reference
        self.groups = {
            "Play": [
                Command("space", playing.toggle, "Play or pause"),
                Command("enter", playing.play_aavartham, "Play this aavartham once"),
                Command("-", partial(playing.change_tempo, -2), "Slower"),
                Command("+ =", partial(playing.change_tempo, 2), "Faster"),
                Command("x", self.tap, "Tap the tempo, or tap the teacher's samam to correct it"),
            ],
            "Practise": [
                Command("l", practising.next_loop, "Loop the aavartham, the sangati or line, or the section"),
                Command("a", practising.mark_range, "Mark each end of a range to loop"),
                Command("ctrl+left", partial(practising.nudge_loop, True, -1), "Start the loop a swara earlier"),
                Command("ctrl+right", partial(practising.nudge_loop, True, 1), "Start the loop a swara later"),
                Command("shift+left", partial(practising.nudge_loop, False, -1), "End the loop a swara earlier"),
                Command("shift+right", partial(practising.nudge_loop, False, 1), "End the loop a swara later"),
                Command("*", controllers.hard_spots.show, "Save this loop as a hard spot, or go to one"),
                Command("'", controllers.hard_spots.go_to_next, "Next hard spot"),
                Command("c", practising.toggle_count_in, "Count-in on or off"),
                Command("1", partial(practising.set_speed, "1"), "First speed"),
                Command("2", partial(practising.set_speed, "2"), "Second speed"),
                Command("3", partial(practising.set_speed, "3"), "Third speed"),
                Command("4", partial(practising.set_speed, "tisram"), "Tisram"),
                Command("5", partial(practising.set_speed, "trikaalam"), "Trikaalam: the three speeds in turn"),
                Command("6", partial(practising.set_speed, "4"), "Fourth speed"),
                Command("F", practising.next_form, "Form: as sung, as in class, or as written"),
                Command("r", practising.toggle_echo, "Call and response"),
                Command("h", practising.next_hiding, "Memory drill: hide swaras, sahitya or both"),
                Command("y", practising.repeat_sangatis, "Repeat each sangati"),
                Command(
                    "p",
                    partial(practising.show_menu, controllers.hard_spots.save),
                    "Practice menu: a pause, the tala test, a ramp and more",
                ),
            ],
            "Sing": [
                Command("v", singing.toggle, "Microphone on or off: a tuner, and a mark for each swara"),
                Command("f", singing.find_sruti, "Find my sruti from a held note"),
                Command("z", singing.loop_weakest, "Loop the weakest aavartham, then the next weakest"),
                Command("Z", singing.show_marks, "List the marks for each aavartham"),
            ],
            "Teacher": [
                Command("A", teacher.show_menu, "Attach the teacher's recording, or manage it"),
                Command("tab ;", teacher.show_strip, "See and play the whole recording, and line it up by ear"),
                Command("^", editing.take_singers_octaves, "Correct inferred octaves from the recording"),
                Command("B", teacher.switch, "The teacher or the app's voice"),
                Command("N", teacher.next_take, "Next take of this line"),
                Command("C", own_recordings.record, "Record a take of my own: the loop, or this line"),
                Command("Y", own_recordings.compare, "Hear my take back to back with the teacher's"),
                Command("Q", own_recordings.save, "Save my take as a file to send"),
                Command("", own_recordings.delete, "Delete my take of this line"),
            ],
            "Move": [
                Command("left ,", partial(playing.step_note, -1), "Previous note"),
                Command("right .", partial(playing.step_note, 1), "Next note"),
                Command("up k", partial(playing.step_aavartham, -1), "Previous aavartham"),
                Command("down j", partial(playing.step_aavartham, 1), "Next aavartham"),
                Command("K", partial(playing.step_sangati, -1), "Previous sangati"),
                Command("J", partial(playing.step_sangati, 1), "Next sangati"),
                Command("pageup", partial(playing.step_aavartham, -4), "Four aavarthams back"),
                Command("pagedown", partial(playing.step_aavartham, 4), "Four aavarthams on"),
                Command("[", partial(playing.step_section, -1), "Previous section"),
                Command("]", partial(playing.step_section, 1), "Next section"),
                Command("home 0", playing.go_to_start, "Start of the song"),
                Command("end $", playing.go_to_end, "Last aavartham"),
                Command("/", controllers.finding.ask, "Find swaras or words in this song"),
                Command("!", self.go_to_problem, "Next line with a problem"),
            ],
            "Sound": [
                Command("<", partial(playing.shift_sruti, -100), "Sruti down a semitone"),
                Command(">", partial(playing.shift_sruti, 100), "Sruti up a semitone"),
                Command("m", partial(playing.mute, "melody"), "Melody on or off"),
                Command("d", partial(playing.mute, "drone"), "Drone on or off"),
                Command("t", partial(playing.mute, "tala"), "Tala on or off"),
                Command("M", partial(playing.mute, "mridangam"), "Mridangam on or off"),
                Command("V", playing.next_voice, "Voice: veena, flute or violin"),
                Command("G", playing.next_gamakas, "Automatic gamakas: off, light or full"),
                Command("g", singing.toggle_pitch, "Show the pitch curve"),
                Command("b", playing.toggle_bell, "Terminal bell on claps, when there is no sound"),
                Command("T", practising.choose_tala, "Count this song in another tala"),
                Command("S", playing.type_sruti, "Type a sruti, as a note or a kattai"),
                Command("s", playing.show_settings, "Settings: tuning, mixer, sound device, script, theme"),
            ],
            "Edit": [
                Command("e", editing.edit_grid, "Edit in the grid"),
                Command("E", editing.edit_source, "Edit the source beside the grid"),
                Command("X", files.run_external_editor, "Edit the file in $EDITOR"),
                Command("n", editing.write_remark, "Add or change this aavartham's remark"),
                Command("R", reference.show_remarks, "Read this aavartham's remarks in full"),
                Command("}", partial(editing.move_octave, 1), "Move swaras up an octave"),
                Command("{", partial(editing.move_octave, -1), "Move swaras down an octave"),
                Command("u ctrl+z", editing.undo, "Undo"),
                Command("U ctrl+y", editing.redo, "Redo"),
                Command("w ctrl+s", files.save, "Save"),
                Command("W", files.save_as, "Save as"),
                Command("escape", editing.go_back, "Stop editing"),
            ],
            "App": [
                Command("@", controllers.exporting.export, "Export: a page to print, sound, or another notation"),
                Command("", partial(flows.new_song, host), "New song"),
                Command("o", host.show_library, "Songs"),
                Command(
                    "P", controllers.today.play_through, "Play today's practice through, or go on to its next piece"
                ),
                Command("O", controllers.today.show, "Today's practice: see the list, and change it"),
                Command("L", partial(flows.choose_lesson, host), "Lessons, in any raga"),
                Command("D", partial(flows.choose_tala, host), "Tala and tanpura alone"),
                Command("i", reference.show_raga, "Raga card: see and hear the scale"),
                Command("I", controllers.reading.show, "How the file was read: see it, and correct it"),
                Command("|", controllers.sheet_lines.show, "The sheet's own lines: see and correct how each was taken"),
                Command("#", controllers.pictures.open_in_viewer, "Open the photo, scan or PDF in another window"),
                Command("H", partial(flows.show_log, host), "Practice log"),
                Command("", reference.show_problems, "List this song's problems"),
                Command("", partial(flows.toggle_theme, host), "Light or dark theme"),
                Command("?", self.show_help, "Help"),
                Command("ctrl+p :", self.show_commands, "Every command"),
                Command("q", host.leave, "Quit"),
            ],
        }
        self.usual = [command for group in self.groups.values() for command in group]

    @cached_property
    def in_grid(self) -> list[Command]:
        """These come before the usual ones while the grid is being edited."""
        return _grid_commands(self._editing, self._editing.grid)

    @cached_property
    def in_sheet(self) -> list[Command]:
        """These come before the usual ones while a sheet's lines are shown."""
        return _sheet_commands(self._controllers.sheet_lines)

    def find(self, key: str) -> Command | None:
        if self._controllers.sheet_lines.editor:
            return command_for(key, self.in_sheet) or command_for(key, self.usual)
        if not self._editing.editor:
            return command_for(key, self.usual)
        if key in tuple("SRGMPDN"):  # caps lock, or a phone's keyboard
            key = key.lower()
        return command_for(key, self.in_grid) or command_for(key, self.usual)

    def press(self, key: str) -> None:
        if self._editing.editor and key in _NOT_WHILE_EDITING:
            raise AavarthamError(f"{key} does nothing while you edit. Press e when you are done.")
        if command := self.find(key):
            command.run()

    def tap(self) -> None:
        if self._host.studio.session.teacher:
            self._controllers.teacher.tap_samam()
        else:
            self._controllers.practising.tap_tempo()

    def go_to_problem(self) -> None:
        """One about a line that is not played has no place in the grid, so the sheet's lines are shown."""
        self._controllers.playing.go_to_problem()
        if row := unplayed_row_at(self._host.studio.session.document.song, self._host.studio.session.written_cursor):
            self._controllers.sheet_lines.show(row)

    def show_commands(self) -> None:
        self._host.ask(Help(self._groups_in_force(), None), self._host.later)

    def show_help(self) -> None:
        modes = {"Editing in the grid (after e)": self.in_grid, "The sheet's own lines (after |)": self.in_sheet}
        groups = self._groups_in_force()
        # Those of another mode are shown, but cannot be run from here.
        groups |= {
            name: [each._replace(run=nothing) for each in keys]
            for name, keys in modes.items()
            if keys not in groups.values()
        }
        is_usual = not (self._editing.editor or self._controllers.sheet_lines.editor)
        self._host.ask(Help(groups, self.usual, has_first_lesson=is_usual), self._host.later)

    def _groups_in_force(self) -> dict[str, list[Command]]:
        if self._editing.editor:
            return {"Editing in the grid": self.in_grid} | self.groups
        return ({"The sheet's own lines": self.in_sheet} if self._controllers.sheet_lines.editor else {}) | self.groups

    def hints(self) -> list[Hint]:
        """For the footer. A click on one presses its key."""
        if self._editing.source:
            return _SOURCE_HINTS
        if self._editing.editor:
            return _GRID_HINTS
        if self._controllers.sheet_lines.editor:
            return _SHEET_HINTS
        studio = self._host.studio
        hints = [
            Hint("space", "Pause" if studio.session.transport.is_playing else "Play", "space"),
            Hint("↑↓", "Move", "up down", 6),
            Hint("l", "Loop", "l", 1),
            Hint("123", "Speed", "1 2 3", 4, "p"),
            Hint("c", "Count-in", "c", 5),
            Hint("-+", "Tempo", "- +", 2, "p"),
            Hint("<>", "Sruti", "< >", 3, "S"),
            Hint("v", "Mic off", "v") if studio.listener else Hint("v", "Sing", "v", 5),
            Hint("e", "Edit", "e", 5),
            Hint("p", "Practice", "p", 1),
            Hint("s", "Settings", "s", 7),
            Hint("o", "Songs", "o", 1),
            Hint("?", "Help", "?"),
            Hint("q", "Quit", "q"),
        ]
        if studio.session.recordings and studio.session.recordings.teacher:
            hints.insert(3, Hint("B", "App" if studio.session.teacher else "Teacher", "B", 1))
            hints.insert(4, Hint("Tab", "Recording", "tab", 2))
        if studio.session.hard_spots or studio.session.loop:
            hints.insert(3, Hint("*", "Hard spots", "*", 1))
        if self._controllers.pictures.source:
            hints[1:1] = [Hint("!", "Next doubt", "!", 1), Hint("#", "See the page", "#", 1)]
        if studio.session.document.is_dirty:
            hints.insert(0, Hint("w", "Save", "w"))
        return hints


def _grid_commands(editing: Editing, grid: "GridEditing") -> list[Command]:
    typing = "Type over the cursor: a swara, a hold or a rest"
    variant = "Variant. The same again leaves it to the raga"
    return [
        *(Command(sign.lower(), partial(grid.type, sign), typing) for sign in "SRGMPDN,-"),
        Command("'", partial(grid.shift_octave, 1), "Up an octave"),
        Command(".", partial(grid.shift_octave, -1), "Down an octave"),
        *(Command(str(number), partial(grid.set_variant, number), variant) for number in (1, 2, 3)),
        Command("~", partial(grid.toggle_mark, Mark.KAMPITA), "Kampita"),
        Command("/", partial(grid.toggle_mark, Mark.JAARU), "Slide to this swara"),
        Command("^", partial(grid.toggle_mark, Mark.SPHURITA), "Sphurita"),
        Command("*", partial(grid.toggle_mark, Mark.NOKKU), "Nokku"),
        Command("b", grid.change_graces, "Grace notes before this swara"),
        Command("f", grid.toggle_foreign, "Mark the swara as foreign to the raga"),
        Command("t", grid.write_words, "Words: one syllable, or a line of them from here"),
        Command("(", grid.split, "Split the unit in two"),
        Command(")", grid.join, "Join the next unit to this one"),
        Command("i", grid.insert, "Insert a unit"),
        Command("x delete", grid.delete, "Delete the unit"),
        Command("backspace", grid.delete_before, "Delete the unit before"),
        Command("a", grid.add_aavartham, "Add an aavartham after this one"),
        Command("c", grid.duplicate_aavartham, "Copy the aavartham as a new sangati"),
        Command("X", grid.delete_aavartham, "Delete the aavartham"),
        Command("A", grid.add_section, "Add a section after this one"),
        Command("h", grid.change_header, "Change the title, raga, tala, composer or tempo"),
        Command("#", editing.write_remark, "Remark"),
        Command("left <", partial(grid.step, -1), "Previous unit"),
        Command("right >", partial(grid.step, 1), "Next unit"),
        Command("up k", partial(grid.step_aavartham, -1), "Aavartham above"),
        Command("down j", partial(grid.step_aavartham, 1), "Aavartham below"),
        Command("e q", editing.go_back, "Stop editing"),
    ]


def _sheet_commands(lines: SheetLines) -> list[Command]:
    kinds = {"s": Taken.SWARAS, "w": Taken.WORDS, "x": Taken.IGNORED, "h": Taken.HEADING}
    titles = ("This line is swaras", "These are words", "This is not music", "A section starts here")
    return [
        *(Command(key, partial(lines.take_as, kinds[key]), title) for key, title in zip(kinds, titles, strict=True)),
        *(
            Command(key.upper(), partial(lines.take_as, kinds[key], True), "The same, for all lines like it")
            for key in kinds
        ),
        Command("r", partial(lines.set_for_section, "raga"), "The raga of this section"),
        Command("t", partial(lines.set_for_section, "tala"), "The tala of this section"),
        Command("b", partial(lines.set_for_section, "units"), "Units to a beat in this section"),
        Command("backspace delete", lines.leave_to_the_app, "Forget what I said of this line"),
        Command("u ctrl+z", lines.undo, "Undo a correction"),
        Command("up k", partial(lines.move, -1), "Line above"),
        Command("down j", partial(lines.move, 1), "Line below"),
        Command("pageup", partial(lines.move, -10), "Ten lines up"),
        Command("pagedown", partial(lines.move, 10), "Ten lines down"),
        Command("home 0", partial(lines.move_to, 0), "First line"),
        Command("end $", partial(lines.move_to, sys.maxsize), "Last line"),
        Command("left", partial(lines.scroll, -1), "Scroll left"),
        Command("right", partial(lines.scroll, 1), "Scroll right"),
        Command("!", lines.go_to_warning, "Next line with a warning"),
        Command("escape | q", lines.close, "Close the lines"),
    ]


_SHEET_HINTS = [
    Hint("s", "Swaras", "s"),
    Hint("w", "Words", "w"),
    Hint("x", "Not music", "x"),
    Hint("h", "Section", "h"),
    Hint("r", "Raga", "r", 2),
    Hint("t", "Tala", "t", 2),
    Hint("b", "Units", "b", 3),
    Hint("u", "Undo", "u", 4),
    Hint("?", "More", "?", 1),
    Hint("Esc", "Close", "escape"),
]
_SOURCE_HINTS = [
    Hint("Esc", "Close", "escape"),
    Hint("^s", "Save", "ctrl+s"),
    Hint("^z", "Undo", "ctrl+z", 1),
    Hint("^y", "Redo", "ctrl+y", 2),
]
_GRID_HINTS = [
    Hint("srgmpdn,-", "Type", "s r g m p d n , -"),
    Hint("'.", "Octave", "' .", 1),
    Hint("t", "Words", "t", 1),
    Hint("i", "Insert", "i", 3),
    Hint("x", "Delete", "x", 3),
    Hint("()", "Split, join", "( )", 4),
    Hint("u", "Undo", "u", 2),
    Hint("w", "Save", "w"),
    Hint("?", "More", "?"),
    Hint("e", "Done", "e"),
]
