"""Finds the songs that releases before `identities.json` stored things for, under their paths.

Those paths stay their keys, so the old files are not touched. All that is needed is something to know each song by.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from aavartham.formats import registry
from aavartham.model.errors import AavarthamError
from aavartham.storage import paths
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
    readings, outlines = Readings(notify).everything(), dict(_outlines())
    copies = [each.copy for each in readings.values()]
    keys = [*readings, *copies, *outlines, *titles, *reversed(Bookmarks(notify).recent())]
    songs = {}
    for key in dict.fromkeys(keys):
        if paths.path_of(key) == Path(key):
            likeness = Likeness(title=titles.get(key, ""), outline=outlines.get(key, ""))
            songs[key] = Known(key, _with_bytes(likeness, Path(key)))
    return songs


def _outlines() -> Iterator[tuple[str, str]]:
    """The path and the outline of each song that has a file of recordings."""
    for path in sorted(paths.recordings().glob("*.json")):
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):  # it is told when its song opens
            stored = json.loads(path.read_bytes())
            recording = stored.get("teacher") or stored["own"][-1]
            yield str(stored["song"]), " ".join(map(str, recording["outline"]))


def _with_bytes(likeness: Likeness, path: Path) -> Likeness:
    with suppress(OSError, AavarthamError):  # it has been moved already
        if path.is_file():
            data = registry.read_file(path)
            return likeness._replace(digest=digest_of(data), size=len(data))
    return likeness
