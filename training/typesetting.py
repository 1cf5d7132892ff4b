"""Sets a line of signs in type, with its dots and rules, and says where each character fell. Lengths are in pixels."""

import unicodedata
from itertools import groupby
from random import Random
from typing import NamedTuple

import numpy as np

import fonts
from aavartham.formats.ocr import labels
from fonts import CAP
from texts import Sign

_COMBINING = {"macron": "\u0304", "acute": "\u0301", "tilde": "\u0303"}
_LOOK_ALIKES = {"-": "-----––—", "'": "'’", '"': '"“”'}
_SPACE, _WIDE_SPACE = 0.22 * CAP, 1.55 * CAP
_SMALL = 0.66  # the size of a raised or lowered digit


class Placed(NamedTuple):
    sign: Sign
    label: str
    left: float
    right: float
    """Of its ink."""
    start: float
    end: float
    """Of the room that it takes."""
    spaces: int


class Sheet:
    """Ink, from 0 to 255."""

    def __init__(self, width: int, height: int) -> None:
        self.ink = np.zeros((height, width), np.uint8)

    def stamp(self, ink: np.ndarray, left: float, top: float, strength: float = 1.0) -> None:
        x, y = round(left), round(top)
        ink = ink[max(-y, 0) :, max(-x, 0) :]
        under = self.ink[max(y, 0) : max(y, 0) + ink.shape[0], max(x, 0) : max(x, 0) + ink.shape[1]]
        ink = ink[: under.shape[0], : under.shape[1]]
        np.maximum(under, ink if strength == 1 else (ink * strength).astype(np.uint8), out=under)

    def rule(self, left: float, right: float, top: float, bottom: float, strength: float = 1.0) -> None:
        x, y = max(round(left), 0), max(round(top), 0)
        under = self.ink[y : max(round(bottom), y + (bottom > 0)), x : max(round(right), x + (right > 0))]
        np.maximum(under, int(255 * strength), out=under)

    def dot(self, x: float, y: float, size: float, strength: float = 1.0) -> None:
        steps = np.arange(-int(size), int(size) + 1)
        ink = np.clip(size / 2 + 0.5 - np.hypot(steps[:, None], steps), 0, 1) * 255
        self.stamp(ink.astype(np.uint8), x - int(size), y - int(size), strength)


class Press:
    """A typeface, and a printer's habits with dots, rules and bars."""

    def __init__(self, random: Random) -> None:
        self._random = random
        between = random.uniform
        self.is_handwriting = random.random() < 0.02
        families = fonts.HANDWRITING if self.is_handwriting else fonts.PRINT
        self._family = random.choices(families, [each.share for each in families])[0].name
        self._tracking = random.choice([0, 0, 0, between(-0.05, 0.12) * CAP])
        self._wobble = 2.5 if self.is_handwriting else random.choice([0, 0, 0, 0.5, 1.0])
        self._unevenness, self.grey_share = random.choice([0, 0, 0, 0.25]), random.choice([0] * 20 + [0.3, 0.7])
        self._look_alike = {sign: random.choice(shapes) for sign, shapes in _LOOK_ALIKES.items()}
        self._dot, self._dot_gap = (
            between(0.12, 0.29) * CAP,
            random.choice([between(0.07, 0.3), between(0.07, 0.3), between(0.3, 0.6)]) * CAP,
        )
        self._dots_are_level, self._dot_shift = random.random() < 0.25, random.gauss(0, 0.07) * CAP
        self.is_worn = not self.grey_share and random.random() < 0.35
        """Wear would lose a hairline or grey type altogether, so a worn page has neither."""
        self._rule = between(0.08, 0.13) * CAP if self.is_worn else between(0.04, 0.11) * CAP
        self._under = random.choice([between(0.1, 0.22), between(0.2, 0.55), between(0.1, 0.85)]) * CAP
        self._over, self._second = between(1.12, 1.65) * CAP, self._rule + between(0.08, 0.18) * CAP
        self._bars_are_typed = random.random() < 0.55
        self._bar, self._bar_gap = self._rule * between(0.9, 1.5), between(0.08, 0.38) * CAP
        self._bar_reach = random.choice(
            [(between(1.0, 1.6), between(0.2, 0.75)), (between(0.72, 1.1), between(0, 0.1))]
        )
        self._greys_small_type = not self.is_worn and random.random() < 0.4
        self._has_ornaments, self._has_slurs = random.random() < 0.08, random.random() < 0.06
        self._long_reach = random.choice([(between(1.1, 1.7), 3.0), (3.0, 3.0), (3.0, between(0.3, 0.7))])

    def set_line(self, sheet: Sheet, signs: list[Sign], x: float, baseline: float, end: float) -> list[Placed]:
        placed: list[Placed] = []
        space = fonts.glyph(fonts.face(self._family).font, " ").advance or 0.4 * CAP
        for sign in signs:
            gap = sign.gap * space + self._tracking if placed else 0
            if (x := x + gap) > end:
                break
            spaces = (gap > _SPACE) + (gap > _WIDE_SPACE)
            if sign.text == labels.LONG_BAR or (sign.text in "|‖" and not self._bars_are_typed):
                placed.append(self._draw_bar(sheet, sign, x, baseline, spaces))
            else:
                placed.append(self._set(sheet, sign, x, baseline, spaces))
            x = placed[-1].end
        self._draw_rules(sheet, placed, baseline)
        if self._has_slurs:
            self._draw_slurs(sheet, placed, baseline)
        for each in placed if self._has_ornaments else ():
            if each.sign.text.isalpha() and not each.sign.overlines and self._random.random() < 0.2:
                shape = fonts.glyph(fonts.face("Noto Serif", size=_SMALL).font, self._random.choice("~~~~ww^v/\\xsrgm"))
                sheet.stamp(shape.ink, each.left, baseline - (1.6 if each.sign.above else 1.3) * CAP - len(shape.ink))
        return placed

    def room(self, signs: list[Sign]) -> tuple[float, float]:
        """What a line's marks need over its capitals and under its baseline, to be nearer to it than to the next line."""
        up, down = [0.0], [0.0]
        for sign in signs:
            if sign.above:
                up.append(1.9 * self._dot_gap + self._dot)
            if sign.below:
                down.append(1.9 * self._dot_gap + self._dot + 0.08 * CAP)
            if sign.overlines:
                up.append(1.7 * (self._over - CAP) + sign.overlines * self._second)
            if sign.underlines:
                down.append(1.5 * self._under + sign.underlines * self._second)
        return max(up), max(down)

    def set_indic(self, sheet: Sheet, x: float, baseline: float, end: float) -> list[Placed]:
        """Random letters with their vowel signs. They need only look like the script."""
        random, placed = self._random, []
        script, first = random.choice(list(fonts.SCRIPTS.items()))
        face = fonts.face(f"Noto {random.choice(['Sans', 'Serif'])} {script}", random.random() < 0.25)
        consonants = [chr(code) for code in range(first + 0x15, first + 0x3A) if code in face.codes]
        vowels = ["", "", "", *(chr(first + code) for code in (0x3E, 0x3F, 0x41, 0x47, 0x4D))]
        gaps = random.choice([[0, 0, 0, 0.5], [0, 0.5], [0.5, 1.5]])
        while x < end:
            if random.random() < 0.15:
                placed.append(self._set(sheet, Sign(random.choice(",,;-|‖")), x, baseline, 0))
            else:
                shape = fonts.glyph(face.font, random.choice(consonants) + random.choice(vowels))
                sheet.stamp(shape.ink, left := x + shape.left, baseline + shape.top)
                right = left + shape.ink.shape[1]
                placed.append(Placed(Sign(labels.INDIC), labels.INDIC, left, right, x, x + shape.advance, 0))
            x = placed[-1].end + random.choice(gaps) * CAP
        return placed

    def _set(self, sheet: Sheet, sign: Sign, x: float, baseline: float, spaces: int) -> Placed:
        random = self._random
        size = _SMALL if sign.rise else random.choice([_SMALL, 0.85]) if sign.above == "circle" else sign.size
        face = fonts.face(self._family, sign.is_bold, sign.is_italic, size)
        text = "||" if sign.text == "‖" else self._look_alike.get(sign.text, sign.text)
        if sign.above in _COMBINING:
            text = unicodedata.normalize("NFC", text + _COMBINING[sign.above])
        if any(ord(char) not in face.codes for char in text):
            face = fonts.face("Noto Serif", sign.is_bold, sign.is_italic, size)
        shape = fonts.glyph(face.font, text)
        pad = 0.45 * CAP * (sign.above == "circle")
        baseline += pad * random.uniform(0, 1.2)  # a label in a circle may stand between the swaras and their words
        y = baseline + random.gauss(0, self._wobble) + {0: 0, 1: -0.5, -1: 0.22}[sign.rise] * CAP - pad / 2
        is_grey = random.random() < self.grey_share or (sign.size < 1 and self._greys_small_type)
        strength = random.uniform(0.45, 0.65) if is_grey else 1 - random.random() * self._unevenness
        left, (height, width) = x + pad + shape.left, shape.ink.shape
        sheet.stamp(shape.ink, left, y + shape.top, strength)
        middle = left + width / 2
        if pad:
            steps = np.arange(-CAP, CAP)
            ring = np.clip(1.6 - abs(np.hypot(steps[:, None], steps) - (size - 0.05) * CAP), 0, 1) * 255
            sheet.stamp(ring.astype(np.uint8), middle - CAP, baseline - 1.48 * CAP)
        top = baseline - CAP if self._dots_are_level else y + shape.top
        bottom = y + shape.top + height if self._dots_are_level or sign.text == "g" else y
        rows = (
            ({"dot": 1, "two dots": 2}.get(sign.above, 0), top - self._dot_gap - self._dot / 2 - sign.is_italic),
            (sign.below, min(bottom + self._dot_gap + self._dot / 2, baseline + 0.9 * CAP)),
        )
        for count, level in rows:
            for at in range(count):
                shift = self._dot_shift + random.gauss(0, 1) + (at - (count - 1) / 2) * self._dot * 1.6
                sheet.dot(middle + shift, level, self._dot, strength)
        label = labels.HANDWRITTEN if self.is_handwriting and sign.text.isalnum() else sign.text
        return Placed(sign, label, left, left + width, x, x + shape.advance + 2 * pad, spaces)

    def _draw_bar(self, sheet: Sheet, sign: Sign, x: float, baseline: float, spaces: int) -> Placed:
        is_long = sign.text == labels.LONG_BAR or (sign.text == "‖" and self._random.random() < 0.2)
        up, down = self._long_reach if is_long else self._bar_reach
        left = right = x + 0.13 * CAP
        for at in range(1 + (sign.text == "‖")):
            right += self._bar + at * self._bar_gap
            sheet.rule(right - self._bar, right, baseline - up * CAP, baseline + down * CAP)
        return Placed(sign, sign.text, left, right, x, right + 0.13 * CAP, spaces)

    def _draw_slurs(self, sheet: Sheet, placed: list[Placed], baseline: float) -> None:
        """A curve over or under a few swaras ties them, and must not be taken for a rule."""
        random = self._random
        side, bow = random.choice([-1, -1, 1]), random.uniform(0.22, 0.4) * CAP
        y = baseline + (random.uniform(0.2, 0.45) if side > 0 else -random.uniform(1.1, 1.35)) * CAP
        for first in range(random.randrange(6), len(placed) - 4, random.randint(5, 11)):
            run = placed[first : first + random.randint(2, 4)]
            if not any(each.sign.underlines or each.sign.overlines for each in run):
                xs = np.arange(run[0].left, run[-1].right, 1.5)
                for x, along in zip(xs, np.linspace(-1, 1, len(xs)), strict=True):
                    sheet.dot(x, y + side * bow * (1 - along**2), self._rule + 0.5)

    def _draw_rules(self, sheet: Sheet, placed: list[Placed], baseline: float) -> None:
        hugs_ink = self._random.random() < 0.3
        for name, first, step in (("underlines", self._under, self._second), ("overlines", -self._over, -self._second)):
            for level in (0, 1):
                for is_ruled, group in groupby(placed, lambda each: getattr(each.sign, name) > level):  # noqa: B023
                    if not is_ruled:
                        continue
                    run, y = list(group), baseline + first + level * step
                    left, right = (run[0].left, run[-1].right) if hugs_ink else (run[0].start, run[-1].end)
                    y += self._random.gauss(0, self._wobble) * (not level)
                    sheet.rule(left, right, y, y + self._rule)
