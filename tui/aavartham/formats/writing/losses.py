"""Names what a writer's format could not hold, by reading its output back and comparing. So it cannot drift."""

from collections.abc import Callable, Iterable
from itertools import groupby

from aavartham.model.song import Mark, Note, Signature, Song
from aavartham.model.sung_lines import cued

_MARKS = {
    "kampita marks": Mark.KAMPITA, "slides": Mark.JAARU, "sphurita marks": Mark.SPHURITA, "nokku marks": Mark.NOKKU,
    "stress marks": Mark.STRESS, "bow marks": Mark.UP_BOW | Mark.DOWN_BOW, "phrase breaks": Mark.PHRASE,
    "which octaves were inferred": Mark.INFERRED,
}  # fmt: skip

Facts = Callable[[Song], Iterable[object]]


def _changes(aspect: Callable[[Signature], object]) -> Facts:
    return lambda song: [(next(group).start, value) for value, group in groupby(song.signatures, aspect)][1:]


def _marked(mark: Mark) -> Facts:
    return lambda song: [(n, note.marks & mark) for n, note in enumerate(_timed(song)) if note.marks & mark]


def _timed(song: Song) -> list[Note]:
    return [note for note in song.notes if note.duration]


def _written(field: str, usual: float | None, digits: int) -> Facts:
    def facts(song: Song) -> Iterable[object]:
        values = enumerate(getattr(note, field) for note in _timed(song))
        return [(index, round(value, digits)) for index, value in values if value != usual]

    return facts


def _given(*values: object) -> list[object]:
    return [value for value in values if value]


_ASPECTS: dict[str, Facts] = {
    "some pitches": lambda song: enumerate(note.swara.semitone for note in _timed(song)),
    "the exact timing of some notes": lambda song: [(note.start, note.duration) for note in _timed(song)],
    "grace notes": lambda song: [(note.start, note.swara.semitone) for note in song.notes if not note.duration],
    "sahitya": lambda song: [(each.start, each.text) for each in song.sahitya],
    "konnakkol": lambda song: [(each.start, each.text) for each in song.konnakkol],
    "further voices": lambda song: [(n.start, n.duration, n.swara.semitone) for v in song.voices for n in v.notes],
    **{name: _marked(mark) for name, mark in _MARKS.items()},
    "fine pitch": _written("detune", 0, 1),
    "loudness": _written("loudness", 1, 2),
    "the lengths of slides": lambda song: [*_written("transit", None, 3)(song), *_given(song.transit)],
    "section names": lambda song: [tuple(map(str.lower, heading.path)) for heading in song.headings if heading.path],
    "sangati numbers": lambda song: [(line.start, line.sangati) for line in song.lines if line.sangati],
    "repeats and returns": lambda song: [
        *_given(song.order),
        *((line.end, line.signs.times) for line in song.lines if line.signs.times > 1),
        *(line.end for line in song.lines if line.signs.then and cued(song, line)),
    ],
    "remarks": lambda song: [remark.text for line in song.lines for remark in line.remarks],
    "comments": lambda song: [comment for line in song.lines for comment in line.comments],
    "phrase analysis": lambda song: [line.phrases for line in song.lines if line.phrases],
    "written claps": lambda song: [clap.start for clap in song.claps],
    "the title": lambda song: [song.title],
    "the composer": lambda song: _given(song.composer),
    "the sruti": lambda song: _given(song.sruti),
    "other header fields": lambda song: _given(song.kind, song.language, *song.details),
    "the raga": lambda song: [(song.raga.name, song.raga.mela)],
    "the tala": lambda song: [(song.tala.kriyas, tuple(song.tala.anga_beats), song.tala.kalai)],
    "the exact tempo": lambda song: [round(song.tempo, 1)],
    "changes of raga": _changes(lambda signature: signature.raga.mela),
    "changes of tala": _changes(lambda signature: (signature.samam, signature.tala.kriyas, signature.tala.kalai)),
    "changes of tempo": _changes(lambda signature: round(signature.tempo, 1)),
    "where the tala is silent": lambda song: (
        [each.start for each in song.signatures[:1] if not each.tala_sounds]
        + list(_changes(lambda signature: signature.tala_sounds)(song))
    ),
}


def losses(song: Song, read_back: Song) -> list[str]:
    """What the second song lacks of the first. What it has in addition is no loss."""
    return [name for name, facts in _ASPECTS.items() if not set(facts(song)) <= set(facts(read_back))]
