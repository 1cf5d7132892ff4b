"""Keeps the song read from each PDF or document, so that an unchanged one is not read again."""

from contextlib import suppress
from functools import cache
from pathlib import Path

from aavartham.formats import registry
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Corrections
from aavartham.model.song import Song
from aavartham.storage import atomic, paths


def read(data: bytes, name: str, corrections: Corrections) -> Song:
    """Any notation. Text is quick enough to read afresh."""
    if not registry.binary_container(data):
        return registry.read_bytes(data, name, corrections)
    import hashlib
    import pickle

    digest = hashlib.sha256(data + ascii((name, sorted(corrections.items()))).encode()).hexdigest()[:32]
    path = paths.cache() / "sheets" / f"{digest}.pickle"
    with suppress(Exception):  # a missing or damaged copy can fail in any way, and is only a cache
        stamp, song = pickle.loads(path.read_bytes())
        if stamp == code_stamp() and isinstance(song, Song):
            return song
    song = registry.read_bytes(data, name, corrections)
    with suppress(AavarthamError):  # it is read again next time
        atomic.write(path, pickle.dumps((code_stamp(), song)), make_folder=True)
    return song


@cache
def code_stamp() -> int:
    """Changes when the readers do, so that an upgrade reads everything afresh."""
    package = Path(__file__).parents[1]
    files = [*(package / "formats").rglob("*.py"), *(package / "model").glob("*.py"), package / "model" / "ragas.txt"]
    return max(path.stat().st_mtime_ns for path in files)
