"""Settles how each part of a sheet is counted, and says what that was guessed from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from aavartham.formats.reading import header
from aavartham.formats.reading.corrections import KALAIS, UNITS
from aavartham.formats.reading.preamble import Said
from aavartham.formats.reading.report import Report
from aavartham.formats.sheet.meter import FITS, Meter, Stated, alternatives, best_meter, is_wrapped, line_cost
from aavartham.formats.sheet.outline import Piece, Stave
from aavartham.formats.sheet.spelling import Shape
from aavartham.model.facts import Basis, Corrections
from aavartham.model.song import Place
from aavartham.model.tala import Tala
from aavartham.model.talas import JATIS, find_tala, named_talas

_VARNAM_UNITS = 4  # to a beat, in a tana varnam
_VARNAM_TALAS = ("Adi", "Khanda Ata")
_TWO_KALAI = 8  # units to a beat, from which each beat is counted twice
_CLEAR = 1.5  # the margin over the next best meter that makes a guess a sound one
_MOSTLY = 0.6  # of the lines must be regular, for the sheet to be
_NEARLY_ALL = 0.8  # must be, for a tala that is not named to need no warning
_EXACT = 0.15  # the cost of a line with every bar in its place
_LEAST_TO_OVERRULE = 4  # lines of a section, for their bars to outweigh a tala that was named before them
_UNIT_SECONDS = {1: 0.75, 2: 0.4}  # by the units to a count. Any more go at the quickest
_QUICKEST = 0.25  # seconds to a unit


class Measure(NamedTuple):
    tala: Tala
    unit: Fraction
    """In beats."""
    segment: Fraction
    """The beats that a double bar closes: an aavartham, or half of one."""
    is_ragged: bool = False
    """The lines have no bars, and end wherever the page did."""
    is_wrapped: bool = False
    """They end there too, but their double bars are all in place."""

    @property
    def gati(self) -> int:
        return (self.unit * self.tala.kalai).denominator

    @property
    def tempo(self) -> float:
        """An easy one, for a sheet that gives none. The counts of a chapu are quick."""
        per_count = 1 / (self.unit * self.tala.kalai)
        is_quick = per_count == 2 and self.tala.beats not in (3, 4, 6, 8, 16)
        return round(60 / float(per_count * (_QUICKEST if is_quick else _UNIT_SECONDS.get(int(per_count), _QUICKEST))))


def stated_in(piece: Piece, said: Said | None, corrections: Corrections) -> Stated:
    """`said` is the tala in force, which may be from an earlier preamble."""
    preamble, row = piece.preamble, piece.counts
    chosen_units = int(corrections["units"]) if corrections.get("units") in UNITS else 0
    if find_tala(corrections.get("tala", "")):
        return Stated(corrections["tala"], True, chosen_units or preamble.units(), bool(chosen_units))
    text, count = said.text if said else "", preamble.count()
    if row and row.tala and not find_tala(text):
        text = row.tala
    named = find_tala(text)
    if row and not named:
        count = count or row.beats
    if text and "kalai" in preamble.fields:
        text += f" {preamble.get('kalai').text} kalai"
    if (gati := preamble.gati()) in JATIS:
        text += f" ({JATIS[gati]} gati)"
    agrees = row and (not row.beats or row.beats == (named.beats if named else count))
    cycles = row.cycles if row and agrees else preamble.cycles()
    return Stated(
        text,
        False,
        chosen_units or preamble.units(),
        bool(chosen_units),
        count,
        cycles,
        any(stave.lyrics for stave in piece.staves),
        preamble.mentions("sarali|janta|varis[ae]|alankar"),
        _is_grouped(piece.staves[0]),
    )


def _is_grouped(stave: Stave) -> bool:
    """Swaras touch each other, or wide gaps part some and not others."""
    swaras = [sign for sign in stave.scan.signs if sign.letter]
    words, groups = len({sign.word for sign in swaras}), len({sign.group for sign in swaras})
    return words < len(swaras) or 2 < groups <= len(swaras) / 2


def runs_of(staves: Sequence[Stave], shapes: Sequence[Shape], stated: Stated) -> Iterator[tuple[slice, Meter]]:
    """The piece's own meter, but for any section that plainly has another, as in a book that names no talas."""
    usual = best_meter(shapes, stated)
    starts = [at for at, stave in enumerate(staves) if stave.section or not at]
    for start, end in zip(starts, [*starts[1:], len(staves)], strict=True):
        own, meter = shapes[start:end], usual
        least = _LEAST_TO_OVERRULE if find_tala(stated.tala) else 2
        if stated.is_chosen or not least <= len(own) < len(shapes):
            pass
        elif usual.tala.is_free:
            meter = usual if find_tala(stated.tala) or not own[0][-1][1] else best_meter(own, stated)
        elif not _regular_share(own, usual, FITS / 2):
            other = best_meter(own, Stated(units=stated.units))
            is_barred = all(shape[-1][1] for shape in own)
            if (
                is_barred
                and not other.tala.is_free
                and _regular_share(own, other, _EXACT) == 1
                and other.tala.angas != usual.tala.angas
            ):
                meter = other
        yield slice(start, end), meter


def _regular_share(shapes: Sequence[Shape], meter: Meter, limit: float = 2 * FITS) -> float:
    return sum(line_cost(shape, meter.tala, meter.units) < limit for shape in shapes) / len(shapes)


def measure_of(meter: Meter, shapes: Sequence[Shape], is_varnam: bool, stated: Stated, kalai: str) -> Measure:
    """`kalai` is the student's correction, if any."""
    tala, units = meter.tala, meter.units
    if tala.is_free:
        return Measure(tala, Fraction(1, units), Fraction(1), is_ragged=True)
    halves = sum(_closes_a_half(shape, meter) for shape in shapes)
    segment = Fraction(tala.beats, 2 if halves > len(shapes) / 4 else 1)
    if is_varnam and tala.name in _VARNAM_TALAS and units == _VARNAM_UNITS // 2 and not (stated.units or stated.cycles):
        units, segment = _VARNAM_UNITS, Fraction(tala.beats, 2)
    if (
        tala.name == "Rupakam"
        and units % 2 == 0
        and not (stated.is_chosen or stated.units or stated.beats == tala.beats)
    ):
        tala, units, segment = replace(named_talas()["Rupakam (3 beats)"], kalai=tala.kalai), 2 * units, segment / 2
    if kalai in KALAIS:
        tala = replace(tala, kalai=int(kalai))
    elif tala.kalai == 1 and units >= _TWO_KALAI and units % 2 == 0:
        tala = replace(tala, kalai=2)
    is_barred = any(closing for shape in shapes for _, closing in shape)
    is_ragged = not is_barred and _regular_share(shapes, meter, FITS) < _MOSTLY
    return Measure(tala, Fraction(1, units), segment, is_ragged, is_wrapped(shapes, meter))


def _closes_a_half(shape: Shape, meter: Meter) -> bool:
    length, cycle = 0.0, meter.tala.beats * meter.units
    for bar, closing in shape:
        length += bar
        if closing == "||" and length % cycle == cycle / 2:
            return True
    return length % cycle == cycle / 2


def report_on(
    meter: Meter, measure: Measure, shapes: Sequence[Shape], stated: Stated, place: Place, report: Report
) -> None:
    named, is_barred = find_tala(stated.tala), any(closing for shape in shapes for _, closing in shape)
    if meter.tala.is_free:
        _report_free(stated, is_barred, place, report)
        return
    source = "from the bars" if is_barred else "from the lengths of the lines"
    is_regular = measure.is_wrapped or _regular_share(shapes, meter) >= _MOSTLY
    guess = Basis.GUESSED if is_regular and meter.margin >= _CLEAR else Basis.DOUBTFUL
    if stated.is_chosen:
        report.rests_on("tala", Basis.CHOSEN)
    elif named is None and stated.beats and is_regular:
        report.rests_on("tala", Basis.GUESSED, f"from its count of {stated.beats}")
    elif named is None:
        if _regular_share(shapes[:-1] or shapes, meter, FITS) < _NEARLY_ALL:
            guess = Basis.DOUBTFUL
        if stated.tala or guess is Basis.DOUBTFUL or not is_barred:
            header.resolve_tala(report, place, stated.tala, measure.tala)
        report.rests_on("tala", guess if is_barred else Basis.DOUBTFUL, source)
    elif meter.tala.angas != named.angas:
        if meter.tala not in alternatives(stated.tala) and meter.tala.beats != stated.beats:
            report.warn(place, f"the lines do not fit {named.name}, but do fit {meter.tala.name}: counting that")
        report.rests_on("tala", guess, source)
    if measure.is_ragged:
        report.warn(
            place, f"the lines have no bars and differ in length: they are played on end to end in {measure.tala.name}"
        )
    if stated.units or stated.cycles:
        report.rests_on("units", Basis.CHOSEN if stated.are_units_chosen else Basis.WRITTEN)
    elif measure.tala.beats == meter.tala.beats and measure.unit * meter.units != 1:
        report.rests_on("units", Basis.GUESSED, "as in any varnam")
    elif not measure.is_ragged and _could_be_slower(meter, shapes, stated):
        report.warn(place, f"nothing shows how many swaras go to a beat: playing {1 / measure.unit}")
        report.rests_on("units", Basis.DOUBTFUL, source)
    else:
        report.rests_on("units", Basis.DOUBTFUL if measure.is_ragged else Basis.GUESSED, source)
    if measure.tala.kalai != (named.kalai if named else 1):
        report.rests_on("kalai", Basis.GUESSED, "from the units to a beat")


def _could_be_slower(meter: Meter, shapes: Sequence[Shape], stated: Stated) -> bool:
    """With no bars or groups inside it, a line may as well be two aavarthams. A chapu's counts are always halved."""
    is_chapu = not meter.tala.angas[0].name
    is_shown = stated.is_grouped or any(len(shape) > 1 for shape in shapes) or stated.beats > meter.tala.beats
    return meter.units in (2, 4) and not (is_shown or is_chapu)


def _report_free(stated: Stated, is_barred: bool, place: Place, report: Report) -> None:
    report.rests_on("units", Basis.CHOSEN if stated.are_units_chosen else Basis.WRITTEN)
    if stated.is_chosen:
        report.rests_on("tala", Basis.CHOSEN)
    elif not find_tala(stated.tala):
        what = f"the tala “{stated.tala[:60]}” is not known" if stated.tala.strip() else "no tala is named"
        say = report.warn if is_barred or stated.tala.strip() else report.info
        say(place, f"{what}, and the lines keep none: playing in free rhythm")
        report.rests_on("tala", Basis.DOUBTFUL if is_barred else Basis.GUESSED, "since the lines keep none")
