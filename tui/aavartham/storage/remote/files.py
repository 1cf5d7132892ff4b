"""Fetches a host's files into their local copies, and sends changes back."""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from aavartham.formats import registry
from aavartham.model.errors import AavarthamError
from aavartham.model.text import safe
from aavartham.storage import atomic
from aavartham.storage.remote.addresses import Address
from aavartham.storage.remote.connection import CHANGED, FOLDER, MISSING, NO_FILE, Answer, Connection, LineDroppedError

_connections: dict[str, Connection] = {}


class Fetched(NamedTuple):
    data: bytes | None
    """None if there is no such file."""
    checksum: str


def reach(address: Address) -> Path | list[Path]:
    """The copy of a file, or those that a folder's songs will have. This alone may ask for a password."""
    address = located(address, may_ask=True)
    answer = _connection(address.host).get(address.path)
    if answer.status == MISSING:
        raise AavarthamError(f"{address}: no such file or folder")
    if answer.status != FOLDER:
        _keep(address, answer)
        return address.copy
    listing = _checked(address, _connection(address.host).files_in(address.path), "read")
    names = (name for name in map(os.fsdecode, listing.splitlines()) if name.startswith("./") and "/." not in name)
    songs = [
        Address(address.host, name).under(address.path).copy
        for name in sorted(names)
        if name.lower().endswith(registry.ENDINGS)
    ]
    if not songs:
        raise AavarthamError(f"{address}: there are no songs in this folder")
    return songs


def located(address: Address, may_ask: bool = False) -> Address:
    return address.under(_connection(address.host, may_ask).home)


def is_connected(address: Address) -> bool:
    return address.host in _connections and _connections[address.host].is_open


def fetch(address: Address) -> Fetched:
    """Bring its copy up to date. A line that had dropped unnoticed is opened again."""
    was_connected = is_connected(address)
    try:
        answer = _connection(address.host).get(address.path)
    except LineDroppedError:
        if not was_connected:
            raise
        answer = _connection(address.host).get(address.path)
    return Fetched(None, NO_FILE) if answer.status == MISSING else _keep(address, answer)


def send(address: Address, data: bytes, checksum: str) -> bool:
    """Upload a song, and keep its copy in step."""
    is_sent = upload(address, data, checksum)
    if is_sent:
        _write_copy(address, data)
    return is_sent


def checksum_of(address: Address) -> str:
    """NO_FILE if there is none. The file itself is not fetched."""
    return _checked(address, _connection(address.host).checksum(address.path), "written").decode().strip()


def upload(address: Address, data: bytes, checksum: str) -> bool:
    """False, with nothing written, if the host's file no longer has that checksum."""
    answer = _connection(address.host).put(address.path, data, checksum)
    if answer.status == CHANGED:
        return False
    _checked(address, answer, "written")
    return True


def _connection(host: str, may_ask: bool = False) -> Connection:
    if host not in _connections or not _connections[host].is_open:
        _connections[host] = Connection(host, may_ask)
    return _connections[host]


def _checked(address: Address, answer: Answer, verb: str) -> bytes:
    if answer.status:
        reason = answer.data.decode(errors="replace").strip().rpartition(": ")[2].lower()
        raise AavarthamError(
            safe(
                f"{address}: cannot be {verb}: {'it is a folder' if answer.status == FOLDER else reason or 'permission denied'}"
            )
        )
    return answer.data


def _keep(address: Address, answer: Answer) -> Fetched:
    checksum, _, data = _checked(address, answer, "read").partition(b"\n")
    _write_copy(address, data)
    return Fetched(data, checksum.decode(errors="replace").strip())


def _write_copy(address: Address, data: bytes) -> None:
    with suppress(OSError):
        if address.copy.read_bytes() == data:
            return
    atomic.write(address.copy, data, make_folder=True)
