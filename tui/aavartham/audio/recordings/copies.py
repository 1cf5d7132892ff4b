"""A recording's working copy: FLAC, which opens at any sample at once, with its pitch curve beside it."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

from aavartham.audio.curve import Samples
from aavartham.model.errors import AavarthamError

RATE = 32_000
_BLOCK = 1 << 16


def length_of(path: Path) -> int:
    with path.open("rb") as file:
        return int(soundfile.info(file).frames)


def samples_from(path: Path, second: float, size: int = _BLOCK) -> Iterator[Samples]:
    """To its end. What lies before its start is silence."""
    first = round(second * RATE)
    if first < 0:
        yield np.zeros(-first, np.float32)
    try:
        with path.open("rb") as file, soundfile.SoundFile(file) as sound:
            sound.seek(min(max(first, 0), sound.frames))
            while len(block := sound.read(size, "float32")):
                yield block
    except OSError as error:
        raise AavarthamError(f"{path} cannot be read: {error.strerror}. Open the song again") from None
    except soundfile.SoundFileError:
        raise AavarthamError(f"{path} is damaged. Delete it, and open the song again") from None
