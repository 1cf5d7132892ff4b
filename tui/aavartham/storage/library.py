"""The songs on this machine: finding them, and remembering what each is so that it need not be read again."""

import json
import os
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from aavartham.formats import registry
from aavartham.formats.reading import progress
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Corrections
from aavartham.model.phrase_search import Match, Phrase, Searchable, searchable
from aavartham.model.search import Query, haystack
from aavartham.model.text import safe
from aavartham.storage import atomic, paths, song_cache
from aavartham.storage.identities import Identities
from aavartham.storage.readings import Readings, Remembered, copy_of
from aavartham.storage.store import Notify

_VERSION = 2
_MOST_FILES = 20_000


class Entry(NamedTuple):
    path: Path
    title: str
    raga: str = ""
    tala: str = ""
    composer: str = ""
    kind: str = ""
    fault: str = ""
    """Why it cannot be opened."""
    copy: str = ""
    """The path of the student's corrected copy, which then stands for it."""
    contents: Searchable = Searchable()

    @property
    def words(self) -> str:
        return haystack(self.title, self.raga, self.tala, self.composer, self.kind, self.path.stem)


def song_files(folders: Sequence[str]) -> Iterator[Path]:
    """The bundled songs in the order they are learnt, then the user's."""
    return islice(_all_song_files(folders), _MOST_FILES)


def _all_song_files(folders: Sequence[str]) -> Iterator[Path]:
    for folder in (paths.bundled_songs(), paths.own_songs(), *map(Path, folders)):
        for root, inner, names in os.walk(folder):
            inner[:] = sorted(name for name in inner if not name.startswith("."))
            wanted = (name for name in sorted(names, key=str.lower) if name[0] != ".")
            yield from (
                Path(root, name) for name in wanted if name.lower().endswith(registry.ENDINGS) or "." not in name
            )


def scan(folders: Sequence[str], notify: Notify, recent: Sequence[Path] = ()) -> Iterator[Entry]:
    """Every song at once, by its file's name if it has not been read yet. Those come again once they have been."""
    index, unread, remembered = _read_index(), [], Readings(notify).everything()
    identities = Identities(notify)
    keys = identities.keys_by_path()
    seen: set[Path] = set()
    copies = filter(None, (identities.path_of(each.copy) for each in remembered.values()))
    for path in chain(song_files(folders), recent, copies):
        if (real := path.resolve()) not in seen and (stamp := _stamp(path)):
            seen.add(real)
            own = remembered.get(keys.get(str(real)) or identities.new_key(real), Remembered())
            stamp += str(dict(own.corrections))
            if own.seen:  # a picture is read only once it is opened
                stamp += "seen"
            known = index.get(str(real))
            if isinstance(known, list) and known[:1] == [stamp] and _is_whole(known):
                yield _with_copy(_indexed_entry(real, known), own, identities)
            else:
                unread.append((real, stamp, own))
                yield _with_copy(Entry(real, safe(path.stem.replace("_", " "))), own, identities)
    saved = time.monotonic()
    try:
        for path, stamp, own in unread:
            entry = _read_entry(path, own.corrections)
            index[str(path)] = [stamp, *entry[1:7], entry.contents]
            if time.monotonic() - saved > 5:
                saved = time.monotonic()
                _write_index(index)
            yield _with_copy(entry, own, identities)
    finally:
        if unread:
            _write_index({path: known for path, known in index.items() if Path(path) in seen})


def find(text: str, folders: Sequence[str], notify: Notify) -> Path:
    """A file, or else the one song in the library whose title has this text in it."""
    path = Path(text)
    if os.path.lexists(path) or os.sep in text or text.lower().endswith(registry.ENDINGS):
        return path
    query = Query(text)
    entries = {entry.path: entry for entry in scan(folders, notify)}.values()
    matches = (entry for entry in entries if not entry.fault and query.matches(haystack(entry.title)))
    found = list({Path(entry.copy or entry.path): entry for entry in matches}.values())
    found = [entry for entry in found if query.is_whole(entry.title)][:1] or found
    found = [entry for entry in found if query.is_plainly_in(entry.title)] or found
    if not found:
        raise AavarthamError(f"{text}: no such file, and no title in the library has that in it")
    if len(found) > 1:
        names = [entry.title for entry in found[:6]]
        if len(set(names)) < len(names):
            raise AavarthamError(
                f"“{text}” could be {' or '.join(str(entry.path) for entry in found[:6])}: name the file"
            )
        raise AavarthamError(f"“{text}” could be {' or '.join(names)}: say more of the title")
    return Path(found[0].copy or found[0].path)


def search(entries: Iterable[Entry], text: str) -> list[tuple[Entry, Match]]:
    """The first place in each song that has these swaras or words. A song is remembered by its opening, so those come first."""
    phrase = Phrase(text)
    found = [(entry, match) for entry in entries for match in islice(phrase.matches(entry.contents), 1)]
    return sorted(found, key=lambda pair: (pair[1].aavartham, pair[1].swara or 0))


def _indexed_entry(path: Path, known: list[Any]) -> Entry:
    title, raga, tala, composer, kind, fault = (safe(str(each)) for each in known[1:7])
    contents = Searchable._make(tuple(each) if isinstance(each, list) else each for each in known[7])
    return Entry(path, title, raga, tala, composer, kind, fault, contents=contents)


def _with_copy(entry: Entry, remembered: Remembered, identities: Identities) -> Entry:
    copy = copy_of(entry.path, entry.title, remembered, identities)
    return entry._replace(copy=str(copy.resolve())) if copy else entry


def _read_entry(path: Path, corrections: Corrections) -> Entry:
    try:
        with progress.followed_by(progress.refuse):
            song = song_cache.read(registry.read_file(path), path.name, corrections)
    except progress.NotReadYetError:
        return Entry(path, safe(path.stem.replace("_", " ")), "A picture")
    except AavarthamError as error:
        return Entry(path, safe(path.name), fault=safe(str(error)))
    return Entry(path, song.title, song.raga.name, song.tala.label, song.composer, song.kind, contents=searchable(song))


def _is_whole(known: list[Any]) -> bool:
    return len(known) == 8 and isinstance(known[7], list) and len(known[7]) == len(Searchable._fields)


def _stamp(path: Path) -> str:
    try:
        stat = path.stat()
        return f"{stat.st_mtime_ns}:{stat.st_size}:{song_cache.code_stamp()}" if path.is_file() else ""
    except OSError:
        return ""


def _index_path() -> Path:
    return paths.cache() / f"library-{_VERSION}.json"


def _read_index() -> dict[str, object]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(_index_path().read_bytes()))
    return {}


def _write_index(index: dict[str, object]) -> None:
    with suppress(OSError, AavarthamError):  # only a cache
        atomic.write(_index_path(), json.dumps(index).encode(), make_folder=True)
