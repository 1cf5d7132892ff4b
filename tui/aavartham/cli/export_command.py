"""Writes a song where the command line says, and never over a file unasked."""

import shutil
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from aavartham.audio.sound import Sound
from aavartham.book.typesetting import Style
from aavartham.cli.console import progress_bar, tell
from aavartham.editing.document import Document
from aavartham.formats.outputs import AUDIO, OUTPUTS, output_for
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Passage, Song
from aavartham.model.sruti import Sruti
from aavartham.practice.loops import has_music
from aavartham.practice.plan import Plan
from aavartham.practice.speeds import written_out
from aavartham.session.exporter import HEARD, export
from aavartham.storage import destinations
from aavartham.storage.remote.addresses import shown
from aavartham.storage.settings import own_gamaka_rules


def format_of(options: Namespace) -> str:
    kind: str = options.to or output_for(options.output) or ""
    if not kind:
        options.usage_error(f"cannot tell the format from “{options.output}”: add --to with one of {' '.join(OUTPUTS)}")
    if options.recording and kind not in AUDIO:
        options.usage_error(f"--recording makes sound, so choose one of {' '.join(AUDIO)}")
    if options.rate and (options.tempo or not options.recording):
        options.usage_error("--rate is the speed of --recording, in place of --tempo")
    return kind


def deliver(document: Document, kind: str, options: Namespace) -> None:
    view = written_out(document.song, options.speed, options.form, _passage(document.song, options.aavarthams))
    plan = Plan(view.song, options.tempo or view.song.tempo, rounds=options.repeats)
    if options.recording:
        from aavartham.cli.attach_command import teachers_plan

        plan = teachers_plan(document, view, plan, options.tempo, options.rate or 1)
    sruti = Sruti.from_hz(plan.teacher.sa_hz) if plan.teacher else view.song.sruti or Sruti()
    style = Style(options.script, options.paper, options.aavarthams[0] if options.aavarthams else 1)
    sound = Sound(
        options.sruti or sruti,
        options.tuning,
        options.voice,
        gamakas=options.gamakas,
        own_rules=own_gamaka_rules() if kind in HEARD else "",
        melody=float(not options.no_melody),
        drone=float(not options.no_drone),
        tala=float(not options.no_tala),
        mridangam=float(options.mridangam),
    )
    with (
        _opened(options.output, options.force, kind in (*HEARD, "pdf")) as file,
        progress_bar("Rendering", kind in AUDIO) as bar,
    ):
        notices = export(plan, sound, kind, style, file, bar)
    for notice in notices:
        tell(notice)


def _passage(song: Song, numbers: tuple[int, int] | None) -> Passage | None:
    if numbers is None:
        return None
    first, last = numbers
    if last > len(song.aavarthams):
        raise AavarthamError(f"there is no aavartham {last}: {song.title} has {len(song.aavarthams)}")
    passage = Passage(song.aavarthams[first - 1].start, song.aavarthams[last - 1].end)
    if not has_music(song, passage):
        raise AavarthamError(f"there is nothing to play in aavarthams {first} to {last}")
    return passage


@contextmanager
def _opened(output: str, force: bool, binary: bool) -> Iterator[BinaryIO]:
    path = destinations.path_for(output, may_ask=True)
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
    elif not force and destinations.exists(path) and not path.is_dir():
        raise AavarthamError(f"{shown(path)} already exists: add --force to overwrite it")
    else:
        with destinations.writing(path) as file:
            yield file
