"""Figures and capitals three rows high, for reading from a metre away."""

from functools import cache

# Five rows of dots each, top to bottom.
_FONT = {
    "A": ".#. #.# ### #.# #.#", "B": "##. #.# ##. #.# ##.",
    "C": ".## #.. #.. #.. .##", "D": "##. #.# #.# #.# ##.", "E": "### #.. ##. #.. ###", "F": "### #.. ##. #.. #..",
    "G": ".### #... #.## #..# .##.", "H": "#.# #.# ### #.# #.#", "I": "# # # # #", "L": "#.. #.. #.. #.. ###",
    "M": "#...# ##.## #.#.# #...# #...#", "N": "#..# ##.# #.## #..# #..#", "P": "##. #.# ##. #.. #..",
    "R": "##. #.# ##. #.# #.#", "S": ".## #.. .#. ..# ##.", "T": "### .#. .#. .#. .#.", "U": "#.# #.# #.# #.# ###",
    "V": "#.# #.# #.# #.# .#.", "W": "#...# #...# #.#.# ##.## #...#", "X": "#.# #.# .#. #.# #.#",
}  # fmt: skip
# Six rows, and each dot is drawn two cells wide, so that the count outweighs its gesture.
_FIGURES = {
    "0": ".##. #..# #..# #..# #..# .##.", "1": ".#.. ##.. .#.. .#.. .#.. ###.", "2": ".##. #..# ...# ..#. .#.. ####",
    "3": "###. ...# .##. ...# ...# ###.", "4": "#..# #..# #..# #### ...# ...#", "5": "#### #... ###. ...# ...# ###.",
    "6": ".##. #... ###. #..# #..# .##.", "7": "#### ...# ..#. .#.. .#.. .#..", "8": ".##. #..# .##. #..# #..# .##.",
    "9": ".##. #..# #..# .### ...# .##.",
}  # fmt: skip
_BLOCKS = {"##": "█", "#.": "▀", ".#": "▄", "..": " "}
_SEGMENTS = (
    " _     _  _     _  _  _  _  _ ",
    "| |  | _| _||_||_ |_   ||_||_|",
    "|_|  ||_  _|  | _||_|  ||_| _|",
)


@cache
def big(text: str, ascii_only: bool = False) -> tuple[str, ...]:
    if ascii_only and text.isdigit():
        return tuple("".join(row[3 * int(digit) :][:3] for digit in text) for row in _SEGMENTS)
    if ascii_only:
        return "", " ".join(text), ""
    if text.isdigit():
        narrow = (".".join(_FIGURES[digit].split()[row] for digit in text) for row in range(6))
        dots = ["".join(2 * dot for dot in row) for row in narrow]
    else:
        dots = [".".join(_FONT[char].split()[row] for char in text) for row in range(5)]
        dots.insert(0, "." * len(dots[0]))
    pairs = (zip(dots[row], dots[row + 1], strict=True) for row in (0, 2, 4))
    return tuple("".join(_BLOCKS[upper + lower] for upper, lower in pair) for pair in pairs)
