"""The find command: searches the library by swaras or by words."""

import json
from argparse import Namespace

from aavartham.cli.console import tell
from aavartham.model.errors import AavarthamError
from aavartham.model.search import Query, haystack
from aavartham.model.text import safe
from aavartham.storage import library
from aavartham.storage.settings import SettingsFile


def report(options: Namespace) -> str:
    text = " ".join(options.query)
    scanned = library.scan(SettingsFile(tell).values.folders, tell)
    entries = [entry for entry in {each.path: each for each in scanned}.values() if not (entry.fault or entry.copy)]
    query = Query(text)
    found = [(entry, match.aavartham + 1, match.text) for entry, match in library.search(entries, text)]
    named = [entry for entry in entries if query.is_plainly_in(entry.title) and query.matches(haystack(entry.title))]
    first = [next((each for each in found if each[0] is entry), (entry, 1, entry.title)) for entry in named]
    found = first + [each for each in found if each not in first]
    if options.json:
        rows = [
            {"song": str(entry.path), "title": entry.title, "aavartham": number, "match": match}
            for entry, number, match in found
        ]
        return json.dumps(rows, indent=1, ensure_ascii=False)
    if not found:
        raise AavarthamError(f"no song in the library has “{text}”")
    return "\n".join(safe(f"{entry.title}, aavartham {number}: {match[:60]}") for entry, number, match in found)
