"""The user's settings, which hold across songs."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from aavartham.audio.gamakas.rules import table_with
from aavartham.audio.sound import BALANCED, DEFAULT_SOUND, GAMAKAS, PARTS, VOICES
from aavartham.formats.reading.decode import decode
from aavartham.formats.registry import read_file
from aavartham.layout.scripts import SCRIPTS
from aavartham.model.errors import AavarthamError
from aavartham.model.swara import Tuning
from aavartham.storage import paths
from aavartham.storage.store import Notify, Store, picked

VERSION = 1
CHOICES: dict[str, tuple[str, ...]] = {
    "tuning": tuple(tuning.value for tuning in Tuning),
    "first_string": ("Pa", "Ma", "Ni"),
    "voice": VOICES,
    "gamakas": GAMAKAS,
    "script": SCRIPTS,
    "theme": ("dark", "light"),
}
MOST_OFFSET = 500


@dataclass(frozen=True, slots=True)
class Settings:
    sruti: str = ""
    """Empty until the user picks one, so that a song's own key can stand."""
    tuning: str = DEFAULT_SOUND.tuning.value
    first_string: str = DEFAULT_SOUND.first_string
    voice: str = DEFAULT_SOUND.voice
    gamakas: str = DEFAULT_SOUND.gamakas
    melody: float = BALANCED
    drone: float = BALANCED
    tala: float = BALANCED
    mridangam: float = BALANCED
    muted: list[str] = field(
        default_factory=lambda: [part for part, level in DEFAULT_SOUND.levels.items() if not level]
    )
    """A muted part keeps its level, for when it is switched on again."""
    device: str = ""
    """Empty for the system's own choice."""
    offset: int = 0
    """Milliseconds of delay that the device does not report."""
    microphone: str = ""
    script: str = SCRIPTS[0]
    theme: str = "dark"
    ascii: bool = False
    bell: bool = False
    """Ring the terminal's bell on claps when there is no sound."""
    folders: list[str] = field(default_factory=list)


_ALLOWED: dict[str, Callable[[Any], bool]] = {
    **{key: values.__contains__ for key, values in CHOICES.items()},
    **dict.fromkeys(PARTS, lambda level: 0 <= level <= 1.5),
    "offset": lambda offset: -100 <= offset <= MOST_OFFSET,
    **dict.fromkeys(("muted", "folders"), lambda items: all(isinstance(item, str) for item in items)),
}


class SettingsFile:
    def __init__(self, notify: Notify) -> None:
        self._store = Store(paths.settings(), VERSION, notify)
        self.values = Settings(**picked(self._store.read(), asdict(Settings()), _ALLOWED))
        self._unsaved: dict[str, Any] = {}

    def change(self, **changes: Any) -> None:
        self.values = replace(self.values, **changes)
        self._unsaved |= changes

    def save(self) -> None:
        """Writes only what changed here, so that another copy's changes stand."""
        changes, self._unsaved = self._unsaved, {}
        if changes:
            self._store.update(lambda data: data.update(changes))


def own_gamaka_rules() -> str:
    """The text of the user's table, if there is one. Raises AavarthamError if it cannot be used."""
    path = paths.gamakas()
    if not path.exists():
        return ""
    try:
        text, _ = decode(read_file(path))
        table_with(text)
    except AavarthamError as error:
        raise AavarthamError(f"{path}: {error}") from None
    return text
