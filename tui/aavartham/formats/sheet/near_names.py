"""In the heading of a picture, takes a near reading that spells a raga, a tala or a label where the first does not."""

import re

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading.labels import key_of
from aavartham.formats.sheet.near_changes import changed, changes_in
from aavartham.model.ragas import find_raga
from aavartham.model.talas import is_only_a_tala

_LEAST_ODDS, _MOST_TRIED = 0.03, 12
_WORD = re.compile(r"[^\s:()]{3,}")
_LONGEST = 8  # words in a line of a heading


def with_known_names(line: TextLine) -> TextLine:
    if len(line.text.split()) > _LONGEST or "|" in line.text:
        return line
    for change in changes_in(line)[:_MOST_TRIED]:
        if change.reading.odds > _LEAST_ODDS and not _is_known(line, change.at):
            other = changed(line, [change])
            if _is_known(other, change.at):
                return other
    return line


def _is_known(line: TextLine, at: int) -> bool:
    word = next((each[0] for each in _WORD.finditer(line.text) if each.start() <= at < each.end()), "")
    return word.isalpha() and bool(find_raga(word) or is_only_a_tala(word) or key_of(word))
