"""Writes blocks of samples as a sound file."""

from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
import soundfile

from aavartham.audio.curve import Samples
from aavartham.model.errors import AavarthamError

_ENCODINGS = {
    "wav": ("WAV", "PCM_16"),
    "flac": ("FLAC", "PCM_16"),
    "ogg": ("OGG", "VORBIS"),
    "mp3": ("MP3", "MPEG_LAYER_III"),
}
_FULL_SCALE = 32_767


class _Output:
    """Keeps the error of a write that failed, such as a full disk. libsndfile would hide its cause, or ignore it."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.error: OSError | None = None

    def write(self, data: bytes) -> int:
        try:
            self._file.write(data)
        except OSError as error:
            self.error = self.error or error
        return len(data)

    def seek(self, offset: int, whence: int = 0) -> None:
        try:
            self._file.seek(offset, whence)  # which writes what is buffered
        except OSError as error:
            self.error = self.error or error

    def tell(self) -> int:
        return self._file.tell()


def encode(blocks: Iterable[Samples], rate: int, file: BinaryIO, kind: str) -> None:
    """Raises OSError if the file cannot be written."""
    container, encoding = _ENCODINGS[kind]
    if not soundfile.check_format(container, encoding):
        raise AavarthamError(f"this system's libsndfile cannot write {kind}: choose wav")
    output = _Output(file)
    with soundfile.SoundFile(output, "w", rate, 1, encoding, format=container) as out:
        for block in blocks:
            samples = np.clip(block, -1, 1)
            if encoding == "PCM_16":  # libsndfile takes four times as long to round them
                samples = np.rint(samples * _FULL_SCALE).astype(np.int16)
            out.write(samples)
            if output.error:
                break
    if output.error:
        raise output.error
