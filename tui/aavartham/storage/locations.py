"""Where files live."""

from pathlib import Path

import platformdirs

_APP = "aavartham"
_PACKAGE = Path(__file__).resolve().parents[1]


def bundled_songs() -> Path:
    """Inside the package once installed, and at the top of a checkout."""
    installed = _PACKAGE / "songs"
    return installed if installed.is_dir() else _PACKAGE.parents[1] / "songs"


def settings() -> Path:
    return platformdirs.user_config_path(_APP, False) / "settings.json"


def places() -> Path:
    return platformdirs.user_state_path(_APP, False) / "places.json"


def log() -> Path:
    return platformdirs.user_data_path(_APP, False) / "log.json"


def own_songs() -> Path:
    """Where copies and lessons are saved, unless the user says otherwise."""
    return platformdirs.user_data_path(_APP, False) / "songs"


def cache() -> Path:
    return platformdirs.user_cache_path(_APP, False)


def recovery() -> Path:
    return platformdirs.user_state_path(_APP, False) / "recovery"


def gamakas() -> Path:
    return platformdirs.user_config_path(_APP, False) / "gamakas.yaml"
