"""What a command says beside its output."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from aavartham.formats.reading import progress
from aavartham.model.text import safe

told: set[str] = set()
"""What this run has said already. A stored file may be read several times, and its trouble is told once."""


def tell(notice: str) -> None:
    if notice not in told:
        told.add(notice)
        print(safe(f"aavartham: {notice}"), file=sys.stderr)


@contextmanager
def progress_bar(title: str, is_wanted: bool = True) -> Iterator[Callable[[float], None]]:
    if not (is_wanted and sys.stderr.isatty()):
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=1)
        yield lambda done: bar.update(task, completed=done)


@contextmanager
def pages_counted() -> Iterator[None]:
    """Shows a bar if a picture has to be read meanwhile."""
    with ExitStack() as stack:
        bars: list[Callable[[float], None]] = []

        def starting_page(number: int, count: int) -> None:
            if not bars:
                bars.append(stack.enter_context(progress_bar("Reading the picture")))
            bars[0]((number - 1) / count)

        with progress.followed_by(starting_page):
            yield
