"""The one model every notation is read into: sections of lines of parallel roles of timed events."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Flag, StrEnum, auto
from fractions import Fraction
from functools import cached_property
from itertools import zip_longest
from operator import attrgetter
from typing import NamedTuple, Protocol, TypeVar

from aavartham.model.facts import Fact, SheetRow
from aavartham.model.raga import Raga
from aavartham.model.sruti import Sruti
from aavartham.model.swara import Swara, Tuning
from aavartham.model.tala import Tala

ZERO = Fraction(0)


class Place(NamedTuple):
    """Where something stands in its source, counted from 1. Only a PDF has pages."""

    line: int = 1
    column: int = 1
    length: int = 0
    page: int = 0
    row: int = 0
    """Of a sheet's text, through the whole file. One line of a web page's source may hold many."""


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"


class Diagnostic(NamedTuple):
    severity: Severity
    place: Place
    message: str


class Mark(Flag):
    """What can be written on a swara besides its pitch and length."""

    NONE = 0
    KAMPITA = auto()
    JAARU = auto()
    """Reached by a slide from the note before."""
    SPHURITA = auto()
    NOKKU = auto()
    STRESS = auto()
    FOREIGN = auto()
    UP_BOW = auto()
    DOWN_BOW = auto()
    PHRASE = auto()
    """Starts a phrase, so it is never joined to the note before."""
    INFERRED = auto()
    """Its octave was worked out, not written."""


@dataclass(frozen=True, slots=True)
class Note:
    """One sounded swara, holds included. A rest is a gap between notes, and a grace note has no duration."""

    start: Fraction
    duration: Fraction
    swara: Swara
    marks: Mark = Mark.NONE
    detune: float = 0.0
    """Cents."""
    loudness: float = 1.0
    transit: float | None = None
    """Seconds taken to arrive from the note before, where the notation says."""
    place: Place = Place()  # noqa: RUF009

    @property
    def end(self) -> Fraction:
        return self.start + self.duration

    def cents(self, tuning: Tuning) -> float:
        return tuning.cents(self.swara.semitone) + self.detune


class Words(NamedTuple):
    """Text at a moment: a syllable of sahitya or konnakkol, a remark, or the sign for a clap."""

    start: Fraction
    text: str
    place: Place = Place()


class Voice(NamedTuple):
    name: str
    notes: tuple[Note, ...]


class Signs(NamedTuple):
    """What is written at a line about the order of singing."""

    times: int = 1
    then: str = ""
    """The name of a section, or the first words of a line, to go back to after it."""
    opens: bool = False
    """The next repeat goes back to here."""


AS_WRITTEN = ("written",)
"""The order of a song that takes none of the returns usual to its kind."""


@dataclass(frozen=True, slots=True)
class Line:
    """Roles played together. A note belongs to the line it starts in, and may be held past that line's end."""

    start: Fraction
    end: Fraction
    gati: int
    """Units to a count, as the line is written."""
    melody: tuple[Note, ...] = ()
    sahitya: tuple[Words, ...] = ()
    konnakkol: tuple[Words, ...] = ()
    voices: tuple[Voice, ...] = ()
    claps: tuple[Words, ...] = ()
    """Claps written by hand, apart from the tala's own."""
    sangati: int = 0
    remarks: tuple[Words, ...] = ()
    comments: tuple[str, ...] = ()
    phrases: str = ""
    fitted: bool = False
    """It did not add up as written, and was stretched or padded to keep the song on the tala. Or it is in doubt."""
    place: Place = Place()  # noqa: RUF009
    signs: Signs = Signs()  # noqa: RUF009


class Section(NamedTuple):
    name: str
    start: Fraction
    end: Fraction
    lines: tuple[Line, ...] = ()
    sections: tuple["Section", ...] = ()
    place: Place = Place()

    def walk(self, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], "Section"]]:
        """This section and those inside it, in order, each with the names that lead to it."""
        path = (*path, self.name) if self.name else path
        yield path, self
        for section in self.sections:
            yield from section.walk(path)


class Signature(NamedTuple):
    """The raga, tala and tempo in force from a moment until the next signature, like a key and time signature."""

    start: Fraction
    raga: Raga
    tala: Tala
    tempo: float
    """Counts a minute."""
    samam: Fraction = ZERO
    """The samam that this tala is counted from."""
    tala_sounds: bool = True


@dataclass(frozen=True, slots=True)
class Aavartham:
    index: int
    start: Fraction
    end: Fraction
    tala: Tala


class Passage(NamedTuple):
    start: Fraction
    end: Fraction


class Heading(NamedTuple):
    """A stretch of the song under one section name."""

    start: Fraction
    end: Fraction
    path: tuple[str, ...]

    @property
    def name(self) -> str:
        return " · ".join(self.path)


class Sangati(NamedTuple):
    start: Fraction
    end: Fraction
    number: int


class Timed(Protocol):
    @property
    def start(self) -> Fraction: ...


class Lasting(Timed, Protocol):
    @property
    def end(self) -> Fraction: ...


T = TypeVar("T", bound=Timed)
L = TypeVar("L", bound=Lasting)
_start = attrgetter("start")


def index_at(events: Sequence[Timed], time: Fraction) -> int:
    """The last event to start by `time`, or -1."""
    return bisect_right(events, time, key=_start) - 1


def index_from(events: Sequence[Timed], time: Fraction) -> int:
    """The first event to start at `time` or later."""
    return bisect_left(events, time, key=_start)


def between(events: Sequence[T], start: Fraction, end: Fraction) -> Sequence[T]:
    return events[index_from(events, start) : index_from(events, end)]


def sounding(events: Sequence[L], start: Fraction, end: Fraction) -> Sequence[L]:
    """Those that start in a stretch of time, and the one already under way when it opens."""
    first = index_from(events, start)
    if first > 0 and events[first - 1].end > start:
        first -= 1
    return events[first : index_from(events, end)]


def _in_force(events: Sequence[T], time: Fraction) -> T:
    return events[max(index_at(events, time), 0)]


@dataclass(frozen=True)
class Song:
    """Times are beats from the first aavartham's samam. A song has at least one line and one signature."""

    title: str
    sections: tuple[Section, ...]
    signatures: tuple[Signature, ...]
    composer: str = ""
    kind: str = ""
    language: str = ""
    sruti: Sruti | None = None
    transit: float = 0.0
    """Seconds that every note of a phrase takes to arrive, in notations that join them all."""
    details: tuple[tuple[str, str], ...] = ()
    """Metadata that means nothing here, kept for the next notation."""
    diagnostics: tuple[Diagnostic, ...] = ()
    reading: tuple[Fact, ...] = ()
    order: tuple[str, ...] = ()
    """The names of sections as they are to be sung, where the song lists them."""
    rows: tuple[SheetRow, ...] = ()
    """A sheet's own lines of text, with how each was taken."""

    @property
    def raga(self) -> Raga:
        return self.signatures[0].raga

    @property
    def tala(self) -> Tala:
        return self.signatures[0].tala

    @property
    def tempo(self) -> float:
        return self.signatures[0].tempo

    @property
    def end(self) -> Fraction:
        return self.aavarthams[-1].end

    def walk(self) -> Iterator[tuple[tuple[str, ...], Section]]:
        for section in self.sections:
            yield from section.walk()

    @cached_property
    def headings(self) -> tuple[Heading, ...]:
        return tuple(Heading(part.start, part.lines[-1].end, path) for path, part in self.walk() if part.lines)

    @cached_property
    def lines(self) -> tuple[Line, ...]:
        return tuple(line for _, section in self.walk() for line in section.lines)

    @cached_property
    def sangatis(self) -> tuple[Sangati, ...]:
        """Each runs up to the next of its set. The last of a set is as long as the one before it."""
        found: list[Sangati] = []
        numbered = [line for line in self.lines if line.sangati]
        for line, following in zip_longest(numbered, numbered[1:]):
            end = line.end
            if following and following.sangati == line.sangati + 1:
                end = following.start
            elif found and found[-1].number == line.sangati - 1:
                end = max(end, line.start + found[-1].end - found[-1].start)
            limit = min(self.heading_at(line.start).end, following.start if following else end)
            found.append(Sangati(line.start, min(end, limit), line.sangati))
        return tuple(found)

    @cached_property
    def has_inferred_octaves(self) -> bool:
        return any(Mark.INFERRED in note.marks for note in self.notes if note.marks is not Mark.NONE)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """The melody, as played once through."""
        return tuple(note for line in self.lines for note in line.melody)

    @cached_property
    def sahitya(self) -> tuple[Words, ...]:
        return tuple(syllable for line in self.lines for syllable in line.sahitya)

    @cached_property
    def konnakkol(self) -> tuple[Words, ...]:
        return tuple(stroke for line in self.lines for stroke in line.konnakkol)

    @cached_property
    def claps(self) -> tuple[Words, ...]:
        return tuple(clap for line in self.lines for clap in line.claps)

    @cached_property
    def voices(self) -> tuple[Voice, ...]:
        """The voices beside the melody, each from start to finish."""
        notes: dict[str, list[Note]] = {}
        for line in self.lines:
            for voice in line.voices:
                notes.setdefault(voice.name, []).extend(voice.notes)
        return tuple(Voice(name, tuple(sung)) for name, sung in notes.items())

    @cached_property
    def aavarthams(self) -> tuple[Aavartham, ...]:
        turns: list[Aavartham] = []
        talas = {signature.samam: signature.tala for signature in self.signatures}
        samams = list(talas)
        last = max(self.lines[-1].end, samams[-1] + Fraction(1, 1000))
        for time, limit in zip(samams, [*samams[1:], None], strict=True):
            tala = talas[time]
            while time < (last if limit is None else limit):
                end = time + tala.beats if limit is None else min(time + tala.beats, limit)
                end = min(end, last) if tala.is_free else end
                turns.append(Aavartham(len(turns), time, end, tala))
                time = end
        return tuple(turns)

    def aavartham_at(self, time: Fraction) -> Aavartham:
        return _in_force(self.aavarthams, time)

    def signature_at(self, time: Fraction) -> Signature:
        return _in_force(self.signatures, time)

    def heading_at(self, time: Fraction) -> Heading:
        return _in_force(self.headings, time)

    def line_at(self, time: Fraction) -> Line:
        return _in_force(self.lines, time)

    @property
    def is_from_a_picture(self) -> bool:
        return bool(self.rows and self.rows[0].picture)

    def note_at(self, time: Fraction) -> Note | None:
        """The melody note sounding at a moment."""
        index = index_at(self.notes, time)
        return self.notes[index] if index >= 0 and time < self.notes[index].end else None


def with_lines(song: Song, change: Callable[[Line], Line]) -> Song:
    def changed(section: Section) -> Section:
        lines, inner = tuple(map(change, section.lines)), tuple(map(changed, section.sections))
        return section._replace(
            lines=lines, sections=inner, start=(lines or inner)[0].start, end=(inner or lines)[-1].end
        )

    return replace(song, sections=tuple(map(changed, song.sections)))
