"""What a file says ahead of its music, with labels or without, and the ragas and talas that are named in it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from aavartham.formats.reading import lyrics
from aavartham.formats.reading.labels import LEAD, fields_in, key_of
from aavartham.model import ragas
from aavartham.model.facts import Corrections
from aavartham.model.names import fold
from aavartham.model.raga import Raga
from aavartham.model.scripts import to_latin
from aavartham.model.song import Place
from aavartham.model.talas import find_gati, find_tala, is_only_a_tala

_PARTING = re.compile(r"\s{2,}|(?<=\w{3})\.\s|\s-+\s|[|,;:()\[\]{}\"/•·*_]")
_DASH, _LAST_WORD = re.compile(r"(?<=[^\s-]{4}) ?- ?(?=([^\s.,()-]{3,}))"), re.compile(r"[^\s(-]*$")
_CAMEL = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})")
_NUMBERS = {"a": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8}
_NUMBER = f"([1-9]|1[26]|{'|'.join(_NUMBERS)})"
_PER_BEAT = r"(?:s[vw]ara\w*|notes?|units?|letters?|cells?|maa?tras?) ?(?:/|per|to a|a|(?:for|in|to) (?:each|a|one)) ?(?:beat|count|akshara)"
_UNITS = re.compile(
    rf"(?i)\b{_NUMBER} (?:{_PER_BEAT}|(?:per|to a) (?:beat|count|akshara))|{_PER_BEAT}\s*[:=]?\s*{_NUMBER}\b"
)
_CYCLES = re.compile(
    rf"(?i)\b(?:each|every|one|a) (?:line|row) (?:is|has|=|makes) {_NUMBER} (?:full )?(?:round|cycle|aa?varth?a)"
)
_COUNT = re.compile(
    r"(?i)\b([3-9]|[1-9]\d)[ -]?(?:beats?|counts?|aksharas?|aksharams?|letters|maa?tras?)\b(?! (?:after|before|from))"
)
_GATI_WORD = re.compile(r"(?i)\b(?:gath?i|nadai?|nade)\b")
_JATI_APART = re.compile(r"(?i)\b(jaa?th?i)\s*[-,:]\s*")
_JATI_AFTER = re.compile(r"(?i)\b(\w+ th?aa?lam?)\s*[(,-]\s*(\w+ jaa?th?i)\)?")
_NO_TALA = re.compile(
    r"(?i)\b(?:no|without(?: a| any)?) th?aa?lam?\b(?! (?:marks?|signs?))|\bfree (?:rhythm|time|tempo)\b"
)
_KIND = re.compile(r"(?i)(?<=[a-z]{4})(varnam|geeth?am|krith?i|s[vw]arajath?i|raa?gam?|scale|notes|notation)")
_PIECE = re.compile(
    r"(?i)(?:varnam|geeth?am|krith?i|s[vw]ara\w*|th?illana|alapana|scale|phrase|exercise|lesson|tune)s?"
)
_OF_ANOTHER_SONG = re.compile(r"(?i)\b(?:next|previous|related|tags|see also|please)\b")
_SCALE = re.compile(r"\W*(?i:scale)\W+(S +[RGM][1-3] .*)")  # the word is also used for the sruti
_NAMES_NOTHING = re.compile(r'"|http|^\W*(?i:home)\s*[|·•]')  # a quotation, a link, or a site's menu
_LONGEST_NAME = 3  # words
_LONGEST_LINE = 160
_LONGEST_TITLE = 100
_MOST_LINES, _CLOSING_LINES = 60, 4
_SHORTEST_LOOSE = 5  # letters. A shorter name (Sri, Nata) among other words is more likely an ordinary word


class Given(NamedTuple):
    """What is known of a file besides its content."""

    name: str = ""
    corrections: Corrections = {}


class Said(NamedTuple):
    text: str
    place: Place


class Mention(NamedTuple):
    raga: Raga
    where: str
    place: Place
    is_clear: bool
    """It stands alone, or is said of the piece as in “Todi varnam”, and is not just a word of a title."""
    is_stated: bool = False
    """It is called a raga, or its line names the tala too."""


@dataclass(slots=True)
class Preamble:
    is_opening: bool = True
    fields: dict[str, Said] = field(default_factory=dict)
    lines: list[Said] = field(default_factory=list)
    """Those with no label."""
    headings: list[str] = field(default_factory=list)
    """Those that their container sets as headings."""

    def add(self, text: str, place: Place) -> None:
        if found := fields_in(text):
            for key, value, column in found:
                if key == LEAD:
                    self.lines.append(Said(value, place))
                elif key and value:
                    self.fields.setdefault(key, Said(value, place._replace(column=place.column + column)))
        elif scale := _SCALE.match(text):
            self.fields.setdefault("arohana", Said(scale[1], place))
        elif re.search(r"\w", text) and not text.startswith("```") and len(self.lines) < _MOST_LINES:
            self.lines.append(Said(_with_names_apart(text.strip()), place))

    def complete_from(self, closing: "Preamble", file_name: str) -> None:
        """Some name the raga and the tala under the music. Further down there may be readers' comments."""
        lines = [said for said in closing.lines[:_CLOSING_LINES] if not _OF_ANOTHER_SONG.search(said.text)]
        near = Preamble(False, closing.fields, lines)
        if not ({"raga", "arohana", "mela"} & set(self.fields) or any(self.ragas(file_name))):
            named = (Said(each.raga.name, each.place) for each in near.ragas() if each.is_clear)
            if raga := near.fields.get("raga") or next(named, None):
                self.fields["raga"] = raga
            self.fields |= {key: said for key, said in near.fields.items() if key in ("arohana", "avarohana")}
        if self.tala(file_name) is None and (tala := near.tala()):
            self.fields["tala"] = tala

    def get(self, key: str) -> Said:
        """An empty text, at the preamble's own place, if there is no such field."""
        return self.fields.get(key) or Said("", next((said.place for said in self.fields.values()), Place()))

    def title(self) -> str:
        """Its first heading or line, without any raga or tala that stands beside it."""
        if "title" in self.fields:
            return self.fields["title"].text
        musical = [said for key, said in self.fields.items() if key in ("raga", "composer", "arohana")]
        first = min((said.place for said in (*self.lines, *musical)), default=None)
        opening = [said.text for said in self.lines if said.place == first and len(said.text) < _LONGEST_TITLE]
        for text in (*self.headings, *opening):
            parts = [part.strip(" -=") for part in re.split(r"\s{2,}|\s-\s", text)]
            kept = [part for part in parts if not is_only_a_tala(part) and not ragas.find_raga(part)]
            if len(kept) < len(parts):
                text = kept[0] if kept else ""
            if re.search(r"[^\W\d]", text) and not tala_in(text):
                return " ".join(re.sub(r"^\d+\.?\s", "", text).split())
        return ""

    def rows_used(self) -> set[int]:
        """Those with no label that give the title, or name a raga, its scale or a tala."""
        title, tala = self.title(), self.tala()
        places = [said.place for said in (tala, self.fields.get("arohana")) if said]
        places += [mention.place for mention in (() if "raga" in self.fields else self.ragas()) if mention.is_clear]
        places += [said.place for said in self.lines[:1] if title and title in " ".join(said.text.split())]
        return {place.row for place in places}

    def names(self) -> Iterator[Said]:
        """The lines that might name a raga or a tala."""
        for said in (self.get("title"), *self.lines):
            if 0 < len(said.text) < _LONGEST_LINE and not _NAMES_NOTHING.search(said.text):
                yield said

    def mentions(self, pattern: str, file_name: str = "") -> bool:
        texts = (file_name, self.get("kind").text, *(said.text for said in self.names()))
        return any(re.search(pattern, fold(text)) for text in texts if not lyrics.is_prose(text))

    def tala(self, file_name: str = "") -> Said | None:
        if said := self.fields.get("tala"):
            # In “Tisra Eka tala: clap, then two fingers”, the name is before what looks like a label.
            leads = (each for each in self.lines if each.place.row == said.place.row and not find_tala(said.text))
            names = (Said(name, each.place) for each in leads if (name := tala_in(f"{each.text} tala")))
            return next(names, said)
        if is_only_a_tala((beats := self.get("beats")).text) and re.search(r"[^\W\d]", beats.text):
            return beats
        for said in (self.get("raga"), *self.names()):
            if _NO_TALA.search(said.text):
                return Said("free", said.place)
        for said in self.names():
            if named := tala_in(said.text, self.is_opening):
                return Said(named, said.place)
        named = _tala_among(_file_words(file_name))
        return Said(named, Place()) if named else None

    def count(self) -> int:
        """The beats or the units of an aavartham, as in `Beats: 7` or “Ata (14 aksharas)”."""
        if number := re.match(r"\d{1,3}\b", self.get("beats").text):
            return int(number[0])
        texts = (self.get("tala").text, *(said.text for said in self.names() if len(said.text.split()) < 14))
        return next((int(found[1]) for text in texts if not _UNITS.search(text) and (found := _COUNT.search(text))), 0)

    def units(self) -> int:
        """To a beat, as in “four swaras per beat”. 0 if it is not said."""
        return self._number_in(_UNITS)

    def cycles(self) -> int:
        """In a line, as in “each line is two avartanams”. 0 if it is not said."""
        return self._number_in(_CYCLES)

    def _number_in(self, pattern: re.Pattern[str]) -> int:
        texts = (self.get("tala").text, self.get("gati").text, *(said.text for said in self.lines))
        found = [each.groups() for text in texts for each in pattern.finditer(text[:_LONGEST_LINE])]
        numbers = {_NUMBERS.get(word.lower()) or int(word) for each in found for word in each if word}
        return numbers.pop() if len(numbers) == 1 else 0  # a lesson may describe all three speeds

    def gati(self) -> int | None:
        """As in `Nadai: Misra`, or a heading that says “misra nadai”."""
        if label := self.get("gati").text:
            return find_gati(label) or find_gati(label.split()[0].strip(",;("))
        headings = (said.text for said in self.names() if len(said.text.split()) < 10 and _GATI_WORD.search(said.text))
        return next(filter(None, map(find_gati, headings)), None)

    def ragas(self, file_name: str = "") -> Iterator[Mention]:
        for said in self.names():
            has_tala = bool(tala_in(said.text, self.is_opening))
            for part in parts_of(said.text):
                part = part.replace(tala_in(part, True), "")  # Khanda sounds like the raga Ghanta
                yield from _ragas_in(part.split(), "from the heading", said.place, has_tala)
        words = _file_words(file_name)
        others = " ".join(words).replace(_tala_among(words), "").split()
        named = [word for word in others if not find_gati(word)]  # Khanda, again
        for mention in _ragas_in(named, "from the file's name", Place()):
            yield mention._replace(is_clear=True)


def _with_names_apart(text: str) -> str:
    """A book joins them with a dash, as in “Mohana raga—Adi tala”. One inside a name, as in Suddha-Saveri, stays."""

    def parted(dash: re.Match[str]) -> str:
        before, after = _LAST_WORD.findall(text[: dash.start()])[0], dash[1]
        is_between = {key_of(before), key_of(after)} & {"raga", "tala"} or (
            ragas.find_raga(before) and is_only_a_tala(after)
        )
        return "  " if is_between else dash[0]

    return _DASH.sub(parted, text) if len(text) < _LONGEST_LINE and "|" not in text else text


def parts_of(text: str) -> list[str]:
    """What wide gaps and punctuation set apart."""
    return [part for each in _PARTING.split(text) if (part := each.strip(" -."))]


def tala_in(text: str, is_opening: bool = False) -> str:
    """The words of a line that name a tala: beside the word “tala”, or alone.

    At the opening of a file it may also be set apart from other things, where later a cue of the lyrics would be.
    """
    if len(text) > _LONGEST_LINE or (lyrics.is_sung(text) and (not is_opening or "|" in text)):
        return ""
    text = _JATI_AFTER.sub(r"\2 \1", text)
    text = _JATI_APART.sub(r"\1 ", _COUNT.sub("", text) if re.search(r"\d", text) else text)
    for part in parts_of(text):
        words = part.split()
        is_alone = is_opening or not re.search(r"[^\s\d.,:()-]", text.replace(part, ""))
        if is_alone and is_only_a_tala(part) and re.search(r"[^\W\d]", part):
            return part
        if any(key_of(word) == "tala" or re.search("[cs]apu$|^[jc]ati$|..talam?$", fold(word)) for word in words):
            runs = (" ".join(words[at : at + size]) for size in range(6, 0, -1) for at in range(len(words) - size + 1))
            if run := next((run for run in runs if is_only_a_tala(run) and find_tala(run)), ""):
                return run
    return ""


def _file_words(name: str) -> list[str]:
    return re.findall(r"[^\s\d_.,()-]+", _KIND.sub(r" \1 ", _CAMEL.sub(" ", name.rpartition(".")[0] or name)))


def _tala_among(words: list[str]) -> str:
    return next((run for run in _runs(words) if is_only_a_tala(run)), "")


def _runs(words: list[str]) -> Iterator[str]:
    """Of a few words, the longest first."""
    for size in range(_LONGEST_NAME, 0, -1):
        for at in range(len(words) - size + 1):
            yield " ".join(words[at : at + size])


def _ragas_in(words: list[str], where: str, place: Place, has_tala: bool = False) -> Iterator[Mention]:
    """`has_tala` if the line that the words are from names one."""
    words = [to_latin(word) for word in words[:20] if word.lower() not in ("is", "still", "again")]
    labels = [at for at, word in enumerate(words) if key_of(word) == "raga"]
    taken: set[int] = set(labels)
    for size in range(_LONGEST_NAME, 0, -1):
        for at in range(len(words) - size + 1):
            name = " ".join(words[at : at + size])
            if taken & set(range(at, at + size)) or re.search(r"\d", name) or not (raga := ragas.find_raga(name)):
                continue
            taken |= set(range(at, at + size))
            is_alone, follows_in = size == len(words), at > 0 and words[at - 1].lower() == "in"
            is_stated = at - 1 in labels or at + size in labels or (has_tala and (is_alone or follows_in))
            is_long = len(fold(name)) >= _SHORTEST_LOOSE
            names_a_piece = follows_in or any(_PIECE.fullmatch(word) for word in words[at + size : at + size + 1])
            if is_alone or is_stated or is_long:
                yield Mention(raga, where, place, is_alone or is_stated or names_a_piece, is_stated)
