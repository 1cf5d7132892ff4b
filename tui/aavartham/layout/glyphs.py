"""How a swara is printed, and how much room text needs."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from rich.cells import cell_len

from aavartham.layout.scripts import SCRIPTS, SWARA_NAMES, transliterated
from aavartham.model.raga import Raga
from aavartham.model.scripts import is_indic
from aavartham.model.song import Mark, Note
from aavartham.model.strays import is_stray
from aavartham.model.swara import LETTERS, Swara, octave_marks

STRAY = "✗"
_DOTS = {-2: "\u0324", -1: "\u0323", 0: "", 1: "\u0307", 2: "\u0308"}
_RINGS = {-1: "\u0325", 1: "\u030a"}
_INDIC_RUN = re.compile("([\u0900-\u0d7f][\u0900-\u0d7f\u200c\u200d]*) *")
_SUBSCRIPTS = " ₁₂₃"
_SUPERSCRIPTS = dict(zip(LETTERS, "ˢʳᵍᵐᵖᵈⁿ", strict=True))
_SUFFIXES = {
    Mark.KAMPITA: "~", Mark.SPHURITA: "∴", Mark.NOKKU: "ʷ", Mark.STRESS: "!", Mark.UP_BOW: "ᵛ", Mark.DOWN_BOW: "^",
}  # fmt: skip
_PLAIN = {
    "║": "|", "│": "|", "┆": ":", "·": ".", "∴": ":", "ʷ": "w", "ᵛ": "v", "≈": "~", "●": "o", "◉": "@", "○": ".",
    "◆": "#", "◇": "+", "◈": "@", "▮": "#", "▯": ".", "→": ">", "←": "<", "↑": "^", "↓": "v", "▶": ">", "✎": "*", "↩": "<", "…": "~",
    "“": '"', "”": '"', "‘": "'", "’": "'", "–": "-", "—": "-", "×": "x", "♯": "#", "♭": "b", "‹": "<", "›": ">", "✓": "+", "✗": "x", "°": "o",
    "▒": "=", "▓": "%", "▲": "^", "▼": "v",
}  # fmt: skip


class Look(NamedTuple):
    ascii: bool = False
    script: str = SCRIPTS[0]
    is_printed: bool = False
    """For a page that is typeset."""

    def text(self, text: str) -> str:
        if self.ascii and not text.isascii():
            return to_ascii(transliterated(text, "latin"))
        return text

    def words(self, text: str, informal: bool) -> str:
        """Sahitya or konnakkol. Plain ASCII can show other scripts only in Latin."""
        words = self.text(transliterated(text, "latin" if self.ascii else self.script, informal))
        if self.is_printed and is_indic(words):  # whose letters are wider than Latin ones
            return words + " " * ((room_for(words) + 1) // 2)
        return words

    def swara(self, swara: Swara, numbered: bool = False, inferred: bool = False) -> str:
        number = swara.variant if numbered else 0
        if self.ascii:
            return f"{swara.letter}{number or ''}{octave_marks(swara.octave)}"
        if self.script not in SCRIPTS[:2]:  # a dot over an Indic letter would be read as part of it
            name = transliterated(SWARA_NAMES[swara.letter], self.script)
            if self.is_printed:  # where the dot is drawn clear of the letter
                return (name + _DOTS[swara.octave] + _SUBSCRIPTS[number].strip()) + " " * (2 - room_for(name))
            return name + _SUBSCRIPTS[number].strip() + octave_marks(swara.octave)
        dot = _RINGS[swara.octave] if inferred and swara.octave in _RINGS else _DOTS[swara.octave]
        return unicodedata.normalize("NFC", swara.letter + dot) + _SUBSCRIPTS[number].strip()

    def note(self, note: Note, raga: Raga, falling: bool) -> str:
        """A variant is numbered only where the raga alone would not tell a reader which it is."""
        swara = note.swara
        if not note.duration:
            return swara.letter.lower() if self.ascii else _SUPERSCRIPTS[swara.letter]
        text = self.swara(swara, swara.variant != raga.usual_variants[swara.letter], Mark.INFERRED in note.marks)
        if note.marks:
            if Mark.JAARU in note.marks:
                text = ("\\" if falling else "/") + text
            text += self.text("".join(sign for mark, sign in _SUFFIXES.items() if mark in note.marks))
        return text + self.text(STRAY) if not self.is_printed and is_stray(note, raga) else text

    def for_terminal(self, output: str) -> str:
        """The last step before anything is sent."""
        return to_ascii(output) if self.ascii else pin_indic(output)

    def scale(self, raga: Raga) -> str:
        return "   ".join(" ".join(self.swara(s, True) for s in scale) for scale in (raga.arohana, raga.avarohana))


@lru_cache(maxsize=4096)
def room_for(text: str) -> int:
    """Cells to reserve. Terminals disagree on Indic clusters, so this is the most that any of them takes."""
    if text.isascii():
        return len(text)
    return max(cell_len(text), sum(unicodedata.category(char) not in ("Mn", "Me", "Cf") for char in text))


def pin_indic(output: str) -> str:
    """Make a terminal move on by the expected width after each run of Indic text, however wide it draws it."""

    def pinned(match: re.Match[str]) -> str:
        cells = cell_len(match[0])
        return f"\x1b7{' ' * cells}\x1b8{match[1]}\x1b8\x1b[{cells}C" if cells else ""

    return output if output.isascii() else _INDIC_RUN.sub(pinned, output)


def padded(text: str) -> str:
    """With spaces to fill the room reserved for it.

    An Indic run gets its own at once, or a mark after it would be printed over its vowel sign.
    """
    room = room_for(text)
    if not text.isascii():
        text = _INDIC_RUN.sub(lambda run: run[0] + " " * (room_for(run[1]) - cell_len(run[1])), text)
    return text + " " * (room - cell_len(text))


def to_ascii(text: str) -> str:
    """The nearest ASCII, cell for cell."""
    return text if text.isascii() else "".join(map(_ascii_char, text))


@lru_cache(maxsize=1024)
def _ascii_char(char: str) -> str:
    if char.isascii():
        return char
    base = _PLAIN.get(char) or unicodedata.normalize("NFKD", char)[0]
    if "\u2500" <= char <= "\u259f" and char not in _PLAIN:
        base = "-" if char in "─━═╌▔▁╸╺" else "|" if char in "┃▎▊▏▕▌▐" else "+" if char < "\u2580" else "#"
    return (base if base.isascii() else "?") * cell_len(char)
