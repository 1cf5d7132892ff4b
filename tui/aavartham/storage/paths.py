"""Where files live."""

import os
import unicodedata
from pathlib import Path
from typing import Literal

import platformdirs

_APP = "aavartham"
_BUNDLED = "bundled:"
_PACKAGE = Path(__file__).resolve().parents[1]


def bundled_songs() -> Path:
    """Inside the package once installed, and at the top of a checkout."""
    installed = _PACKAGE / "songs"
    return installed if installed.is_dir() else _PACKAGE.parents[1] / "songs"


def is_bundled(path: Path) -> bool:
    return path.resolve().parent == bundled_songs()


def key_of(path: Path) -> str:
    """A name for where a song is. It outlasts an upgrade, which moves the bundled ones."""
    path = path.resolve()
    return _BUNDLED + path.stem.partition("-")[2] if is_bundled(path) else str(path)


def path_of(key: str) -> Path | None:
    if key.startswith(_BUNDLED):
        return next((path for path in bundled_songs().glob("*.vna") if key_of(path) == key), None)
    return Path(key) if Path(key).root else None


def file_name(title: str) -> str:
    """Vowel signs are kept, though they are not letters."""
    kept = "".join(char if unicodedata.category(char)[0] in "LMN" else " " for char in title.lower())
    return "-".join(kept.split())[:60] or "song"


def _folder(kind: Literal["config", "data", "state", "cache"]) -> Path:
    if home := os.environ.get("AAVARTHAM_HOME"):
        return Path(home).absolute() / kind
    usual = {
        "config": platformdirs.user_config_path,
        "data": platformdirs.user_data_path,
        "state": platformdirs.user_state_path,
        "cache": platformdirs.user_cache_path,
    }
    return usual[kind](_APP, False)


def settings() -> Path:
    return _folder("config") / "settings.json"


def bookmarks() -> Path:
    return _folder("state") / "places.json"


def identities() -> Path:
    return _folder("data") / "identities.json"


def readings() -> Path:
    return _folder("data") / "readings.json"


def hard_spots() -> Path:
    return _folder("data") / "hard-spots.json"


def routine() -> Path:
    return _folder("data") / "routine.json"


def log() -> Path:
    return _folder("data") / "log.json"


def own_songs() -> Path:
    """Where copies and lessons are saved, unless the user says otherwise."""
    return _folder("data") / "songs"


def recordings() -> Path:
    """What is known of each song's recording."""
    return _folder("data") / "recordings"


def own_recordings() -> Path:
    return _folder("data") / "takes"


def cache() -> Path:
    return _folder("cache")


def remote_copies() -> Path:
    return cache() / "hosts"


def recovery() -> Path:
    return _folder("state") / "recovery"


def gamakas() -> Path:
    return _folder("config") / "gamakas.yaml"
