"""The two themes, for Textual's own widgets. `drawing/pens.py` has the same colours for ours."""

from textual.theme import Theme

DARK = Theme(
    "aavartham-dark", primary="#ffaf5f", secondary="#87d7d7", accent="#ffaf5f", warning="#ffd75f", error="#ff5f5f",
    success="#87d787", foreground="#eeeeee", background="#121212", surface="#1c1c1c", panel="#303030",
    variables={"quiet": "#8a8a8a", "warm": "#ffaf5f"},
)  # fmt: skip
LIGHT = Theme(
    "aavartham-light", primary="#af5f00", secondary="#005f87", accent="#af5f00", warning="#875f00", error="#d70000",
    success="#008700", foreground="#1c1c1c", background="#ffffff", surface="#eeeeee", panel="#dadada", dark=False,
    variables={"quiet": "#6c6c6c", "warm": "#af5f00"},
)  # fmt: skip
