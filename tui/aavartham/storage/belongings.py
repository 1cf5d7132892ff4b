"""Passes what is stored for a song on to a copy of it."""

from aavartham.storage.attachments import Attachments
from aavartham.storage.bookmarks import Bookmarks
from aavartham.storage.log import Log
from aavartham.storage.readings import Readings
from aavartham.storage.routines import Routines
from aavartham.storage.store import Notify


def copy_belongings(key: str, to: str, notify: Notify) -> None:
    """Each then has its own, so a later change to one does not reach the other."""
    Bookmarks(notify).copy(key, to)
    Readings(notify).copy(key, to)
    Attachments(key, notify).copy_to(Attachments(to, notify))


def hand_over_belongings(key: str, to: str, notify: Notify) -> None:
    """To a copy that is to be practised from now on. The log is moved and not copied, or its minutes would count twice."""
    copy_belongings(key, to, notify)
    Log(notify).move(key, to)
    Routines(notify).move(key, to)
