"""How long the units of a VNA line last, which its specification leaves open. docs/notations/vna.md gives the rules."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from aavartham.formats.reading.report import Report
from aavartham.formats.units import REST, Unit, fit, misfit, total, usual_length
from aavartham.formats.vna.tokens import Row, Token
from aavartham.model.song import ZERO
from aavartham.model.tala import Tala

_BEAT = Fraction(1)


@dataclass(slots=True)
class Timed:
    units: list[Unit]
    gati: int
    token_length: Fraction | None = None
    """Set where each token was an equal share of a whole aavartham."""
    fitted: bool = False


def time_row(
    row: Row, tala: Tala, gati: int, report: Report, phase: Fraction = ZERO, after_by_token: bool = False
) -> Timed:
    """Give each unit its length. `after_by_token` tells how the line before was read, which helps to mend a typo."""
    bars = [kept for bar in row.bars if (kept := [token for token in bar if token.units])]
    tokens = [token for bar in bars for token in bar]
    if not any(token.timed for token in tokens):
        return Timed([], gati)
    if tala.is_free:
        _share(tokens, _BEAT)
        return Timed(row.units, _written_gati(row.units, tala, 1), _BEAT)
    sizes = [len(bar) for bar in bars]
    if row.closed and (length := _token_length(sizes, tala)):
        _share(tokens, length)
        return Timed(row.units, _written_gati(row.units, tala, gati), length)

    count, half = Fraction(1, tala.kalai), Fraction(tala.beats, 2)
    for bar in bars:
        _time_bar(bar, count, gati)
    length = total(row.units)
    ends = (phase % count + length) % count
    if not length % half:
        return Timed(row.units, gati)

    timed = [unit for token in tokens for unit in token.timed]
    if not len(timed) * count / gati % half and not _is_deliberate(tokens, length + phase, half):
        for unit in timed:
            unit.length = count / gati
        report.warn(tokens[0].place, f"the tokens of this line are not beats: counted its units, {gati} to a beat")
        return Timed(row.units, gati)

    angas = [Fraction(beats) for beats in tala.anga_beats * max(round(len(bars) / len(tala.angas)), 1)]
    lengths = [total(unit for token in bar for unit in token.units) for bar in bars]
    if row.closed and not phase and (len(bars) > 2 or ends or after_by_token):
        if (len(bars) > 2 or ends) and _one_off(lengths, angas, bool(ends)):
            return Timed(_fit_bars(row, bars, angas, report), gati, fitted=True)
        times = max(round(len(tokens) / sum(angas)), 1)
        if _one_off(sizes, [beats * times for beats in angas], after_by_token):
            _share(tokens, _BEAT / times)
            gati = _written_gati(row.units, tala, gati)
            return Timed(_fit_bars(row, bars, angas, report), gati, _BEAT / times, fitted=True)
    if not ends or not length % count:
        return Timed(row.units, gati)
    return Timed(_fit_bars(row, bars, _whole_lengths(lengths, count, half), report), gati, fitted=True)


def _is_deliberate(tokens: list[Token], end: Fraction, half: Fraction) -> bool:
    """A line of whole counts that finishes an aavartham begun earlier, or marks every token, means what it says."""
    return all(token.gati for token in tokens) or (not end % (2 * half) and all(len(t.timed) > 2 for t in tokens))


def _token_length(sizes: list[int], tala: Tala) -> Fraction | None:
    """Rule 1: the length of every token, if their number and the bars spell out the tala."""
    times, left = divmod(sum(sizes), tala.beats)
    if left:
        return None
    if sizes in ([tala.beats], tala.anga_beats * times):
        return _BEAT
    return Fraction(1, times) if sizes == [beats * times for beats in tala.anga_beats] else None


def _share(tokens: list[Token], length: Fraction) -> None:
    for token in tokens:
        timed = token.timed
        each = length / max(len(timed), 1)
        for unit in timed:
            unit.length = each


def _time_bar(bar: list[Token], count: Fraction, gati: int) -> None:
    """Rule 2: a token of three units or more, or one marked `:n`, is a count, and shorter ones go by the gati."""
    short: list[Unit] = []
    for token in bar:
        timed = token.timed
        if len(timed) < 3 and not token.gati:
            short += timed
            length = count / gati
        else:
            # In the specification's `S R G:3` the mark closes a beat that began two tokens earlier.
            missing = token.gati - len(timed)
            if 0 < missing == len(short) % gati or 0 < missing == len(short):
                timed = short[-missing:] + timed
            length, short = count / max(len(timed), 1), []
        for unit in timed:
            unit.length = length


def _written_gati(units: list[Unit], tala: Tala, declared: int) -> int:
    usual = (usual_length(units) * tala.kalai).denominator
    return declared if usual % declared == 0 and declared > 1 else usual


def _one_off(sizes: Sequence[int | Fraction], angas: list[Fraction], alone_will_do: bool) -> bool:
    """Whether the bars are the tala's angas but for one, which is not far out."""
    wrong = [float(size - beats) for size, beats in zip(sizes, angas, strict=False) if size != beats]
    close = len(wrong) == 1 and abs(wrong[0]) <= (2 if len(sizes) > 1 else 1)
    return len(sizes) == len(angas) and close and (len(sizes) > 1 or alone_will_do)


def _whole_lengths(lengths: list[Fraction], count: Fraction, half: Fraction) -> list[Fraction]:
    """Rule 4: round each bar to whole counts, leaning to a line that fills half aavarthams."""
    whole = [max(round(length / count), 1) * count for length in lengths]
    worst = max(range(len(lengths)), key=lambda index: abs(lengths[index] - whole[index]))
    for other in (whole[worst] - count, whole[worst] + count):
        if other and abs(other - lengths[worst]) < count and not (sum(whole) - whole[worst] + other) % half:
            whole[worst] = other
            break
    return whole


def _fit_bars(row: Row, bars: list[list[Token]], lengths: list[Fraction], report: Report) -> list[Unit]:
    fitted = []
    for bar, length in zip(bars, lengths, strict=True):
        units = [unit for token in bar for unit in token.units]
        excess = total(units) - length
        dashes = [token.units[-1] for token in bar if len(token.units) > 1 and token.units[-1].sign == REST]
        if excess and excess == total(dashes):
            report.warn(
                dashes[0].place, "this bar is over by its “-”: read as a phrase mark, though in VNA it is a rest"
            )
            for dash in dashes:
                dash.length = ZERO
            units = [unit for unit in units if unit not in dashes]
        elif excess:
            row.written |= {unit: unit.length for unit in units}
            report.warn(bar[0].place, f"this bar is {misfit(excess, usual_length(units))}: fitted to the tala")
            fit(units, length, bar[-1].place)
        fitted += units
    return fitted
