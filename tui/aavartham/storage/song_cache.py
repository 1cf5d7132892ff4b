"""Keeps the song read from each PDF or document, so that an unchanged one is not read again."""

from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from aavartham.formats import registry
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Corrections
from aavartham.model.song import Song
from aavartham.storage import atomic, paths

if TYPE_CHECKING:
    from aavartham.formats.containers.lines import TextLine


def read(data: bytes, name: str, corrections: Corrections) -> Song:
    """Any notation. Text is quick enough to read afresh."""
    if not registry.binary_container(data):
        return registry.read_bytes(data, name, corrections)
    path = _path_for(data, (name, sorted(corrections.items())))
    if not isinstance(song := _recalled(path), Song):
        song = registry.read_bytes(data, name, corrections, _lines_in_file)
        _keep(path, song)
    return song


def _lines_in_file(container: registry.Container, data: bytes, columns: str) -> list["TextLine"]:
    """Those of a picture are kept too, so that a correction does not wait for it to be recognised again."""
    path = _path_for(data, columns)
    if not isinstance(lines := _recalled(path), list):
        lines = registry.lines_in_file(container, data, columns)
        if any(line.picture for line in lines):
            _keep(path, lines)
    return lines


def _path_for(data: bytes, how: object) -> Path:
    import hashlib

    return paths.cache() / "sheets" / f"{hashlib.sha256(data + ascii(how).encode()).hexdigest()[:32]}.pickle"


def _recalled(path: Path) -> object:
    import pickle

    with suppress(Exception):  # a missing or damaged copy can fail in any way, and is only a cache
        stamp, kept = pickle.loads(path.read_bytes())
        return kept if stamp == code_stamp() else None
    return None


def _keep(path: Path, value: object) -> None:
    import pickle

    with suppress(AavarthamError):  # it is read again next time
        atomic.write(path, pickle.dumps((code_stamp(), value)), make_folder=True)


@cache
def code_stamp() -> int:
    """Changes when the readers do, so that an upgrade reads everything afresh."""
    package = Path(__file__).parents[1]
    files = [*(package / "formats").rglob("*.py"), *(package / "model").glob("*.py"), package / "model" / "ragas.txt"]
    files.append(package / "formats" / "ocr" / "weights.npz")
    return max(path.stat().st_mtime_ns for path in files)
