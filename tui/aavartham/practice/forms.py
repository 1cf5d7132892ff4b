"""The order in which a song is played: as its signs say, and otherwise as its kind is usually sung."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from aavartham.model.names import fold
from aavartham.model.song import AS_WRITTEN, ZERO, Heading, Line, Passage, Signs, Song, between
from aavartham.model.sung_lines import (
    LETTERS_ALIKE,
    SungLine,
    cued,
    last_sangatis,
    named_part,
    parts,
    sung_lines,
    words_of,
)

FORMS = ("written", "sung", "class")
_TICK = Fraction(1, 10**6)
_PALLAVI, _CHARANAM = re.compile("pall?avi"), re.compile("(?:[cs]arana|ettugada(?:pall?avi|sahit))(?!m?svar)")
_NUMBER = re.compile(r"(?i)(?:[a-z ]*s[vw]ara\w* )?\(?\d{1,2}[.):]?")
_OF_A_VARNAM = re.compile("mukt[aiy]+|et+ugad")
_OF_A_KRITI = re.compile("anupall?avi|(?:samasti)?[cs]arana")
_GOES_STRAIGHT_ON = re.compile("(?:cit+a?i?|solkat+u)?svara|madyama|sahit")  # in a kriti, from the section before it


class Visit(NamedTuple):
    """A line in its turn."""

    line: SungLine
    after: Fraction | None = None
    """Where the page sent the singer back to it from, unless it simply came next."""
    sign: str = ""


def kind_of(song: Song) -> str:
    """`varnam`, `kriti`, `swarajati` or empty: as the song says, or as its sections show."""
    kind, names = fold(song.kind), [fold(part.name) for part in parts(song)]
    if "varna" in kind or (not kind and any(map(_OF_A_VARNAM.match, names))):
        return "varnam"
    if kind.startswith(("svarajat", "jatisvar")):
        return "swarajati"
    if re.match("kriti|kirtan|padam|javali|til+ana|devaranama", kind) or (
        not kind and any(map(_OF_A_KRITI.match, names))
    ):
        return "kriti"
    return ""


def refrain_part(song: Song) -> Heading | None:
    """The section that the song keeps coming back to."""
    kind, sections = kind_of(song), parts(song)
    if not kind or song.order == AS_WRITTEN:
        return None
    named = (part for part in sections if (_CHARANAM if kind == "varnam" else _PALLAVI).match(fold(part.name)))
    return next(named, sections[0] if kind != "varnam" and not sections[0].name else None)


def visits(song: Song, form: str) -> Iterator[Visit]:
    """Every line, as often as it comes."""
    if listed := _listed(song):
        for part in listed:
            yield from _through(song, sung_lines(song, Passage(part.start, part.end)), form)
        return
    stretches = _stretches(song)
    refrain, returns = _usual_returns(song, stretches)
    for lines in stretches:
        has_returned = False
        for visit in _through(song, lines, form):
            has_returned = visit.sign.startswith("↩")
            yield visit
        if lines and lines[-1].end in returns and not has_returned:
            yield from _back_to(song, refrain, lines[-1])


def _listed(song: Song) -> list[Heading]:
    if song.order == AS_WRITTEN:
        return []
    named = {name: named_part(song, name) for name in set(song.order)}
    return list(filter(None, map(named.__getitem__, song.order)))


def goes_straight_through(song: Song) -> bool:
    return not (_listed(song) or refrain_part(song) or any(line.signs != Signs() for line in song.lines))


def _stretches(song: Song) -> list[list[SungLine]]:
    """The sections. A varnam's chittaswarams are each one, even where they are only numbered lines."""
    charanam = refrain_part(song) if kind_of(song) == "varnam" else None
    found: list[list[SungLine]] = []
    for part in parts(song):
        is_later = charanam is not None and part.start >= charanam.start
        for at, line in enumerate(sung_lines(song, Passage(part.start, part.end))):
            opens = line.written.start == song.heading_at(line.start).start
            is_numbered = line.written.sangati or any(map(_NUMBER.fullmatch, _asides(line.written)))
            is_swaram = is_numbered and not line.written.sahitya and (part != charanam or bool(song.sahitya))
            if not at or (is_later and (opens or is_swaram)):
                found.append([])
            found[-1].append(line)
    return found


def _asides(line: Line) -> Iterator[str]:
    yield from (text.strip() for text in (*line.comments, *(remark.text for remark in line.remarks)))


def _usual_returns(song: Song, stretches: list[list[SungLine]]) -> tuple[list[SungLine], set[Fraction]]:
    """The refrain, and the ends of the stretches after which it is sung."""
    part, kind = refrain_part(song), kind_of(song)
    own = next((lines for lines in stretches if part and lines[0].written.start >= part.start), None)
    if own is None:
        return [], set()
    refrain = last_sangatis(song, Passage(own[0].written.start, own[-1].written.end))
    later, ends = stretches[stretches.index(own) + 1 :], set()
    for lines, following in zip(later, [*later[1:], []], strict=False):
        name = fold(song.heading_at(following[0].start).name) if following else ""
        goes_on = _GOES_STRAIGHT_ON.match(name) if kind == "kriti" else kind == "swarajati" and name.startswith("sahit")
        beside = (
            *lines[-len(refrain) - 1 :],
            *following[:1],
        )
        # A section that opens with the refrain's words has them as its own.
        is_own = len(lines) > len(refrain) and _is_alike(song, refrain[0], lines[0])
        is_written_out = not is_own and any(_is_alike(song, refrain[0], line) for line in beside)
        if not goes_on and not is_written_out:
            ends.add(lines[-1].end)
    return refrain, ends


def _is_alike(song: Song, one: SungLine, other: SungLine) -> bool:
    if words := words_of(song, one)[:LETTERS_ALIKE]:
        return words_of(song, other).startswith(words)
    first, second = ([note.swara for note in between(song.notes, line.start, line.end)] for line in (one, other))
    return first == second


def _through(song: Song, lines: Sequence[SungLine], form: str) -> Iterator[Visit]:
    repeated: list[SungLine] = []
    taught: list[SungLine] = []
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        signs = line.written.signs
        repeated = [*repeated, line] if repeated and repeated[0].written.signs.opens and not signs.opens else [line]
        taught.append(line)
        yield Visit(line)
        if signs.times > 1:
            yield from (Visit(each, line.end, f"×{signs.times}") for _ in range(signs.times - 1) for each in repeated)
            repeated, taught = [], []
        # Lines of less than an aavartham are taught together.
        elif following is None or line.end - taught[0].start >= song.aavartham_at(line.start).tala.beats:
            yield from (Visit(each, line.end) for each in taught if form == "class")
            taught = []
        # A cue on every sangati shows how each could lead back, but only the last does.
        if signs.then and not (following and following.written.sangati > 1):
            target = cued(song, line.written)
            if target and not (following and _is_alike(song, target[0], following)):
                yield from _back_to(song, target, line)


def _back_to(song: Song, target: Sequence[SungLine], origin: SungLine) -> list[Visit]:
    heading = song.heading_at(target[0].start)
    opening = last_sangatis(song, Passage(heading.start, heading.end))[:1]
    is_from_the_top = heading.name and any(target[0] == each or _is_alike(song, each, target[0]) for each in opening)
    name = heading.name if is_from_the_top else f"aavartham {song.aavartham_at(target[0].start).index + 1}"
    return [Visit(line, origin.end, f"↩ {name}") for line in target]


def signs_of(song: Song, form: str) -> dict[int, str]:
    """What to show after each aavartham that has a repeat or a return."""
    if form == "written" or goes_straight_through(song):
        return {}
    found: dict[int, dict[str, None]] = {}
    row = song.lines[0]
    for before, visit in pairwise(visits(song, "sung")):
        sign = visit.sign
        if before.after is None:
            row = before.line.written
            if visit.after is None and visit.line.start < before.line.end:  # as the song's own list of sections says
                sign = f"↩ {song.heading_at(visit.line.start).name}"
        if sign:
            found.setdefault(song.aavartham_at(row.end - _TICK).index, {})[sign] = None
    return {index: "  ".join(signs) for index, signs in found.items()}


def order_of(song: Song, form: str, loop: Passage | None = None, with_return: bool = False) -> tuple[Passage, ...]:
    """The unbroken runs of a song or a loop. A return at the very end of a loop is part of it only if asked for."""
    bounds = loop or Passage(ZERO, song.end)
    if form != "written" and loop and _listed(song):
        return _listed_loop(song, form, loop) if with_return else (bounds,)
    if form == "written" or (form == "sung" and goes_straight_through(song)):
        return (bounds,)
    chosen = []
    for line, after, sign in visits(song, form):
        if after is None and line.start < bounds.end and line.end > bounds.start:
            chosen.append(Passage(max(line.start, bounds.start), min(line.end, bounds.end)))
        elif after is not None and bounds.start < after <= bounds.end:
            is_inside = bounds.start <= line.start and after < bounds.end
            if is_inside or with_return or not loop or (bounds.start <= line.start and sign.startswith("×")):
                chosen.append(Passage(line.start, line.end))
    if not chosen:
        return (bounds,)
    return (*joined(song, chosen, bounds), *(() if loop else _landing(song, chosen[-1])))


def _listed_loop(song: Song, form: str, loop: Passage) -> tuple[Passage, ...]:
    """A section with its repeats, and then the earlier one that the song's own list of sections goes back to."""
    listed = _listed(song)
    returns = [
        after for part, after in pairwise(listed) if part.start <= loop.start < part.end and after.end <= part.start
    ]
    passages = [loop, *(Passage(each.start, each.end) for each in returns[:1])]
    lines = (sung_lines(song, Passage(song.line_at(each.start).start, each.end)) for each in passages)
    chosen = [Passage(visit.line.start, visit.line.end) for each in lines for visit in _through(song, each, form)]
    return joined(song, chosen, loop) if chosen else (loop,)


def _landing(song: Song, last: Passage) -> tuple[Passage, ...]:
    """A varnam that ends with its refrain closes on that refrain's first swara, as it comes round again."""
    part = refrain_part(song) if kind_of(song) == "varnam" else None
    notes = [note for note in between(song.notes, part.start, part.end) if note.duration] if part else []
    return (Passage(notes[0].start, notes[0].end),) if part and notes and part.start <= last.start < part.end else ()


def joined(song: Song, passages: Sequence[Passage], bounds: Passage) -> tuple[Passage, ...]:
    """Those that follow each other on the page become one, with any silence between them."""

    def is_silent(start: Fraction, end: Fraction) -> bool:
        return start <= end and not any(between(events, start, end) for events in (song.notes, song.konnakkol))

    runs = [Passage(bounds.start, passages[0].end) if is_silent(bounds.start, passages[0].start) else passages[0]]
    for passage in passages[1:]:
        if is_silent(runs[-1].end, passage.start):
            runs[-1] = Passage(runs[-1].start, passage.end)
            continue
        # A last note is cut short where that lets the next run enter on its eduppu, and not an aavartham later.
        last, (start, end) = song.aavartham_at(runs[-1].end - _TICK), runs[-1]
        over = (end - last.start - (passage.start - song.aavartham_at(passage.start).start)) % last.tala.beats
        if over <= last.tala.beats / 2 and start < end - over and is_silent(end - over, end):
            runs[-1] = Passage(start, end - over)
        runs.append(passage)
    if is_silent(runs[-1].end, bounds.end):
        runs[-1] = Passage(runs[-1].start, bounds.end)
    return tuple(runs)
