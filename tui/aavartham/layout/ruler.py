"""The ruler over the grid: each anga's sign and name, and each count's number and gesture."""

from collections.abc import Iterator
from itertools import groupby

from aavartham.layout.frame import BAR, Column, Frame
from aavartham.layout.glyphs import Look
from aavartham.layout.rows import Ink, Row, Span
from aavartham.model.tala import Kriya

_SHORT = {Kriya.LITTLE: "lit", Kriya.MIDDLE: "mid", Kriya.INDEX: "idx", Kriya.THUMB: "thb", Kriya.CIRCLE: "circ"}
_SIGNS = {Kriya.CLAP: "x", Kriya.WAVE: "v"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def bars(frame: Frame, system: list[Column], look: Look) -> Iterator[Span]:
    """A double bar at each end of the aavartham, a single one between angas, a dotted one where an anga wraps."""
    if frame.tala.is_free:
        yield Span(system[0].x - BAR, look.text("│" if system is frame.systems[0] else "┆"), Ink.BAR)
        return
    for _, (first, *_others) in groupby(system, lambda column: column.anga):
        sign = "║" if first is frame.systems[0][0] else "│" if frame.opens_anga(first) else "┆"
        yield Span(first.x - BAR, look.text(sign), Ink.BAR)
    last, index = system[-1], frame.systems.index(system)
    sign = "║" if system is frame.systems[-1] else "│" if frame.opens_anga(frame.systems[index + 1][0]) else "┆"
    yield Span(last.x + last.width, look.text(sign), Ink.BAR)


def ruled(frame: Frame, system: list[Column], look: Look, spans: list[Span]) -> tuple[Span, ...]:
    return tuple(sorted([*bars(frame, system, look), *spans], key=lambda span: span.x))


def anga_row(frame: Frame, system: list[Column], look: Look) -> Row:
    if frame.tala.is_free:
        return Row(
            ruled(
                frame,
                system,
                look,
                [
                    Span(
                        system[0].x,
                        "free rhythm",
                        Ink.RULER,
                    )
                ],
            )
        )
    spans = []
    for index, group in groupby(system, lambda column: column.anga):
        columns, anga = list(group), frame.tala.angas[index]
        sign = anga.symbol.translate(_SUBSCRIPTS) if anga.name == "laghu" else anga.symbol
        room = sum(column.width for column in columns) - 1
        names = (f"{sign} {anga.name}", sign) if anga.name else (f"{anga.beats} beats", str(anga.beats))
        spans.append(Span(columns[0].x, look.text(next((name for name in names if len(name) <= room), "")), Ink.RULER))
    return Row(ruled(frame, system, look, spans))


def count_row(frame: Frame, system: list[Column], look: Look) -> Row:
    spans = []
    for column in () if frame.tala.is_free else system:
        beat, again = divmod(column.count, frame.tala.kalai)
        kriya, number = frame.tala.kriya_at(beat), "·" if again else str(beat + 1)
        labels = (f"{number} {kriya}", f"{number} {_SHORT.get(kriya, kriya)}", number + _SIGNS.get(kriya, ""), number)
        label = next((label for label in labels if len(label) < column.width), "")
        if not column.offset:
            spans.append(Span(column.x, look.text(label), Ink.RULER if column.count else Ink.SAMAM))
    return Row(ruled(frame, system, look, spans))
