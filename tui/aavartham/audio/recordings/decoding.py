"""Decodes whatever a phone records, a block at a time. It trusts no header for the length, and reads to the end."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from aavartham.audio.curve import Samples
from aavartham.model.errors import AavarthamError, needing

with needing("av", "Reading a recording"):
    import av
    from av.container import InputContainer

MAX_MINUTES = 120
_RATES = range(8000, 384_001)
_BLOCK = 1 << 15
# Playlists are left out, since they would open other files and addresses.
_CONTAINERS = "aac,aiff,amr,asf,au,avi,caf,flac,flv,matroska,mov,mp3,mpeg,mpegts,ogg,w64,wav,wv"
_MOST_DAMAGED = 0.1  # of the packets
_NOT_SOUND = (
    "not a recording that can be read, or a damaged one. M4A, AAC, MP3, Opus, Ogg, WebM, WAV, FLAC and video are"
)


def decoded(path: Path, rate: int, progress: Callable[[float], object] = lambda _: None) -> Iterator[Samples]:
    """In mono. `progress` is told the share of the file that has been read."""
    try:
        if path.is_fifo() or path.is_char_device():
            raise AavarthamError("not a regular file: save the recording as one first")
        with path.open("rb") as file, _opened(file) as container:
            size, done = max(path.stat().st_size, 1), 0
            for frame in _resampled(_frames(container), rate):
                if (done := done + frame.samples) > MAX_MINUTES * 60 * rate:
                    raise AavarthamError(f"longer than the limit of {MAX_MINUTES} minutes")
                progress(min(file.tell() / size, 1))
                channels = np.nan_to_num(frame.to_ndarray()).reshape(frame.samples, -1)
                yield np.clip(channels, -100, 100).mean(axis=1, dtype=np.float32)
    except av.FFmpegError:
        raise AavarthamError(_NOT_SOUND) from None
    except OSError as error:
        raise AavarthamError(f"cannot be read: {error.strerror or error}") from None


def _opened(file: BinaryIO) -> InputContainer:
    if not file.read(1):
        raise AavarthamError("the file is empty")
    file.seek(0)
    options = {"format_whitelist": _CONTAINERS, "protocol_whitelist": "none"}
    # Before PyAV 19, a title in another encoding is an error unless this argument, which 19 lacks, says otherwise.
    lenient: dict[str, Any] = {"metadata_errors": "ignore"} if int(av.__version__.split(".")[0]) < 19 else {}
    container: InputContainer = av.open(file, "r", options=options, **lenient)
    return container


def _frames(container: InputContainer) -> Iterator[av.AudioFrame]:
    """A damaged packet becomes silence, so that what follows keeps its time."""
    if not container.streams.audio:
        raise AavarthamError("it has no sound in it")
    good, damaged, last = 0, 0, None
    for packet in container.demux(container.streams.audio[0]):
        try:
            frames = packet.decode()
        except av.FFmpegError:
            damaged += 1
            frames = [_silence(last)] if last else []
        else:
            good += 1
        for last in frames:
            if last.sample_rate not in _RATES:
                raise AavarthamError(f"it has {last.sample_rate} samples a second, and needs 8,000 to 384,000")
            yield last
    if damaged > _MOST_DAMAGED * good:
        raise AavarthamError(f"it is damaged: {damaged} of its {good + damaged} parts cannot be decoded")


def _silence(like: av.AudioFrame) -> av.AudioFrame:
    frame = av.AudioFrame(like.format.name, like.layout.name, like.samples)
    frame.sample_rate = like.sample_rate
    for plane in frame.planes:
        plane.update(bytes(plane.buffer_size))
    return frame


def _resampled(frames: Iterator[av.AudioFrame], rate: int) -> Iterator[av.AudioFrame]:
    """Files that were joined end to end may change their rate or channels on the way."""
    resampler, shape = av.AudioResampler(), None
    for frame in frames:
        if shape != (frame.format.name, frame.layout.name, frame.sample_rate):
            yield from resampler.resample(None) if shape else ()
            shape = (frame.format.name, frame.layout.name, frame.sample_rate)
            resampler = av.AudioResampler("flt", frame.layout, rate, _BLOCK)
        frame.pts = None
        yield from resampler.resample(frame)
    yield from resampler.resample(None) if shape else ()
