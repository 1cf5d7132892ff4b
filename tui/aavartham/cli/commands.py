"""What each command does. Textual, NumPy and the editor are slow to load, so only the commands that use them do."""

import os
import shutil
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from aavartham.cli.console import pages_counted, tell
from aavartham.editing.document import Document, create
from aavartham.formats import registry
from aavartham.layout.glyphs import Look
from aavartham.layout.printing import printed
from aavartham.model import ragas
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Basis
from aavartham.model.song import Diagnostic, Place, Severity, Song
from aavartham.model.talas import find_tala
from aavartham.model.text import safe
from aavartham.practice.forms import signs_of
from aavartham.session import generated
from aavartham.session.problems import findings
from aavartham.storage import destinations, library
from aavartham.storage.identities import Identities
from aavartham.storage.readings import Readings, copy_of
from aavartham.storage.remote.addresses import address_in, shown
from aavartham.storage.settings import SettingsFile


def app(options: Namespace) -> int:
    if options.pages and not options.song.lower().endswith(registry.PICTURE.endings):
        options.usage_error(f"unrecognized arguments: {' '.join(map(str, options.pages))}")
    found = _found(options.song) if options.song else []
    if isinstance(found, Path) and options.pages:
        from aavartham.session.pictures import joined

        found = joined([found, *options.pages])
    if isinstance(found, Path):
        with pages_counted():
            document = Document.open(found, anyway=True)
        return _launch(document, options)
    return _launch(None, options, remote_songs=found)


def lesson(options: Namespace) -> int:
    from aavartham.cli.export_command import deliver, format_of
    from aavartham.practice.lessons import unsuited

    kind = format_of(options) if options.output or options.to else ""
    document = generated.lesson(options.name, options.raga, options.tala)
    if not kind:
        return _launch(document, options)
    if warning := unsuited(options.name, document.song.raga):
        tell(warning)
    options.output = options.output or "-"
    deliver(document, kind, options)
    return 0


def new(options: Namespace) -> int:
    from aavartham.editing.structure import new_song

    name = options.file if Path(options.file).suffix else f"{options.file}.vna"
    if not name.lower().endswith(registry.VNA.endings):
        raise AavarthamError(f"{name}: a new song is VNA, so its name should end in .vna")
    path = destinations.path_for(name, may_ask=True)
    raga_name, tala_name = options.raga or _asked("Raga", "Mayamalavagowla"), options.tala or _asked("Tala", "Adi")
    raga, tala = ragas.find_raga(raga_name), find_tala(tala_name)
    if raga is None or tala is None:
        raise AavarthamError(ragas.unknown_raga(raga_name) if raga is None else f"unknown tala “{tala_name}”")
    title = safe(options.title or path.name.split(".")[0].replace("_", " ").replace("-", " ").title())
    create(path, new_song(title, raga.name, tala, options.gati).encode())
    return _launch(Document.open(path), options, edit=True) if _has_terminal() else 0


def _asked(what: str, usual: str) -> str:
    try:
        return (input(f"{what} [{usual}]: ").strip() if _has_terminal() else "") or usual
    except EOFError:
        return usual


def show(options: Namespace) -> int:
    song = _document(options.song).song
    width = options.width or max(shutil.get_terminal_size().columns, 20)
    look = Look(options.ascii or _locale_is_narrow(), options.script)
    for line in printed(song, width, look, sys.stdout.isatty(), not os.environ.get("NO_COLOR"), signs_of(song, "sung")):
        print(line)
    return 0


def check(options: Namespace) -> int:
    failed = False
    for path in options.files:
        try:
            song = _checked(path)
            found = [*_how_it_was_read(song), *findings(song)]
        except AavarthamError as error:
            found = [registry.as_diagnostic(error)]
        failed |= any(each.severity is Severity.ERROR for each in found)
        for each in found:
            print(_described(path, each))
    return int(failed)


def _checked(path: Path) -> Song:
    local = _found(str(path)) if address_in(str(path)) else path
    if not isinstance(local, Path):
        raise AavarthamError("this is a folder, not a song")
    data = registry.read_file(local)
    document = Document.identified(data, local)
    for notice in document.notices:
        tell(notice)
    return document.song


def _how_it_was_read(song: Song) -> list[Diagnostic]:
    """Nothing, for a file that says all of it itself."""
    if all(fact.basis is Basis.WRITTEN for fact in song.reading):
        return []
    return [Diagnostic(Severity.INFO, Place(), str(fact)) for fact in song.reading]


def export(options: Namespace) -> int:
    from aavartham.cli.export_command import deliver, format_of

    kind = format_of(options)
    deliver(_document(options.song), kind, options)
    return 0


def score(options: Namespace) -> int:
    from aavartham.cli.score_command import report

    print(report(_document(options.song).song, options))
    return 0


def attach(options: Namespace) -> int:
    from aavartham.cli.attach_command import report

    print(report(_document(options.song), options))
    return 0


def find(options: Namespace) -> int:
    from aavartham.cli.find_command import report

    print(report(options))
    return 0


def _described(path: Path, each: Diagnostic) -> str:
    page = f"page {each.place.page}: " if each.place.page else ""
    return safe(f"{path}:{each.place.line}:{each.place.column}: {each.severity}: {page}{each.message}")


def _document(name: str) -> Document:
    path = _found(name)
    if not isinstance(path, Path):
        raise AavarthamError(f"{name}: this is a folder, not a song")
    with pages_counted():
        document = Document.open(path)
    for notice in document.notices:
        tell(notice)
    if copy := copy_of(path, document.song.title, Readings(tell).recall(document.key), Identities(tell)):
        tell(f"this is the original, and you have a corrected copy: {shown(copy)}")
    return document


def _found(song: str) -> Path | list[Path]:
    """A list is the songs in a folder on another machine."""
    if os.path.lexists(song):
        return Path(song)
    if address := address_in(song):
        from aavartham.storage.remote import files

        return files.reach(address)
    return library.find(song, SettingsFile(tell).values.folders, tell)


def _launch(
    document: Document | None, options: Namespace, edit: bool = False, remote_songs: Sequence[Path] = ()
) -> int:
    if not _has_terminal():
        raise AavarthamError(
            "the app needs a terminal (over SSH, use ssh -t). To print a song, use: aavartham show SONG"
        )
    from aavartham.ui.launch import launch

    return launch(document, options.play, options.silent, options.ascii or _locale_is_narrow(), edit, remote_songs)


def _has_terminal() -> bool:
    return sys.stdin.isatty() and sys.stderr.isatty()


def _locale_is_narrow() -> bool:
    """Python turns the C locale into C.UTF-8 for itself, so go by what the user set. With nothing set, trust the terminal."""
    ctype = os.environ.get("LC_CTYPE", "")
    if sys.flags.utf8_mode and ctype in ("C.UTF-8", "C.utf8", "UTF-8"):
        ctype = ""
    name = os.environ.get("LC_ALL") or ctype or os.environ.get("LANG")
    return bool(name) and "utf" not in str(name).lower()


COMMANDS = {
    "app": app,
    "show": show,
    "check": check,
    "export": export,
    "lesson": lesson,
    "new": new,
    "score": score,
    "attach": attach,
    "find": find,
}
