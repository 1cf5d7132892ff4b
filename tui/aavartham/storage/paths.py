"""Where files live."""

import unicodedata
from pathlib import Path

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


def settings() -> Path:
    return platformdirs.user_config_path(_APP, False) / "settings.json"


def bookmarks() -> Path:
    return platformdirs.user_state_path(_APP, False) / "places.json"


def identities() -> Path:
    return platformdirs.user_data_path(_APP, False) / "identities.json"


def readings() -> Path:
    return platformdirs.user_data_path(_APP, False) / "readings.json"


def routine() -> Path:
    return platformdirs.user_data_path(_APP, False) / "routine.json"


def log() -> Path:
    return platformdirs.user_data_path(_APP, False) / "log.json"


def own_songs() -> Path:
    """Where copies and lessons are saved, unless the user says otherwise."""
    return platformdirs.user_data_path(_APP, False) / "songs"


def recordings() -> Path:
    """What is known of each song's recording."""
    return platformdirs.user_data_path(_APP, False) / "recordings"


def own_recordings() -> Path:
    return platformdirs.user_data_path(_APP, False) / "takes"


def cache() -> Path:
    return platformdirs.user_cache_path(_APP, False)


def remote_copies() -> Path:
    return cache() / "hosts"


def recovery() -> Path:
    return platformdirs.user_state_path(_APP, False) / "recovery"


def gamakas() -> Path:
    return platformdirs.user_config_path(_APP, False) / "gamakas.yaml"
