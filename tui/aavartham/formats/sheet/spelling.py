"""Reads a line's signs under a style. Many styles are tried on each sheet, so lengths here are plain floats."""

from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter

from aavartham.formats.reading.octaves import leap_cost
from aavartham.formats.sheet.signs import Sign, Trait
from aavartham.formats.sheet.styles import Effect, Effects
from aavartham.model.song import Mark
from aavartham.model.swara import step_of

_LOWER = {"R": 1, "G": 2, "M": 1, "D": 1, "N": 2}
_HIGHER = {letter: variant + 1 for letter, variant in _LOWER.items()}
_VARIANTS = {
    Effect.LOWER: _LOWER,
    Effect.HIGHER: _HIGHER,
    Effect.SHUDDHA: _HIGHER | {"M": 1},
    Effect.VIKRIT: _LOWER | {"M": 2},
}
_HOLDS = {Effect.HOLD: 1, Effect.LONG_HOLD: 2}
_SHIFTS = {Effect.UP: 1, Effect.DOWN: -1}
_NEXT_SHIFTS = {Effect.NEXT_UP: 1, Effect.NEXT_DOWN: -1}
_MARKS = {Effect.FOREIGN: Mark.FOREIGN, Effect.KAMPITA: Mark.KAMPITA, Effect.JAARU: Mark.JAARU}
_NEXT_MARKS = {Effect.PHRASE: Mark.PHRASE, Effect.JAARU: Mark.JAARU, Effect.NEXT_FOREIGN: Mark.FOREIGN}
_SLOTS = {Effect.WORD_IS_A_UNIT: attrgetter("sign.word"), Effect.GROUP_IS_A_UNIT: attrgetter("sign.group")}
_SHORTEST = 1 / 32  # of a unit, however many lines are under a swara
_LONGEST = 32  # units, however many numbers follow it

Shape = tuple[tuple[float, str], ...]
"""Each bar's length in units, and the bar line that closes it."""


@dataclass(slots=True, eq=False)
class Atom:
    """A swara, or a hold if its sign has no letter."""

    sign: Sign
    length: float = 1.0
    octave: int = 0
    variant: int = 0
    marks: Mark = Mark.NONE
    is_outer: bool = False


@dataclass(slots=True)
class SpeltBar:
    atoms: list[Atom] = field(default_factory=list)
    closing: str = ""


def spell(signs: list[Sign], effects: Effects) -> list[SpeltBar]:
    bars = [SpeltBar()]
    last: Atom | None = None
    shift, marks = 0, Mark.NONE  # for the next swara
    is_second = False  # of two that are struck together
    for sign in signs:
        if sign.is_bar:
            _close(bars, "|" if sign.text == "|" else "||")
            continue
        found = [effect for trait in sign.traits if (effect := effects.get(trait))]
        own = effects.get(sign.traits[0]) if sign.traits and not sign.letter else None
        if sign.letter and is_second:
            is_second, last = False, None
        elif own is Effect.TOGETHER:
            is_second = True
        elif sign.letter:
            last, shift, marks = Atom(sign, 1.0, sign.octave + shift, marks=marks), 0, Mark.NONE
            bars[-1].atoms.append(last)
            for effect in found:
                _apply(effect, last)
        elif own in _HOLDS:
            bars[-1].atoms.append(Atom(sign, max(_HOLDS[own] / 2 ** found.count(Effect.HALF), _SHORTEST)))
        elif own in _NEXT_SHIFTS:
            shift += _NEXT_SHIFTS[own]
        elif own in _NEXT_MARKS:
            marks |= _NEXT_MARKS[own]
        elif own in (Effect.TIMES, Effect.DIVIDED) and last:
            factor = float(sign.text[1:]) if own is Effect.TIMES else 1 / float(sign.text[1:])
            last.length = min(max(last.length * factor, _SHORTEST), _LONGEST)
        elif own and last:
            _apply(own, last)
    bars = [bar for bar in bars if bar.atoms]
    if slots := _SLOTS.get(effects.get(Trait.SPACED, Effect.HOLD)):
        for bar in bars:
            for _, atoms in groupby(bar.atoms, slots):
                _share_a_unit(list(atoms))
    _settle_outer([atom for bar in bars for atom in bar.atoms if atom.sign.letter])
    return bars


def shape_of(bars: list[SpeltBar]) -> Shape:
    return tuple((round(sum(atom.length for atom in bar.atoms), 4), bar.closing) for bar in bars)


def _close(bars: list[SpeltBar], closing: str) -> None:
    if bars[-1].atoms:
        bars[-1].closing = closing
        bars.append(SpeltBar())
    elif len(bars) > 1:  # two single bars with only a space between them
        bars[-2].closing = "||"


def _apply(effect: Effect, atom: Atom) -> None:
    letter = atom.sign.letter
    if effect is Effect.LONG:
        atom.length *= 2
    elif effect is Effect.HALF:
        atom.length = max(atom.length / 2, _SHORTEST)
    elif effect in _SHIFTS:
        atom.octave += _SHIFTS[effect]
    elif effect is Effect.OUTER:
        atom.is_outer = not atom.sign.octave
    elif effect in _VARIANTS:
        atom.variant = _VARIANTS[effect].get(letter, 0)
    elif effect is Effect.AS_NUMBERED:
        atom.variant = atom.sign.number
    elif effect is Effect.AS_LENGTH:
        atom.length *= atom.sign.number
    elif effect is Effect.AMONG_TWELVE:
        atom.variant = min(atom.sign.number + 1, 3) if letter in "GN" else atom.sign.number
    elif effect in _MARKS:
        atom.marks |= _MARKS[effect]


def _share_a_unit(atoms: list[Atom]) -> None:
    if len(atoms) > 1:
        whole = sum(atom.length for atom in atoms)
        for atom in atoms:
            atom.length /= whole


def _settle_outer(swaras: list[Atom]) -> None:
    """Each run of them goes the way that leaps least from its neighbours."""
    at = 0
    for is_outer, group in groupby(swaras, attrgetter("is_outer")):
        run = list(group)
        if is_outer:
            joins = [(run[0], swaras[at - 1])] if at else []
            joins += [(run[-1], following) for following in swaras[at + len(run) : at + len(run) + 1]]
            likely = -1 if run[0].sign.letter in "PDN" else 1
            costs = {
                octave: sum(
                    leap_cost(step_of(a.sign.letter, octave), step_of(b.sign.letter, b.octave)) for a, b in joins
                )
                for octave in (likely, -likely)
            }
            for atom in run:
                atom.octave = min(costs, key=costs.__getitem__)
        at += len(run)
