"""Sorts a sheet's lines: which are swaras, which are their lyrics, and which head a section or a whole piece."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading import lyrics
from aavartham.formats.reading.cues import signs_alone, split_signs, together, with_repeat_bars
from aavartham.formats.reading.labels import LEAD, fields_in, key_of
from aavartham.formats.reading.preamble import Preamble, Said, tala_in
from aavartham.formats.reading.raga_choice import named_raga
from aavartham.formats.reading.vocabulary import INITIALS, is_section_name
from aavartham.formats.sheet.account import Account
from aavartham.formats.sheet.count_rows import CountRow, count_row
from aavartham.formats.sheet.rows import Role, Row
from aavartham.formats.sheet.signs import CIRCLED, Scan
from aavartham.model.facts import Corrections, Taken
from aavartham.model.names import fold
from aavartham.model.song import Place, Signs
from aavartham.model.talas import find_tala

_MEANING = re.compile(r"\W*meanings?\b[^:]{0,20}:\s*", re.IGNORECASE)
_NOT_A_MEANING = re.compile(r"\W*(sah?ith?ya\w*|https?|www|[\w ]*(class|courtesy))\s*[:.]", re.IGNORECASE)
_NUMBERED = re.compile(r"\(?\d{1,2}(?:\.\d{1,2})*(?:[.)]|\s+(?=[^\W\d])|$)")
_QUALIFIES_TALA = re.compile(r"\(?\w+ (jaa?th?i|kalai|gath?i|nadai)\)?", re.IGNORECASE)
_EXERCISE = re.compile(
    r"(?i)^\W*(?:\w+ ){0,3}(?:varisa\w+|alankaa?ram?s?|lesson|exercise)\b|^\W*[a-z]{4,}(?: [a-z]+)? \d{1,2}\W*$"
)
_ABOUT_MUSIC = re.compile(r"(?i)(?<![a-z])(?:th?aa?lam?|jaa?th?i|raa?gam?|nadai?|gath?i|chaa?pu|beats?|kalai)\b")
_SYLLABLES = re.compile(r"(?:(?<!\S)[^\s\d]{1,4}\s+){4}(?!.*[a-z]\.\s*$)")  # and not a sentence
_COUNTS = re.compile(r"[\d\s|+XxVvOo]{4,}")
_RARER_ABOVE = 1.15  # lyrics over the swaras are rare, so they must fit this many times better than under
_LONGEST_HEADING = 80  # characters. More is prose
_LONGEST_REMARK = 500  # characters. More is an essay, which would push the music off the screen


@dataclass(slots=True, eq=False)
class Stave:
    """A line of swaras, with all that goes with it."""

    scan: Scan
    lyrics: TextLine | None = None
    section: str = ""
    remark: str = ""
    starts_as_before: bool = False
    """Words stand in place of its first swaras, which are then those of the line before."""
    ends_as_before: bool = False
    signs: Signs = Signs()  # noqa: RUF009
    is_in_doubt: bool = False
    """It is from a picture, and a sign in it was not read surely."""


@dataclass(slots=True, eq=False)
class Piece:
    """Lines in one raga and one tala. A book of exercises has many."""

    preamble: Preamble
    staves: list[Stave] = field(default_factory=list)
    counts: CountRow | None = None
    own: Corrections = field(default_factory=dict)
    """What the student has set for these lines alone."""
    closing: Preamble = field(default_factory=Preamble)
    """What is said after the sheet's last line of swaras."""


def lyrics_are_above(rows: Sequence[Row], music: dict[int, Scan]) -> bool:
    above = [_beside(rows, music, index, -1) for index in music]
    below = [_beside(rows, music, index, 1) for index in music]
    scores = [
        sum(
            lyrics.alignment(_xs(scan), rows[at].line)
            for scan, at in zip(music.values(), side, strict=True)
            if at is not None
        )
        for side in (above, below)
    ]
    # On a sheet with no lyrics, what stands over a line of swaras is its heading.
    found = [rows[at] for at in above if at is not None]
    is_sung = any(
        row.role is Role.LYRICS or lyrics.is_sung(row.line.text) or _SYLLABLES.search(row.line.text) for row in found
    )
    is_throughout = len(found) > max(len(music) / 2, 1)
    return (is_sung or is_throughout) and scores[0] > _RARER_ABOVE * scores[1]


def _xs(scan: Scan) -> list[float]:
    return [scan.line.xs[sign.index] for sign in scan.signs if sign.letter or sign.is_bar]


def _beside(rows: Sequence[Row], music: dict[int, Scan], index: int, side: int) -> int | None:
    """The line of lyrics next to a line of swaras, past any that only has a word in the margin."""
    at = index + side
    while 0 <= at < len(rows) and at not in music and abs(at - index) < 3 and _margin_of(rows[at].line, music[index]):
        at += side
    if 0 <= at < len(rows) and not rows[at].line.text.strip() and _is_double_spaced(rows, index):
        at += side
    if not 0 <= at < len(rows) or at in music:
        return None
    line, role, _ = rows[at]
    is_heading = line.is_heading or is_section_name(line.text.partition(":")[0])
    if (_NUMBERED.match(line.text.strip()) or _EXERCISE.search(line.text)) and not lyrics.is_sung(line.text):
        is_heading = True
    is_plain = role is Role.UNKNOWN and not is_heading and not fields_in(line.text) and not tala_in(line.text)
    return at if role is Role.LYRICS or (is_plain and lyrics.is_lyrics(line.text)) else None


def _is_double_spaced(rows: Sequence[Row], index: int) -> bool:
    near = [bool(row.line.text.strip()) for row in rows[max(index - 4, 0) : index + 5]]
    return len(near) > 4 and not any(map(all, pairwise(near)))


def _margin_of(line: TextLine, scan: Scan) -> set[str]:
    """The sides of some swaras that a line of a page has words on, if it has none over or under them."""
    xs = [scan.line.xs[sign.index] for sign in scan.signs if not sign.is_bar]
    own = [x for x, char in zip(line.xs, line.text, strict=True) if char not in " |"]
    if not line.page or not own or not xs or is_section_name(line.text) or len(line.text.split()) > 6:
        return set()
    if any(xs[0] - 2 * line.em <= x <= xs[-1] + 2 * line.em for x in own):
        return set()
    return {"before" if x < xs[0] else "after" for x in own}


def outline(rows: Sequence[Row], music: dict[int, Scan], is_above: bool, account: Account) -> list[Piece]:
    """It enters in the account how each line is taken."""
    staves = {index: Stave(scan) for index, scan in music.items()}
    taken = set()
    for index, stave in staves.items():
        stave.starts_as_before = (
            bool(stave.scan.lead) and not is_section_name(stave.scan.lead) and ":" not in stave.scan.lead
        )
        stave.ends_as_before = bool(stave.scan.trail)
        if (at := _beside(rows, music, index, -1 if is_above else 1)) is not None:
            stave.lyrics = rows[at].line
            taken.add(at)
            for between in range(index + 1, at + 1):
                _take_margin(stave, rows[between].line)
                taken.add(between)
        stave.signs = _signs_at(rows, music, index, max(index, at or 0), stave)
    taken |= _take_chosen_words(rows, staves, is_above)
    walk, sung = _Walk(has_lyrics=len(taken) > len(staves) / 4), {id(stave.lyrics) for stave in staves.values()}
    for index, (line, role, _) in enumerate(rows):
        if index in staves:
            walk.stave(staves[index], starts_section=bool(account.said_of_section("section", line.row)))
            kind = Taken.SWARAS
        elif id(line) in sung:
            kind = Taken.WORDS
        elif index in taken:
            kind = Taken.SIGNS if role is Role.UNKNOWN and len(line.text.split()) < 7 else Taken.IGNORED
        elif role in (Role.HEADING, Role.COUNTS):
            kind = walk.heading(line) if role is Role.HEADING else walk.counts(line)
        else:
            kind = walk.text(line)
            kind = Taken.SIGNS if kind is Taken.IGNORED and signs_alone(line.text) != Signs() else kind
        if line.text.strip() and account.taken.get(line.row) is not Taken.SWARAS:  # words may share their row
            account.taken[line.row] = kind
    pieces = walk.finish()
    for stave in staves.values():
        _add_margin_note(stave, account.margin_notes.get(stave.scan.line.row, ""))
    return pieces


def _add_margin_note(stave: Stave, note: str) -> None:
    if (signs := signs_alone(note)) != Signs():
        stave.signs = together(stave.signs, signs)
    elif note:
        stave.remark = f"{stave.remark} {note}".strip()


def _take_chosen_words(rows: Sequence[Row], staves: dict[int, Stave], is_above: bool) -> set[int]:
    """Each line that the student says is words goes to the swaras before it, or after it where words come first."""
    chosen = [index for index, row in enumerate(rows) if row.is_chosen and row.role is Role.LYRICS]
    order = list(staves)
    for index in chosen:
        after = bisect_left(order, index)
        stave = staves[order[min(after if is_above else max(after - 1, 0), len(order) - 1)]]
        stave.lyrics = rows[index].line
    return set(chosen)


def _signs_at(rows: Sequence[Row], music: dict[int, Scan], first: int, last: int, stave: Stave) -> Signs:
    """At the end of its swaras or its lyrics, or alone on the next row."""
    own = stave.scan.line.text
    signs = with_repeat_bars(split_signs(own)[1], own)
    if stave.lyrics:
        signs = together(signs, split_signs(stave.lyrics.text)[1])
    for at in range(first + 1, min(last + 3, len(rows))):
        if at in music:
            break
        if rows[at].line is not stave.lyrics:
            signs = together(signs, signs_alone(rows[at].line.text))
    return signs


def _take_margin(stave: Stave, line: TextLine) -> None:
    if label := CIRCLED.match(line.text.strip()):
        stave.scan.number = stave.scan.number or max(ord(label[0]) - ord("ⓐ") + 1, 0)
        line = line._replace(text=CIRCLED.sub(" ", line.text))
    sides = _margin_of(line, stave.scan)
    stave.starts_as_before |= "before" in sides
    stave.ends_as_before |= "after" in sides


class _Walk:
    """Section names, meanings and changes of raga or tala all go with the next line of swaras."""

    def __init__(self, has_lyrics: bool) -> None:
        self._has_lyrics = has_lyrics
        self._pieces: list[Piece] = []
        self._preamble = Preamble()
        self._last_key = ""
        self._names: list[str] = []
        self._heading = ""
        """One that is no usual name of a section, and counts only if there is no other."""
        self._tala_heading = ""
        """The first of a book's headings, which on a sheet of one piece is only its header."""
        self._meanings: list[str] = []
        self._overall: list[str] = []
        self._is_meaning = False
        self._counts: CountRow | None = None
        self._sections = 0

    def heading(self, line: TextLine) -> Taken:
        self._names = [" ".join(line.text.split()).strip(" :-[]")[:_LONGEST_HEADING]]
        self._preamble.add(line.text, line.place())
        return Taken.HEADING

    def counts(self, line: TextLine) -> Taken:
        self._counts = self._counts or count_row(line.text)
        return Taken.HEADER

    def text(self, line: TextLine) -> Taken:
        text = " ".join(line.text.split())
        if not text:
            return Taken.IGNORED
        name, _, rest = text.partition(":")
        if (is_section_name(set_apart := line.text.strip().split("  ")[0]) and not is_section_name(name)) or (
            is_section_name(set_apart := text.partition(" - ")[0]) and not is_section_name(name)
        ):
            name, rest = set_apart, line.text.strip()[len(set_apart) :]
        found, last_key = fields_in(line.text), self._last_key
        self._last_key = found[-1].key if found else key_of(text.strip(" :")) or ""
        if found and found[0].key == "section":
            self._names.append(found[0].value)
            return Taken.HEADING
        if found and not _MEANING.match(text):
            self._preamble.add(line.text, line.place())
            if found[0].key == LEAD and (
                self._pieces or is_section_name(found[0].value) or _EXERCISE.search(found[0].value)
            ):
                self._names.append(found[0].value.strip(" :"))
                return Taken.HEADING
            return Taken.HEADER
        if last_key == "tala" and _QUALIFIES_TALA.fullmatch(text) and "tala" in self._preamble.fields:
            said = self._preamble.fields["tala"]
            self._preamble.fields["tala"] = said._replace(text=f"{said.text} ({text.strip('()')})")
            return Taken.HEADER
        if last_key and last_key not in self._preamble.fields and not is_section_name(name):
            self._preamble.fields[last_key] = Said(text.lstrip(":=- "), line.place())  # a label alone on its line
            return Taken.HEADER
        if text in INITIALS or is_section_name(name):
            self._section(INITIALS.get(text, name), line, rest)
            return Taken.HEADING
        return Taken.HEADER if self._last_key else self._unlabelled(line, text)

    def _section(self, name: str, line: TextLine, rest: str) -> None:
        self._names.append(name.strip(" -.[]"))
        self._meanings, self._is_meaning, self._heading = [], False, ""
        if not self._pieces and lyrics.is_prose(rest):
            self._overall.append(rest.strip())
        for said in (rest, *re.findall(r"\((.*?)\)", name)):
            has_label = {"raga", "tala"} & set(map(key_of, said.split()[:12]))
            if has_label or _ABOUT_MUSIC.search(said) or tala_in(said, is_opening=not self._pieces):
                self._preamble.add(said, line.place())

    def _unlabelled(self, line: TextLine, text: str) -> Taken:
        self._preamble.add(line.text, line.place())
        if line.is_heading and not self._pieces and not tala_in(text) and not _NUMBERED.match(text):
            self._preamble.headings.append(text)
            return Taken.HEADER
        if self._is_heading(line, text):
            is_number = _NUMBERED.fullmatch(self._heading)
            self._heading = (f"{self._heading} {text}" if is_number else text).strip(":")
            return Taken.HEADING
        return self._prose(text)

    def _is_heading(self, line: TextLine, text: str) -> bool:
        if len(text) > _LONGEST_HEADING or lyrics.is_prose(text.rstrip(":")):
            return False
        is_exercise = not self._has_lyrics and (
            _NUMBERED.match(text) or _EXERCISE.search(text) or re.search(r"\d\W*$", text)
        )
        return bool(line.is_heading or tala_in(text) or (is_exercise and not _COUNTS.fullmatch(text)))

    def _prose(self, text: str) -> Taken:
        if _NOT_A_MEANING.match(text):
            self._is_meaning = False
        elif re.search(r"[^\W\d]", text) and (self._is_meaning or lyrics.is_prose(text) or _MEANING.match(text)):
            self._is_meaning = True
            if label := _MEANING.match(text):
                text = text[label.end() :]
            self._meanings.append(text)
            if not self._pieces:
                self._overall.append(text)
            return Taken.REMARK
        return Taken.IGNORED

    def stave(self, stave: Stave, starts_section: bool) -> None:
        scan, names, is_first = stave.scan, self._names, not self._pieces
        if is_section_name(scan.lead) or scan.lead.endswith(":"):
            names = [scan.lead.strip(" :-")]
        # Sheets list every section's words first. A name left over from that list does not head the music.
        elif is_first and len(set(map(fold, names))) > 1 and not re.match("pall?avi|gita", fold(names[-1])):
            names = []
        if is_first and self._heading == self._preamble.title() and not re.search(r"\d", self._heading):
            self._heading = ""
        if is_first and tala_in(self._heading) and not _NUMBERED.match(self._heading):
            self._tala_heading, self._heading = self._heading, ""
        if not self._has_lyrics and scan.number and not names:
            self._heading, scan.number = self._heading or str(scan.number), 0
        stave.section = names[-1] if names else self._heading
        if starts_section and not stave.section:
            stave.section = f"Section {self._sections + 1}"
        self._sections += bool(stave.section) or is_first
        stave.remark = " ".join(self._meanings)
        if is_first or self._changes_music(bool(stave.section)):
            self._pieces.append(Piece(self._preamble, counts=self._counts))
        elif self._counts and (first := self._pieces[-1].counts) and first != self._counts:
            self._pieces[-1].counts = first._replace(cycles=0)  # its lines differ in length
        self._counts = None
        self._pieces[-1].staves.append(stave)
        self._preamble, self._last_key, self._names, self._heading = Preamble(is_opening=False), "", [], ""
        self._meanings, self._is_meaning = [], False

    def _changes_music(self, is_headed: bool) -> bool:
        preamble = self._preamble
        if named_raga(preamble) or find_tala((preamble.tala() or Said("", Place())).text):
            return True
        counts, earlier = self._counts, self._pieces[-1].counts
        is_recounted = counts and earlier and counts[:2] != earlier[:2]
        return bool(preamble.gati() or preamble.units() or (is_headed and (is_recounted or preamble.count())))

    def finish(self) -> list[Piece]:
        first, *others = (stave for piece in self._pieces for stave in piece.staves)
        if len(self._pieces) > 1 and not is_section_name(first.section):
            first.section = self._tala_heading or first.section
        if not any(stave.remark for stave in others):
            first.remark = " ".join(self._overall).strip()
        elif len(first.remark) > _LONGEST_REMARK:
            # The whole song's meaning runs straight into that of its first line, and each part comes again in its place.
            first.remark = re.split(r"(?<=[.!?\]])\s+(?=[A-Z])", first.remark)[-1]
        self._pieces[-1].closing = self._preamble
        return self._pieces
