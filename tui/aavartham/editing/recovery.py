"""Keeps unsaved edits on disk, so that a dropped connection or a kill loses at most the last moment's.

A running app holds a lock beside its journal. The system lets go of it however the process ends, so a journal whose
lock is free was left behind.
"""

import base64
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from aavartham.editing.document import Document
from aavartham.model.errors import AavarthamError, WriteError, explained
from aavartham.storage import atomic, paths
from aavartham.storage.identities import Identities
from aavartham.storage.store import Notify

if TYPE_CHECKING:
    from filelock import BaseFileLock

VERSION = 1


class Journal:
    def __init__(self, path: Path | None = None) -> None:
        self._path = path or paths.recovery() / f"{os.urandom(8).hex()}.json"
        self._lock: BaseFileLock | None = None
        self._kept: str | None = None
        self.why_unwritten = ""
        """Empty unless there are edits that could not be written. Each call to `keep` tries again."""

    def keep(self, document: Document) -> None:
        if not document.is_dirty:
            self.discard()
            return
        self.why_unwritten = ""
        if document.text == self._kept:
            return
        record = {"version": VERSION, "path": str(document.path or ""), "key": document.key, "text": document.text}
        record["base"] = base64.b64encode(document.base).decode()
        try:
            self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.claim()
            atomic.write(self._path, json.dumps(record).encode())
        except OSError as error:
            self.why_unwritten = str(atomic.write_error(self._path, error))
        except WriteError as error:
            self.why_unwritten = str(error)
        else:
            self._kept = document.text

    def claim(self) -> bool:
        from filelock import FileLock, Timeout

        if self._lock is None:
            lock = FileLock(self._path.with_suffix(".lock"), thread_local=False)
            with suppress(Timeout):
                lock.acquire(blocking=False)
                self._lock = lock
        return self._lock is not None

    def release(self) -> None:
        if self._lock:
            self._lock.release()
        self._lock = self._kept = None

    def discard(self) -> None:
        self.why_unwritten = ""
        if self._lock:
            with suppress(OSError):  # at worst it is offered again
                atomic.when_free(self._path.unlink)
            self.release()
            with suppress(OSError):
                self._path.with_suffix(".lock").unlink()

    def restored(self, notify: Notify) -> Document:
        """The document as it was. Its base is the file as it was then, so a change made since is still noticed."""
        try:
            record = json.loads(self._path.read_bytes())
            document = _document(record, notify) if record["version"] <= VERSION else None
        except (ValueError, KeyError, TypeError, AavarthamError):
            aside = self._path.rename(self._path.with_suffix(".damaged"))
            raise AavarthamError(f"the file is damaged, and is kept as {aside}") from None
        if document is None:
            raise AavarthamError(f"{self._path} is from a newer aavartham")
        document.refresh()
        document.is_gone = document.path is not None and not document.path.exists()
        return document


def _document(record: dict[str, str], notify: Notify) -> Document:
    path = Path(record["path"]) if record["path"] else None
    if path and not path.exists():
        path = Identities(notify).path_of(record["key"]) or path
    document = Document(base64.b64decode(record["base"]), path, record["key"], anyway=True)
    document = document if record["path"] or record["key"] else Document.unsaved(document.text)
    document.change("" + record["text"])
    return document


def left_behind(notify: Notify) -> Iterator[tuple[Journal, Document]]:
    """Each journal that no running app owns, now claimed, unless its edits did reach the file."""
    for path in sorted(paths.recovery().glob("*.json")):
        journal = Journal(path)
        try:
            document = journal.restored(notify) if journal.claim() else None
        except (OSError, AavarthamError) as error:
            journal.release()
            notify(f"Edits that were not saved last time cannot be restored: {explained(error)}.")
            continue
        if document and document.matches_file():
            journal.discard()
        elif document:
            yield journal, document
