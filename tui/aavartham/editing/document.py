"""A song's text, which is the truth: every edit changes it, and the song is read from it again."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from aavartham.editing.length import check_length_as_sung
from aavartham.editing.patches import Patch, applied, difference
from aavartham.formats import registry
from aavartham.formats.reading.decode import LINE_END, Encoding, decode
from aavartham.formats.reading.progress import NotReadYetError
from aavartham.formats.reading.unread import UnreadError
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Corrections
from aavartham.model.song import Song
from aavartham.storage import atomic, paths, song_cache
from aavartham.storage.identities import Identities
from aavartham.storage.readings import Readings
from aavartham.storage.remote.addresses import address_of, shown
from aavartham.storage.store import Notify


class ChangedElsewhereError(AavarthamError):
    pass


class EncodingError(AavarthamError):
    pass


class Document:
    def __init__(
        self,
        data: bytes,
        path: Path | None = None,
        key: str = "",
        corrections: Corrections | None = None,
        anyway: bool = False,
    ) -> None:
        """`key` is what the log, the bookmarks and the recordings know it by. `anyway` opens a sheet that cannot be played."""
        self.path = path.absolute() if path else None
        self.key = key or (paths.key_of(path) if path else "")
        self.original = ""
        """The key of the song that this is a copy of, until it has been given what that one has."""
        self.notices: list[str] = []
        """Trouble that was met in opening it, for the user."""
        self._registered: tuple[str, bytes] | None = None
        self.base = data
        """The file's bytes when they were last read or written here."""
        self.corrections = corrections or {}
        self.container = registry.binary_container(data)
        """That of a PDF or a word processor's file, which has no text to edit."""
        self.text, self.encoding = ("", Encoding()) if self.container else decode(data)
        self.notation = registry.SHEET if self.container else registry.notation_of(self.text, self.name)
        self.unread = ""
        """Why the sheet cannot be played. The song is then silent, and has only the sheet's lines."""
        self.song = self._song(partial(song_cache.read, data, self.name, self.corrections), anyway)
        self.fault = ""
        """Why the text cannot be read at all. The song is then the last one that could be."""
        self.revision = 0
        """Goes up whenever the text is read again, so that views can tell that they are behind."""
        self._saved = self._read = self.text
        self._undo: list[Patch] = []
        self._redo: list[Patch] = []
        self._stamp = self._stat()
        self.is_gone = False
        self._had_file = self.path is not None and self.path.is_file()

    def _song(self, read: Callable[[], Song], anyway: bool) -> Song:
        try:
            song, self.unread = check_length_as_sung(read()), ""
        except UnreadError as error:
            if not anyway:
                raise
            song, self.unread = error.song, error.reason
        return song

    @classmethod
    def open(cls, path: Path, anyway: bool = False) -> "Document":
        """Read as the student last said that it should be, wherever it was then."""
        if address := address_of(path):
            from aavartham.storage.remote import files

            # With no line to its host, the copy from last time will do, and a save is checked against it.
            if (files.is_connected(address) or not path.exists()) and files.fetch(address).data is None:
                raise AavarthamError(f"{address}: no such file")
        try:
            return cls.identified(registry.read_file(path), path, anyway)
        except NotReadYetError:
            raise
        except AavarthamError as error:
            raise AavarthamError(f"{shown(path)}: {error}") from None

    @classmethod
    def identified(cls, data: bytes, path: Path, anyway: bool = False) -> "Document":
        """Which song it is decides its corrections, but it may have to be read to tell. Then it is read twice."""
        notices: list[str] = []
        identities, readings = Identities(notices.append), Readings(notices.append)
        likely = readings.recall(identities.likely_key(path, data)).corrections
        document = cls._corrected(data, path, likely, anyway)
        key, original = identities.identify(path, data, document.song)
        if (corrections := readings.recall(original or key).corrections) != likely:
            document = cls._corrected(data, path, corrections, anyway)
        document.key, document.original = key, original
        document.notices += dict.fromkeys(notices)
        return document

    @classmethod
    def _corrected(cls, data: bytes, path: Path, corrections: Corrections, anyway: bool) -> "Document":
        try:
            return cls(data, path, corrections=corrections, anyway=anyway)
        except AavarthamError as error:
            if not corrections or isinstance(error, NotReadYetError):
                raise
            document = cls(data, path, anyway=anyway)
            document.notices.append(f"Your corrections no longer suit {path.name}, and are not used: {error}.")
            return document

    @classmethod
    def unsaved(cls, text: str) -> "Document":
        """Text from nowhere, such as a paste, which would be lost if it were not saved."""
        document = cls(LINE_END.sub("\n", text).encode(errors="replace"), anyway=True)
        document._saved = ""
        return document

    def register(self, notify: Notify) -> None:
        """Note where the song now is and what it is like, so that it is known again. Only looking at one notes nothing."""
        if self.path is None or self._registered == (self.key, self.base):
            return
        self._registered = (self.key, self.base)
        Identities(notify).remember(self.key, self.path, self.base, self.song)

    @property
    def name(self) -> str:
        return self.path.name if self.path else ""

    @property
    def is_bundled(self) -> bool:
        return self.path is not None and paths.is_bundled(self.path)

    @property
    def is_edited(self) -> bool:
        return self.text != self._saved

    @property
    def is_dirty(self) -> bool:
        """Whether closing it would lose anything."""
        return self.is_edited or self.is_gone

    def look_for_file(self) -> bool:
        """Returns whether it has gone, or come back, since the last look."""
        was_gone, self.is_gone = self.is_gone, (self._had_file or self.is_gone) and self._stat() is None
        return was_gone != self.is_gone

    def change(self, text: str, continues: bool = False) -> None:
        """An edit that `continues` the last is undone with it. Call `refresh` for the song to follow."""
        if text != self.text:
            before = applied(self.text, [self._undo.pop()]) if continues and self._undo else self.text
            self._undo.append(difference(text, before))
            self._redo.clear()
            self.text = text

    def refresh(self) -> None:
        if self._read != self.text:
            self._read = self.text
            self.revision += 1
            try:
                read = partial(registry.read_text, self.text, self.notation, self.name, self.corrections)
                self.song, self.fault = self._song(read, bool(self.unread)), ""
            except AavarthamError as error:
                self.fault = str(error)

    def correct(self, corrections: Corrections) -> None:
        """Read it again another way. If it cannot be read so, it stays as it was."""
        if self.container:
            read = partial(song_cache.read, self.base, self.name, corrections)
        else:
            read = partial(registry.read_text, self.text, self.notation, self.name, corrections)
        self.song, self.corrections = self._song(read, anyway=True), corrections
        self.revision += 1

    def undo(self) -> int:
        """Returns the offset of the change."""
        return self._travel(self._undo, self._redo, "undo")

    def redo(self) -> int:
        return self._travel(self._redo, self._undo, "redo")

    def _travel(self, source: list[Patch], target: list[Patch], word: str) -> int:
        if not source:
            raise AavarthamError(f"Nothing to {word}.")
        patch = source.pop()
        target.append(Patch(patch.start, patch.start + len(patch.text), self.text[patch.start : patch.end]))
        self.text = applied(self.text, [patch])
        self.refresh()
        return patch.start

    def save(self, overwrite: bool = False) -> None:
        if self.path is None:
            raise AavarthamError("This song has no file yet.")
        data = self._encoded()
        changed = ChangedElsewhereError(f"{self.name} has been changed by something else since it was opened here.")
        if address := address_of(self.path):
            from aavartham.storage.remote import files

            theirs, checksum = files.fetch(address)
            self._stamp = self._stat()
            if not (overwrite or theirs in (None, self.base, data)) or not files.send(address, data, checksum):
                raise changed
        else:
            with atomic.replacing(self.path) as file:
                file.write(data)
                # Checked last of all, to leave the least time for another program to get in between.
                if not overwrite and self._on_disk() not in (None, self.base, data):
                    raise changed
        self._written(data)

    def save_as(self, path: Path) -> None:
        data = self._encoded()
        create(path, data)
        self.path, self.key = path.absolute(), Identities(self.notices.append).new_key(path)
        self._written(data)

    def _written(self, data: bytes) -> None:
        self.base, self._saved, self._stamp = data, self.text, self._stat()
        self.is_gone, self._had_file = False, True

    def take_back(self) -> None:
        """What another program wrote into the copy of a host's file becomes an edit here, to be saved to the host."""
        if self.path and (data := self._on_disk()) and data != self.base:
            self.change(decode(data)[0])
            self.refresh()
            atomic.write(self.path, self.base)
            self._stamp = self._stat()

    def use_utf8(self) -> None:
        self.encoding = Encoding()

    def matches_file(self) -> bool:
        with suppress(AavarthamError):
            return self._on_disk() == self._encoded()
        return False

    def has_changed_elsewhere(self) -> bool:
        """True once for each change."""
        before, self._stamp = self._stamp, self._stat()
        return before != self._stamp and self._on_disk() not in (None, self.base)

    def reload(self) -> None:
        """Take the file's text, as an edit that can be undone."""
        if (data := self._on_disk()) is None:
            raise AavarthamError(f"{self.name} cannot be read.")
        try:
            if self.container:
                self.song, self.base = (
                    self._song(partial(song_cache.read, data, self.name, self.corrections), False),
                    data,
                )
                return
            text, self.encoding = decode(data)
        except AavarthamError as error:
            raise AavarthamError(f"{self.name} has changed, and is not reloaded: {error}") from None
        self.change(text)
        self.base, self._saved = data, text
        self.refresh()

    def _encoded(self) -> bytes:
        if self.container:
            return self.base
        try:
            return self.encoding.encode(self.text)
        except UnicodeEncodeError as error:
            raise EncodingError(f"This file is in Windows-1252, which has no “{self.text[error.start]}”.") from None

    def _on_disk(self) -> bytes | None:
        if self.path is None or not self.path.is_file():
            return None
        with suppress(OSError):  # the read below names the cause
            atomic.when_free(self.path.open).close()
        return registry.read_file(self.path)

    def _stat(self) -> tuple[int, int, int] | None:
        try:
            stat = self.path.stat() if self.path else None
        except OSError:
            return None
        return (stat.st_mtime_ns, stat.st_size, stat.st_ino) if stat else None


def create(path: Path, data: bytes) -> None:
    """A new file, in the folder of the user's own songs even if that does not exist yet."""
    taken = AavarthamError(f"{shown(path)} already exists: choose another name")
    if address := address_of(path):
        from aavartham.storage.remote import files

        theirs, checksum = files.fetch(address)
        if theirs is not None or not files.send(address, data, checksum):
            raise taken
        return
    if os.path.lexists(path):
        raise taken
    atomic.write(path, data, make_folder=path.parent == paths.own_songs())
