"""Where an export goes: a file here, or `HOST:PATH`. Either is written whole or not at all, and never over another unasked."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from aavartham.model.errors import AavarthamError
from aavartham.storage import atomic
from aavartham.storage.remote.addresses import Address, address_in, address_of, shown


def path_for(text: str, may_ask: bool = False) -> Path:
    """For `HOST:PATH`, the local path that stands for it. `may_ask` lets ssh ask for a password."""
    if address := address_in(text):
        from aavartham.storage.remote import files

        return files.located(address, may_ask).copy
    return Path(text)


def exists(path: Path) -> bool:
    if address := address_of(path):
        from aavartham.storage.remote import files
        from aavartham.storage.remote.connection import NO_FILE

        return files.checksum_of(address) != NO_FILE
    return os.path.lexists(path)


def require_free(path: Path) -> None:
    if exists(path):
        raise AavarthamError(f"{shown(path)} already exists: choose another name")
    if not (address_of(path) or path.parent.is_dir()):
        raise AavarthamError(f"{path.parent} is not a folder")


@contextmanager
def writing(path: Path) -> Iterator[BinaryIO]:
    address = address_of(path)
    with _uploading(address) if address else atomic.replacing(path) as file:
        yield file


@contextmanager
def _uploading(address: Address) -> Iterator[BinaryIO]:
    from aavartham.storage.remote import files

    checksum, file = files.checksum_of(address), io.BytesIO()
    yield file
    if not files.upload(address, file.getvalue(), checksum):
        raise AavarthamError(f"{address} was changed by something else meanwhile, and is left as it is")
