"""A song as `**kern`: Sa is middle C, a quarter note is a beat, and a measure is an aavartham."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from aavartham.formats.humdrum import kern
from aavartham.formats.humdrum.metadata import opening_records, setting_records
from aavartham.formats.reading.builder import MELODY
from aavartham.formats.units import HOLD, REST, Unit
from aavartham.formats.writing.setting_out import Written, set_out
from aavartham.model.song import Note, Place, Signature, Song, index_at
from aavartham.model.swara import Swara


def write(song: Song) -> str:
    parts = {**{voice.name: voice.notes for voice in reversed(song.voices)}, MELODY: song.notes}
    spines = ["**kern"] * len(parts)
    if song.sahitya:
        spines.append("**text")

    def everywhere(token: str, beside: str = "*") -> str:
        return "\t".join(token if spine == "**kern" else beside for spine in spines)

    out = [f"!!!{key}: {value}" for key, value in opening_records(song, "OTL", "COM").items() if key != "tempo"]
    out += ["\t".join(spines), everywhere("*clefG2"), everywhere("*k[]"), everywhere("*C:")]
    before: Signature | None = None
    for number, line in enumerate(set_out(song, by_aavartham=True), 1):
        signature = line.signature
        if number > 1:
            out.append(everywhere(f"={number}", f"={number}"))
        out += [
            f"!!{key}: {value}"
            for key, value in setting_records(signature, before or signature).items()
            if key != "tempo"
        ]
        if line.heading:
            out.append(f"!!section: {' '.join(line.heading)}")
        if not before or before.tala != signature.tala:
            out.append(everywhere(f"*M{signature.tala.beats}/4"))
        if not before or before.tempo / before.tala.kalai != signature.tempo / signature.tala.kalai:
            out.append(everywhere(f"*MM{signature.tempo / signature.tala.kalai:.6g}"))
        if number == 1:
            out.append(everywhere("=1-", "=1-"))
        before = signature
        rows: dict[tuple[Fraction, int], list[str]] = defaultdict(lambda: ["."] * len(spines))
        for column, (role, notes) in enumerate(parts.items()):
            for moment, token, syllable in _tokens(line, role, notes):
                rows[moment][column] = token
                if syllable:
                    needs_escape = syllable[0] in "*!=.\\" or syllable.strip("-|_") != syllable
                    rows[moment][-1] = f"\\{syllable}" if needs_escape else syllable
        out += ["\t".join(rows[moment]) for moment in sorted(rows)]
    return "\n".join([*out, everywhere("==", "=="), everywhere("*-", "*-")]) + "\n"


def _tokens(line: Written, role: str, notes: tuple[Note, ...]) -> Iterator[tuple[tuple[Fraction, int], str, str]]:
    """Each token with its moment, where grace notes sort ahead of the note they lead to."""
    graces = -1000
    for unit in _merged(line, role):
        note = notes[index_at(notes, unit.start)] if unit.sign == HOLD or (unit.is_swara and unit.length) else None
        swara = Swara(unit.sign, unit.variant, unit.octave) if unit.is_swara else note.swara if note else None
        pitch = kern.pitch_name(swara.semitone) if swara else "r"
        if not unit.length:
            graces += 1
            yield (unit.start, graces), f"8{pitch}q", ""
            continue
        time, graces = unit.start, -1000
        for length, value in kern.lengths(unit.length):
            is_first = time == unit.start
            tied_back = note is not None and not (is_first and unit.is_swara)
            tied_on = note is not None and note.end > time + length
            token = value + pitch
            if is_first:
                token += "".join(sign for sign, mark in kern.SIGNS.items() if mark in unit.marks)
            if tied_back:
                token += "_" if tied_on else "]"
            elif tied_on:
                token = f"[{token}"
            yield (time, 0), token, unit.syllable if is_first else ""
            time += length


def _merged(line: Written, role: str) -> list[Unit]:
    """Holds join their note, but not across a count unless both are plain, so that tuplets stay whole."""
    merged: list[Unit] = []
    for count in line.counts:
        for unit in count.roles.get(role) or [Unit(REST, Place(), count.end - count.start, start=count.start)]:
            last = merged[-1] if merged and merged[-1].length else None
            extends = last is not None and not unit.syllable and (unit.sign == HOLD or unit.sign == last.sign == REST)
            if last and extends and (unit.start > count.start or _is_plain(last.length, unit.length)):
                last.length += unit.length
            else:
                merged.append(unit)
    return merged


def _is_plain(*lengths: Fraction) -> bool:
    return all(length.denominator.bit_count() == 1 for length in lengths)
