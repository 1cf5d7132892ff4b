"""What stands between Textual and the real terminal."""

import os
import select
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from textual.driver import Driver

_WHERE_IS_THE_CURSOR = "\x1b[6n"
_SLACK = 0.12  # seconds of backlog allowed, beyond the link's own round trip
_UNANSWERED = 40


class Link:
    """Tells when the terminal has fallen behind, so that frames can be dropped instead of queued.

    SSH will buffer megabytes without a sign. So each frame is followed by a question that every terminal answers, and
    the age of the oldest open question is the backlog.
    """

    def __init__(self, write: Callable[[str], None]) -> None:
        self._write = write
        self._asked: deque[float] = deque()
        self._round_trip: float | None = None

    @property
    def is_waiting(self) -> bool:
        return self._round_trip is not None and bool(self._asked)

    @property
    def is_behind(self) -> bool:
        if self._round_trip is None or not self._asked:
            return _is_blocked()
        age = time.perf_counter() - self._asked[0]
        if age > 10:  # an answer went astray, as when an editor had the terminal
            self._asked.clear()
        return age > self._round_trip + _SLACK

    def ask(self) -> None:
        if len(self._asked) < _UNANSWERED:
            self._asked.append(time.perf_counter())
            self._write(_WHERE_IS_THE_CURSOR)

    def answered(self) -> None:
        if self._asked:
            trip = time.perf_counter() - self._asked.popleft()
            self._round_trip = min(trip, self._round_trip or 0.4)


def _is_blocked() -> bool:
    screen = sys.__stderr__
    return (
        sys.platform != "win32" and screen is not None and screen.isatty() and not select.select([], [screen], [], 0)[1]
    )


def rewriting(driver: type[Driver], rewrite: Callable[[str], str]) -> type[Driver]:
    """A driver whose output goes through `rewrite`, whichever widget it came from."""

    def write(self: Driver, data: str) -> None:
        driver.write(self, rewrite(data))

    return type(driver.__name__, (driver,), {"write": write})


def forget_closed_widgets() -> None:
    """Textual 8 caches a method, which keeps all that the last thousand widgets drew. That comes to 80 MB of dialogs."""
    with suppress(ImportError, AttributeError):  # it is private, and a later Textual may have no need of this
        from textual._styles_cache import StylesCache

        StylesCache.get_inner_outer.cache_clear()


@contextmanager
def shielded_screen() -> Iterator[None]:
    """A C library may print straight to descriptor 2, where Textual draws. Move the screen to a descriptor of its own."""
    if sys.platform == "win32":
        yield
        return
    originals, descriptor = (sys.stderr, sys.__stderr__), os.dup(2)
    with open(descriptor, "w", encoding="utf-8", errors="replace") as screen, open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), 2)
        sys.stderr = sys.__stderr__ = screen  # type: ignore[misc]
        try:
            yield
        finally:
            screen.flush()
            os.dup2(descriptor, 2)
            sys.stderr, sys.__stderr__ = originals  # type: ignore[misc]
