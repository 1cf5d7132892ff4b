"""Puts sangeetham's groups of roles on the tala."""

from bisect import bisect_right
from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction

from aavartham.formats.reading import header
from aavartham.formats.reading.bars import fit_bars, own_unit, usual
from aavartham.formats.reading.builder import Builder, Draft
from aavartham.formats.sangeetham import roles
from aavartham.formats.sangeetham.roles import KONNAKKOL, SAHITYA, SWARAS, RoleLine
from aavartham.formats.units import HOLD, REST, STROKE, Unit, total
from aavartham.model.raga import Raga
from aavartham.model.song import ZERO, Place
from aavartham.model.tala import Tala


@dataclass(frozen=True, slots=True)
class State:
    """What holds while a command is on the stack."""

    command: str = ""
    raga: Raga | None = None
    tala: Tala | None = None
    tempo: float = header.DEFAULT_TEMPO
    length: Fraction | None = None
    """Of a unit, in counts."""
    sections: tuple[tuple[str, Place], ...] = ()


@dataclass(slots=True)
class Group:
    state: State
    lines: dict[str, RoleLine] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    eduppu: Fraction = ZERO
    samam_here: bool = False
    bars: dict[str, list[list[Unit]]] = field(default_factory=dict)


def lay_out(builder: Builder, groups: list[Group], fields: dict[str, tuple[str, Place]]) -> None:
    report = builder.report
    raga, tala = _header(builder, groups, dict(fields))
    for group in groups:
        for role, line in group.lines.items():
            spoken = role in (SAHITYA, KONNAKKOL)
            group.bars[role] = roles.spoken_bars(line) if spoken else roles.swara_bars(line, report)
        if sahitya := group.bars.pop(SAHITYA, None):
            if group.bars.get(SWARAS):
                roles.put_under(group.bars[SWARAS], sahitya)
            else:
                report.warn(sahitya[0][0].place, "this line is neither swaras nor the sahitya of a swara line: skipped")
        group.bars = {role: bars for role, bars in group.bars.items() if bars}
    # Where no command gives a unit's length, it is what makes most closed lines one aavartham.
    closed = (
        (group.state.tala or tala, bars)
        for group in groups
        for role, bars in group.bars.items()
        if group.lines[role].last_bar == "||"
    )
    common = usual(
        filter(None, (own_unit([sum(map(total, bars), ZERO)], known) for known, bars in closed)), Fraction(1)
    )
    sections: tuple[tuple[str, Place], ...] = ()
    broken_off = False
    for group in (group for group in groups if group.bars):
        state, first = group.state, group.lines[next(iter(group.bars))]
        builder.raga, builder.tala, builder.tempo = state.raga or raga, state.tala or tala, state.tempo
        _enter(builder, sections, state.sections)
        sections, builder.eduppu = state.sections, group.eduppu
        if group.samam_here:
            builder.samam_here()
        elif broken_off and first.opens_with_bar:
            builder.new_aavartham()
        broken_off = not first.last_bar
        builder.add(_draft(builder, group, common))


def _header(builder: Builder, groups: list[Group], fields: dict[str, tuple[str, Place]]) -> tuple[Raga, Tala]:
    """The raga and tala of the opening comments, which hold wherever no command says otherwise."""
    (raga, raga_place), (tala, tala_place) = (fields.pop(key, ("", Place())) for key in ("raga", "tala"))
    builder.title, builder.composer, builder.kind, builder.language, sruti = (
        fields.pop(key, ("",))[0] for key in ("title", "composer", "type", "language", "sruti")
    )
    builder.sruti = header.resolve_sruti(builder.report, Place(), sruti) if sruti else None
    builder.details = {key: value for key, (value, _) in fields.items()}
    needs_raga, needs_tala = (any(getattr(group.state, key) is None for group in groups) for key in ("raga", "tala"))
    return (
        header.resolve_raga(builder.report, raga_place, raga) if needs_raga else builder.raga,
        header.resolve_tala(builder.report, tala_place, tala) if needs_tala else builder.tala,
    )


def _enter(builder: Builder, before: tuple[tuple[str, Place], ...], now: tuple[tuple[str, Place], ...]) -> None:
    shared = sum(a == b for a, b in zip(before, now, strict=False))
    for depth, (name, place) in enumerate(now[shared:], shared):
        builder.section(name, place, depth)
    if shared == len(now) < len(before):
        builder.section("", Place(), shared)


def _draft(builder: Builder, group: Group, common: Fraction) -> Draft:
    tala, phase = builder.tala, builder.phase
    draft = Draft(next(iter(group.bars.values()))[0][0].place, comments=group.comments)
    for role, bars in group.bars.items():
        line = group.lines[role]
        units = [unit for bar in bars for unit in bar]
        stated = any(word.length for word in line.words) and all(word.length is not None for word in line.words)
        own = own_unit(list(map(total, bars)), tala) if line.last_bar == "||" and not phase and len(bars) > 1 else None
        unit = Fraction(1, tala.kalai) if stated else own or common
        _scale(line, units, unit, tala.kalai)
        written = total(units)
        if line.last_bar == "||" and written:
            cycle = Fraction(tala.beats)
            length = max(round((phase + written) / cycle), 1) * cycle - phase
            step = (group.state.length or 1) * unit if stated else unit
            draft.fitted |= fit_bars(bars, tala, phase, length, step, builder.report)
            units = [unit for bar in bars for unit in bar]
        if role == SWARAS and any(each.sign == STROKE for each in units):
            draft.konnakkol = [
                copy(each) if each.sign == STROKE else Unit(HOLD, each.place, each.length) for each in units
            ]
            units = [Unit(REST, each.place, each.length) if each.sign == STROKE else each for each in units]
        if role == KONNAKKOL:
            draft.konnakkol = units
        elif role == SWARAS:
            draft.melody = units
        else:
            draft.voices[role.removeprefix(SWARAS).strip()] = units
    return draft


def _scale(line: RoleLine, units: list[Unit], unit: Fraction, kalai: int) -> None:
    """From units, or from counts where a duration command was in force, to beats."""
    words = line.words
    places = [word.token.place for word in words]
    for each in units:
        word = words[max(bisect_right(places, (each.place.line, each.place.column, 1 << 30)) - 1, 0)]
        each.length *= unit if word.length is None else Fraction(1, kalai)
