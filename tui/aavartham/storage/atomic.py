"""Replaces a file whole or not at all."""

import errno
import glob
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

from aavartham.model.errors import WriteError

T = TypeVar("T")

_FILES_ARE_HELD = sys.platform == "win32"  # there, a file that another program has open cannot be replaced
_WAITS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # seconds. A sync client or a virus scanner lets go within about one


@contextmanager
def replacing(path: Path, make_folder: bool = False) -> Iterator[BinaryIO]:
    """A file to write, which takes `path`'s place only once it is complete and on the disk.

    A symlink stays a symlink, and the file keeps its permissions and, where allowed, its owner.
    """
    target, scratch = Path(os.path.realpath(path)), None
    try:
        if make_folder:
            target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        before = target.stat() if target.exists() else None
        if before and not target.is_file():
            raise WriteError(f"{path}: cannot be written: it is not a regular file")
        if before and not before.st_mode & 0o222:
            raise WriteError(f"{path}: cannot be written: the file is read-only")
        scratch = target.with_name(f".{target.name[:80]}.{os.urandom(4).hex()}.tmp")
        with scratch.open("xb") as file:
            if before:
                if not os.access(target, os.W_OK):
                    raise WriteError(f"{path}: cannot be written: the file is read-only")
                scratch.chmod(before.st_mode & 0o7777)
                with suppress(OSError, AttributeError):
                    os.chown(scratch, before.st_uid, before.st_gid)
            yield file
            file.flush()
            os.fsync(file.fileno())
        when_free(lambda: scratch.replace(target))
        _sweep(target)
    except OSError as error:
        raise write_error(path, error) from None
    finally:
        if scratch:
            with suppress(OSError):
                scratch.unlink()


def write(path: Path, data: bytes, make_folder: bool = False) -> None:
    with replacing(path, make_folder) as file:
        file.write(data)


def when_free(action: Callable[[], T]) -> T:
    """Do something with a file, and wait a moment if another program is holding it."""
    if not _FILES_ARE_HELD:
        return action()
    for seconds in _WAITS:
        with suppress(PermissionError):
            return action()
        time.sleep(seconds)
    try:
        return action()
    except PermissionError as error:
        raise OSError(errno.EBUSY, "another program is holding it", error.filename) from None


def write_error(path: Path, error: OSError) -> WriteError:
    """The system's words are about one call, which may be on a folder above the file or on a scratch file."""
    existing = next((folder for folder in path.absolute().parents if os.path.lexists(folder)), path.parent)
    if error.errno == errno.ENOSPC:
        cause = "the disk is full, with no space left"
    elif error.errno == errno.EROFS:
        cause = f"{existing} is on a read-only disk"
    elif isinstance(error, PermissionError):
        cause = f"the folder {existing} is read-only"
    elif not os.path.isdir(existing):  # noqa: PTH112
        cause = f"{existing} is not a folder"
    elif isinstance(error, FileNotFoundError) and existing != path.absolute().parent:
        cause = f"there is no folder {path.parent}"
    else:
        cause = (error.strerror or str(error)).lower()
    return WriteError(f"{path}: cannot be written: {cause}")


def _sweep(target: Path) -> None:
    """Remove what a process killed in mid-write left beside the file."""
    for stale in target.parent.glob(f".{glob.escape(target.name[:80])}.{'[0-9a-f]' * 8}.tmp"):
        with suppress(OSError):
            if time.time() - stale.stat().st_mtime > 600:
                stale.unlink()
