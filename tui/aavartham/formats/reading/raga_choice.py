"""Settles the raga of a file written by hand, from its name, its mela, its scales and the swaras in use.

Any one of them may be a slip, so most of them decide, and a known name breaks a tie.
"""

import re
from collections import Counter
from collections.abc import Sequence

from aavartham.formats.reading import header
from aavartham.formats.reading.preamble import Given, Mention, Preamble
from aavartham.formats.reading.report import Report
from aavartham.formats.units import Unit
from aavartham.model import ragas
from aavartham.model.facts import Basis, Fact
from aavartham.model.raga import Raga
from aavartham.model.song import Place
from aavartham.model.swara import LETTERS, Swara
from aavartham.model.talas import is_hindustani

_MELA = re.compile(
    r"(?<![\w.])(\d{1,2})\s*(?:st|nd|rd|th)?\s*(?:m[eē][lḷḻ]|\w* ?janya)|m[eē][lḷḻ]\w*\s*(?:no\.?|#)?\s*(\d{1,2})\b",
    re.IGNORECASE,
)
_NOT_SWARA = "a-cefh-loqt-zA-CEFH-LOQT-Z"
_SCALE = re.compile(rf"[^{_NOT_SWARA}(]*(?:\([^a-z()]*\)[^{_NOT_SWARA}(]*)*")
_STRAY = 0.03  # the share of the notes that may be slips of the finger
_MISFIT = 0.08  # the share outside a raga past which the song is not in it
_ENOUGH = 16  # notes, for a swara's absence to mean something
_EXERCISE = "Mayamalavagowla"
# For swaras written without their variants, the raga that a student is likeliest to meet them in.
_BY_LETTERS = {
    "SRGPD": "Mohanam", "SRGPN": "Hamsadhwani", "SGMDN": "Hindolam", "SRMPD": "Suddha Saveri", "SRGMD": "Abhogi",
    "SRMPN": "Madhyamavati", "SGMPN": "Suddha Dhanyasi", "SGPDN": "Valaji", "SRGMDN": "Sriranjani",
    "SRGMPD": "Malahari", "SRGPDN": "Malayamarutam",
}  # fmt: skip


def named_raga(preamble: Preamble) -> Raga | None:
    """The one that the preamble's own label names."""
    text = preamble.get("raga").text
    is_northern = is_hindustani(preamble.get("tala").text) or preamble.mentions("^tat|hindustani")
    find = ragas.hindustani_raga if is_northern else ragas.find_raga
    name = _name_in(text)
    for each in (name, *name.split("/"), *re.findall(r"a\.k\.a\.? ([\w ]+)", text)):
        if raga := find(each) or ragas.raga_sounding_like(each) or ragas.hindustani_raga(each):
            return raga
    return None


def choose_raga(preamble: Preamble, given: Given, units: Sequence[Unit], is_exercise: bool, report: Report) -> Raga:
    """It also reports how it chose."""
    if chosen := ragas.find_raga(given.corrections.get("raga", "")):
        for unit in units:
            if unit.variant and not chosen.allows(Swara(unit.sign, unit.variant)):
                unit.variant = 0
        return _settled(report, chosen, Basis.CHOSEN)
    used = Counter((unit.sign, unit.variant) for unit in units if unit.is_swara)
    text, place = preamble.get("raga")
    mela = _mela(preamble)
    up, down = (_scale(preamble.get(key).text) for key in ("arohana", "avarohana"))
    mentions = list(preamble.ragas(given.name))
    mention = _best_mention(mentions, used, mela)
    named = named_raga(preamble)
    if named and _share_outside(named, used) > _MISFIT:
        odd = _outside(named, used)
        if mention and mention.is_clear:
            report.warn(place, f"{named.name} has no {odd}, but {mention.raga.name} is named too: playing that")
            return _settled(report, mention.raga, Basis.DOUBTFUL, mention.where)
        report.warn(place, f"the song uses {odd}, which {named.name} does not have")
        return _settled(report, _by_vote(named, mela, up, down, place, Report()), Basis.DOUBTFUL, "from the header")
    if named:
        raga = _by_vote(named, mela, up, down, place, report)
        if ragas.find_raga(_name_in(text)) is None and ragas.raga_sounding_like(_name_in(text)):
            return _settled(report, raga, Basis.GUESSED, f"from “{_name_in(text)}”")
        return _settled(report, raga, Basis.WRITTEN)
    if mention:
        raga = _by_vote(mention.raga, mela, up, down, mention.place, report)
        doubt = _doubt_about(mention, mentions, used, mela)
        if doubt:
            report.warn(*doubt)
        return _settled(report, raga, Basis.DOUBTFUL if doubt else Basis.GUESSED, mention.where)
    if mela or any(swara.variant for swara in header.read_scale(f"{up} {down}")):
        return _settled(report, header.resolve_raga(report, place, _name_in(text), mela, up, down), Basis.WRITTEN)
    return _from_swaras(_name_in(text), used, is_exercise, place, report)


def _settled(report: Report, raga: Raga, basis: Basis, why: str = "") -> Raga:
    report.settle(Fact("raga", "Raga", raga.name, basis, why))
    return raga


def _name_in(text: str) -> str:
    return re.split(r"[(\[{:;,\d]|\sa\.k\.a|\s-\s|\s{2}|(?<=\w{3})\.\s", text)[0].strip(" -.") or text.strip()


def _mela(preamble: Preamble) -> int | None:
    texts = [preamble.get("raga").text, f"mela {preamble.get('mela').text}"]
    texts += [said.text for said in preamble.names() if len(said.text.split()) < 12]
    stated = next(filter(None, map(_MELA.search, texts)), None)
    return int(stated[1] or stated[2]) if stated else None


def _scale(text: str) -> str:
    match = _SCALE.match(text)
    return match[0] if match else ""


def _by_vote(named: Raga, mela: int | None, up: str, down: str, place: Place, report: Report) -> Raga:
    scales = [scale for scale in map(header.read_scale, (up, down)) if any(swara.variant for swara in scale)]
    against = [scale for scale in scales if any(_is_foreign(swara, named) for swara in scale)]
    disputed = mela is not None and not header.sounds_like(named, mela)
    votes_against, votes = len(against), 1 + len(scales)
    if mela is not None:
        votes += 1
        votes_against += 1 if disputed else 0
    if 2 * votes_against > votes and not header.slips_in([s for scale in scales for s in scale], named, mela):
        return header.resolve_raga(report, place, named.name, mela, up, down)
    if odd := " ".join(dict.fromkeys(s.name for scale in against for s in scale if _is_foreign(s, named))):
        report.warn(
            place, f"the scale has {odd}, which looks like a slip, since {named.name} does not: playing that raga"
        )
    if disputed:
        report.warn(place, f"mela {mela} is given, but {named.name} belongs to mela {named.mela}: playing that raga")
    return named


def _is_foreign(swara: Swara, raga: Raga) -> bool:
    """Many books number twelve notes and not sixteen, so that their Ga and Ni are one lower."""
    if not swara.variant or raga.allows(swara):
        return False
    return not (swara.letter in "GN" and swara.variant < 3 and raga.allows(Swara(swara.letter, swara.variant + 1)))


def _has(raga: Raga, letter: str, variant: int) -> bool:
    wanted = (
        Swara(letter, variant).semitone
        if variant in range(1, 3 if letter == "M" else 4) and letter not in "SP"
        else None
    )
    return any(swara.letter == letter if wanted is None else swara.semitone == wanted for swara in raga.swaras)


def _share_outside(raga: Raga, used: Counter[tuple[str, int]]) -> float:
    return sum(count for key, count in used.items() if not _has(raga, *key)) / max(used.total(), 1)


def _outside(raga: Raga, used: Counter[tuple[str, int]]) -> str:
    return " or ".join(
        f"{letter}{variant or ''}" for letter, variant in _common(used) if not _has(raga, letter, variant)
    )


def _common(used: Counter[tuple[str, int]]) -> list[tuple[str, int]]:
    keys = (key for key, count in used.items() if count > _STRAY / 2 * used.total())
    return sorted(keys, key=lambda key: (LETTERS.index(key[0]), key[1]))


def _best_mention(mentions: list[Mention], used: Counter[tuple[str, int]], mela: int | None) -> Mention | None:
    letters = {letter for letter, _ in used}

    def doubt(mention: Mention) -> tuple[bool, bool, bool, int]:
        unused = {swara.letter for swara in mention.raga.swaras} - letters
        is_disputed = bool(mela and not header.sounds_like(mention.raga, mela))
        return not mention.is_clear, is_disputed, not mention.is_stated, len(unused)

    return min((each for each in mentions if _share_outside(each.raga, used) <= _MISFIT), key=doubt, default=None)


def _doubt_about(
    mention: Mention, mentions: list[Mention], used: Counter[tuple[str, int]], mela: int | None
) -> tuple[Place, str] | None:
    """A name with no label may be another song's, as a file's name may, and nothing else would show it."""
    raga, letters = mention.raga, {letter for letter, _ in used}
    own = {swara for swara in raga.swaras if swara.letter in letters}
    rivals = [each for each in mentions if not own.issubset(each.raga.swaras)]
    if mention.place.row:
        rivals = [each for each in rivals if each.is_stated or (each.is_clear and not mention.is_stated)]
    else:
        rivals = [each for each in rivals if each.place.row]
    if rival := _best_mention(rivals, used, mela):
        return max(rival.place, mention.place), f"{_named(rival)}, but {_named(mention)}: playing that"
    if mention.is_clear or mela:
        return None
    return mention.place, f"no raga is stated: playing {raga.name}, whose name is among the words here"


def _named(mention: Mention) -> str:
    if mention.place.row:
        return f"line {mention.place.line} names {mention.raga.name}"
    return f"the file's name says {mention.raga.name}"


def _from_swaras(name: str, used: Counter[tuple[str, int]], is_exercise: bool, place: Place, report: Report) -> Raga:
    common = _common(used)
    what = ragas.unknown_raga(name) if name else "no raga is named"
    if all(variant or letter in "SP" for letter, variant in common) and any(variant for _, variant in common):
        swaras = [
            Swara(letter, 0 if letter in "SP" else min(variant, 2 if letter == "M" else 3))
            for letter, variant in common
        ]
        same = [raga for raga in ragas.all_ragas() if list(raga.swaras) == swaras]
        known = [raga for raga in same if raga.name in _BY_LETTERS.values()] or same
        if known and not name:
            return _settled(report, known[0], Basis.GUESSED, "from the swaras")
        return _settled(
            report, header.raga_from_notes(report, place, name, None, swaras), Basis.GUESSED, "from the swaras"
        )
    letters = "".join(letter for letter in LETTERS if letter == "S" or any(letter == key[0] for key in common))
    if name:
        raga, why = (
            header.resolve_raga(Report(), place, name),
            f"for a name that is not known: mela {header.DEFAULT_MELA}",
        )
        report.warn(place, f"{what}: playing mela {header.DEFAULT_MELA}")
    elif letters in _BY_LETTERS and used.total() >= _ENOUGH and not (is_exercise and letters == "SRGMPD"):
        raga, why = ragas.find_raga(_BY_LETTERS[letters]) or ragas.mela(header.DEFAULT_MELA), "from the swaras in use"
        report.warn(place, f"{what}: playing {raga.name}, which has just these swaras")
    elif is_exercise:
        raga, why = ragas.find_raga(_EXERCISE) or ragas.mela(header.DEFAULT_MELA), "as for any first exercise"
        report.warn(place, f"{what}: playing {raga.name}, as for any first exercise")
    else:
        raga, why = ragas.mela(header.DEFAULT_MELA), "with nothing to go by"
        report.warn(place, f"{what}: playing mela {header.DEFAULT_MELA}")
    return _settled(report, raga, Basis.DOUBTFUL, why)
