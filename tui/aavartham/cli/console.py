"""What a command says beside its output."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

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
