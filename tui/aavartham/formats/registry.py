"""Knows every container and notation, and which a file is in. Their readers are imported only when used."""

import gc
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from aavartham.formats.reading import limits
from aavartham.formats.reading.decode import decode, lines_of, stray_byte
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Corrections
from aavartham.model.song import Diagnostic, Place, Severity, Song
from aavartham.model.text import safe

if TYPE_CHECKING:
    from aavartham.formats.containers.lines import TextLine


class Container(NamedTuple):
    """A kind of file that holds placed text."""

    name: str
    endings: tuple[str, ...]
    module: str
    signature: str = r"(?!)"


LineSource = Callable[[Container, bytes, str], list["TextLine"]]


class Notation(NamedTuple):
    name: str
    endings: tuple[str, ...]
    reader: str
    signature: str
    """Something that only this notation has, looked for in the first lines."""
    is_placed: bool = False
    """It comes in any container, and is read from the lines that this gives."""


PDF = Container("a PDF", (".pdf",), "pdf", r"(?s)\A.{0,1019}%PDF-")
ODT = Container("an OpenDocument text", (".odt",), "odt", r"(?s)\APK\x03\x04.*(?:opendocument\.text|content\.xml)")
ODS = Container("a spreadsheet", (".ods",), "ods", r"(?s)\APK\x03\x04.*opendocument\.spreadsheet")
XLSX = Container("a spreadsheet", (".xlsx", ".xlsm"), "xlsx", r"(?s)\APK\x03\x04.*xl/(?:work|_rels|shared|styles)")
DOCX = Container("a Word document", (".docx",), "docx", r"\APK\x03\x04")
DOC = Container("a Word document", (".doc", ".rtf"), "legacy", r"\A(?:\xd0\xcf\x11\xe0|\{\\rtf)")
PICTURE = Container(
    "a picture",
    (".jpg", ".jpeg", ".png", ".webp", ".heic", ".heif", ".tif", ".tiff"),
    "picture",
    r"(?s)\A(?:\xff\xd8\xff|\x89PNG\r|RIFF....WEBP|II\*\x00|MM\x00\*|\x00...ftyp(?:hei[cxms]|m[is]f1))",
)
BINARY = (PICTURE, PDF, ODS, ODT, XLSX, DOCX, DOC)
_BINARY_STARTS = (b"PK", b"\xd0", b"{\\", b"\xff\xd8", b"\x89", b"RIFF", b"II*", b"MM\x00", b"\x00")
HTML = Container(
    "a web page",
    (".html", ".htm", ".xhtml"),
    "html",
    r"(?i)\A\s*(?:<[!?][^<>]*>\s*)*<(?:html|head|body|table|div|p|pre)\b",
)
MARKDOWN = Container("Markdown", (".md", ".markdown"), "markdown")
CSV = Container("a spreadsheet", (".csv", ".tsv"), "csv")
PLAIN = Container("text", (".txt", ".text"), "lines")

VNA = Notation(
    "VNA", (".vna", ".vna.md"), "vna.reader", r"(?i)^ *--- *\n(?:.*\n){0,40}? *(?:title|raga|tala) *:|^```vna"
)
GAAYAKA = Notation("Gaayaka", (".gka",), "gaayaka.reader", r"\A(?:999999 +0 +)?0[0-3]{3}0[0-3]{2} +[0-9]{1,3}\b")
KERN = Notation(
    "Humdrum", (".krn", ".kern", ".hum"), "humdrum.spine_reader", r"^(?:\*\*\S+ +)*\*\*(?:kern|carnatic|bhat)\b"
)
ENTRY = Notation(
    "Humdrum entry form", (".carnatic", ".bhat"), "humdrum.entry_reader", r"^[^:\n]*//[-=>SRGMPDNsrgmpdn123', ]+/"
)
ISARGAM = Notation(
    "iSargam",
    (".isargam", ".isg"),
    "isargam.reader",
    r"(?i)<!-- *(?:header|tala|composition)|^ *[ǁ‖｜]|\A(?:\w+:.*\n\s*)*?tala:.*\n\s*(?:\w+:.*\n\s*)*\|\|",
)
CMN = Notation(".cmn", (".cmn",), "cmn.reader", r"(?i)^ *#[MSTJP][0-9]{1,2} *(?:\{.*)?$")
SANGEETHAM = Notation(
    "sangeetham",
    (".sng",),
    "sangeetham.reader",
    r"(?i)\\(?:th?alam?|set|part|duration) *\{|^ *\[S[wh]\]|^ *\[[^]\n]+\] *\{|^# *(?:raga|th?ala)m? *-",
)
CARNOT = Notation("Carnot", (), "carnot.reader", r"^ *tala pattern *=", is_placed=True)
CMNT = Notation(
    "CMNT",
    (".cmnt",),
    "cmnt.reader",
    r"(?i)^ *(?:Layout *: *(?:g[ie]+th?am|varnam|krith?i)|DefaultSpeed *:|Heading *: *\"|SmartLyricMode)",
    is_placed=True,
)
PRINTED = Notation("a printed page", (), "carried", "-- The same song, for aavartham to open. Version ")
SHEET = Notation("a sheet", (), "sheet.reader", r"(?!)", is_placed=True)
NOTATIONS = (CARNOT, CMNT, VNA, GAAYAKA, KERN, SANGEETHAM, ENTRY, ISARGAM, CMN, SHEET)
ENDINGS = tuple(ending for each in (*NOTATIONS, *BINARY, HTML, MARKDOWN, CSV, PLAIN) for ending in each.endings)


def read_file(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file() and not path.is_fifo():
            raise AavarthamError("this is a folder, not a song" if path.is_dir() else "this is not a regular file")
        with path.open("rb") as file:
            return file.read(limits.DOCUMENT_BYTES + 1)
    except OSError as error:
        raise AavarthamError(f"cannot be read: {(error.strerror or str(error)).lower()}") from None


def load(path: Path) -> Song:
    """Raises AavarthamError, with the file's name in front, if there is no song to be had from it."""
    try:
        return read_bytes(read_file(path), path.name)
    except AavarthamError as error:
        raise AavarthamError(f"{path}: {error}") from None


def as_diagnostic(error: AavarthamError) -> Diagnostic:
    """A refusal, in the form of the errors of a file that did open."""
    placed = re.fullmatch(r"line (\d+): (.*)", str(error))
    return Diagnostic(Severity.ERROR, Place(int(placed[1]) if placed else 1), placed[2] if placed else str(error))


def binary_container(data: bytes) -> Container | None:
    """The container of a file that is not text, and so has no source to edit."""
    if b"%PDF-" not in data[:1024] and not data.startswith(_BINARY_STARTS):
        return None
    ends = (data[:2000] + data[-4000:]).decode("latin-1")  # a zip lists what it holds at its end
    return next((each for each in BINARY if re.search(each.signature, ends)), None)


def read_bytes(
    data: bytes, name: str = "", corrections: Corrections | None = None, lines_from: LineSource | None = None
) -> Song:
    """`lines_from` stands in for `lines_in_file`, for one who keeps what that gave."""
    if container := binary_container(data):
        limits.check(len(data), limits.DOCUMENT_BYTES, "bytes")
        with _no_collection():
            if container is PDF and (carried := _opener(PDF).attached(data, "song.vna")):
                return read_text(decode(carried)[0], VNA, name)
            lines = (lines_from or lines_in_file)(container, data, (corrections or {}).get("columns", ""))
            text = _joined(lines)
            notation = _by_content(text, (), lines, name)
            return _read(text, lines, notation, name, corrections or {})
    text, _ = decode(data)
    song = read_text(text, notation_of(text, name), name, corrections)
    stray = stray_byte(text)
    return replace(song, diagnostics=(stray, *song.diagnostics)) if stray else song


def _opener(container: Container) -> ModuleType:
    return import_module(f"aavartham.formats.containers.{container.module}")


@lru_cache(maxsize=1)
def lines_in_file(container: Container, data: bytes, columns: str) -> list["TextLine"]:
    """The last file's are kept, since each correction reads it again."""
    lines: list[TextLine] = _opener(container).read(*((data, columns) if container in (PDF, PICTURE) else (data,)))
    return lines


def read_text(text: str, notation: Notation, name: str = "", corrections: Corrections | None = None) -> Song:
    with _no_collection():
        return _read(text, _lines_in(text, name) if notation.is_placed else (), notation, name, corrections or {})


def _read(text: str, lines: Sequence["TextLine"], notation: Notation, name: str, corrections: Corrections) -> Song:
    reader = import_module(f"aavartham.formats.{notation.reader}")
    song: Song
    if notation.is_placed:
        from aavartham.formats.reading.preamble import Given

        song = reader.read(lines, Given(name, corrections))
    else:
        song = reader.read(text)
    if notation in (
        VNA,
        PRINTED,
    ):  # which are corrected by editing them, and list only the guesses that they were given
        song = replace(song, reading=tuple(fact for fact in song.reading if fact.label))
    else:
        from aavartham.formats.reading.corrections import corrected

        song = corrected(song, corrections)
    return song if song.title else replace(song, title=safe(name.split(".")[0].replace("_", " ")) or "Untitled")


def _lines_in(text: str, name: str) -> list["TextLine"]:
    lines: list[TextLine] = _opener(_text_container(text, name)).read(text)
    return lines


def _text_container(text: str, name: str) -> Container:
    opening = text.lstrip("\ufeff")[:3000]
    if re.search(HTML.signature, opening) and not name.lower().endswith(MARKDOWN.endings):
        return HTML
    if name.lower().endswith(HTML.endings) and re.search(r"(?i)<(?:br|p|div|tr|pre|xml)\b", text):
        return HTML
    return next((each for each in (MARKDOWN, CSV) if name.lower().endswith(each.endings)), PLAIN)


def _joined(lines: Sequence["TextLine"]) -> str:
    return "\n".join(line.text for line in lines)


@contextmanager
def _no_collection() -> Iterator[None]:
    """Reading makes many objects and no cycles. Collecting meanwhile would make it slower than linear."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def notation_of(text: str, name: str = "") -> Notation:
    """Content decides, since files are often saved under the wrong ending. The ending settles what content cannot."""
    if not text.strip("\ufeff\x00 \t\r\n"):
        raise AavarthamError("the file is empty")
    if any(line_end + PRINTED.signature in text for line_end in "\n\r"):
        return PRINTED
    by_ending = [notation for notation in NOTATIONS if name.lower().endswith(notation.endings)]
    if not by_ending and _text_container(text, name) in (HTML, CSV):
        return _signed(_joined(_lines_in(text, name)), (CARNOT, CMNT)) or SHEET
    return _by_content(text, by_ending, None, name)


def _signed(text: str, notations: Sequence[Notation]) -> Notation | None:
    opening = "\n".join(line[:300] for line in lines_of(text.lstrip()[:30_000]))
    return next((each for each in notations if re.search(each.signature, opening, re.MULTILINE)), None)


def _by_content(text: str, by_ending: Sequence[Notation], lines: Sequence["TextLine"] | None, name: str) -> Notation:
    signed = _signed(text, (*by_ending, *NOTATIONS))
    if signed is None:
        return by_ending[0] if by_ending else SHEET
    if by_ending or signed.is_placed:
        return signed
    # A sheet may happen to look like another notation, so where that reads badly the two are compared.
    own, sheet = None, None
    with suppress(AavarthamError):
        own = _read(text, (), signed, name, {})
    if own and not _troubles(own):
        return signed
    with suppress(AavarthamError):
        sheet = _read(text, lines or _lines_in(text, name), SHEET, name, {})
    share = 0.6 if sheet and not _troubles(sheet) else 0.9  # of the notes. A bad reading finds some in any word
    if sheet and own and not _troubles(sheet) and _troubles(own) > len(own.notes) / 4:
        return SHEET
    if sheet and (own is None or (_troubles(sheet) < _troubles(own) and len(sheet.notes) >= share * len(own.notes))):
        return SHEET
    return signed


def _troubles(song: Song) -> int:
    return sum(each.severity is not Severity.INFO for each in song.diagnostics)
