"""Chooses a sheet's style, by trying the meanings of its signs and keeping those that best fit the tala and the raga."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from aavartham.formats.reading.octaves import leap_cost
from aavartham.formats.sheet.meter import Meter, Stated, best_meter
from aavartham.formats.sheet.signs import Scan, Trait
from aavartham.formats.sheet.spelling import Atom, Shape, SpeltBar, shape_of, spell
from aavartham.formats.sheet.styles import ASPECTS, CAPITAL, COMMA, DASH, Aspect, Effect, Effects, Meaning, Style
from aavartham.model.facts import Basis, Corrections, Fact
from aavartham.model.raga import Raga
from aavartham.model.song import Mark
from aavartham.model.swara import Swara, step_of, variants
from aavartham.model.talas import find_tala

# A style is judged on a sample of at most so many lines, pieces and signs, which bounds the time.
_MOST_LINES, _MOST_PIECES, _MOST_SIGNS = 24, 3, 1500
_BEAM = 3  # styles carried along in the search
# The rest are costs, on the scale of those in `styles`.
_CLOSE = 1.0  # a rival that costs less than this more makes a choice a weak one
_MISREAD = 12.0  # by which the lines must fit better, for the legend to be doubted
_LEAPS = 0.5  # the weight of each leap that an octave mark makes or mends
_MOST_MENDED = 10.0  # the most that mended leaps can earn, so that they never outweigh the tala
_MOST_MOVED, _ALL_MOVED = 0.75, 100.0  # no song has more of its swaras than this outside the middle octave
_UNEXPLAINED_CASE = 2.0  # a sheet that has both capitals and small letters means something by it
_STEADY_CASE = -3.0  # each letter keeps to one case, as when case gives the variant
_WAVERING, _OUT_OF_THE_RAGA = 40.0, 40.0  # times the share of swaras that change case, or leave the raga
_NO_SUCH_SWARA = 60.0  # times the share of swaras such as P2, which show that a number is no variant
_KNOWN_FOREIGN = -2.0  # the swaras that are marked as foreign are those that the raga has two of
_UNLIKELY = 3.0
_COINCIDENCE = 2.0  # times a rare style's own cost, if it fits only in another tala than the sheet names
_PRATI_MADHYAMAM = 1.0  # with no raga named, M2 is less likely than M1
_LIST = re.compile(r"\s*+(?:[^\s,|]++, *+){2,}[^\s,|]++\s*")  # as in “Sa, Ri, Ma”
_DASHED = re.compile(r"\s*+(?:[^\s-]++ ++- ++){2,}[^\s-]++\s*")  # as in “Sa - Ri - Ma”
_BY_CASE = (Effect.HIGHER, Effect.SHUDDHA)


class Sample(NamedTuple):
    """Lines that share a tala and a raga."""

    lines: Sequence[Scan]
    stated: Stated
    raga: Raga | None


def choose_style(
    samples: Sequence[Sample], corrections: Corrections, legend: Mapping[str, set[str]]
) -> tuple[Style, list[Fact]]:
    """`legend` has, for some aspects, the only meanings that agree with what the sheet says of itself."""
    traits = {trait for sample in samples for line in sample.lines for sign in line.signs for trait in sign.traits}
    present = [aspect for aspect in ASPECTS if aspect.traits & traits]
    judge, chosen, stated = _Judge(samples), {}, {}
    for aspect in present:
        chosen[aspect.key] = [meaning for meaning in aspect.meanings if meaning.key == corrections.get(aspect.key)]
        stated[aspect.key] = [meaning for meaning in aspect.meanings if meaning.key in legend.get(aspect.key, ())]
    best = _search(judge, present, {key: chosen[key] or stated[key] for key in chosen})
    # A legend is prose, and may be misread. It is followed, but doubted where the lines fit far better without it.
    could_fit_better = any(stated.values()) and judge.fit(best) > _MISREAD - _MOST_MENDED
    unbound = _search(judge, present, chosen) if could_fit_better else best
    fitting = unbound if judge.fit(unbound) < judge.fit(best) - _MISREAD else best
    facts = []
    for aspect in present:
        if chosen[aspect.key]:
            basis = Basis.CHOSEN
        elif stated[aspect.key]:
            basis = Basis.WRITTEN if fitting.meaning(aspect) in stated[aspect.key] else Basis.DOUBTFUL
        else:
            basis = Basis.DOUBTFUL if judge.has_rival(best, aspect) else Basis.GUESSED
        facts.append(_fact(aspect, best, basis))
    return best, facts


def _search(judge: "_Judge", aspects: Sequence[Aspect], fixed: Mapping[str, Sequence[Meaning]]) -> Style:
    """`fixed` has, by each aspect's key, its only meanings. With none it may have any."""
    allowed, start = {aspect.key: fixed[aspect.key] or aspect.meanings for aspect in aspects}, Style()
    for aspect in aspects:
        start = start.but(aspect, allowed[aspect.key][0])
    # One meaning may fit only once another is right, so a few styles are carried along, and all is gone over twice.
    beam = [start]
    for aspect in (*aspects, *aspects):
        styles = {style.but(aspect, meaning): None for style in beam for meaning in allowed[aspect.key]}
        beam = sorted(styles, key=judge.cost)[:_BEAM]
    return beam[0]


def _fact(aspect: Aspect, style: Style, basis: Basis) -> Fact:
    choices = tuple((meaning.key, meaning.words) for meaning in aspect.meanings)
    return Fact(aspect.key, aspect.label, style.meaning(aspect).words, basis, "", choices)


class _Judge:
    def __init__(self, samples: Sequence[Sample]) -> None:
        longest = sorted(samples, key=lambda sample: -len(sample.lines))[:_MOST_PIECES]
        self._samples = [sample._replace(lines=_spread(sample.lines, len(longest))) for sample in longest]
        cases = Counter(t for sample in longest for line in sample.lines for sign in line.signs for t in sign.traits)
        self._has_both_cases = min(cases[Trait.CAPITAL], cases[Trait.SMALL]) > 0
        lines = [line for each in longest for line in each.lines]
        self._has_double_commas = any(re.search(r", *,|;", line.line.text) for line in lines)
        self._has_held_dashes = any(re.search(r"- *-|- *$", line.line.text) for line in lines)
        self._is_untimed = all(not (tala := find_tala(each.stated.tala)) or tala.is_free for each in longest)
        self._is_a_list = all(_LIST.fullmatch(line.line.text) for line in lines)
        self._is_dashed = all(_DASHED.fullmatch(line.line.text) for line in lines)
        self._is_unbarred = not any(re.search("[|‖;]", line.line.text) for line in lines)
        self._costs: dict[Style, float] = {}
        self._traits: dict[Scan, list[Trait]] = {}
        self._lines: dict[tuple[Scan, tuple[Effect | None, ...]], tuple[list[SpeltBar], Shape]] = {}
        self._meters: dict[tuple[tuple[Shape, ...], Stated], Meter] = {}

    def cost(self, style: Style) -> float:
        if style not in self._costs:
            cost = style.cost
            if self._has_both_cases and not style.meaning(CAPITAL).effects:
                cost += _UNEXPLAINED_CASE
            if self._has_double_commas and Trait.COMMA not in style.meaning(COMMA).effects:
                self._costs[style] = inf  # nobody parts groups with two
                return inf
            if self._is_a_list and style.meaning(COMMA).effects:
                cost += 2 * _UNLIKELY
            if self._is_dashed and style.meaning(DASH).key == "hold":
                cost += 2 * _UNLIKELY
            cost += self._untimed_cost(style)
            fits = [self._fit(sample, style) for sample in self._samples]
            self._costs[style] = cost + sum(fits) / len(fits)
        return self._costs[style]

    def fit(self, style: Style) -> float:
        """Its cost, however rare its meanings are."""
        return self.cost(style) - style.cost

    def _untimed_cost(self, style: Style) -> float:
        """With no tala or no bars to go by, capitals throughout mean nothing, and a dash that ends a line or is doubled is a hold."""
        if not self._is_untimed and not self._is_unbarred:
            return 0
        is_idle_case = not self._has_both_cases and style.meaning(CAPITAL).key == "long"
        return _UNLIKELY * (is_idle_case + (self._has_held_dashes and style.meaning(DASH).key == "phrase"))

    def has_rival(self, style: Style, aspect: Aspect) -> bool:
        if aspect is CAPITAL and not (self._has_both_cases or style.meaning(aspect).effects):
            return False
        others = (style.but(aspect, meaning) for meaning in aspect.meanings)
        close = [other for other in others if other != style and self.cost(other) < self.cost(style) + _CLOSE]
        return any(list(self._music(other)) != list(self._music(style)) for other in close)

    def _music(self, style: Style) -> Iterator[object]:
        """What would be heard, whatever the size of a unit."""
        effects = style.effects
        for line in (line for sample in self._samples for line in sample.lines):
            atoms = [atom for bar in spell(line.signs, effects) for atom in bar.atoms]
            yield [(round(atom.length / atoms[0].length, 3), atom.octave, atom.variant) for atom in atoms]

    def _spelt(self, line: Scan, effects: Effects) -> tuple[list[SpeltBar], Shape]:
        """Most changes of style are to signs that a line does not have."""
        if line not in self._traits:
            self._traits[line] = list({trait for sign in line.signs for trait in sign.traits})
        key = line, tuple(map(effects.get, self._traits[line]))
        if key not in self._lines:
            bars = spell(line.signs, effects)
            self._lines[key] = bars, shape_of(bars)
        return self._lines[key]

    def _fit(self, sample: Sample, style: Style) -> float:
        effects = style.effects
        lines, shapes = zip(*(self._spelt(line, effects) for line in sample.lines), strict=True)
        if (shapes, sample.stated) not in self._meters:
            self._meters[shapes, sample.stated] = best_meter(shapes, sample.stated)
        melodies = [[atom for bar in bars for atom in bar.atoms if atom.sign.letter] for bars in lines]
        swaras = [atom for melody in melodies for atom in melody]
        meter, named = self._meters[shapes, sample.stated], find_tala(sample.stated.tala)
        cost = meter.cost + _octave_cost(melodies) + _raga_cost(swaras, sample.raga)
        if named and meter.tala.beats != named.beats:
            cost += _COINCIDENCE * style.cost
        if effects.get(Trait.CAPITAL) in _BY_CASE:
            cost += _case_cost(swaras, sample.raga)
        return cost


def _spread(lines: Sequence[Scan], pieces: int) -> Sequence[Scan]:
    """Enough of them to judge by, from all through the piece."""
    most = min(_MOST_LINES, _MOST_SIGNS * len(lines) // sum(len(line.signs) for line in lines)) // pieces + 1
    return lines if len(lines) <= most else [lines[at * len(lines) // most] for at in range(most)]


def _octave_cost(melodies: list[list[Atom]]) -> float:
    """True octave marks turn leaps into steps, and false ones do the opposite."""
    moved = [atom.octave != atom.sign.octave for melody in melodies for atom in melody]
    if sum(moved) > _MOST_MOVED * len(moved):
        return _ALL_MOVED
    changes = [
        leap_cost(step_of(a.sign.letter, a.octave), step_of(b.sign.letter, b.octave))
        - leap_cost(step_of(a.sign.letter, a.sign.octave), step_of(b.sign.letter, b.sign.octave))
        for melody in melodies
        for a, b in pairwise(melody)
        if a.octave - b.octave != a.sign.octave - b.sign.octave
    ]
    # Two styles may both mend enough to reach the limit. Then the leaps that each makes tell them apart.
    made = min(_LEAPS * sum(change for change in changes if change > 0), _MOST_MENDED / 2)
    return max(_LEAPS * sum(changes), made - _MOST_MENDED)


def _raga_cost(swaras: list[Atom], raga: Raga | None) -> float:
    written = Counter((atom.sign.letter, atom.variant) for atom in swaras if atom.variant)
    impossible = sum(count for (letter, variant), count in written.items() if variant not in variants(letter))
    starred = [atom.sign.letter for atom in swaras if atom.marks and Mark.FOREIGN in atom.marks]
    impossible += sum(letter in "SP" for letter in starred)
    cost = _NO_SUCH_SWARA * impossible / max(len(swaras), 1)
    if raga is None:
        return cost + (_PRATI_MADHYAMAM if written["M", 2] > written["M", 1] else 0)
    if starred and all(sum(swara.letter == letter for swara in raga.swaras) > 1 for letter in set(starred)):
        cost += _KNOWN_FOREIGN
    outside = sum(count for key, count in written.items() if not raga.allows(Swara(*key)))
    return cost + _OUT_OF_THE_RAGA * outside / max(len(swaras), 1)


def _case_cost(swaras: list[Atom], raga: Raga | None) -> float:
    """Where case gives the variant, each letter keeps to one case, unless the raga has both its variants."""
    cases = Counter((atom.sign.letter, Trait.CAPITAL in atom.sign.traits) for atom in swaras)
    letters = Counter(swara.letter for swara in raga.swaras) if raga else Counter()
    wavering = sum(min(cases[letter, True], cases[letter, False]) for letter in "RGMDN" if letters[letter] < 2)
    wavering += cases["S", False] + cases["P", False]
    cost = _WAVERING * wavering / max(len(swaras), 1)
    if len({is_capital for _, is_capital in cases}) > 1:
        # The rarer case is what needs explaining, so it is those swaras that must come out in the raga.
        is_capital_rarer = 2 * sum(count for (_, is_capital), count in cases.items() if is_capital) < len(swaras)
        rarer = [atom for atom in swaras if (Trait.CAPITAL in atom.sign.traits) == is_capital_rarer]
        if not raga or sum(raga.allows(Swara(atom.sign.letter, atom.variant)) for atom in rarer) > len(rarer) / 2:
            cost += _STEADY_CASE
    return cost
