"""A book as a PDF, set by Typst, which shapes Indic text and brings its own Latin fonts."""

import json
import re
import unicodedata
from pathlib import Path
from typing import Any

from aavartham.book.typesetting import Book
from aavartham.model.errors import AavarthamError, needing
from aavartham.model.scripts import script_of

with needing("typst", "Making a PDF (a web page, .html, prints as well)"):
    import typst

# Any other font of the system is used for what these lack.
_FONTS = [
    "Libertinus Serif",
    *(
        f"Noto {face} {script}"
        for face in ("Serif", "Sans")
        for script in ("Tamil", "Telugu", "Kannada", "Malayalam", "Devanagari")
    ),
]
_PAPERS = {"a4": "a4", "letter": "us-letter"}
_UNSHOWN = re.compile(r'the text `?"(.+)"`? could not be displayed')


def write(book: Book, vna: str, paper: str) -> bytes:
    inputs = {"book": json.dumps(_plain(book)), "vna": vna, "paper": _PAPERS[paper], "fonts": json.dumps(_FONTS)}
    try:
        # This standard allows an attached file, and refuses a missing glyph where others would print a box.
        data = typst.compile(Path(__file__).with_name("page.typ").read_bytes(), sys_inputs=inputs, pdf_standards="a-3b")
    except typst.TypstError as error:
        raise AavarthamError(_explained(error.message)) from None
    assert isinstance(data, bytes)
    return data


def _plain(value: Any) -> Any:
    if hasattr(value, "_asdict"):
        return {key: _plain(each) for key, each in value._asdict().items()}
    return [_plain(each) for each in value] if isinstance(value, list | tuple) else value


def _explained(message: str) -> str:
    if (unshown := _UNSHOWN.search(message)) is None:
        return f"the page cannot be typeset: {message.splitlines()[0]}"
    text = re.sub(r"\\u\{(\w+)\}", lambda code: chr(int(code[1], 16)), unshown[1])
    if script := script_of(text).capitalize():
        return (
            f"no font on this computer has {script} letters. Install Noto Serif {script} "
            "(on Debian: sudo apt install fonts-noto-core), or print it in Latin"
        )
    return f"no font on this computer has “{text}” ({unicodedata.name(text[0], 'unnamed').lower()}): install one, or remove it"
