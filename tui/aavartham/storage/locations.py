"""Where files live."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def bundled_songs() -> Path:
    """Inside the package once installed, and at the top of a checkout."""
    installed = _PACKAGE / "songs"
    return installed if installed.is_dir() else _PACKAGE.parents[1] / "songs"
