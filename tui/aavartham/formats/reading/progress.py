"""Reading a picture takes a second or so a page. Whoever asked for it can follow that, or refuse to wait."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from aavartham.model.errors import AavarthamError

Follower = Callable[[int, int], object]
"""Is given the number of the page that is about to be read, and how many there are."""
_follower: ContextVar[Follower | None] = ContextVar("follower", default=None)


class NotReadYetError(AavarthamError):
    def __init__(self) -> None:
        super().__init__("A picture, which is read when you open it.")


def starting_page(number: int, count: int) -> None:
    if follower := _follower.get():
        follower(number, count)


@contextmanager
def followed_by(follower: Follower) -> Iterator[None]:
    token = _follower.set(follower)
    try:
        yield
    finally:
        _follower.reset(token)


def refuse(number: int, count: int) -> None:
    """The follower of one who only lists or previews songs."""
    raise NotReadYetError
