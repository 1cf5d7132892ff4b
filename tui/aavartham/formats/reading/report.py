"""Collects what a reader guessed, skipped or found wrong."""

from aavartham.formats.reading import limits
from aavartham.model.facts import Basis, Fact
from aavartham.model.song import Diagnostic, Place, Severity
from aavartham.model.text import safe


class Report:
    def __init__(self) -> None:
        self._found: dict[Diagnostic, None] = {}
        self._said: set[str] = set()
        self._left_out = 0
        self.facts: dict[str, Fact] = {}

    def settle(self, fact: Fact) -> None:
        """Where a file settles one thing several times, the least sure stands."""
        order = list(Basis)
        if fact.key not in self.facts or order.index(fact.basis) >= order.index(self.facts[fact.key].basis):
            self.facts[fact.key] = fact._replace(words=safe(fact.words), why=safe(fact.why))

    def rests_on(self, key: str, basis: Basis, why: str = "") -> None:
        """For one of the facts that every song has, whose words are taken from the finished song."""
        self.settle(Fact(key, "", "", basis, why))

    def error(self, place: Place, message: str) -> None:
        self._add(Severity.ERROR, place, message)

    def warn(self, place: Place, message: str) -> None:
        self._add(Severity.WARNING, place, message)

    def info(self, place: Place, message: str) -> None:
        """Worth saying once, however often it applies."""
        if message not in self._said:
            self._said.add(message)
            self._add(Severity.INFO, place, message)

    def _add(self, severity: Severity, place: Place, message: str) -> None:
        # Errors have room of their own, so that a flood of warnings cannot hide them.
        if len(self._found) < limits.DIAGNOSTICS * (2 if severity is Severity.ERROR else 1):
            self._found[Diagnostic(severity, place, safe(message[:400]))] = None
        else:
            self._left_out += 1

    def diagnostics(self) -> tuple[Diagnostic, ...]:
        found = sorted(self._found, key=lambda each: (each.place.page, each.place))
        if self._left_out:
            found.append(Diagnostic(Severity.INFO, found[-1].place, f"{self._left_out} more are not listed"))
        return tuple(found)
