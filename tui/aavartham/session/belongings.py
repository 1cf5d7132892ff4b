"""Passes what is stored for a song on to a copy of it."""

from aavartham.editing.document import Document
from aavartham.recordings.store import RecordingStore
from aavartham.storage.bookmarks import Bookmarks
from aavartham.storage.hard_spots import HardSpots
from aavartham.storage.log import Log
from aavartham.storage.readings import Readings
from aavartham.storage.routines import Routines
from aavartham.storage.store import Notify


def inherit(document: Document, notify: Notify) -> None:
    """Give a copy that was made in another program what its original has. It is done once."""
    document.register(notify)
    original, document.original = document.original, ""
    if original:
        _copy(original, document.key, notify)


def _copy(key: str, to: str, notify: Notify) -> None:
    """Each then has its own, so a later change to one does not reach the other."""
    Bookmarks(notify).copy(key, to)
    HardSpots(notify).copy(key, to)
    Readings(notify).copy(key, to)
    RecordingStore(key, notify).copy_to(RecordingStore(to, notify))


def hand_over(key: str, to: str, notify: Notify) -> None:
    """To a copy that is to be practised from now on. The log is moved and not copied, or its minutes would count twice."""
    _copy(key, to, notify)
    Log(notify).move(key, to)
    Routines(notify).move(key, to)
