"""The help page, which is also the list of commands: the keys of a first lesson, then all the others in groups."""

from collections.abc import Iterator

from textual.app import ComposeResult
from textual.containers import Vertical

from aavartham.model.search import haystack
from aavartham.ui.command import Command, by_title
from aavartham.ui.dialogs.dialog import Dialog
from aavartham.ui.host import Action
from aavartham.ui.widgets.key_bar import Hint, KeyBar
from aavartham.ui.widgets.search_list import Choice, SearchList

_FIRST_LESSON = [
    ("space", "Play or pause", "space"),
    ("↑ ↓", "Move by an aavartham", "down"),
    ("l", "Loop it. Again for the sangati, the section, or none", "l"),
    ("- +", "Slower, faster", "-"),
    ("< >", "Sruti down, up", "S"),
    ("p", "Practice menu: tempo, a pause between rounds, drills", "p"),
    ("*", "Save this loop as a hard spot, or go to one", "*"),
    ("v", "Sing along, and get a mark for each swara", "v"),
    ("o", "Open another song, or find one by its swaras", "o"),
    ("q", "Quit", "q"),
]
_MOUSE = [
    ("click", "Hear that swara, and move the cursor there"),
    ("twice", "Play from there"),
    ("drag", "Loop from one swara to another"),
    ("wheel", "Scroll"),
]
_GRID = [
    ("Ṡ  Ṇ", "Upper octave, lower octave"),
    ("S̊  N̥", "The same, where the file did not say and it was inferred"),
    (",  -", "Hold, rest"),
    ("×2  ↩", "Sung twice, and then back to an earlier line"),
    ("underline", "Double speed. Two lines: four times"),
    ("D₂", "A variant that the raga alone would not tell you"),
    ("~  / \\", "Kampita, and a slide up or down to the swara"),
    ("≈", "An ornament too quick to print. It is played in full"),
    ("italic", "A swara that the sangati before did not have"),
    ("3!", "A line of this aavartham was fitted, or is in doubt"),
    ("3*", "It is in one of your hard spots"),
]
_MARKS = [
    ("green", "In tune"),
    ("G↑  G↓", "Sharp, flat"),
    ("G×  G?", "Another note, not sung"),
    ("G‹  G›", "Early, late. Step onto any swara to read its mark"),
]
# What people type for the things that the titles call something else.
_SYNONYMS = {
    "Sruti": "shruti pitch key transpose kattai tonic scale",
    "Settings": "volume louder quieter level mixer audio speaker language script colour options preferences",
    "Tala on": "metronome click claps beat mute",
    "Drone": "tanpura tambura shruti box mute",
    "Melody on": "mute silence",
    "Slower": "tempo speed bpm",
    "Faster": "tempo speed bpm",
    "Loop": "repeat again cycle",
    "Mark each end": "repeat loop select range",
    "Practice menu": "speed tempo repeat pause breath gap rest metronome tala test",
    "Memory drill": "lyrics words hide",
    "Find": "search lyrics words phrase",
    "Songs": "open file library search",
    "Microphone": "record tuner pitch sing",
    "Export": "print pdf mp3 midi share",
    "hard spot": "bookmark favourite save loop",
    "Edit in the grid": "lyrics words sahitya change",
    "Quit": "exit close",
}


class Help(Dialog[Action]):
    """It closes with the command that was chosen."""

    BINDINGS = [("escape,q,question_mark", "dismiss")]

    def __init__(
        self, groups: dict[str, list[Command]], usual: list[Command] | None, has_first_lesson: bool = False
    ) -> None:
        """With the `usual` commands it is the whole help. Without, it is only a list of commands."""
        super().__init__()
        self._heading = "Every command" if usual is None else "Help"
        self._list = SearchList(
            "type to search, such as: volume", (2, 9), commands="" if usual is None else "q?", is_quick=True
        )
        self._choices = [each for name, group in groups.items() for each in _commands(name, group)]
        if usual is not None:
            runs = {key: command.run for command in usual for key in command.keys.split()}
            first = [Choice(runs[key], (keys, title), "") for keys, title, key in _FIRST_LESSON]
            notes = {"Mouse": _MOUSE, "Reading the grid": _GRID, "Marks for singing": _MARKS}
            if has_first_lesson:
                self._choices = [_heading("A first lesson"), *first, *self._choices]
            for name, rows in notes.items():
                self._choices += [_heading(name), *(Choice(None, row, haystack(name, row[1])) for row in rows)]

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog wide") as box:
            box.border_title = self._heading
            self._list.styles.height = max(self.app.size.height - 3, 3)
            yield self._list
            yield KeyBar(
                Hint("↑↓", "More", "up down", 1), Hint("Enter", "Do it", "enter"), Hint("Esc", "Close", "escape")
            )

    def on_mount(self) -> None:
        self._list.offer(self._choices)

    def on_search_list_chosen(self, message: SearchList.Chosen) -> None:
        self.dismiss(message.value)


def _heading(name: str) -> Choice:
    return Choice(None, ("", name), "", is_heading=True)


def _commands(name: str, group: list[Command]) -> Iterator[Choice]:
    """A title that several keys share, each with its own meaning, cannot be chosen."""
    yield _heading(name)
    keys = by_title(group)
    for title in dict.fromkeys(command.title for command in group):
        own = [command for command in group if command.title == title]
        others = (word for part, words in _SYNONYMS.items() if part in title for word in words.split())
        columns = (keys.get(title, ""), title)
        yield Choice(own[0].run if len(own) == 1 else None, columns, haystack(*title.split(), *others), name=title)
