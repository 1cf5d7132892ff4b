"""Matches what someone has typed so far against names, in any spelling."""

import re
from functools import lru_cache

from aavartham.model import ragas
from aavartham.model.names import fold, loose, stem

# Tamil spelling does not tell k from g, and half a typed `ee` is still an `e`.
_BLUR = str.maketrans("gdbjceo", "ktpssiu")
_VOWEL_R = re.compile("(?<=[kmptvsh])ru")  # ṛ is ri in one language and ru in another


def blurred(text: str) -> str:
    return loose(_VOWEL_R.sub("ri", fold(text).translate(_BLUR).replace("au", "u")))


@lru_cache(maxsize=32_768)
def haystack(*names: str) -> str:
    return " ".join(map(blurred, names))


class Query:
    def __init__(self, text: str) -> None:
        self._text = text
        self._words = [blurred(stem(word) if len(word) > 4 else word) for word in text.split()]
        raga = ragas.find_raga(text) if len(text) > 3 else None
        self._raga = f" {blurred(raga.name)} " if raga else None

    def matches(self, words: str) -> bool:
        return all(word in words for word in self._words) or bool(self._raga and self._raga in f" {words} ")

    def is_whole(self, name: str) -> bool:
        return blurred(stem(self._text)) == blurred(stem(name))

    def is_plainly_in(self, name: str) -> bool:
        """Whether it starts a word of the name, as it is spelt."""
        typed, words = fold(self._text), name.split()
        return bool(typed) and any(fold("".join(words[at:])).startswith(typed) for at in range(len(words)))

    def rank(self, name: str) -> int:
        """Lower is better: one of the name's own words, the name, one that starts so, one that has it, and any other."""
        if len(word := self._text.strip().casefold()) <= 3 and word in name.casefold().split():
            return -1  # such as 5 or C, which 4.5 and C# are not
        typed, own = blurred(self._text), blurred(name)
        return 0 if self.is_whole(name) else 1 if own.startswith(typed) else 2 if typed in own else 3
