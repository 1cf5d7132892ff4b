"""Whether enough of a sheet is understood for it to be played, and what to say if not."""

import re
from collections.abc import Mapping, Sequence

from aavartham.formats.sheet.alphabets import ALPHABETS
from aavartham.formats.sheet.rows import Role, Row
from aavartham.formats.sheet.signs import Scan, scan
from aavartham.model.scripts import script_of
from aavartham.model.text import counted

_SAMPLE = 1000  # lines
GARBLED = 0.55  # of a line's letters are those of swaras, if it is swaras that a scanner has misread
_LEAST_LETTERS = 4  # of swaras, in such a line
_MOST_STRAYS = 0.2  # for each swara that is played
_SPOKEN_WORD = re.compile(r"(?i)\b(?=\w*[aeiou]\w*[aeiou])[a-z]{4,20}\b")
_WESTERN = re.compile(r"(?i)[\s|,.'\d()/-]*(?:[A-G](?:[#♯♭]|(?-i:b))?[\s|,.'\d()/-]+|[A-G][#♯♭]?$){4,}")
_WANTED = "a line of swaras looks like “S R G M | P D | N S ||”, in letters, in syllables or in an Indian script"


def share_of_swara_letters(text: str) -> float:
    return len(re.findall("(?i)[srgmpdn]", text)) / max(len(re.findall(r"[^\W\d_]", text)), 1)


def fault_of(found: Scan) -> str:
    odd = [stray.text for stray in found.strays] or (found.lead or found.trail).split()
    if odd:
        return f"“{odd[0][:20]}” is not a swara"
    return "it is too long" if len(found.line.text) > 1000 else "it is too short to be sure of"


def why_unread(rows: Sequence[Row], music: Mapping[int, Scan]) -> str:
    """Why too little is understood for the rest to be worth playing. Nothing, if enough is."""
    filled = [(index, row.line) for index, row in enumerate(rows) if row.line.text.strip() and row.role is Role.UNKNOWN]
    western = [line for _, line in filled[:_SAMPLE] if _is_western(line.text)]
    if len(western) > len(music) / 2:
        return f"line {western[0].number}: this is in Western letter names, such as C D E, and not in swaras"
    garbled = [line for index, line in filled[:_SAMPLE] if index not in music and is_garbled(line.text)]
    played = sum(found.swaras for found in music.values())
    lost = sum(len(re.findall("(?i)[srgmpdn]", line.text)) for line in garbled)
    damaged = [found.line for found in music.values() if _is_damaged(found)]
    is_mostly_damaged = (
        len(garbled) > 1 and len(garbled) + len(damaged) > len(music) - len(damaged) and lost > played / 4
    )
    strays = sum(len(found.strays) for found in music.values())
    if music and (is_mostly_damaged or strays > _MOST_STRAYS * played):
        first = min((*garbled, *damaged), key=lambda line: line.row)
        return (
            f"line {first.number}: too little of this file is understood to play it: {counted(len(music) - len(damaged), 'line')} can be read"
            f" as swaras, and “{' '.join(first.text.split())[:40]}” cannot. A scanner may have garbled it"
        )
    return ""


def _is_damaged(found: Scan) -> bool:
    return bool(found.strays or len(found.lead) == 1 or re.search(r"[<>?@$%&=!]|\s\d\s", found.line.text))


def _is_western(text: str) -> bool:
    return (
        len(text) < 400 and bool(_WESTERN.fullmatch(text.rstrip())) and len(set(re.findall("[ACEF]", text.upper()))) > 1
    )


def is_garbled(text: str) -> bool:
    """Words such as “second speed” have as many of the swaras' letters, but can be spoken."""
    letters = len(re.findall("(?i)[srgmpdn]", text))
    if letters < _LEAST_LETTERS or share_of_swara_letters(text) < GARBLED:
        return False
    return 2 * len("".join(_SPOKEN_WORD.findall(text))) < len(re.findall(r"[^\W\d_]", text))


def no_notation(rows: Sequence[Row]) -> tuple[str, bool]:
    """The message for a file with no line of swaras, and whether any line came near."""
    filled = [row.line for row in rows if row.line.text.strip()][:_SAMPLE]
    scans = [scan(line._replace(text=line.text[:300]), alphabet) for line in filled for alphabet in ALPHABETS[:2]]
    scans += [scan(line, each) for line in filled for each in ALPHABETS if each.key == script_of(line.text)]
    nearest = max(scans, key=lambda found: (found.swaras * found.likeness, found.is_barred), default=None)
    if nearest is None:
        return f"no notation found: there is no text, and {_WANTED}", False
    line, page = nearest.line, f"on page {nearest.line.page}, " if nearest.line.page else ""
    quoted = " ".join(line.text.split())[:60]
    message = (
        f"line {line.number}: no notation found: {page}the nearest is “{quoted}”, but {fault_of(nearest)}; {_WANTED}"
    )
    return message, nearest.swaras > 2
