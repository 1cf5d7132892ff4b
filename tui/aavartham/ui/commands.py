"""Every command of the practice screen, once: the keys, the help page and the palette are all made from this table."""

from typing import NamedTuple

from textual.binding import Binding, BindingType

_SHOWN = {
    "left": "←",
    "right": "→",
    "up": "↑",
    "down": "↓",
    "pageup": "PgUp",
    "pagedown": "PgDn",
    "escape": "Esc",
    "comma": ",",
}


class Command(NamedTuple):
    keys: str
    """Separated by spaces. With none, it is only in the palette."""
    action: str
    title: str

    @property
    def shown_keys(self) -> str:
        keys = self.keys.split()
        return " ".join(_SHOWN.get(key, key.title() if key in ("home", "end", "enter", "tab") else key) for key in keys)


COMMANDS = {
    "Play": [
        Command("space", "play", "Play or pause"),
        Command("enter", "play_aavartham", "Play this aavartham once"),
        Command("-", "tempo(-2)", "Slower"),
        Command("+ =", "tempo(2)", "Faster"),
        Command("x", "tap", "Tap the tempo"),
    ],
    "Practise": [
        Command("l", "loop", "Loop the aavartham, the line, the section, or nothing"),
        Command("a", "mark", "Mark each end of a range to loop"),
        Command("c", "count_in", "Count-in on or off"),
        Command("1", "speed('1')", "First speed"),
        Command("2", "speed('2')", "Second speed"),
        Command("3", "speed('3')", "Third speed"),
        Command("4", "speed('tisram')", "Tisram"),
        Command("5", "speed('trikaalam')", "Trikaalam: the three speeds in turn"),
        Command("r", "echo", "Call and response"),
        Command("h", "hide", "Memory drill: hide swaras, sahitya or both"),
        Command("y", "sangatis", "Repeat each sangati"),
        Command("p", "practice_menu", "Practice menu: rounds, tempo ramp and all of these"),
    ],
    "Sing": [
        Command("v", "microphone", "Microphone on or off: a tuner, and a mark for each swara"),
        Command("f", "find_sruti", "Find my sruti from a held note"),
        Command("z", "weakest", "Loop the weakest aavartham, then the next weakest"),
        Command("Z", "marks", "List the marks for each aavartham"),
    ],
    "Move": [
        Command("left comma", "note(-1)", "Previous note"),
        Command("right .", "note(1)", "Next note"),
        Command("up k", "aavartham(-1)", "Previous aavartham"),
        Command("down j", "aavartham(1)", "Next aavartham"),
        Command("pageup", "aavartham(-4)", "Four aavarthams back"),
        Command("pagedown", "aavartham(4)", "Four aavarthams on"),
        Command("[", "section(-1)", "Previous section"),
        Command("]", "section(1)", "Next section"),
        Command("home 0", "home", "Start of the song"),
        Command("end $", "end", "Last aavartham"),
        Command("!", "problem", "Next line with a problem"),
    ],
    "Sound": [
        Command("<", "sruti(-100)", "Sruti down a semitone"),
        Command(">", "sruti(100)", "Sruti up a semitone"),
        Command("m", "mute('melody')", "Melody on or off"),
        Command("d", "mute('drone')", "Drone on or off"),
        Command("t", "mute('tala')", "Tala on or off"),
        Command("M", "mute('mridangam')", "Mridangam on or off"),
        Command("V", "next('voice')", "Voice: veena, flute or violin"),
        Command("G", "next('gamakas')", "Automatic gamakas: off, light or full"),
        Command("g", "pitch_pane", "Show the pitch curve"),
        Command("b", "bell", "Terminal bell on claps, when there is no sound"),
        Command("T", "choose_tala", "Count this song in another tala"),
        Command("S", "type_sruti", "Type a sruti, as a note or a kattai"),
        Command("s", "settings", "Settings: tuning, mixer, sound device, script, theme"),
    ],
    "Edit": [
        Command("e", "edit", "Edit in the grid"),
        Command("E", "source", "Edit the source beside the grid"),
        Command("X", "external_editor", "Edit the file in $EDITOR"),
        Command("n", "remark", "Add or change this aavartham's remark"),
        Command("R", "read_remarks", "Read this aavartham's remarks in full"),
        Command("}", "phrase_octave(1)", "Move this phrase up an octave"),
        Command("{", "phrase_octave(-1)", "Move this phrase down an octave"),
        Command("u ctrl+z", "undo", "Undo"),
        Command("U ctrl+y", "redo", "Redo"),
        Command("w ctrl+s", "save", "Save"),
        Command("W", "save_as", "Save as"),
        Command("escape", "back", "Stop editing"),
    ],
    "App": [
        Command("o", "app.library", "Songs"),
        Command("L", "lessons", "Lessons, in any raga"),
        Command("D", "tala_alone", "Tala and tanpura alone"),
        Command("i", "raga", "Raga card: see and hear the scale"),
        Command("H", "log", "Practice log"),
        Command("", "problems", "List this song's problems"),
        Command("", "app.toggle_theme", "Light or dark theme"),
        Command("?", "help", "Help"),
        Command("ctrl+p :", "app.command_palette", "Every command"),
        Command("q", "app.quit", "Quit"),
    ],
}


EDITING = [
    Command("s r g m p d n comma -", "type(KEY)", "Type over the cursor: a swara, a hold or a rest"),
    Command("'", "alter('shift_octave', 1)", "Up an octave"),
    Command(".", "alter('shift_octave', -1)", "Down an octave"),
    Command("1 2 3", "alter('set_variant', KEY)", "Variant. The same again leaves it to the raga"),
    Command("~", "alter('toggle_mark', 'KAMPITA')", "Kampita"),
    Command("/", "alter('toggle_mark', 'JAARU')", "Slide to this swara"),
    Command("^", "alter('toggle_mark', 'SPHURITA')", "Sphurita"),
    Command("*", "alter('toggle_mark', 'NOKKU')", "Nokku"),
    Command("t", "syllable", "Change the syllable"),
    Command("(", "cell('split')", "Split the unit in two"),
    Command(")", "cell('join')", "Join the next unit to this one"),
    Command("i", "cell('insert')", "Insert a unit"),
    Command("x delete", "cell('delete')", "Delete the unit"),
    Command("backspace", "backspace", "Delete the unit before"),
    Command("a", "aavartham_edit('add')", "Add an aavartham after this one"),
    Command("c", "aavartham_edit('duplicate')", "Copy the aavartham as a new sangati"),
    Command("X", "aavartham_edit('delete')", "Delete the aavartham"),
    Command("A", "add_section", "Add a section after this one"),
    Command("h", "header", "Change the title, raga, tala, composer or tempo"),
    Command("#", "remark", "Remark"),
    Command("left <", "edit_step(-1)", "Previous unit"),
    Command("right >", "edit_step(1)", "Next unit"),
    Command("up k", "edit_aavartham(-1)", "Aavartham above"),
    Command("down j", "edit_aavartham(1)", "Aavartham below"),
    Command("e q", "back", "Stop editing"),
]
"""These take the place of the usual keys while the grid is being edited. KEY stands for the key that was pressed."""


def every_command() -> list[Command]:
    return [command for group in COMMANDS.values() for command in group]


def bindings(commands: list[Command]) -> list[BindingType]:
    return [Binding(",".join(each.keys.split()), each.action, each.title, show=False) for each in commands if each.keys]
