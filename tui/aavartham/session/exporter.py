"""Writes a song, or a plan of playing it, in any of the output formats."""

from collections.abc import Callable
from typing import BinaryIO

from aavartham.audio.sound import Sound
from aavartham.book import html
from aavartham.book.typesetting import Style, set_book
from aavartham.formats.carried import carrying
from aavartham.formats.outputs import AUDIO, PAGES, convert
from aavartham.layout.glyphs import Look
from aavartham.layout.printing import printed
from aavartham.model.song import Song
from aavartham.practice.forms import signs_of
from aavartham.practice.plan import Plan

HEARD = (*AUDIO, "midi")
_TEXT_WIDTH = 100


def export(
    plan: Plan, sound: Sound, kind: str, style: Style, file: BinaryIO, progress: Callable[[float], None] | None = None
) -> list[str]:
    """Returns what the user should know about the result."""
    if kind in AUDIO:
        from aavartham.audio.export.sound_file import record

        record(plan, sound, file, kind, progress)
    elif kind == "midi":
        from aavartham.audio.export import midi

        file.write(midi.write(plan, sound))
    elif kind in PAGES:
        carried = convert(plan.song, "vna")
        file.write(_page(plan.song, kind, style, carried.text))
        if carried.losses:
            return [f"the page will open again without: {', '.join(carried.losses)}"]
    else:
        conversion = convert(plan.song, kind)
        file.write(conversion.text.encode())
        if conversion.losses:
            return [f"{kind} cannot hold: {', '.join(conversion.losses)}"]
    return []


def _page(song: Song, kind: str, style: Style, vna: str) -> bytes:
    if kind == "pdf":
        from aavartham.book import pdf

        return pdf.write(set_book(song, style), vna, style.paper)
    if kind == "html":
        return html.write(set_book(song, style), vna, style.paper).encode()
    lines = printed(
        song, _TEXT_WIDTH, Look(script=style.script), signs=signs_of(song, "sung"), first_number=style.first_number
    )
    return carrying("\n".join(lines) + "\n", vna).encode()
