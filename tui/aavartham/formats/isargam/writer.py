"""A song as iSargam, with each note's marks in the paper's order: octave, speed, ornament, then holds."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import lcm

from aavartham.formats.isargam.signs import ANGAS, DOUBLE_BAR, HALF, MARKS, QUARTER
from aavartham.formats.reading.builder import MELODY
from aavartham.formats.reading.header import DEFAULT_TEMPO
from aavartham.formats.reading.vocabulary import is_section_name
from aavartham.formats.units import DOTS, HOLD, REST, Unit
from aavartham.formats.writing.setting_out import Written, leave_variants_to_raga, raga_fields, set_out
from aavartham.model import ragas
from aavartham.model.song import Mark, Place, Song
from aavartham.model.swara import step_of
from aavartham.model.talas import spelling

_OCTAVES = {octave: dot for dot, octave in DOTS.items()}
_SHORT = {Fraction(1, 2): HALF, Fraction(1, 4): QUARTER}


def write(song: Song) -> str:
    tala = song.tala
    lines = set_out(replace(song, signatures=song.signatures[:1]), by_aavartham=True)
    raga = song.raga if len(raga_fields(song.raga)) < 3 else ragas.mela(song.raga.mela)
    for unit in (unit for line in lines for unit in line.units()):
        # There are numbers only for the twelve positions, so a G1 that the raga lacks is written as R2.
        if unit.sign in "GN" and unit.variant == 1 != raga.usual_variants[unit.sign]:
            unit.sign, unit.variant = "R" if unit.sign == "G" else "D", 2
    leave_variants_to_raga(lines, raga)
    scales = [",".join(swara.letter.lower() for swara in scale) for scale in (raga.arohana, raga.avarohana)]
    fields = {"Raga": raga.name, "Tala": spelling(tala).replace("|", " "), "Mela": raga.mela, "Title": song.title}
    fields |= {"Composer": song.composer, "Arohana": scales[0], "Avarohana": scales[1]}
    signs = {anga: sign for sign, anga in ANGAS.items()}
    markup = [signs.get(anga) or {1: "˘", 2: "°"}.get(anga.beats, str(anga.beats)) for anga in tala.angas]
    out = ["<!--Header--!>", *(f"{key}:{value}".replace("|", "/") for key, value in fields.items() if value)]
    if song.tempo != DEFAULT_TEMPO:
        out.append(f"<!--Tempo:{song.tempo:.6g}--!>")
    out += ["", "<!--Tala specification--!>", DOUBLE_BAR + "|".join(markup) + DOUBLE_BAR, "", "<!--Composition--!>"]
    for line in lines:
        if name := " ".join(line.heading or ()).replace("|", "/")[:200]:
            out += ["", f"<!--{name if is_section_name(name) else f'Section:{name}'}--!>"]
        out.append(f"{DOUBLE_BAR} {' | '.join(_angas(line))} {DOUBLE_BAR}")
    return "\n".join(out) + "\n"


def _angas(line: Written) -> Iterator[str]:
    angas: list[list[Unit]] = [[]]
    for count in line.counts:
        for unit in count.roles.get(MELODY, [Unit(REST, Place(), count.end - count.start)]):
            last = angas[-1][-1] if angas[-1] else None
            if last and (unit.sign == HOLD or unit.sign == last.sign == REST):
                last.length += unit.length
            elif unit.length:
                angas[-1].append(unit)
        if count.bar == "|":
            angas.append([])
    # The fewest units to a beat with which every length can be written.
    units = [unit for anga in angas for unit in anga]
    finest = lcm(*(unit.length.denominator for unit in units))
    multiple = finest // (finest & -finest)
    while multiple < min(line.source.gati, finest) or not all(
        _is_writable(unit, unit.length * multiple) for unit in units
    ):
        multiple *= 2
    last_step = 0
    for anga in angas:
        words = []
        for unit in anga:
            step = step_of(unit.sign, unit.octave) if unit.is_swara else last_step
            words.append(_spell(unit, unit.length * multiple, step < last_step))
            last_step = step
        yield " ".join(words)


def _is_writable(unit: Unit, length: Fraction) -> bool:
    return length.denominator == 1 or (unit.is_swara and length in _SHORT)


def _spell(unit: Unit, length: Fraction, falling: bool) -> str:
    if not unit.is_swara:
        holds = _holds(int(length))
        return f"({holds})" if unit.sign == REST else holds
    letter, variant = unit.sign, unit.variant
    if variant and letter in "GN":
        variant -= 1
    lead = "-" if Mark.PHRASE in unit.marks else ""
    if Mark.JAARU in unit.marks:
        lead += "\\" if falling else "/"
    marks = (
        _OCTAVES.get(unit.octave, "") + _SHORT.get(length, "") + "".join(s for s, m in MARKS.items() if m in unit.marks)
    )
    return (
        lead
        + (letter if length >= 2 else letter.lower())
        + marks
        + " ₁₂₃"[variant].strip()
        + _holds(max(int(length) - 2, 0))
    )


def _holds(units: int) -> str:
    return ";" * (units // 2) + "," * (units % 2)
