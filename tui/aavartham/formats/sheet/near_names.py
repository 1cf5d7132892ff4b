"""In a picture's headings, takes a near reading that spells a raga, a tala, a label or a section where the first does not."""

import re

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading.labels import key_of
from aavartham.formats.reading.vocabulary import is_section_name
from aavartham.formats.sheet.near_changes import changed, changes_in
from aavartham.model.ragas import find_raga
from aavartham.model.talas import is_only_a_tala

_LEAST_ODDS, _MOST_TRIED = 0.01, 12
_WORD = re.compile(r"[^\s:().,-]{3,}")
_LONGEST, _LONGEST_LATER = 8, 2  # words in a line of the header, and in the heading of a section


def with_known_names(line: TextLine, is_header: bool) -> TextLine:
    if len(line.text.split()) > (_LONGEST if is_header else _LONGEST_LATER) or "|" in line.text:
        return line
    for change in changes_in(line)[:_MOST_TRIED]:
        if change.reading.odds > _LEAST_ODDS and not _is_known(line, change.at):
            other = changed(line, [change])
            if _is_known(other, change.at):
                return other
    return line


def _is_known(line: TextLine, at: int) -> bool:
    word = next((each[0] for each in _WORD.finditer(line.text) if each.start() <= at < each.end()), "")
    return word.isalpha() and bool(find_raga(word) or is_only_a_tala(word) or key_of(word) or is_section_name(word))
