"""Changes a song's tala. How long a VNA token lasts depends on the tala, so its lines are written out afresh."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from aavartham.editing.bars import in_beats
from aavartham.editing.cells import Edit
from aavartham.editing.patches import Lines, Patch, applied
from aavartham.editing.structure import set_field
from aavartham.formats.units import HOLD, Unit
from aavartham.formats.vna.groups import KONNAKKOL, PHRASES, SAHITYA, SWARAS, is_sahitya
from aavartham.formats.vna.reader import read_source
from aavartham.formats.vna.sahitya import spell_syllables
from aavartham.formats.vna.source import Source, SourceLine
from aavartham.formats.vna.tokens import spell_all
from aavartham.formats.vna.writer import barred, plain_enough
from aavartham.formats.writing.setting_out import in_columns
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Place, Song


def set_tala(text: str, name: str) -> Edit:
    """Each note keeps its length in counts, and so sounds as long as it did."""
    old = read_source(text)
    gati = Counter(line.draft.gati for line in old.lines).most_common(1)[0][0]
    changed = set_field(text, "tala", name).text
    if gati != read_source(changed).scope.gati:
        changed = set_field(changed, "gati", str(gati)).text
    # Where each line falls in the new tala is known only once it has been read with its old lengths.
    for has_bars in (False, True):
        new = read_source(changed)
        if len(new.lines) == len(old.lines):
            changed = applied(changed, _patches(Lines(changed), old, new, has_bars))
    if _in_counts(read_source(changed).song) != _in_counts(old.song):
        raise AavarthamError(
            "This song cannot be put in that tala without changing its notes. Press E to do it in the source."
        )
    return Edit(changed, "Every note keeps its length.")


def _in_counts(song: Song) -> list[object]:
    def counts(start: Fraction, end: Fraction) -> Fraction:
        return (end - start) * song.signature_at(start).tala.kalai

    notes = [*song.notes, *(note for voice in song.voices for note in voice.notes)]
    words = [
        (counts(song.line_at(each.start).start, each.start), each.text) for each in (*song.sahitya, *song.konnakkol)
    ]
    return [*((counts(note.start, note.end), note.swara) for note in notes), *words]


def _patches(source: Lines, old: Source, new: Source, has_bars: bool) -> Iterator[Patch]:
    for was, now in zip(old.lines, new.lines, strict=True):
        if was.scope.tala == now.scope.tala and now.scope.gati == was.scope.gati:
            continue
        phase = now.draft.origin - new.song.aavartham_at(max(now.draft.origin, Fraction(0))).start
        rows = dict(_rows(was, now, phase % now.scope.tala.beats, has_bars))
        for role, written in zip(rows, in_columns(list(rows.values())), strict=True):
            line = now.group.roles[role]
            start = len(line.text) - len(line.text[line.start :].lstrip())
            if role == SAHITYA and not line.start and not is_sahitya(written, " ".join(rows[SWARAS])):
                written = f"{SAHITYA} = {written}"
            yield source.replace(Place(line.number, start + 1, len(line.text.rstrip()) - start), written)


def _rows(was: SourceLine, now: SourceLine, phase: Fraction, has_bars: bool) -> Iterator[tuple[str, list[str]]]:
    tala = now.scope.tala
    for role in now.group.roles:
        if role in (SAHITYA, PHRASES):
            continue
        tokens = list(in_beats([replace(unit) for unit in _units(was, role)], Fraction(1, was.scope.tala.kalai)))
        marks, bars = [f":{sum(bool(unit.length) for unit in token)}" for token in tokens], [""] * len(tokens)
        if has_bars:
            ends = [(phase + Fraction(count + 1, tala.kalai)) % tala.beats for count in range(len(tokens))]
            bars = ["||" if not end else "|" if end in tala.anga_starts else "" for end in ends]
            marks, bars = plain_enough(tokens, bars, tala, now.scope.gati, phase)
        syllables = [[unit.syllable for unit in token if unit.length] for token in tokens]
        texts = [spell_syllables(each, HOLD) for each in syllables] if role == KONNAKKOL else spell_all(tokens)
        yield role, barred([text + mark for text, mark in zip(texts, marks, strict=True)], bars)
        if role == SWARAS and SAHITYA in now.group.roles:
            yield SAHITYA, barred([spell_syllables(each) for each in syllables], bars)


def _units(line: SourceLine, role: str) -> list[Unit]:
    if role in (SWARAS, KONNAKKOL):
        return line.draft.melody if role == SWARAS else line.draft.konnakkol
    return line.draft.voices[role.removeprefix("voice").strip() or "2"]
