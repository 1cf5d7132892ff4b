"""Matches what someone has typed so far against names, in any spelling."""

from functools import lru_cache

from aavartham.model import ragas
from aavartham.model.names import fold, loose, stem

# Tamil spelling does not tell k from g, and half a typed `ee` is still an `e`.
_BLUR = str.maketrans("gdbjceo", "ktpssiu")


def _blurred(text: str) -> str:
    return loose(fold(text).translate(_BLUR).replace("au", "u"))


@lru_cache(maxsize=32_768)
def haystack(*names: str) -> str:
    return " ".join(map(_blurred, names))


class Query:
    def __init__(self, text: str) -> None:
        self._text = text
        self._words = [_blurred(stem(word) if len(word) > 4 else word) for word in text.split()]
        raga = ragas.find_raga(text) if len(text) > 3 else None
        self._raga = f" {_blurred(raga.name)} " if raga else None

    def matches(self, words: str) -> bool:
        return all(word in words for word in self._words) or bool(self._raga and self._raga in f" {words} ")

    def is_whole(self, name: str) -> bool:
        return _blurred(stem(self._text)) == _blurred(stem(name))

    def rank(self, name: str) -> int:
        """Lower is better: the name itself, one that starts so, one that has it, and then any other match."""
        typed, blurred = _blurred(self._text), _blurred(name)
        return 0 if self.is_whole(name) else 1 if blurred.startswith(typed) else 2 if typed in blurred else 3
