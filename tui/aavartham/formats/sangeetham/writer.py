"""A song as sangeetham text: commands for the raga, tala and tempo, and a tagged line for each role."""

import json
import re
from collections.abc import Iterator

from aavartham.formats.reading.builder import MELODY
from aavartham.formats.reading.header import DEFAULT_TEMPO
from aavartham.formats.units import HOLD, REST, Unit
from aavartham.formats.writing.setting_out import (
    KONNAKKOL,
    Written,
    in_columns,
    leave_variants_to_raga,
    raga_fields,
    set_out,
)
from aavartham.model.song import Mark, Song
from aavartham.model.talas import spelling


def write(song: Song) -> str:
    lines = set_out(song, pickups=True)
    for unit in (unit for line in lines for role in line.roles for unit in line.units(role)):
        unit.marks &= Mark.PHRASE
    leave_variants_to_raga(lines)
    fields = {
        "Title": song.title,
        "Composer": song.composer,
        "Type": song.kind,
        "Language": song.language,
        "Sruti": song.sruti,
    }
    fields |= {key.title(): value for key, value in song.details if re.fullmatch("[a-z]{3,12}", key)}
    out = [f"# {key} - {value}" for key, value in fields.items() if value]
    path: tuple[str, ...] = ()
    commands: list[str] = []
    for line in lines:
        out.append("")
        if line.heading is not None and (line.heading or line is not lines[0]):
            names = line.heading or ("section",)
            shared = next(
                (n for n, (a, b) in enumerate(zip(path, names[:-1], strict=False)) if a != b),
                min(len(path), len(names) - 1),
            )
            # Closing a part closes every command opened inside it.
            if len(path) > shared:
                out += ["\\-part"] * (len(path) - shared)
            elif commands:
                out.append("\\-ragam")
            out += [f"\\part{{name = {_quoted(name)}}}" for name in names[shared:]]
            path, commands = names, []
        if commands != (wanted := _commands(line)):
            if commands:
                out.append("\\-ragam")
            commands = wanted
            out.append(" ".join(commands))
        if line.eduppu:
            out.append(f"\\eduppu{{{line.eduppu}}} \\-")
        if line.samam_here:
            out.append("\\samam \\-")
        out += [_comment(comment) for comment in line.source.comments if not line.continues]
        out += in_columns(list(_rows(line)))
    return "\n".join([*out, *["\\-part"] * len(path)]) + "\n"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _comment(text: str) -> str:
    """A command that some other program understands was kept as a comment, and goes back as a command."""
    return f"{text} \\-" if re.fullmatch(r"\\[A-Za-z]+(\{[^{}\"]*\})?", text) else f"\\## {text}"


def _commands(line: Written) -> list[str]:
    signature, tala = line.signature, line.signature.tala
    raga = ", ".join(
        f"{key.replace('raga', 'name')} = {_quoted(value)}" for key, value in raga_fields(signature.raga).items()
    )
    pattern = "|" + "|".join("," * beats for beats in tala.anga_beats) + "||"
    thalam = f'\\thalam{{name = {_quoted(spelling(tala))}, pattern = "{pattern}", duration = {line.source.gati}}}'
    commands = [f"\\ragam{{{raga}}}", thalam]
    if signature.tempo != DEFAULT_TEMPO:
        commands.append(f"\\tempo{{{signature.tempo:.6g}}}")
    return commands


def _rows(line: Written) -> Iterator[list[str]]:
    for role in line.roles:
        tag = "[Ko]" if role == KONNAKKOL else f"[Sw {re.sub(r'[][]', '', role)}]" if role else "[Sw]"
        yield _row(line, role, tag, spoken=role == KONNAKKOL)
        if role == MELODY and any(unit.syllable for unit in line.units()):
            yield _row(line, role, "[Sh]", spoken=True)


def _row(line: Written, role: str, tag: str, spoken: bool) -> list[str]:
    """Every count gives the same cells in the swara and sahitya rows, so that they line up."""
    row = [tag, "|" if line.counts[0].index == 0 else ""]
    for count in line.counts:
        units = count.roles[role]
        notes = sum(bool(unit.length) for unit in units)
        opening, closing = (f"\\duration{{{notes}}}", "\\-") if tag != "[Sh]" else ("", "")
        cells = [(_syllable(unit) if spoken else _swara(unit)) for unit in units]
        row += [opening, *cells, closing] if notes != line.source.gati else cells
        if count.bar or line.source.gati > 2:
            row.append(count.bar)
    return row


def _syllable(unit: Unit) -> str:
    if not unit.syllable:
        return "," if unit.length else ""
    return _quoted(unit.syllable) if re.search(r'[\s,;_|\\\[\]{}"#.-]', unit.syllable) else unit.syllable


def _swara(unit: Unit) -> str:
    if not unit.is_swara:
        return {HOLD: ",", REST: "_"}[unit.sign]
    dots = "." * abs(unit.octave)
    name = f"{unit.sign}{unit.variant or ''}"
    name = dots + name if unit.octave < 0 else name + dots
    if Mark.PHRASE in unit.marks:
        name = f"- {name}"
    return name if unit.length else f"\\grace {name} \\-"
