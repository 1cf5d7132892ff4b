"""How a VNA copy of a sheet keeps what was doubted in reading it: `# doubt:` before a line, and `guess-` keys in the front matter."""

import re
from collections.abc import Iterator, Mapping

from aavartham.model.facts import Basis, Fact

DOUBT, GUESS = "doubt: ", "guess-"
_FACT = re.compile(rf"(.+?): (.+) \(({Basis.GUESSED}|{Basis.DOUBTFUL}) ?(.*)\)")


def guesses_in(front_matter: Mapping[str, str]) -> Iterator[Fact]:
    for key, value in front_matter.items():
        if key.startswith(GUESS) and (found := _FACT.fullmatch(value[:400])):
            yield Fact(key.removeprefix(GUESS), found[1], found[2], Basis(found[3]), found[4])
