"""Keeps users' text as text."""

import re
import unicodedata

# Control characters, stray surrogates, and the marks that reorder or break a line.
UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def safe(text: str) -> str:
    """One composed line that a terminal will only ever print."""
    if text.isascii() and text.isprintable():
        return text
    return unicodedata.normalize("NFC", UNSAFE.sub(lambda match: " " if match[0].isspace() else "\ufffd", text))


def counted(number: object, noun: str) -> str:
    return f"{number} {noun}" + ("" if str(number) == "1" else "s")
