"""Turns what a header says about raga, tala and tempo into the model's values, and reports what it had to guess."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from difflib import get_close_matches

from aavartham.formats.reading.report import Report
from aavartham.formats.units import DOTTED_LETTERS, letter_and_octave
from aavartham.model import ragas
from aavartham.model.facts import Basis
from aavartham.model.raga import Raga, mela_variants, melas_with, place_scale
from aavartham.model.song import Place
from aavartham.model.sruti import Sruti
from aavartham.model.swara import Swara, variants
from aavartham.model.tala import Tala
from aavartham.model.talas import ADI, find_tala, named_talas
from aavartham.model.text import safe

DEFAULT_MELA = 29
DEFAULT_TEMPO = 60.0
_SCALE_NOTE = re.compile(f"([SRGMPDNsrgmpdn{DOTTED_LETTERS}][\u0307\u0323]?) ?([1-3₁-₃]?)(['^]|\\.(?!\\.))?")


def raga_from_notes(report: Report, place: Place, name: str, mela: int | None, used: Iterable[Swara]) -> Raga:
    """For notations that spell out every pitch, where the notes themselves can stand in for an unknown raga's scale."""
    scale = sorted({swara.in_octave(0) for swara in used}, key=lambda swara: (swara.step, swara.variant))
    if mela or ragas.find_raga(name) or not any(swara.variant for swara in scale):
        return resolve_raga(report, place, name, mela)
    return resolve_raga(report, place, name, None, " ".join(map(str, [*scale, "S'"])))


def resolve_raga(
    report: Report, place: Place, name: str = "", mela: int | None = None, arohana: str = "", avarohana: str = ""
) -> Raga:
    """An explicit mela or scale beats the raga's name, and a disagreement between them is a warning."""
    name = safe(name[:200]).strip()
    named = ragas.find_raga(name) if name else None
    if mela is not None and not 1 <= mela <= 72:
        report.warn(place, f"there is no mela {mela}: they run from 1 to 72")
        mela = None
    up, down = read_scale(arohana), read_scale(avarohana)
    numbered = [swara for swara in (*up, *down) if swara.variant]
    if named and not (mela and not sounds_like(named, mela)) and all(map(named.allows, numbered)):
        return replace(named, mela=mela) if mela else named
    if named and mela and not sounds_like(named, mela):
        report.warn(place, f"{named.name} belongs to mela {named.mela}, but mela {mela} is given: playing mela {mela}")
    elif named:
        odd = " ".join(dict.fromkeys(swara.name for swara in numbered if not named.allows(swara)))
        report.warn(place, f"the scale given has {odd}, which the raga {named.name} does not: playing the scale")
    elif not mela and not numbered:
        what = ragas.unknown_raga(name) if name else "no raga is named"
        report.warn(place, f"{what}: playing mela {DEFAULT_MELA}")
        report.rests_on("raga", Basis.DOUBTFUL, "with nothing to go by")
    elif name:
        report.info(place, f"the raga “{name}” is not in the table: playing the mela or scale given")
    number = mela or _nearest_mela(numbered, named.mela if named else DEFAULT_MELA)
    parent = ragas.mela(number)
    if not up and not down:
        shape = named or parent
        up, down = ([replace(s, variant=0) for s in scale] for scale in (shape.arohana, shape.avarohana))
    own = mela_variants(number)
    up, down = ([replace(s, variant=s.variant or own[s.letter]) for s in scale] for scale in (up, down))
    title = named.name if named else name or parent.name
    return Raga(title, number, place_scale(up or down[::-1], True), place_scale(down or up[::-1], False))


def sounds_like(raga: Raga, mela: int) -> bool:
    """Books file a raga that lacks some swaras under different melas, and then nothing is in dispute."""
    return mela == raga.mela or mela in melas_with(raga.arohana + raga.avarohana)


def slips_in(scale: list[Swara], raga: Raga, mela: int | None) -> str:
    """Swaras that the raga lacks but that cannot have been meant, or an empty string if the scale may be as it says.

    Those are a Ga or Ni numbered among twelve notes and not sixteen, or an odd variant that the scale itself, or the
    stated mela, contradicts.
    """
    odd = {swara.in_octave(0) for swara in scale if swara.variant and not raga.allows(swara)}
    twelve = {s for s in odd if s.letter in "GN" and raga.allows(Swara(s.letter, s.variant + 1))}
    contradicted = {
        s for s in odd if any(other.letter == s.letter and other.variant and raga.allows(other) for other in scale)
    }
    if len(odd) == 1 and mela == raga.mela:
        contradicted |= odd
    return " ".join(sorted(swara.name for swara in odd)) if odd <= twelve | contradicted else ""


def _nearest_mela(swaras: list[Swara], usual: int) -> int:
    def distance(number: int) -> tuple[int, int]:
        own, other = mela_variants(number), mela_variants(usual)
        return sum(own[s.letter] != s.variant for s in swaras), sum(own[letter] != other[letter] for letter in own)

    return min(range(1, 73), key=distance)


def read_scale(text: str) -> list[Swara]:
    """The swaras of `S R2 G3 P D2 Ṡ`. A variant of 0 was not written."""
    swaras = []
    for match in _SCALE_NOTE.finditer(text[:200]):
        letter, octave = letter_and_octave(match[1])
        letter = letter.upper()
        variant = unicodedata.digit(match[2] or "0")
        octave += {"'": 1, "^": 1, ".": -1}.get(match[3], 0)
        swaras.append(Swara(letter, variant if variant in variants(letter) else 0, octave))
    return swaras


def resolve_tala(report: Report, place: Place, text: str, fallback: Tala = ADI) -> Tala:
    if tala := find_tala(text):
        return tala
    report.rests_on("tala", Basis.DOUBTFUL, "with nothing to go by")
    if not text.strip():
        report.warn(place, f"no tala is named: counting {fallback.label}")
        return fallback
    near = get_close_matches(text[:60].title(), named_talas(), n=2)
    hint = f" (did you mean {' or '.join(near)}?)" if near else ""
    report.warn(place, f"unknown tala “{text[:60]}”{hint}: counting {fallback.label}")
    return fallback


def resolve_tempo(report: Report, place: Place, text: str, fallback: float = DEFAULT_TEMPO) -> float:
    number = re.fullmatch(r"\s*([0-9]{1,6}(?:[.,][0-9]+)?)\s*(?:bpm)?\s*", text, re.IGNORECASE)
    tempo = float(number[1].replace(",", ".")) if number else 0
    if not 1 <= tempo <= 6000:
        report.warn(place, f"the tempo “{text[:40]}” is not a usable number of beats a minute: playing at {fallback:g}")
        return fallback
    if not 20 <= tempo <= 300:
        report.warn(place, f"unusual tempo {tempo:g}: most lie between 20 and 300")
    return tempo


def resolve_sruti(report: Report, place: Place, text: str) -> Sruti | None:
    try:
        return Sruti.parse(text[:40])
    except ValueError as error:
        report.warn(place, str(error))
        return None


def whole_number(text: str) -> int | None:
    text = text.strip()
    return int(text) if text.isascii() and text.isdigit() and len(text) < 7 else None
