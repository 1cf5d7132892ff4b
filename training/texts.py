"""Makes up what a line says: swaras in the many ways that they are written, lyrics, headings and prose."""

import string
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from aavartham.formats.ocr.labels import LONG_BAR, SIGNS
from aavartham.model.ragas import all_ragas
from aavartham.model.talas import named_talas

LENGTH = 64  # characters, which is more than a strip holds
_WORDS = [word for word in Path("/usr/share/dict/american-english").read_text().split() if word.isascii()]
_COMMON = "the of and to in is a who you me with one by my O I are that this as on for your He She It".split()  # noqa: SIM905
_RAGAS, _TALAS = [raga.name for raga in all_ragas()], list(named_talas())
_SECTIONS = ["Pallavi", "Anupallavi", "Charanam", "Caraṇam", "Chittaswaram", "Muktayi Swaram", "Sahityam", "Meaning"]
_CONSONANTS = "k kh g ch c j t th d dh n n p b bh m m y r r l v v s sh h nn mm ll nd mb tr pr kr kk tt pp dd".split()  # noqa: SIM905
_VOWELS = [*"aaaaaiiuueo", "aa", "aa", "ee", "oo", "ai", "ou"]
_SYLLABLES = {"s": "sa", "r": "ri", "g": "ga", "m": "ma", "p": "pa", "d": "da", "n": "ni"}
_SIZES = (1.0, 1.0, 1.0, 0.85, 0.75, 0.66)  # of a number or a label, beside the rest of its line
_MARKS = {"\u0304": "macron", "\u0301": "acute", "\u0303": "tilde", "\u0307": "dot"}


@dataclass
class Sign:
    text: str
    gap: float = 0.0
    """Before it, in spaces."""
    above: str = ""
    below: int = 0
    underlines: int = 0
    overlines: int = 0
    is_bold: bool = False
    is_italic: bool = False
    size: float = 1.0
    rise: int = 0
    """1 for a superscript, and -1 for a subscript."""


def any_line(random: Random) -> list[Sign]:
    kinds: dict[Callable[[Random], list[Sign]], int] = {swaras: 58, lyrics: 14, heading: 11, prose: 12, jumble: 5}
    return random.choices(list(kinds), list(kinds.values()))[0](random)


def typed(text: str, is_bold: bool = False, is_italic: bool = False, underlines: int = 0) -> list[Sign]:
    signs: list[Sign] = []
    gap = 0
    for char in unicodedata.normalize("NFD", text):
        if char == " ":
            gap += 1
        elif char in _MARKS:
            signs[-1].above = _MARKS[char]
        elif char == "\u0323":
            signs[-1].below = 1
        elif char in SIGNS:
            signs.append(Sign(char, gap, underlines=underlines, is_bold=is_bold, is_italic=is_italic))
            gap = 0
    return signs


class _Way:
    """One author's way of writing swaras."""

    def __init__(self, random: Random) -> None:
        self.case = random.choices(["upper", "lower", "by group", "by swara"], [22, 18, 30, 30])[0]
        self.is_spelt = random.random() < 0.12
        self.long_vowel = random.choice([str.upper, lambda vowel: vowel + "\u0304", lambda vowel: vowel * 2])
        self.holds = random.choices([",", ",;", ",;;", "-", ".", "_", ",-", ".,;"], [25, 25, 25, 8, 7, 2, 4, 4])[0]
        self.hold_share = random.choice([0.1, 0.2, 0.3, 0.3, 0.5, 0.8])
        self.octave = random.choices(["dots", "'.", "*.", "+-", '"`', "bold", ""], [48, 10, 3, 2, 2, 5, 30])[0]
        self.digit_share, self.rise = random.choice([0] * 7 + [0.15, 0.7]), random.choice([-1, -1, 0, 1])
        self.speed = random.choices(["underlines", "overlines", "()", "[]", ""], [42, 20, 5, 1, 32])[0]
        self.bar = random.choices(["|", LONG_BAR], [5, 1])[0]
        self.dash_share = random.choice([0, 0, 0.1, 0.3])
        self.inner = random.choice([[0], [0], [0, 0, 1], [0, 1], [1], [1], [0.5], [1, 2], [2, 3], [3, 5]])
        self.outer = random.choice([[1], [1, 2], [1, 2, 3, 4], [2, 5], [1, 1, 2, 8]])
        self.is_bold, self.is_italic = random.random() < 0.15, random.random() < 0.16
        self.italic_share = random.choice([0] * 9 + [0.4])
        self.rare_share = random.choice([0, 0, 0, 0.02, 0.08])


def swaras(random: Random) -> list[Sign]:
    way = _Way(random)
    leads = ["1.", f"{random.randint(1, 24)}.", f"({random.randint(1, 9)})", f"{random.randint(1, 12)})", "a)", "b."]
    line = typed(random.choice([*leads, *[str(random.randint(1, 12) ** random.choice([1, 1, 2]))] * 5]))
    line = resized(line, random.choice(_SIZES)) if random.random() < 0.25 else []
    if line and random.random() < 0.4:
        line.append(Sign(random.choice(["‖", way.bar]), random.choice([1, 2, 3])))
    if random.random() < 0.05:
        line = [Sign(random.choice("abcdefgh123456"), above="circle")]
    while len(line) < LENGTH:
        group = _group(random, way)
        if random.random() < 0.24:
            group = [Sign("‖" if random.random() < 0.4 else way.bar, is_bold=way.is_bold)]
            if line and line[-1].text in "|‖" + LONG_BAR:
                continue
        elif random.random() < 0.015:
            group = typed(random.choice(["({})", "{}", "({}..)"]).format(_word(random, "plain").title()))
        touches = random.random() < 0.15 and not way.is_spelt
        group[0].gap = 0 if touches else random.choice(way.outer) + min(way.inner)
        line += group
    if random.random() < 0.03:  # a table with a cell for each sign
        return [each for sign in line for each in (replace(sign, gap=way.outer[-1]), Sign(LONG_BAR, way.outer[-1]))]
    return line


def resized(signs: list[Sign], size: float) -> list[Sign]:
    return [replace(sign, size=size) for sign in signs]


def _group(random: Random, way: _Way) -> list[Sign]:
    group: list[Sign] = []
    is_upper = way.case == "upper" or (way.case != "lower" and random.random() < 0.5)
    for _ in range(random.choice([1, 1, 2, 2, 2, 3, 4, 4, 4, 6, 8])):
        if way.case == "by swara":
            is_upper = random.random() < 0.45
        if random.random() < way.hold_share:
            signs = [Sign(random.choice(way.holds))]
        elif random.random() < way.rare_share:
            signs = [Sign(random.choice("~~//\\*^:#" + random.choice(string.ascii_letters) * 4))]
        else:
            signs = _swara(random, way, is_upper)
        signs[0].gap = random.choice(way.inner) or way.is_spelt
        group += signs
    for sign in group:
        sign.is_bold |= way.is_bold
        sign.is_italic = way.is_italic or random.random() < way.italic_share
    if way.speed and "_" not in way.holds and random.random() < 0.4:
        group = _quickened(random, way, group)
    if random.random() < way.dash_share:
        group.append(Sign("-", random.choice([0, 1]), is_bold=way.is_bold))
    return group


def _swara(random: Random, way: _Way, is_upper: bool) -> list[Sign]:
    letter = random.choice("ssrgmppdn")
    text = letter.upper() if is_upper else letter
    if way.is_spelt:
        vowel = _SYLLABLES[letter][1]
        text += "h" * (letter == "d" and random.random() < 0.5)
        text += way.long_vowel(vowel) if random.random() < 0.3 else vowel
    signs = typed(text)
    if letter not in "sp" and random.random() < way.digit_share:
        signs.append(Sign(random.choice("1122334"), rise=way.rise))
    octave = random.choices([0, 1, -1, 2, -2], [62, 23, 13, 1, 1])[0]
    if octave and way.octave == "dots":
        signs[0].above, signs[0].below = ("", "dot", "two dots")[max(octave, 0)], max(-octave, 0)
    elif octave and way.octave == "bold":
        signs[0].is_bold = True
    elif octave and way.octave:
        signs.insert(random.choice([0, len(signs), len(signs)]), Sign(way.octave[octave < 0]))
    return signs


def _quickened(random: Random, way: _Way, group: list[Sign]) -> list[Sign]:
    if way.speed in ("()", "[]"):
        group[0].gap = 0
        return [Sign(way.speed[0]), *group, Sign(way.speed[1])]
    for rules in (1, 2) if random.random() < 0.3 else (1,):
        first = random.choice([0, 0, random.randrange(len(group))])
        for sign in group[first : random.choice([len(group), len(group), first + 2])]:
            setattr(sign, way.speed, rules)
    return group


def _word(random: Random, spelling: str, syllables: int = 0) -> str:
    word = "".join(
        random.choice(_CONSONANTS) + random.choice(_VOWELS) for _ in range(syllables or random.randint(1, 4))
    )
    word += random.choice(["", "", "", "m", "n"])
    changes = {
        "marks": {"aa": "ā", "ee": "ī", "oo": "ū", "ai": "ē", "ou": "ō", "sh": random.choice("śṣ"), "nd": "ṇḍ"}
        | {"tt": "ṭ", "ll": "ḷ", "nn": random.choice("ñṅṇ"), "mm": "ṁ", "kr": "kṛ"},
        "capitals": {
            "aa": "A",
            "ee": "I",
            "oo": "U",
            "ai": "E",
            "ou": "O",
            "sh": "S",
            "nd": "ND",
            "tt": "T",
            "ll": "L",
        },
    }
    for plain, spelt in changes.get(spelling, {}).items():
        word = word.replace(plain, spelt)
    return word


def lyrics(random: Random) -> list[Sign]:
    spelling = random.choice(["plain", "plain", "marks", "capitals"])
    filler, filler_share = random.choice("-----..·,"), random.choice([0, 0.3, 0.5, 0.8])
    gaps, syllables = random.choice([[1], [1, 2, 3], [1, 2, 4, 8], [4, 8]]), random.choice([0, 1, 1, 2])
    bar_share, text = random.choice([0, 0, 0.1]), ""
    while len(text) < 2 * LENGTH:
        word = _word(random, spelling, syllables)
        word = word.capitalize() if random.random() < 0.2 else word
        if random.random() < bar_share:
            word = random.choice("|‖" + LONG_BAR)
        elif random.random() < filler_share:
            word = random.choice(["", "", word]) + filler * random.choice([1, 1, 2])
        text += " " * random.choice(gaps) + word
    return typed(text, random.random() < 0.12, random.random() < 0.2)


def heading(random: Random) -> list[Sign]:
    line: list[Sign] = []
    while len(line) < LENGTH:
        scale = " ".join(
            letter + random.choice("123 ") * (letter not in "SP") for letter in random.sample("SRGMPDN", 7)
        )
        raga = (
            f"{random.choice(_RAGAS)} ({random.randint(1, 72)}{random.choice(['', 'th Mela', ' Melakartha Janyam'])})"
        )
        name, value = random.choice([
            (random.choice(["Ragam", "Raga", "Rāgam", "Raagam", "rAga"]), random.choice([raga, random.choice(_RAGAS)])),
            (random.choice(["Talam", "Tala", "Tāḷam", "Thalam", "tALa"]), random.choice([*_TALAS, *["Adi (2 kalai)"] * 9])),
            (random.choice(["Arohana", "Avarohana", "ARO", "AVA", "Ārōhaṇam"]), scale),
            (random.choice(["Composer", "Version", "Lyrics"]), _word(random, "plain").title()),
            (random.choice(_SECTIONS), random.choice(["", str(random.randint(1, 9))])),
            ("Link", f"http://www.{random.choice(_WORDS)}.org/{random.choice(_WORDS)}?v={random.randrange(9999)}"),
        ])  # fmt: skip
        if random.random() < 0.15:
            name, value = name.upper(), value.upper()
        is_bold, is_italic = random.random() < 0.3, random.random() < 0.15
        label = typed(" " * random.randint(3, 20) + name, is_bold, is_italic, random.random() < 0.25)
        line += resized(label, random.choice((1.0, *_SIZES[:5])))
        signs = typed(
            random.choice([": ", ": ", " : ", " - ", "  ", "-", ":-"]) + value, is_bold and random.random() < 0.5
        )
        rise = random.choice([0, 0, -1, 1]) if value == scale else 0
        for sign in signs:
            sign.rise = rise * sign.text.isdigit()
        line += signs
    return line


def prose(random: Random) -> list[Sign]:
    text = ""
    while len(text) < 2 * LENGTH:
        word = random.choice([random.choice(_COMMON), random.choice(_WORDS), _word(random, "capitals")])
        word = word.capitalize() if random.random() < 0.15 else word
        text += " " + random.choice(["{}"] * 14 + ["{},", "{}.", "({})", '("{}")', "{};", "{}!", "{}?", "{}:"]).format(
            word
        )
    return typed(text, random.random() < 0.4, random.random() < 0.5, random.random() < 0.05)


def jumble(random: Random) -> list[Sign]:
    """So that a rare character is read as itself, and not as the swara that it is most like."""
    printable = SIGNS[: SIGNS.index("|")].replace("_", "")
    pool = random.choice([printable, printable, string.digits, string.ascii_uppercase])
    text = "".join(random.choice(pool) + " " * random.choice([0, 0, 1, 3]) for _ in range(LENGTH))
    return typed(text, random.random() < 0.2, random.random() < 0.15)
