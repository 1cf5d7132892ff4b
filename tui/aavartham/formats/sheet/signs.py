"""Cuts a line into signs, and tells a line of swaras from any other. What a sign means is left to the sheet's style."""

import re
import unicodedata
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from itertools import groupby, takewhile

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading.vocabulary import is_section_name
from aavartham.formats.sheet.alphabets import LETTERS, Alphabet, alphabets_for, pattern_of
from aavartham.formats.units import DOTS


class Trait(Enum):
    """Something about a sign that one sheet means one thing by, and another sheet another."""

    CAPITAL = auto()
    LATE_CAPITAL = auto()
    """As in `nI`."""
    SMALL = auto()
    LONG_VOWEL = auto()
    BOLD = auto()
    UNDERLINE = auto()
    OVERLINE = auto()
    BRACKETED = auto()
    NUMBERED = auto()
    COMMA = auto()
    COMMA_AFTER = auto()
    HOLD = auto()
    """A sign that can be nothing else."""
    SEMICOLON = auto()
    DASH = auto()
    DASH_AFTER = auto()
    STOP = auto()
    STOP_AFTER = auto()
    STOP_BEFORE = auto()
    STOP_BETWEEN = auto()
    TICK_AFTER = auto()
    TICK_BEFORE = auto()
    TICK_BETWEEN = auto()
    BACKTICK = auto()
    PLUS = auto()
    CARET_BEFORE = auto()
    UNDERSCORE_BEFORE = auto()
    CARET_BETWEEN = auto()
    UNDERSCORE_BETWEEN = auto()
    DOWN_ARROW = auto()
    STAR = auto()
    STAR_BEFORE = auto()
    SLASH_BETWEEN = auto()
    SHAKE = auto()
    TILDE_ALONE = auto()
    SLIDE = auto()
    SHARP = auto()
    TIMES = auto()
    """As in `G*2`."""
    SLASH_NUMBER = auto()
    SPACED = auto()
    """Every sign has it, so that the spaces between them can have a meaning."""


@dataclass(slots=True, eq=False)
class Sign:
    text: str
    index: int
    letter: str = ""
    """A swara's, and empty for any other sign."""
    traits: list[Trait] = field(default_factory=list)
    octave: int = 0
    """As its dots say."""
    number: int = 0
    word: int = 0
    """Signs with no space between them share this, and those with no wide gap between them share a group."""
    group: int = 0

    @property
    def is_bar(self) -> bool:
        return self.text[0] in "|‖"


@dataclass(slots=True, eq=False)
class Scan:
    line: TextLine
    alphabet: Alphabet
    signs: list[Sign] = field(default_factory=list)
    number: int = 0
    """Of the sangati or the exercise, where one stands before it."""
    lead: str = ""
    """Other words before the swaras, as `trail` has those after."""
    trail: str = ""
    strays: list[Sign] = field(default_factory=list)
    """Letters and words among the swaras that are none."""
    swaras: int = 0
    is_music: bool = False
    likeness: float = 0.0
    """The share of its letters that are swaras."""

    @property
    def is_barred(self) -> bool:
        return any(sign.is_bar for sign in self.signs)


REST_SIGN = "∅"
CIRCLED = re.compile("[ⓐ-ⓩ①-⑳⑴-⒇]")
_NUMBER = re.compile(
    rf"\s*(?:\(?(\d{{1,2}})[a-c]?\s?[.):]+(?![0-9])|\(?([abcxyz](?=[.)])|(?<!\()[d-w](?=\)))[.)]|({CIRCLED.pattern}))"
)
_ROMANS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII", "XIV", "XV")
_ROMAN = re.compile(rf"(?i)\s*\(?({'|'.join(_ROMANS)})[.)]")
_ASIDE = re.compile(
    r"\([^()]*[eoubcfj-lqtv-z][^()]*\)?|(?<=[|‖])\s*\([^()]*\)?\s*$|\[[^\]]*\]?|\(?\b[xX] ?[2-4]\b\)?|\(\d[\d +x×=]*\)|\b\d+(?:st|nd|rd|th)\b|(?<=[|‖])\s+(?:<-+|←).*|\s#+ ?(?=\w*[aeiou])[^|‖]*$|\.{3,}+(?![^|‖]*[|‖])|…"
)
_SQUARED = re.compile(r"(?i)[\[{]((?=[^\]}]*[srgmpdn])[srgmpdn1-3,;.'_+^↓ \-\u0300-\u036f\u1e00-\u1eff]{2,40})[\]}]")
_VOWEL_ASIDE = re.compile(r"\([^()]*[ai][^()]*\)?")
LINK = re.compile(r"(?i)\S*(?:://|www\.|@\w)\S*|\S+\.(?:mp3|html?|pdf|org|com|docx?)\b")
_WORD = re.compile(r"[|‖]+|[^\s|‖]+")
_OTHER = r"[^\W\d_]|[\u0900-\u0d7f]"
MARK = r"(?<=\S)[*/](?:\d?\.(?:25|75|5)|[1-9])|[,;()~*/\\'\"`+^#._ऽ∅↑↓-]"
DIGIT = "[1-9₁-₃]"
# Tamil numbers its consonants for the sounds that it has no letters for, and those are no variants.
_QUALIFIER = "(?:(?<=[கத])[²³⁴34₃₄]ா?|(?<=[கத]ா)[²³⁴34₃₄])?"
_DOTS = DOTS | {"\u030d": 0}
_FIXED = {
    ";": Trait.SEMICOLON,
    "`": Trait.BACKTICK,
    "+": Trait.PLUS,
    "^": Trait.PLUS,
    "↑": Trait.PLUS,
    "↓": Trait.DOWN_ARROW,
    "~": Trait.SHAKE,
}
_FIXED |= {"\\": Trait.SLIDE, "#": Trait.SHARP, "_": Trait.HOLD, "ऽ": Trait.HOLD, REST_SIGN: Trait.HOLD}
_BEFORE = {"^": Trait.CARET_BEFORE, "_": Trait.UNDERSCORE_BEFORE}
_BETWEEN = {"^": Trait.CARET_BETWEEN, "_": Trait.UNDERSCORE_BETWEEN}
_ORNAMENTS = {"~": Trait.SHAKE, "/": Trait.SLIDE}
_LONGEST_LINE = 4000  # characters, which bounds the time
_LEAST_SIGNS, _LEAST_BARRED = 4, 2  # in a line of swaras, and in one with bar lines. Fewer may be a word
_SIGNS_A_STRAY = 5  # good signs make up for each character that is no sign
_CLEAN = 0.85  # of the letters in a line are swaras
_LONGEST_CUE = 4  # words


@cache
def _tokens(key: str) -> re.Pattern[str]:
    return re.compile(rf"(?P<swara>{pattern_of(key)}){_QUALIFIER}(?P<digit>{DIGIT})?|{MARK}|(?P<other>{_OTHER})", re.I)


def is_swara_line(text: str) -> bool:
    return scan(TextLine(text, 1, range(len(text))), LETTERS).is_music


def is_swaras_in_any_alphabet(text: str) -> bool:
    """A short line will do, if it has nothing else."""
    scans = (scan(TextLine(text, 1, range(len(text))), each) for each in alphabets_for(text))
    return any(
        (each.is_music or each.swaras > 1) and not (each.lead or each.trail) and each.likeness > _CLEAN
        for each in scans
    )


def scan(line: TextLine, alphabet: Alphabet) -> Scan:
    found, text = Scan(line, alphabet), line.text[:_LONGEST_LINE]
    if number := _NUMBER.match(text) or _ROMAN.match(text):
        found.number = _number(number)
        text = " " * number.end() + text[number.end() :]
    text = _SQUARED.sub(r"(\1)", text)
    for aside in (LINK, _ASIDE) if alphabet.has_vowels else (LINK, _ASIDE, _VOWEL_ASIDE):
        text = aside.sub(lambda match: " " * len(match[0]), text)
    bare = undotted(text)
    words = [_word(match, line, bare, alphabet) for match in _WORD.finditer(bare)]
    _sort_words(found, words)
    found.swaras = sum(bool(sign.letter) for sign in found.signs)
    strays = sum(len(each.text) for each in found.strays) + len((found.lead + found.trail).replace(" ", ""))
    written = sum(len(sign.text) for sign in found.signs if sign.letter)
    found.likeness = written / max(written + strays, 1)
    found.is_music = _is_music(found, alphabet)
    if len(line.text) > _LONGEST_LINE:
        found.is_music = False
    if found.swaras or found.is_barred or found.is_music:
        _add_traits(found.signs, line)
    return found


def _number(match: re.Match[str]) -> int:
    if match[1]:
        return int(match[1]) if match[1].isdigit() else _ROMANS.index(match[1].upper()) + 1
    if match[2]:
        return ord(match[2]) - ord("x" if match[2] >= "x" else "a") + 1
    return int(unicodedata.numeric(match[3], 0)) or ord(match[3]) - ord("ⓐ") + 1


def undotted(text: str) -> str:
    """Each letter without the dots and rules that are part of it, in its own place."""
    return text if text.isascii() else "".join(map(_base, text))


@cache
def _base(char: str) -> str:
    parts = unicodedata.normalize("NFKD", char)
    first, marks = parts[0], parts[1:]
    is_marked = all(mark in _DOTS or mark in "\u0331\u093c" for mark in marks)
    return first if is_marked and first.isalpha() else char


def _word(word: re.Match[str], line: TextLine, bare: str, alphabet: Alphabet) -> tuple[list[Sign], list[Sign]]:
    """Its signs and its strays. A word that is more than a slip away from swaras is one stray as a whole."""
    if word[0][0] in "|‖":
        return [Sign(word[0], word.start())], []
    signs, strays = [], []
    for match in _tokens(alphabet.key).finditer(bare, word.start(), word.end()):
        if match["other"]:
            strays.append(Sign(match[0], match.start()))
            if len(strays) > 1 or alphabet.has_vowels or match[0] in "aeiouAEIOU":
                return [], [Sign(line.text[word.start() : word.end()], word.start())]
        else:
            signs.append(_swara(match, line, alphabet) if match["swara"] else Sign(match[0], match.start()))
    if strays and not any(sign.letter for sign in signs):
        return [], strays
    return signs, strays


def _swara(match: re.Match[str], line: TextLine, alphabet: Alphabet) -> Sign:
    spelt = "".join(char for char in match["swara"] if not "\u0300" <= char <= "\u036f" and char not in "\u0951\u0952")
    name = alphabet.names[spelt.casefold().replace("ı", "i")]
    sign = Sign(match[0], match.start(), name.letter, [], name.octave, unicodedata.digit(match["digit"] or "0"))
    written = line.text[match.start() : match.end()]
    if not written.isascii():
        parts = unicodedata.normalize("NFD", written)
        sign.octave += sum(_DOTS.get(char, 0) for char in parts)
        if "\u093c" in parts and not name.octave:
            sign.octave -= 1
        if "\u0952" in parts or ("\u0331" in parts and "\u0331" not in written):
            sign.traits.append(Trait.UNDERLINE)
        if "\u0951" in parts or "\u030d" in parts:
            sign.traits.append(Trait.SHARP)
    sign.octave += sum(line.type_at(at).dots for at in range(match.start(), match.end()))
    if spelt[0].isupper():
        sign.traits.append(Trait.CAPITAL)
    elif spelt[0].islower():
        sign.traits.append(Trait.SMALL if spelt.islower() else Trait.LATE_CAPITAL)
    if name.is_long or match[0].endswith("ா"):
        sign.traits.append(Trait.LONG_VOWEL)
    if sign.number:
        sign.traits.append(Trait.NUMBERED)
    return sign


def _sort_words(found: Scan, words: list[tuple[list[Sign], list[Sign]]]) -> None:
    """Other words at either end are a heading or a cue. Among the swaras they are slips."""
    musical = [at for at, (signs, _) in enumerate(words) if any(s.letter or s.is_bar or s.text in ",;" for s in signs)]
    first, last = (musical[0], musical[-1]) if musical else (0, len(words))
    for at, (signs, strays) in enumerate(words):
        if at < first and strays:
            found.lead = f"{found.lead} {strays[0].text}".strip()
        elif at > last and strays:
            found.trail = f"{found.trail} {strays[0].text}".strip()
        else:
            found.signs += signs
            found.strays += strays


def _is_music(found: Scan, alphabet: Alphabet) -> bool:
    """A line may have a slip of the finger in it, if it is barred or long. Lyrics have many."""
    signs = found.swaras + sum(sign.text in ",;" for sign in found.signs)
    cues = [cue for cue in (found.lead, found.trail) if cue and not is_section_name(cue)]
    # Words after a closing double bar are a remark, however few the swaras before it.
    is_closed = cues == [found.trail] and found.swaras > 1 and found.signs[-1].text in ("||", "‖")
    if is_closed and signs >= _LEAST_SIGNS and not found.strays and not alphabet.has_vowels:
        return True
    if cues and (alphabet.has_vowels or not found.is_barred or found.swaras < _LEAST_SIGNS):
        is_titled = cues == [found.lead] and found.lead.endswith(":") and found.swaras >= 2 * _LEAST_SIGNS
        if not is_titled:
            return False
    if any(len(cue.split()) > _LONGEST_CUE for cue in cues):
        return False
    slips = _SIGNS_A_STRAY * sum(min(len(stray.text), 2) for stray in found.strays)
    if found.is_barred:
        return signs >= _LEAST_BARRED + slips
    return found.swaras > 0 and signs >= _LEAST_SIGNS + 2 * slips


def _add_traits(signs: list[Sign], line: TextLine) -> None:
    word = group = depth = end = 0
    for at, sign in enumerate(signs):
        if sign.index > end or sign.is_bar or (at and signs[at - 1].is_bar):
            word += 1
        if sign.index > end + 1 or sign.is_bar or (at and signs[at - 1].is_bar):
            group += 1
        sign.word, sign.group = word, group
        end = sign.index + len(sign.text)
        while end < len(line.text) and unicodedata.combining(line.text[end]):
            end += 1
    for at, sign in enumerate(signs):
        if sign.text == "(":
            depth += 1
        elif sign.text == ")":
            depth = max(depth - 1, 0)
        elif not sign.is_bar:
            if not sign.letter:
                sign.traits.append(_mark(signs, at))
            set_as = line.type_at(sign.index)
            sign.traits += [Trait.UNDERLINE] * set_as.underlines + [Trait.OVERLINE] * set_as.overlines
            sign.traits += [Trait.BRACKETED] * min(depth, 4) + [Trait.SPACED]
            if set_as.bold and sign.letter:
                sign.traits.append(Trait.BOLD)
            if set_as.ornament and sign.letter:
                sign.traits.append(_ORNAMENTS[set_as.ornament])
    if any(sign.is_bar for sign in signs):
        _hold_bars_of_dashes(signs)


def _hold_bars_of_dashes(signs: list[Sign]) -> None:
    """A bar of nothing but dashes has no phrases for them to part."""
    for _, group in groupby(signs, lambda sign: sign.is_bar):
        bar = list(group)
        for sign in bar if all(sign.text == "-" for sign in bar) and len(bar) > 1 else ():
            sign.traits[0] = Trait.HOLD


def _mark(signs: list[Sign], at: int) -> Trait:
    """What a comma, a dash, a stop or a tick is depends on which side of a swara it touches."""
    sign = signs[at]
    before = [each for each in reversed(signs[max(at - 4, 0) : at]) if each.word == sign.word]
    after = [each for each in signs[at + 1 : at + 4] if each.word == sign.word]
    touches_last = bool(before and before[0].letter)
    if sign.text == "~" and not before and not after:
        return Trait.TILDE_ALONE
    if len(sign.text) > 1:
        return Trait.TIMES if sign.text[0] == "*" else Trait.SLASH_NUMBER
    if sign.text in _BEFORE and after and after[0].letter:
        if not before or before[0].text == "(":
            return _BEFORE[sign.text]
        if touches_last:
            return _BETWEEN[sign.text]
    if sign.text in _FIXED:
        return _FIXED[sign.text]
    run = len(list(takewhile(lambda each: each.text == sign.text, after)))
    touches_next = len(after) > run and bool(after[run].letter)
    follows = any(each.letter for each in takewhile(lambda each: each.text not in ",;", before))
    if sign.text == "*":
        return Trait.STAR if follows else Trait.STAR_BEFORE
    if sign.text == "/":
        return Trait.SLASH_BETWEEN if follows and touches_next else Trait.SLIDE
    if sign.text == ",":
        return Trait.COMMA_AFTER if touches_last else Trait.COMMA
    if sign.text == "-":
        return Trait.DASH_AFTER if any(each.text != "-" for each in (*before, *after)) else Trait.DASH
    if sign.text == ".":
        if touches_next:
            return Trait.STOP_BETWEEN if touches_last else Trait.STOP_BEFORE
        return Trait.STOP_AFTER if follows else Trait.STOP
    if touches_next:
        return Trait.TICK_BETWEEN if follows else Trait.TICK_BEFORE
    return Trait.TICK_AFTER
