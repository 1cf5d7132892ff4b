"""Replaces a file whole or not at all."""

import glob
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from aavartham.model.errors import AavarthamError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file to write, which takes `path`'s place only once it is complete and on the disk.

    A symlink stays a symlink, and the file keeps its permissions and, where allowed, its owner.
    """
    target, scratch = Path(os.path.realpath(path)), None
    try:
        before = target.stat() if target.exists() else None
        if before and not target.is_file():
            raise AavarthamError(f"{path}: cannot be written: it is not a regular file")
        if before and not (before.st_mode & 0o222 and os.access(target, os.W_OK)):
            raise AavarthamError(f"{path}: cannot be written: the file is read-only")
        scratch = target.with_name(f".{target.name[:80]}.{os.urandom(4).hex()}.tmp")
        with scratch.open("xb") as file:
            if before:
                shutil.copymode(target, scratch)
                with suppress(OSError, AttributeError):
                    os.chown(scratch, before.st_uid, before.st_gid)
            yield file
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(target)
        _sweep(target)
    except OSError as error:
        raise AavarthamError(f"{path}: cannot be written: {(error.strerror or str(error)).lower()}") from None
    finally:
        if scratch:
            with suppress(OSError):
                scratch.unlink()


def _sweep(target: Path) -> None:
    """Remove what a process killed in mid-write left beside the file."""
    for stale in target.parent.glob(f".{glob.escape(target.name[:80])}.{'[0-9a-f]' * 8}.tmp"):
        with suppress(OSError):
            if time.time() - stale.stat().st_mtime > 600:
                stale.unlink()


def write(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)
