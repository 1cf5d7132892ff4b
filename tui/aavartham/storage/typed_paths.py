"""Paths as they arrive at a prompt: typed, or dragged onto the terminal, which writes them as its shell would."""

import os
import re
import shlex
from pathlib import Path

from aavartham.model.errors import AavarthamError
from aavartham.storage import destinations
from aavartham.storage.remote.addresses import address_in


def typed_path(text: str) -> Path:
    """A name that exists just as it is typed is taken so, whatever quotes or backslashes it has."""
    if not text:
        raise AavarthamError("Type a name for the file.")
    if not os.path.lexists(os.path.expanduser(text)):  # noqa: PTH111
        text = unquoted(text, os.name == "nt")
    return Path(os.path.expanduser(text))  # noqa: PTH111


def typed_destination(text: str) -> Path:
    """It may be `HOST:PATH`."""
    return destinations.path_for(text) if address_in(text) else typed_path(text)


def unquoted(text: str, is_windows: bool) -> str:
    if text.startswith("file://"):
        from urllib.parse import unquote, urlsplit

        path = unquote(urlsplit(text).path, errors="surrogateescape")
        return path.removeprefix("/") if is_windows else path
    if is_windows:  # where a backslash is no escape. PowerShell puts & before a path, and doubles a quote inside it
        if quoted := re.fullmatch(r"(?:& *)?'(.+)'", text):
            return quoted[1].replace("''", "'")
        return text.replace('"', "")
    if text[0] not in "'\"":
        return re.sub(r"\\(.)", r"\1", text)
    try:
        return " ".join(shlex.split(text))
    except ValueError:  # a quote that is never closed is part of the name
        return text
