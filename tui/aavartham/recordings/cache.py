"""Where the working copy of each recording is kept. It is FLAC, with its pitch curve beside it."""

from contextlib import suppress
from pathlib import Path

from aavartham.storage import paths

_MOST_CACHED = 1 << 30  # bytes, or about ten hours


def working_copies() -> Path:
    return paths.cache() / "recordings"


def copy_in(folder: Path, fingerprint: str) -> Path:
    return folder / f"{fingerprint}.flac"


def curve_of(copy: Path) -> Path:
    return copy.with_suffix(".npy")


def prune(cache: Path, kept: Path) -> None:
    """The oldest copies go. One that is wanted again is made again."""
    with suppress(OSError):
        newest_first, size = sorted(cache.glob("*.flac"), key=lambda path: -path.stat().st_mtime), 0
        for copy in newest_first:
            size += copy.stat().st_size
            if size > _MOST_CACHED and copy != kept:
                copy.unlink()
                curve_of(copy).unlink(missing_ok=True)
