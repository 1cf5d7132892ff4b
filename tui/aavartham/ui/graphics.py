"""Draws a picture over cells of the screen, in a terminal that can: by kitty's protocol, iTerm2's, or as sixels."""

import base64
import io
import os
import struct
import sys
from collections.abc import Mapping
from contextlib import suppress
from itertools import groupby

from PIL import Image
from textual.geometry import Region

_KITTY_CHUNK, _KITTY_ID = 4096, 7
_SIXEL_COLOURS = 8
_USUAL_CELL = (10, 20)  # pixels. Windows Terminal scales sixels as if its cells were this


def protocol_of(environment: Mapping[str, str]) -> str:
    """By the terminal's name, since asking it would hold up every start. tmux and screen pass no picture on."""
    term, program = environment.get("TERM", ""), environment.get("TERM_PROGRAM", "")
    if (said := environment.get("AAVARTHAM_GRAPHICS")) is not None:
        return said if said in ("kitty", "iterm", "sixel") else ""
    if "TMUX" in environment or term.startswith(("tmux", "screen")):
        return ""
    if term in ("xterm-kitty", "xterm-ghostty"):
        return "kitty"
    if program in ("iTerm.app", "WezTerm", "mintty") or environment.get("LC_TERMINAL") == "iTerm2":
        return "iterm"
    has_sixels = term.startswith(("foot", "mlterm", "contour")) or {"WT_SESSION", "KONSOLE_VERSION"} & set(environment)
    return "sixel" if has_sixels else ""


def cell_size() -> tuple[int, int]:
    if sys.platform != "win32" and os.isatty(0):
        import fcntl
        import termios

        with suppress(OSError, ZeroDivisionError):
            rows, columns, width, height = struct.unpack("4H", fcntl.ioctl(0, termios.TIOCGWINSZ, bytes(8)))
            if width >= columns and height >= rows:
                return width // columns, height // rows
    return _USUAL_CELL


def drawn(protocol: str, picture: Image.Image, region: Region) -> str:
    """The escape sequences that put it there. The cursor is left where it was."""
    if protocol == "sixel":
        body = _sixels(picture)
    else:
        picture.save(file := io.BytesIO(), "PNG")
        data = base64.b64encode(file.getvalue()).decode()
        size = f"width={region.width};height={region.height};preserveAspectRatio=0"
        body = _kitty(data, region) if protocol == "kitty" else f"\x1b]1337;File=inline=1;{size}:{data}\a"
    return f"{erased(protocol)}\x1b7\x1b[{region.y + 1};{region.x + 1}H{body}\x1b8"


def erased(protocol: str) -> str:
    """In the other terminals a picture goes when its cells are written over."""
    return f"\x1b_Ga=d,d=I,i={_KITTY_ID},q=2\x1b\\" if protocol == "kitty" else ""


def _kitty(data: str, region: Region) -> str:
    head, out = f"a=T,f=100,i={_KITTY_ID},q=2,C=1,c={region.width},r={region.height},", []
    for at in range(0, len(data), _KITTY_CHUNK):
        has_more = at + _KITTY_CHUNK < len(data)
        out.append(f"\x1b_G{head}m={int(has_more)};{data[at : at + _KITTY_CHUNK]}\x1b\\")
        head = ""  # only the first chunk has it
    return "".join(out)


def _sixels(picture: Image.Image) -> str:
    import numpy as np

    few = picture.crop((0, 0, picture.width, picture.height // 6 * 6)).quantize(_SIXEL_COLOURS)
    palette, pixels = (few.getpalette() or [])[: 3 * _SIXEL_COLOURS], np.asarray(few)
    out = [f'\x1bP0;1q"1;1;{few.width};{few.height}']
    for index in range(len(palette) // 3):
        out.append(f"#{index};2;" + ";".join(str(100 * each // 255) for each in palette[3 * index : 3 * index + 3]))
    for number, band in enumerate(pixels.reshape(-1, 6, few.width)):
        if number:
            out.append("-")
        for index in np.unique(band).tolist():
            codes = 63 + (1 << np.arange(6)) @ (band == index)
            runs = ((chr(code), len(list(run))) for code, run in groupby(codes.tolist()))
            out.append(
                f"#{index}" + "".join(f"!{count}{sign}" if count > 3 else sign * count for sign, count in runs) + "$"
            )
    return "".join(out) + "\x1b\\"
