"""What stands between Textual and the real terminal."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from textual.driver import Driver


def rewriting(driver: type[Driver], rewrite: Callable[[str], str]) -> type[Driver]:
    """A driver whose output goes through `rewrite`, whichever widget it came from."""

    def write(self: Driver, data: str) -> None:
        driver.write(self, rewrite(data))

    return type(driver.__name__, (driver,), {"write": write})


@contextmanager
def shielded_screen() -> Iterator[None]:
    """ALSA prints straight to descriptor 2, where Textual draws. Move the screen to a descriptor of its own."""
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
