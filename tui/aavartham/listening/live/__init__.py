"""The microphone as it is heard: a buffer, the tuner, and the bleed from the speaker."""

from aavartham.listening.live.bleed import without_bleed
from aavartham.listening.live.sound_buffer import Clip, SoundBuffer
from aavartham.listening.live.tuner import Tuner

__all__ = ["Clip", "SoundBuffer", "Tuner", "without_bleed"]
