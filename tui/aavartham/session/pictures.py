"""The picture behind a song that was read from a photo or a scan, or behind the song that it is a copy of."""

import os
import subprocess
import sys
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from aavartham.editing.document import Document, create
from aavartham.formats import registry
from aavartham.formats.reading import limits, progress
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import LinePicture
from aavartham.model.song import Song
from aavartham.storage import paths
from aavartham.storage.identities import Identities
from aavartham.storage.readings import Readings
from aavartham.storage.store import Notify


class Spot(NamedTuple):
    picture: LinePicture
    left: int
    right: int
    """The pixels that one sign takes in it."""


def original_of(document: Document, notify: Notify) -> Path | None:
    """The sheet that it was made from, if it is a copy."""
    keys = (key for key, each in Readings(notify).everything().items() if each.copy and each.copy == document.key)
    return Identities(notify).path_of(next(keys, ""))


def pictured_original(document: Document, notify: Notify) -> Document | None:
    """A copy is made at the first correction, and the picture is still wanted for the rest."""
    if document.notation is not registry.VNA or (path := original_of(document, notify)) is None:
        return None
    with suppress(AavarthamError), progress.followed_by(progress.refuse):  # the copy does without
        original = Document.open(path)
        return original if original.song.is_from_a_picture else None
    return None


def spot_at(song: Song, time: Fraction) -> Spot | None:
    """The swara that sounds at that time, or else the start of its line."""
    note, line = song.note_at(time), song.line_at(time)
    place = note.place if note and note.place.row and note.start >= line.start else line.place
    return spot_in_row(song, place.row, place.column)


def spot_in_row(song: Song, number: int, column: int = 1) -> Spot | None:
    picture = next((row.picture for row in song.rows if row.row == number), None)
    if picture is None:
        return None
    left = picture.xs[min(column, len(picture.xs)) - 1]
    return Spot(picture, left, next((x for x in picture.xs[column:] if x > left + 2), left + picture.height // 4))


def open_in_viewer(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
        return
    if sys.platform != "darwin" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise AavarthamError(f"There is no desktop here to show {path.name} on.")
    viewer, nowhere = "open" if sys.platform == "darwin" else "xdg-open", subprocess.DEVNULL
    try:
        subprocess.Popen(
            [viewer, path.absolute()], stdin=nowhere, stdout=nowhere, stderr=nowhere, start_new_session=True
        )
    except OSError:
        raise AavarthamError(f"{path.name} cannot be shown, since {viewer} is not installed.") from None


def joined(pictures: list[Path]) -> Path:
    """A PDF of them as its pages, among the student's own songs. The same pictures give the same one again."""
    import hashlib
    import io

    from PIL import Image

    from aavartham.formats.ocr.images import pages_of

    limits.check(len(pictures), limits.SCANNED_PAGES, "scanned pages")
    pages: list[Image.Image] = []
    digest = hashlib.sha256()
    for path in pictures:
        try:
            data = registry.read_file(path)
            limits.check(len(data), limits.DOCUMENT_BYTES, "bytes")
            if registry.binary_container(data) is not registry.PICTURE:
                raise AavarthamError("this is not a picture, and only pictures can be opened together, as pages")
            digest.update(data)
            pages += pages_of(data)[1]
        except AavarthamError as error:
            raise AavarthamError(f"{path}: {error}") from None
    path = paths.own_songs() / f"{pictures[0].name.split('.')[0]}.{digest.hexdigest()[:6]}.pdf"
    if not path.exists():
        pages[0].save(file := io.BytesIO(), "PDF", save_all=True, append_images=pages[1:], resolution=220, quality=90)
        create(path, file.getvalue())
    return path
