"""A recording to its takes. Start at `align_recording`."""

from aavartham.listening.alignment.aligner import ANOTHER_SONG, align_recording, voice_in, with_speeds
from aavartham.listening.alignment.song_search import song_sung
from aavartham.listening.alignment.sung_swaras import notes_sung, octave_corrections

__all__ = [
    "ANOTHER_SONG",
    "align_recording",
    "notes_sung",
    "octave_corrections",
    "song_sung",
    "voice_in",
    "with_speeds",
]
