"""What each command does. Each imports what it needs itself, so that none pays for another's libraries."""

import os
import shutil
import sys
from argparse import Namespace
from pathlib import Path

from aavartham.editing.document import Document
from aavartham.formats import registry
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Diagnostic, Severity
from aavartham.model.text import safe
from aavartham.storage import library
from aavartham.storage.settings import SettingsFile


def app(options: Namespace) -> int:
    return _launch(Document.open(_found(options.song)) if options.song else None, options)


def lesson(options: Namespace) -> int:
    from aavartham.cli.exporting import deliver, format_of
    from aavartham.session import generated

    kind = format_of(options) if options.output or options.to else ""
    document = generated.lesson(options.name, options.raga, options.tala)
    if not kind:
        return _launch(document, options)
    options.output = options.output or "-"
    deliver(document.song, kind, options)
    return 0


def show(options: Namespace) -> int:
    from aavartham.layout.glyphs import Look
    from aavartham.layout.printing import printed

    song = registry.load(_found(options.song))
    width = options.width or max(shutil.get_terminal_size().columns, 20)
    for line in printed(song, width, Look(), sys.stdout.isatty(), not os.environ.get("NO_COLOR")):
        print(line)
    return 0


def check(options: Namespace) -> int:
    failed = False
    for path in options.files:
        try:
            found = registry.read_bytes(registry.read_file(path), path.name).diagnostics
        except AavarthamError as error:
            found = (registry.as_diagnostic(error),)
        failed |= any(each.severity is Severity.ERROR for each in found)
        for each in found:
            print(_described(path, each))
    return int(failed)


def export(options: Namespace) -> int:
    from aavartham.cli.exporting import deliver, format_of

    kind = format_of(options)
    deliver(registry.load(_found(options.song)), kind, options)
    return 0


def _described(path: Path, each: Diagnostic) -> str:
    page = f"page {each.place.page}: " * bool(each.place.page)
    return safe(f"{path}:{each.place.line}:{each.place.column}: {each.severity}: {page}{each.message}")


def _found(song: str) -> Path:
    return library.find(
        song, SettingsFile(lambda notice: print(safe(f"aavartham: {notice}"), file=sys.stderr)).values.folders
    )


def _launch(document: Document | None, options: Namespace) -> int:
    if not (sys.stdin.isatty() and sys.stderr.isatty()):
        raise AavarthamError(
            "the app needs a terminal (over SSH, use ssh -t). To print a song, use: aavartham show SONG"
        )
    from aavartham.ui.app import launch

    return launch(document, options.play, options.silent)
