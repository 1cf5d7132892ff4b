"""Sound to a pitch track. Start at `track_pitch`."""

from aavartham.listening.pitch.drone import without_drone
from aavartham.listening.pitch.faults import Fault, fault_in
from aavartham.listening.pitch.pitch_track import (
    HOP,
    SILENCE,
    UNVOICED,
    WINDOW,
    Indices,
    Numbers,
    PitchTrack,
    fold_to_octave,
    pitch_classes,
)
from aavartham.listening.pitch.tracker import RATE, track_pitch
from aavartham.listening.pitch.voice_activity import (
    CLEAR,
    mean_continuity,
    singing_frames,
    without_background,
    without_breaths,
    without_talk,
)

__all__ = [
    "CLEAR",
    "HOP",
    "RATE",
    "SILENCE",
    "UNVOICED",
    "WINDOW",
    "Fault",
    "Indices",
    "Numbers",
    "PitchTrack",
    "fault_in",
    "fold_to_octave",
    "mean_continuity",
    "pitch_classes",
    "singing_frames",
    "track_pitch",
    "without_background",
    "without_breaths",
    "without_drone",
    "without_talk",
]
