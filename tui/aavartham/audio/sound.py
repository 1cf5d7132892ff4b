"""The choices that decide how a plan sounds."""

from dataclasses import dataclass, field

from aavartham.model.sruti import Sruti
from aavartham.model.swara import Tuning

VOICES = ("veena", "flute", "violin")
GAMAKAS = ("off", "light", "full")


@dataclass(frozen=True, slots=True)
class Sound:
    sruti: Sruti = field(default_factory=Sruti)
    tuning: Tuning = Tuning.JUST
    voice: str = "veena"
    first_string: str = "Pa"
    gamakas: str = "light"
    own_rules: str = ""
    """The text of the user's gamaka table."""
    melody: float = 1.0
    """This and the levels below run from 0, which is off, to 1 as balanced and on to 1.5."""
    drone: float = 1.0
    tala: float = 1.0
    mridangam: float = 0.0
