"""Finds a sheet's alphabet and its lines of swaras, and speaks up about any line that came near."""

import re
from collections.abc import Sequence

from aavartham.formats.reading import limits, lyrics
from aavartham.formats.reading.labels import fields_in, key_of
from aavartham.formats.reading.report import Report
from aavartham.formats.reading.vocabulary import is_section_name
from aavartham.formats.sheet.alphabets import ALPHABETS, Alphabet
from aavartham.formats.sheet.signs import Scan, scan
from aavartham.formats.sheet.tidying import Role, Row
from aavartham.model.errors import AavarthamError
from aavartham.model.scripts import script_of

_SAMPLE = 250  # lines from which the alphabet is chosen
_LEAST_SWARAS = 8  # in a sheet with no bars and no header
# A line that is not played is warned of if it has so many swaras, and this share of it looks like notation.
_NEAR_SWARAS, _NEAR = 6, 0.6
_NEAR_WITH_VOWELS = 0.85  # that share where swaras are syllables, which lyrics resemble
_BRACKETED = re.compile(r"\s*[({][^(){}]{1,24}[)}]\s*")
_LONE_SWARA = re.compile(r"(?i)\b[srgmpdn][1-3]?\b")
_WANTED = "a line of swaras looks like “S R G M | P D | N S ||”, in letters, in syllables or in an Indian script"


def choose_alphabet(rows: Sequence[Row]) -> Alphabet:
    """The one in which the most swaras can be read."""
    filled = [row for row in rows if row.line.text.strip() and row.role in (Role.UNKNOWN, Role.SWARAS)]
    sample = filled[:: len(filled) // _SAMPLE + 1]
    scripts = {script_of(row.line.text) for row in sample}
    if not any(
        re.search("(?i)[sgmpd]h?[aā]|[rn][ieī]", row.line.text) for row in sample if _has_only_swara_sounds(row)
    ):
        latin = {"letters"}
    else:
        latin = {"letters", "syllables", "mixed"}
    candidates = [alphabet for alphabet in ALPHABETS if alphabet.key in scripts | latin]
    if len(candidates) == 1:
        return candidates[0]
    sample = [row for row in sample if _could_be_swaras(row) and not fields_in(row.line.text)]

    def swaras(alphabet: Alphabet) -> float:
        return alphabet.weight * sum(each.swaras for row in sample if (each := scan(row.line, alphabet)).is_music)

    return max(candidates, key=swaras)


def _has_only_swara_sounds(row: Row) -> bool:
    return len(re.findall("(?i)[bcfjkoqt-z]", row.line.text)) <= len(row.line.text) / 12


def _could_be_swaras(row: Row) -> bool:
    """A quick test that spares most prose and lyrics a scan."""
    text = row.line.text
    has_few_others = len(re.findall("(?i)[bcfjkoqt-z]", text)) <= max(len(text.replace(" ", "")) / 5, 3)
    return has_few_others or len(_LONE_SWARA.findall(text)) >= _NEAR_SWARAS


def find_music(rows: Sequence[Row], alphabet: Alphabet, report: Report) -> dict[int, Scan]:
    limits.check_units(sum(len(row.line.text.replace(" ", "")) for row in rows if _has_only_swara_sounds(row)) // 3)
    scans = {
        index: scan(row.line, alphabet)
        for index, row in enumerate(rows)
        if row.line.text.strip()
        and row.role is not Role.LYRICS
        and _could_be_swaras(row)
        and not fields_in(row.line.text)
    }
    music = {}
    for index, found in scans.items():
        role = rows[index].role
        if role is Role.COMMENT and found.is_music:
            report.info(found.line.place(), "a line of swaras that is commented out is not played")
        elif found.is_music and not found.is_barred and _BRACKETED.fullmatch(found.line.text):
            report.info(found.line.place(), "a few swaras in brackets on a line of their own are not played")
        elif (role is Role.SWARAS and found.signs and found.likeness > _NEAR) or (
            found.is_music and not _is_labelled_scale(rows, index)
        ):
            music[index] = found
    _drop_openings(rows, music, report)
    if not _is_enough(rows, music):
        raise AavarthamError(_refusal(rows))
    _add_short_lines(rows, scans, music)
    limits.check_units(sum(len(found.signs) for found in music.values()))
    for index, found in scans.items():
        if (
            index not in music
            and not found.is_music
            and rows[index].role is not Role.COMMENT
            and _is_near(found, alphabet)
        ):
            report.warn(found.line.place(), f"this line looks like swaras, but is not played: {_fault(found)}")
    return music


def warn_of_other_alphabets(rows: Sequence[Row], used: set[int], alphabet: Alphabet, report: Report) -> None:
    """`used` has the numbers of the rows that are music or lyrics."""
    for index, row in enumerate(rows):
        if index in used or row.role is not Role.UNKNOWN or not _has_only_swara_sounds(row) or fields_in(row.line.text):
            continue
        keys = {script_of(row.line.text), "letters", "syllables"} - {alphabet.key}
        for other in (each for each in ALPHABETS if each.key in keys):
            if (found := scan(row.line, other)).is_music and found.swaras >= _LEAST_SWARAS and index > min(used):
                message = f"this line is in {other.words}, and the rest in {alphabet.words}: it is not played"
                report.warn(row.line.place(), message)


def _is_labelled_scale(rows: Sequence[Row], index: int) -> bool:
    """Its label is at the end of the line before, with nothing after it."""
    before = rows[index - 1].line.text.strip() if index else ""
    found = fields_in(before)
    key = found[-1].key if found and not found[-1].value else key_of(before.strip(" :"))
    return key in ("arohana", "avarohana")


def _drop_openings(rows: Sequence[Row], music: dict[int, Scan], report: Report) -> None:
    """On a barred sheet, swaras up among the headings with no bars and no words are the scale, or an example."""
    barred = [index for index, found in music.items() if found.is_barred]
    if len(barred) < 0.6 * len(music):
        return
    for index in [index for index in music if index < barred[0]]:
        letters = "".join(sign.letter for sign in music[index].signs)
        is_scale = re.fullmatch("S[^S]{3,}S(S?[^S]{3,}S)?", letters)
        is_in_section = any(is_section_name(row.line.text) for row in rows[max(index - 3, 0) : index])
        is_sung = lyrics.is_sung(rows[index + 1].line.text)
        if not is_in_section and not is_sung and (barred[0] - index > 2 or is_scale):
            found = music.pop(index)
            if not is_scale:
                report.warn(found.line.place(), "this line of swaras stands apart, above the song: it is not played")


def _is_enough(rows: Sequence[Row], music: dict[int, Scan]) -> bool:
    if not any(found.swaras for found in music.values()):
        return False
    if any(found.is_barred for found in music.values()):
        return True
    has_header = any(field.key in ("raga", "tala") for row in rows[:200] for field in fields_in(row.line.text))
    letters = [sign.letter for found in music.values() for sign in found.signs if sign.letter]
    return has_header or (len(letters) >= _LEAST_SWARAS and len(set(letters)) > 2)


def _add_short_lines(rows: Sequence[Row], scans: dict[int, Scan], music: dict[int, Scan]) -> None:
    """A swara or two, as end a song, count when they are among other lines of swaras."""
    has_lyrics = any(
        index + 1 < len(rows) and index + 1 not in scans and rows[index + 1].line.text.strip() for index in music
    )
    for index, found in scans.items():
        is_clean = not (found.strays or found.lead or found.trail) and rows[index].role is not Role.COMMENT
        is_clean = is_clean and not _BRACKETED.fullmatch(found.line.text)
        if index in music or found.is_music or not is_clean or not any(index - back in music for back in (1, 2, 3)):
            continue
        is_held = any(sign.text in ",;" for sign in found.signs)
        could_be_lyrics = has_lyrics and index - 1 in music
        if (found.swaras and is_held) or (not could_be_lyrics and (found.swaras > 1 or found.is_barred)):
            music[index] = found
    ordered = sorted(music.items())
    music.clear()
    music.update(ordered)


def _is_near(found: Scan, alphabet: Alphabet) -> bool:
    if lyrics.is_prose(found.line.text):
        return False
    return found.swaras >= _NEAR_SWARAS and found.likeness >= (_NEAR_WITH_VOWELS if alphabet.has_vowels else _NEAR)


def _fault(found: Scan) -> str:
    odd = [stray.text for stray in found.strays] or (found.lead or found.trail).split()
    if odd:
        return f"“{odd[0][:20]}” is not a swara"
    return "it is too long" if len(found.line.text) > 1000 else "it is too short to be sure of"


def _refusal(rows: Sequence[Row]) -> str:
    filled = [row.line for row in rows if row.line.text.strip()][: 4 * _SAMPLE]
    scans = [scan(line._replace(text=line.text[:300]), alphabet) for line in filled for alphabet in ALPHABETS[:2]]
    scans += [scan(line, each) for line in filled for each in ALPHABETS if each.key == script_of(line.text)]
    nearest = max(scans, key=lambda found: (found.swaras * found.likeness, found.is_barred), default=None)
    if nearest is None:
        return f"no notation found: there is no text, and {_WANTED}"
    line, page = nearest.line, f"on page {nearest.line.page}, " if nearest.line.page else ""
    quoted = " ".join(line.text.split())[:60]
    return f"line {line.number}: no notation found: {page}the nearest is “{quoted}”, but {_fault(nearest)}; {_WANTED}"
