"""Reads the pitch out of a sound file, a block at a time."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

from aavartham.audio.curve import Samples
from aavartham.listening.tracker import Track, track
from aavartham.model.errors import AavarthamError

MAX_MINUTES = 60
_RATES = range(8000, 384_001)
_BLOCK = 1 << 17


def track_file(path: Path) -> Track:
    try:
        with path.open("rb") as file, soundfile.SoundFile(file) as sound:
            if sound.samplerate not in _RATES:
                raise AavarthamError(f"it has {sound.samplerate} samples a second, and needs 8,000 to 384,000")
            return track(_mono(sound), sound.samplerate)
    except OSError as error:
        raise AavarthamError(f"cannot be read: {error.strerror or error}") from None
    except soundfile.SoundFileError:
        raise AavarthamError("not a WAV, FLAC, Ogg or MP3 recording, or a damaged one") from None


def _mono(sound: soundfile.SoundFile) -> Iterator[Samples]:
    done = 0
    while len(block := sound.read(_BLOCK, "float32", always_2d=True)):
        if (done := done + len(block)) > MAX_MINUTES * 60 * sound.samplerate:
            raise AavarthamError(f"longer than the limit of {MAX_MINUTES} minutes")
        yield np.clip(np.nan_to_num(block), -100, 100).mean(axis=1)
