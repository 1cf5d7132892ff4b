"""Writes a song where the command line says, and never over a file unasked."""

import shutil
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from aavartham.audio.sound import Sound
from aavartham.formats.outputs import AUDIO, OUTPUTS, convert, output_for
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.model.sruti import Sruti
from aavartham.practice.plan import Plan
from aavartham.practice.speeds import regroup
from aavartham.storage import atomic


def format_of(options: Namespace) -> str:
    kind: str = options.to or output_for(options.output) or ""
    if not kind:
        options.usage_error(f"cannot tell the format from “{options.output}”: add --to with one of {' '.join(OUTPUTS)}")
    return kind


def deliver(song: Song, kind: str, options: Namespace) -> None:
    song = regroup(song, options.speed, None).song
    plan = Plan(song, options.tempo or song.tempo, rounds=options.repeats)
    levels = {part: float(not getattr(options, f"no_{part}")) for part in ("melody", "drone", "tala")}
    sound = Sound(options.sruti or song.sruti or Sruti(), options.tuning, **levels)  # type: ignore[arg-type]
    with _opened(options.output, options.force, binary=kind in (*AUDIO, "midi")) as file:
        if kind in AUDIO:
            from aavartham.audio.recording import record

            record(plan, sound, file, kind)
        elif kind == "midi":
            from aavartham.audio import midi

            file.write(midi.write(plan, sound))
        else:
            conversion = convert(song, kind)
            file.write(conversion.text.encode())
            if conversion.losses:
                print(f"aavartham: {kind} cannot hold: {', '.join(conversion.losses)}", file=sys.stderr)


@contextmanager
def _opened(output: str, force: bool, binary: bool) -> Iterator[BinaryIO]:
    path = Path(output)
    if output == "-" and binary and sys.stdout.isatty():
        raise AavarthamError("this format is not text: give a file after -o, or pipe it")
    if output == "-" or path.is_char_device() or path.is_fifo():
        # Sound files are finished by going back to their header, which a pipe does not allow.
        with tempfile.TemporaryFile() as file:
            yield file
            file.seek(0)
            if output == "-":
                shutil.copyfileobj(file, sys.stdout.buffer)
            else:
                with path.open("wb") as pipe:
                    shutil.copyfileobj(file, pipe)
    elif path.is_file() and not force:
        raise AavarthamError(f"{path} already exists: add --force to overwrite it")
    else:
        with atomic.replacing(path) as file:
            yield file
