"""The pitch being sung just now, and a note held long enough to be a sruti."""

from collections import deque

import numpy as np

from aavartham.listening.live.sound_buffer import SoundBuffer
from aavartham.listening.pitch import CLEAR, WINDOW, track_pitch

_LOOK_BACK = 0.1  # seconds that are tracked at each call
_LINGER = 0.3  # seconds that a reading outlasts the note, or it would flicker on every consonant
HOLD = 1.5  # seconds for which Sa must be held
_STEADY = 35  # cents within which it must stay


class Tuner:
    def __init__(self) -> None:
        self.hz: float | None = None
        self._recent: deque[tuple[float, float]] = deque()
        self._until = float("-inf")

    def listen(self, sound: SoundBuffer) -> list[tuple[float, float]]:
        """The seconds and pitch of each new frame. The pitch is NaN where nothing is sung."""
        clip = sound.clip(sound.now - _LOOK_BACK, _LOOK_BACK)
        heard = track_pitch([clip.samples], clip.rate, clip.start)
        heard = heard.without(heard.clarity < CLEAR)
        frames = [each for each in zip(heard.times.tolist(), heard.hz.tolist(), strict=True) if each[0] > self._until]
        self._until = sound.now - WINDOW / 2
        self._recent += frames
        # By time and not by count, since polls overlap by a part of a frame.
        while self._recent and self._recent[0][0] < self._until - HOLD:
            self._recent.popleft()
        if heard.voiced[-1]:
            self.hz = float(np.nanmedian(heard.hz[-3:]))
        elif not any(hz > 0 for seconds, hz in self._recent if seconds > sound.now - _LINGER):
            self.hz = None
        return frames

    def held(self) -> float | None:
        """The pitch of the last HOLD seconds, if it was steady."""
        if not self._recent or self._recent[-1][0] - self._recent[0][0] < 0.9 * HOLD:
            return None
        hz = np.array([hz for seconds, hz in self._recent if seconds > self._until - HOLD])
        if np.isnan(hz).mean() > 0.1:
            return None
        middle = float(np.nanmedian(hz))
        return middle if np.mean(np.abs(1200 * np.log2(hz / middle)) < _STEADY) > 0.85 else None
