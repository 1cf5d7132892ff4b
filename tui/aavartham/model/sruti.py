"""The pitch of Sa, named as a note or as a kattai."""

import math
import re
from typing import NamedTuple

_NOTES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")
_KATTAIS = ("1", "1.5", "2", "2.5", "3", "4", "4.5", "5", "5.5", "6", "6.5", "7")
_NOTE = re.compile(r"([a-g])\s*(#|♯|b|♭|sharp|flat)?([2-5])?")
_FINE = re.compile(r"(.+?)\s*([+-]\d{1,2})\s*(?:c|cents?|¢)?")
LOWEST, HIGHEST = 43, 72  # G2 to C5, as MIDI keys
_USUAL = range(54, 66)  # where Sa lies when no octave is named: F#3 to F4


class Sruti(NamedTuple):
    key: int = 60
    cents: int = 0

    @classmethod
    def parse(cls, text: str) -> "Sruti":
        """Read `C#`, `G3`, `1.5`, `5 kattai` or `D +12`."""
        name, cents = text.strip().lower(), 0
        if fine := _FINE.fullmatch(name):
            name, cents = fine[1], int(fine[2])
        kattai = name.removesuffix("kattai").strip().replace("½", ".5").replace(",", ".")
        if kattai in _KATTAIS:
            return cls(_usual(_KATTAIS.index(kattai))).shifted(cents)
        if note := _NOTE.fullmatch(name):
            accidental = 0 if not note[2] else 1 if note[2] in ("#", "♯", "sharp") else -1
            position = _NOTES.index(note[1].upper()) + accidental
            return cls(12 * (int(note[3]) + 1) + position if note[3] else _usual(position)).shifted(cents)
        raise ValueError(f"“{text}” is not a sruti: give a note such as C# or a kattai such as 1.5")

    @classmethod
    def from_hz(cls, hz: float) -> "Sruti":
        return cls(69).shifted(round(1200 * math.log2(hz / 440)))

    @property
    def hz(self) -> float:
        return 440 * math.pow(2, (self.key - 69 + self.cents / 100) / 12)

    @property
    def kattai(self) -> str:
        return _KATTAIS[self.key % 12]

    def shifted(self, cents: int) -> "Sruti":
        total = min(max(self.key * 100 + self.cents + cents, LOWEST * 100), HIGHEST * 100)
        key = (total + 50) // 100
        return Sruti(key, total - key * 100)

    def __str__(self) -> str:
        name = _NOTES[self.key % 12] + ("" if self.key in _USUAL else str(self.key // 12 - 1))
        return f"{name} {self.cents:+}" if self.cents else name


def _usual(position: int) -> int:
    return _USUAL[(position - _USUAL[0]) % 12]
