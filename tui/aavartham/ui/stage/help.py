"""The help page: every key, and how to read the grid."""

from aavartham.ui.command import Command, by_title
from aavartham.ui.dialogs.info import InfoDialog, listing

_MOUSE = [("click", "Move the cursor there"), ("twice", "Play from there"), ("wheel", "Scroll")]
_GRID = [
    ("Ṡ  Ṇ", "Upper octave, lower octave"),
    ("S̊  N̥", "The same, where the file did not say and it was inferred"),
    (",  -", "Hold, rest"),
    ("×2  ↩ pallavi", "Sung twice, and then back to the pallavi"),
    ("underline", "Double speed. Two lines: four times"),
    ("D₂", "A variant that the raga alone would not tell you"),
    ("~  / \\", "Kampita, and a slide up or down to the swara"),
    ("≈", "An ornament too quick to print. It is played in full"),
    ("italic", "A swara that the sangati before did not have"),
    ("3!", "A line of this aavartham did not add up, and was fitted"),
]
_MARKS = [
    ("green", "In tune"),
    ("G↑  G↓", "Sharp, flat"),
    ("G×  G?", "Another note, not sung"),
    ("G‹  G›", "Early, late. Step onto any swara to read its mark"),
]


def help_page(groups: dict[str, list[Command]]) -> InfoDialog:
    keys = {name: [(keys, title) for title, keys in by_title(group).items()] for name, group in groups.items()}
    return InfoDialog(
        "Help", listing({**keys, "Mouse": _MOUSE, "Reading the grid": _GRID, "Marks for singing": _MARKS})
    )
