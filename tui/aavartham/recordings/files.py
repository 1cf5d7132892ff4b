"""Recognises a recording's file by its contents, and finds it beside a song or after a move."""

import os
from contextlib import suppress
from pathlib import Path

from aavartham.model.errors import AavarthamError
from aavartham.recordings.recording import Recording

ENDINGS = (".m4a", ".mp3", ".opus", ".ogg", ".oga", ".aac", ".amr", ".flac", ".wav", ".webm", ".mp4", ".mov", ".3gp")
_SAMPLED = 1 << 18  # bytes from each end of a recording that tell it from others
_FOLDERS_UP = 3  # above a song, in which a recording that moved with it is looked for
_MOST_TRIED = 200  # files in one folder


def fingerprint_of(path: Path) -> str:
    import hashlib

    try:
        if path.exists() and not (path.is_file() or path.is_dir()):
            raise AavarthamError("not a regular file: save the recording as one first")
        with path.open("rb") as file:
            head, size = file.read(_SAMPLED), path.stat().st_size
            file.seek(max(size - _SAMPLED, 0))
            return hashlib.sha256(b"%d%b%b" % (size, head, file.read(_SAMPLED))).hexdigest()[:24]
    except OSError as error:
        raise AavarthamError(f"cannot be read: {error.strerror or error}") from None


def recording_beside(song: Path) -> Path | None:
    stem = song.name.removesuffix(".md").rpartition(".")[0] or song.name
    names = (song.with_name(stem + case) for ending in ENDINGS for case in (ending, ending.upper()))
    try:
        return next((path for path in names if path.is_file()), None)
    except OSError:
        return None


def moved_recording(recording: Recording, song: Path | None) -> Path | None:
    """Where a recording that has gone is now, if it went along with its song or was only renamed."""
    was = recording.path
    folders = list(song.absolute().parents)[:_FOLDERS_UP] if song else []
    # As `new/audio/class.m4a` for `old/audio/class.m4a`, with the song in `new` or in `new/sheets`.
    tails = [Path(*was.parts[-depth:]) for depth in range(1, min(_FOLDERS_UP + 1, len(was.parts)))]
    places = [folder / tail for folder in folders for tail in tails]
    for folder in (*folders[:1], was.parent):
        _, _, names = next(os.walk(folder), (folder, [], []))
        places += [folder / name for name in names if name.lower().endswith(was.suffix.lower())][:_MOST_TRIED]
    for path in filter(os.path.isfile, places):
        with suppress(AavarthamError):  # one that cannot be read is not the one
            if fingerprint_of(path) == recording.fingerprint:
                return path
    return None
