"""What is to be sounded in a cue: each note, struck or joined to the one before, and each gesture of the tala."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from aavartham.model.song import Mark, Note, Song, between, index_from
from aavartham.model.tala import Kriya
from aavartham.practice.plan import Stretch, Turn
from aavartham.practice.schedule import Cue

_GRACE = 0.06  # seconds


@dataclass(frozen=True, slots=True)
class Tone:
    note: Note
    start: float
    end: float
    before: Note | None
    """The note that ends as this one starts."""
    after: Note | None
    joined: bool
    """Reached without a new stroke."""
    joins_next: bool
    graced: bool = False


def tones(song: Song, notes: Sequence[Note], cue: Cue, first: bool, fresh: bool) -> Iterator[Tone]:
    """`first` marks the start of play, where a note may be under way. A `fresh` start strikes that note again."""
    stretch, run = cue.stretch, cue.stretch.run
    begins = stretch.start == run.start or (first and fresh)
    index, stop = index_from(notes, stretch.start), index_from(notes, stretch.end)
    if (first or begins) and index and notes[index - 1].end > stretch.start:
        index -= 1
    delay, graces = 0.0, 0
    for at in range(index, stop):
        note = notes[at]
        before = notes[at - 1] if at and notes[at - 1].end == note.start and not (begins and at == index) else None
        after = notes[at + 1] if at + 1 < len(notes) and notes[at + 1].start == note.end < run.end else None
        start = cue.seconds(max(note.start, stretch.start) if begins else note.start) + delay
        end = cue.seconds(min(note.end, run.end))
        if not note.duration:
            # Grace notes take their time from the start of the note they lead to, and never more than half of it.
            main = next((each for each in notes[at : at + 9] if each.duration), note)
            end = start + min(_GRACE, (cue.seconds(main.end) - start) / (4 + graces))
        if end > start:
            joined = before is not None and _joins(song, before, note)
            yield Tone(
                note, start, end, before, after, joined, after is not None and _joins(song, note, after), graces > 0
            )
        delay, graces = (0.0, 0) if note.duration else (delay + max(end - start, 0), graces + 1)


def _joins(song: Song, before: Note, note: Note) -> bool:
    """A player strikes each syllable and slides between. With no sahitya to go by, every swara is a syllable."""
    if Mark.PHRASE in note.marks:
        return False
    if not before.duration or Mark.JAARU in note.marks or note.transit is not None or song.transit:
        return True
    if before.swara == note.swara or note.marks & (Mark.STRESS | Mark.UP_BOW | Mark.DOWN_BOW):
        return False
    sahitya = song.line_at(note.start).sahitya
    return bool(sahitya) and all(
        syllable.start != note.start for syllable in sahitya[index_from(sahitya, note.start) :][:1]
    )


def gestures(song: Song, stretch: Stretch) -> Iterator[tuple[Fraction, Kriya, bool]]:
    """When the hands make a sound, with what gesture, and whether it is samam."""
    signature, tala = stretch.signature, stretch.signature.tala
    first, last = (ceil((time - signature.samam) * tala.kalai) for time in (stretch.start, stretch.end))
    for count in range(first, last):
        kriya = tala.kriya_at(count // tala.kalai)
        if signature.tala_sounds and kriya is not Kriya.REST:
            yield signature.samam + Fraction(count, tala.kalai), kriya, count % tala.counts == 0
    if stretch.turn in (Turn.PLAY, Turn.SING):
        yield from ((clap.start, Kriya.CLAP, False) for clap in between(song.claps, stretch.start, stretch.end))
