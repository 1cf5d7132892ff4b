"""A song as JSON: the melody as played, and everything else that a program might want beside it."""

import json
from collections.abc import Iterable
from typing import Any

from aavartham.model.leaps import inferred_leaps, leap_warnings
from aavartham.model.song import Diagnostic, Note, Signature, Song, Words, sounding

VERSION = 1


def write(song: Song) -> str:
    syllables = {each.start: each.text for each in song.sahitya}
    document = {
        "version": VERSION,
        "title": song.title,
        "composer": song.composer or None,
        **_signature(song.signatures[0]),
        "sruti": str(song.sruti) if song.sruti else None,
        "aavarthams": len(song.aavarthams),
        "sections": [{"path": h.path, "start": str(h.start), "end": str(h.end)} for h in song.headings],
        "changes": [{"start": str(signature.start), **_signature(signature)} for signature in song.signatures[1:]],
        "notes": [_note(note, syllables.get(note.start) if note.duration else None) for note in song.notes],
        "sahitya": _words(song.sahitya),
        "konnakkol": _words(song.konnakkol),
        "voices": [{"name": voice.name, "notes": [_note(note, None) for note in voice.notes]} for voice in song.voices],
        "remarks": _words(remark for line in song.lines for remark in line.remarks),
        "reading": [{"key": fact.key, "value": fact.words, "basis": fact.basis} for fact in song.reading],
        "doubtful": _doubtful(song),
        "diagnostics": [_diagnostic(each) for each in (*song.diagnostics, *leap_warnings(song))],
    }
    return "{\n" + ",\n".join(f' "{key}": {_dump(value)}' for key, value in document.items()) + "\n}\n"


def _doubtful(song: Song) -> list[int]:
    lines = (line for line in song.lines if line.fitted)
    indexes = {each.index for line in lines for each in sounding(song.aavarthams, line.start, line.end)}
    indexes |= {song.aavartham_at(note.start).index for _, note in inferred_leaps(song)}
    return sorted(index + 1 for index in indexes)


def _dump(value: object) -> str:
    """A list gets a line for each entry, which reads and diffs better than either extreme of indenting."""
    if isinstance(value, list) and value:
        return "[\n  " + ",\n  ".join(json.dumps(entry, ensure_ascii=False) for entry in value) + "\n ]"
    return json.dumps(value, ensure_ascii=False)


def _number(value: float) -> float:
    return int(value) if value == int(value) else round(value, 4)


def _signature(signature: Signature) -> dict[str, Any]:
    raga, tala = signature.raga, signature.tala
    return {
        "tempo": _number(signature.tempo),
        "raga": {
            "name": raga.name,
            "mela": raga.mela,
            "arohana": [str(swara) for swara in raga.arohana],
            "avarohana": [str(swara) for swara in raga.avarohana],
        },
        "tala": {
            "name": tala.name,
            "beats": tala.beats,
            "angas": tala.anga_beats,
            "kalai": tala.kalai,
            "kriyas": tala.kriyas,
        },
    }


def _note(note: Note, syllable: str | None) -> dict[str, Any]:
    return {
        "start": str(note.start),
        "duration": str(note.duration),
        "swara": note.swara.letter,
        "variant": note.swara.variant or None,
        "semitone": note.swara.semitone,
        "detune": _number(note.detune),
        "syllable": syllable,
        "marks": [str(mark.name).lower() for mark in note.marks],
    }


def _words(words: Iterable[Words]) -> list[dict[str, str]]:
    return [{"start": str(each.start), "text": each.text} for each in words]


def _diagnostic(each: Diagnostic) -> dict[str, Any]:
    place = {"line": each.place.line, "column": each.place.column} | (
        {"page": each.place.page} if each.place.page else {}
    )
    return {"severity": each.severity, **place, "message": each.message}
