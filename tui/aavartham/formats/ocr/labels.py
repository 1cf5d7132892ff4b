"""What the recogniser is shown, and what it says of each character. Training and reading both go by this."""

import string

HEIGHT = 48  # pixels, of the strip that holds a line
BASELINE = 30.0  # pixels from its top
CAP = 15.0  # pixels: the height of a capital letter in it
STRIDE = 4  # pixels from one of the network's frames to the next
CELL = 2  # pixels from one reading of a character to the next
SPREAD = 1.2  # pixels: the standard deviation of the peak that marks a character's centre
DILATIONS = (1, 2, 4, 8, 16, 1)
"""Of the convolutions along the line. Together they see eight capitals' heights to either side."""

INDIC, HANDWRITTEN = "\ue000", "\ue001"
"""Stand for any letter of an Indian script, and any that looks written by hand."""
LONG_BAR = "│"
"""An upright rule that runs on into the next line, as a table's border does."""
SIGNS = string.ascii_letters + string.digits + ",;.:-_'\"`()[]{}/\\~*+^#&?!=@%<>·|‖" + LONG_BAR + INDIC + HANDWRITTEN
ABOVE = ("", "dot", "two dots", "macron", "acute", "tilde", "circle")

HEADS = {"sign": len(SIGNS), "above": len(ABOVE), "below": 3, "underlines": 3, "overlines": 3, "spaces": 3}
"""Each is a choice among so many. `below` counts dots, and `spaces` those before the character."""
MEASURES = ("baseline", "size", "width")
"""How far the baseline is below BASELINE, in CAPs; the log of the type's size over CAP; and the ink's width in CAPs."""
OUTPUTS = sum(HEADS.values()) + len(MEASURES)
