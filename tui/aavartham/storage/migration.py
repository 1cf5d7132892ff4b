"""Finds the songs that releases before `identities.json` stored things for, under their paths.

Those paths stay their keys, so the old files are not touched. All that is needed is something to know each song by.
"""

from contextlib import suppress
from pathlib import Path

from aavartham.formats import registry
from aavartham.model.errors import AavarthamError
from aavartham.storage import paths
from aavartham.storage.attachments import Attachments, keys_with_recordings
from aavartham.storage.bookmarks import Bookmarks
from aavartham.storage.identities import Known
from aavartham.storage.likeness import Likeness, digest_of
from aavartham.storage.log import Log
from aavartham.storage.readings import Readings
from aavartham.storage.routines import Routines
from aavartham.storage.store import Notify


def songs_stored_by_path(notify: Notify) -> dict[str, Known]:
    """No file is read as a song, which would hold up the first start. That is done as each is opened."""
    titles = {item.key: item.title for item in Routines(notify).items() or ()}
    titles |= {history.key: history.title for history in Log(notify).histories()}
    readings = Readings(notify).everything()
    copies = [each.copy for each in readings.values()]
    keys = [*readings, *copies, *keys_with_recordings(), *titles, *reversed(Bookmarks(notify).recent())]
    songs = {}
    for key in dict.fromkeys(keys):
        if paths.path_of(key) == Path(key):
            teacher, own = Attachments(key, notify).recall()
            outline = next((each.outline for each in (teacher, *own) if each), ())
            likeness = Likeness(title=titles.get(key, ""), outline=" ".join(map(str, outline)))
            songs[key] = Known(key, _with_bytes(likeness, Path(key)))
    return songs


def _with_bytes(likeness: Likeness, path: Path) -> Likeness:
    with suppress(OSError, AavarthamError):  # it has been moved already
        if path.is_file():
            data = registry.read_file(path)
            return likeness._replace(digest=digest_of(data), size=len(data))
    return likeness
