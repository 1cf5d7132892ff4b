"""Says how any song was read, and applies the corrections that its reader did not."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from aavartham.model import ragas
from aavartham.model.facts import Basis, Corrections, Fact
from aavartham.model.free_rhythm import with_phrases
from aavartham.model.raga import Raga
from aavartham.model.song import ZERO, Line, Mark, Note, Song, Voice, Words, with_lines
from aavartham.model.swara import Swara
from aavartham.model.tala import Tala
from aavartham.model.talas import find_tala

KALAIS = {"1": "1", "2": "2: each beat is counted twice", "4": "4: each beat is counted four times"}
UNITS = {str(units): str(units) for units in (1, 2, 3, 4, 5, 6, 7, 8, 12, 16)}
_EDUPPUS = ("0", "1/4", "1/2", "3/4", "1", "3/2", "2", "3", "-1/2", "-1")
_ORDER = ("raga", "tala", "kalai", "units", "eduppu")


def corrected(song: Song, corrections: Corrections) -> Song:
    """With every fact that all songs have, ahead of any that its notation adds."""
    facts = {fact.key: fact for fact in song.reading}
    left = {
        key: value for key, value in corrections.items() if key not in facts or facts[key].basis is not Basis.CHOSEN
    }
    done = set()
    if raga := ragas.find_raga(left.get("raga", "")):
        song = _in_raga(song, raga)
        done.add("raga")
    if tala := find_tala(left.get("tala", "")):
        song = _in_tala(song, tala)
        done.add("tala")
    if left.get("kalai") in KALAIS:
        song = _in_tala(song, replace(song.tala, kalai=int(left["kalai"])))
        done.add("kalai")
    if left.get("units") in UNITS:
        song = _in_units(song, int(left["units"]))
        done.add("units")
    if left.get("eduppu") in _EDUPPUS:
        song = _entering(song, Fraction(left["eduppu"]))
        done.add("eduppu")
    for fact in _plain_facts(song):
        read = facts.get(fact.key, fact)
        basis, why = (Basis.CHOSEN, "") if fact.key in done else (read.basis, read.why)
        facts[fact.key] = fact._replace(basis=basis, why=why)
    ordered = [facts[key] for key in _ORDER] + [fact for key, fact in facts.items() if key not in _ORDER]
    if all(signature.tala.is_free for signature in song.signatures):
        ordered = [fact for fact in ordered if fact.key not in ("kalai", "eduppu")]
    return replace(song, reading=tuple(ordered))


def _plain_facts(song: Song) -> list[Fact]:
    def named(names: list[str]) -> str:
        names = list(dict.fromkeys(names))
        return names[0] if len(names) == 1 else f"{names[0]}, then {len(names) - 1} more"

    eduppus = tuple((value, _eduppu_words(Fraction(value))) for value in _EDUPPUS)
    return [
        Fact("raga", "Raga", named([signature.raga.name for signature in song.signatures])),
        Fact("tala", "Tala", named([signature.tala.name for signature in song.signatures])),
        Fact("kalai", "Kalai", str(song.tala.kalai), choices=tuple(KALAIS.items())),
        Fact("units", "Units to a beat", str(_units(song)), choices=tuple(UNITS.items())),
        Fact("eduppu", "Eduppu", _eduppu_words(_eduppu(song)), choices=eduppus),
    ]


def _units(song: Song) -> int:
    return song.lines[0].gati * song.tala.kalai


def _entry(song: Song) -> Fraction:
    return min((events[0].start for events in (song.notes, song.konnakkol) if events), default=ZERO)


def _eduppu(song: Song) -> Fraction:
    beats = song.tala.beats
    after = _entry(song) % beats
    return after - beats if after >= beats - 1 and after > beats / 2 else after


def _eduppu_words(beats: Fraction) -> str:
    if not beats:
        return "on samam"
    whole, part = divmod(abs(beats), 1)
    amount = " ".join(str(each) for each in (whole, part) if each)
    return f"{amount} {'beats' if abs(beats) > 1 else 'beat'} {'after' if beats > 0 else 'before'} samam"


def _in_raga(song: Song, raga: Raga) -> Song:
    usual = dict(zip(map(id, song.notes), raga.variants_for([note.swara.step for note in song.notes]), strict=True))

    def in_raga(note: Note) -> Note:
        letter = note.swara.letter
        variant = usual.get(id(note), raga.usual_variants[letter])
        if Mark.FOREIGN in note.marks:
            variant = raga.foreign_variant_of(letter, variant)
        return replace(note, swara=Swara(letter, variant, note.swara.octave))

    song = with_lines(song, lambda line: _with_notes(line, in_raga))
    return replace(song, signatures=tuple(signature._replace(raga=raga) for signature in song.signatures))


def _in_tala(song: Song, tala: Tala) -> Song:
    """Every note lasts as long as it did."""
    signatures = (
        signature._replace(
            tala=tala, samam=ZERO, tempo=signature.tempo * tala.kalai / signature.tala.kalai, tala_sounds=True
        )
        for signature in song.signatures
    )
    song, kalai = with_phrases(replace(song, signatures=tuple(signatures))), song.tala.kalai
    return with_lines(song, lambda line: replace(line, gati=max(line.gati * kalai // tala.kalai, 1)))


def _in_units(song: Song, units: int) -> Song:
    factor, gati = Fraction(_units(song), units), max(units // song.tala.kalai, 1)
    song = with_lines(_retimed(song, lambda time: time * factor), lambda line: replace(line, gati=gati))
    return replace(song, signatures=tuple(each._replace(tempo=each.tempo * float(factor)) for each in song.signatures))


def _entering(song: Song, eduppu: Fraction) -> Song:
    entry = _entry(song)
    shift = eduppu % song.tala.beats - entry
    return _retimed(song, lambda time: max(time + shift, ZERO) if time >= entry else ZERO)


def _retimed(song: Song, moved: Callable[[Fraction], Fraction]) -> Song:
    def note_moved(note: Note) -> Note:
        return replace(note, start=moved(note.start), duration=moved(note.end) - moved(note.start))

    def words_moved(words: tuple[Words, ...]) -> tuple[Words, ...]:
        return tuple(each._replace(start=moved(each.start)) for each in words)

    def line_moved(line: Line) -> Line:
        return replace(
            _with_notes(line, note_moved),
            start=moved(line.start),
            end=moved(line.end),
            sahitya=words_moved(line.sahitya),
            konnakkol=words_moved(line.konnakkol),
            claps=words_moved(line.claps),
            remarks=words_moved(line.remarks),
        )

    first, *later = song.signatures
    later = [each._replace(start=moved(each.start), samam=each.samam and moved(each.samam)) for each in later]
    return with_phrases(replace(with_lines(song, line_moved), signatures=(first, *later)))


def _with_notes(line: Line, change: Callable[[Note], Note]) -> Line:
    voices = tuple(Voice(voice.name, tuple(map(change, voice.notes))) for voice in line.voices)
    return replace(line, melody=tuple(map(change, line.melody)), voices=voices)
