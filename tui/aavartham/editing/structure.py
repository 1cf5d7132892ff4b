"""Edits to whole aavarthams, sections, remarks and the front matter of a VNA song."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from aavartham.editing.cells import Edit, line_at
from aavartham.editing.patches import Lines, Patch, applied
from aavartham.formats.units import REST, Unit
from aavartham.formats.vna.doubts import DOUBT, GUESS
from aavartham.formats.vna.groups import SAHITYA, SWARAS
from aavartham.formats.vna.reader import read_source
from aavartham.formats.vna.source import SCOPED_KEYS, SourceLine
from aavartham.formats.vna.writer import barred, plain_enough, quoted, remark_comment, section_name
from aavartham.model.errors import AavarthamError
from aavartham.model.song import ZERO, Passage, Place, Song, Words, between, sounding
from aavartham.model.tala import Tala
from aavartham.model.talas import spelling

_USE_SOURCE = "Press E to do it in the source."


def blank_line(tala: Tala, gati: int, declared: int) -> str:
    """An aavartham of rests."""
    tokens = [[Unit(REST, Place()) for _ in range(gati)] for _ in range(tala.counts)]
    bars = ["|" if Fraction(count, tala.kalai) in tala.anga_starts else "" for count in range(1, tala.counts)]
    bars.append("||")
    marks, bars = plain_enough(tokens, bars, tala, declared, ZERO)
    return " ".join(barred([REST * gati + mark for mark in marks], bars))


def new_song(title: str, raga: str, tala: Tala, gati: int, kind: str = "") -> str:
    fields = [f"title: {quoted(title)}", f"raga: {quoted(raga)}", f"tala: {quoted(spelling(tala))}", "tempo: 60"]
    if gati != 4:
        fields.append(f"gati: {gati}")
    if kind:
        fields.append(f"type: {kind}")
    return "\n".join(["---", *fields, "---", "", "[pallavi]", blank_line(tala, gati, gati), ""])


def add_aavartham(text: str, time: Fraction) -> Edit:
    text, lines, span = _isolated(text, time)
    last = lines[-1]
    rows = ["", *_scoped(Lines(text), last), *_fresh_start(last, span), _blank_like(last), *_spacer(text, last)]
    added = Fraction(last.scope.tala.beats) if last.scope.tala.is_free else span.end - span.start
    return Edit(_checked(text, applied(text, [Lines(text).after(_bottom(last), rows)]), span.end, added))


def fill_aavartham(text: str, time: Fraction) -> Edit:
    """Rests from the end of a song's last line to the end of its aavartham."""
    last = line_at(text, time)
    tala, gati, end = last.scope.tala, last.draft.gati or last.scope.gati, last.draft.end
    counts = ceil((read_source(text).song.aavartham_at(time).end - end) * tala.kalai)
    rests = " ".join([REST * gati + (f":{gati}" if gati < 3 else "")] * counts)
    rows = ["", *_scoped(Lines(text), last), rests, *_spacer(text, last)]
    return Edit(
        _checked(text, applied(text, [Lines(text).after(_bottom(last), rows)]), end, Fraction(counts, tala.kalai))
    )


def add_section(text: str, time: Fraction, name: str) -> Edit:
    """After the section that the cursor is in, with one blank aavartham."""
    source = read_source(text)
    last = line_at(text, source.song.line_at(source.song.heading_at(time).end - Fraction(1, 10**6)).start)
    scope = source.scope
    rows = [
        "",
        f"[{section_name(name)}]",
        blank_line(scope.tala, last.draft.gati or scope.gati, scope.gati),
        *_spacer(text, last),
    ]
    return Edit(applied(text, [Lines(text).after(_bottom(last), rows)]))


def duplicate_aavartham(text: str, time: Fraction) -> Edit:
    """The copy follows as the next sangati, and those after it are renumbered."""
    text, lines, span = _isolated(text, time)
    source, first = Lines(text), lines[0]
    number = first.draft.sangati or 1
    rows = ["", f"@sangati: {number + 1}", *_fresh_start(lines[-1], span, first.draft.origin - span.start)]
    for line in lines:
        rows += [*_scoped(source, line), *(source[role.number] for role in line.group.roles.values()), ""]
    patches = [source.after(_bottom(lines[-1]), [*rows[:-1], *_spacer(text, lines[-1])])]
    if not first.draft.sangati:
        patches.append(source.before(_top(first), ["@sangati: 1"]))
    patches += _renumbered(text, span, number, 1)
    return Edit(
        _checked(text, applied(text, patches), span.end, span.end - span.start), f"Copied as sangati {number + 1}."
    )


def delete_aavartham(text: str, time: Fraction) -> Edit:
    text, lines, span = _isolated(text, time)
    source, song = Lines(text), read_source(text).song
    if len(lines) == len(song.lines):
        raise AavarthamError("This is the song's only aavartham. Type over it instead.")
    numbers = {role.number for line in lines for role in line.group.roles.values()}
    numbers |= {each.place.line for line in lines for each in line.directives}
    numbers |= {each.place.line for line in lines for each in line.draft.remarks}
    numbers |= {each.place.line for line in lines for each in line.group.comments if each.text.startswith(DOUBT)}
    if max(numbers) < len(source) and not source[max(numbers) + 1].strip() and not source[min(numbers) - 1].strip():
        numbers.add(min(numbers) - 1)
    patches = [*map(source.remove, numbers), *_renumbered(text, span, lines[0].draft.sangati, -1)]
    words = " ".join(each.text for each in between(song.sahitya, *span))
    deleted = f"the aavartham and its sahitya, “{words}”" if words else "the aavartham"
    said = f"Deleted {deleted}. Press u to undo."
    return Edit(_checked(text, applied(text, patches), span.start, span.start - span.end), said)


def remark_at(song: Song, time: Fraction) -> Words | None:
    aavartham = song.aavartham_at(time)
    remarks = (remark for line in sounding(song.lines, aavartham.start, aavartham.end) for remark in line.remarks)
    return next((remark for remark in remarks if aavartham.start <= remark.start < aavartham.end), None)


def set_remark(text: str, time: Fraction, remark: str) -> Edit:
    """An empty remark removes the one that is there."""
    song, source = read_source(text).song, Lines(text)
    aavartham, old = song.aavartham_at(time), remark_at(song, time)
    owner = (
        old.start if old else next((line.start for line in sounding(song.lines, aavartham.start, aavartham.end)), time)
    )
    line = line_at(text, owner)
    comment = remark_comment(remark, aavartham.index - song.aavartham_at(line.draft.start).index)
    if old is None:
        return Edit(applied(text, [source.before(_top(line), [comment])]) if remark else text)
    column = source[old.place.line].index("#")
    if not remark and not source[old.place.line][:column].strip():
        return Edit(applied(text, [source.remove(old.place.line)]))
    place = Place(old.place.line, column + 1, len(source[old.place.line]) - column)
    return Edit(applied(text, [source.replace(place, comment if remark else "")]))


def set_field(text: str, key: str, value: str) -> Edit:
    """A new raga or tala also removes the lines that spelt out the old one."""
    matter, source = read_source(text).matter, Lines(text)
    if not matter.opening:
        raise AavarthamError(f"This file has no front matter. {_USE_SOURCE}")
    place = matter.places.get(key)
    if place is None:
        patches = [source.after(matter.opening, [f"{key}: {quoted(value)}"])]
    else:
        gap = "" if place.length else " "
        patches = [source.replace(place, gap + quoted(value))]
    outdated = (*{"raga": ("mela", "arohana", "avarohana"), "tala": ("kalai",)}.get(key, ()), GUESS + key)
    changed = applied(
        text, patches + [source.remove(matter.places[each].line) for each in outdated if each in matter.places]
    )
    if read_source(changed).matter.values.get(key) != value:
        raise AavarthamError(f"The {key} is written in a way that cannot be changed from here. {_USE_SOURCE}")
    return Edit(changed)


def _isolated(text: str, time: Fraction) -> tuple[str, list[SourceLine], Passage]:
    """The text with line breaks at both ends of the cursor's aavartham, and the lines between them."""
    aavartham = read_source(text).song.aavartham_at(time)
    span = Passage(aavartham.start, aavartham.end)
    for edge in span:
        line = line_at(text, edge)
        if line.draft.start < edge < line.draft.end:
            text = _checked(text, applied(text, _break(Lines(text), line, edge)), ZERO, ZERO)
    lines = [line for line in read_source(text).lines if span.start <= line.draft.start < span.end]
    if not lines:
        raise AavarthamError("Nothing is written in this aavartham.")
    return text, lines, span


def _break(source: Lines, line: SourceLine, time: Fraction) -> Iterator[Patch]:
    rows = [row for row in (line.swaras, line.sahitya) if row]
    starts = [token.units[0].start if token.units else None for token in rows[0].tokens] if line.swaras else []
    if time not in starts or set(line.group.roles) - {SWARAS, SAHITYA} or len({len(row.tokens) for row in rows}) > 1:
        raise AavarthamError(
            f"This aavartham shares a line with the next or the last, and cannot be parted from it. {_USE_SOURCE}"
        )
    tails = []
    for row in rows:
        written, column = source[row.number], row.tokens[starts.index(time)].place.column - 1
        label = written[: line.group.roles[SWARAS if row is line.swaras else SAHITYA].start]
        tails.append(label + written[column:])
        head = len(written[:column].rstrip())
        yield source.replace(Place(row.number, head + 1, len(written) - head), "")
    yield source.after(_bottom(line), ["", *_scoped(source, line), *tails])


def _checked(old: str, new: str, at: Fraction, shift: Fraction) -> str:
    """The new text, provided that every other note is as it was, moved by `shift` from `at` on."""

    def notes(text: str, skip: Passage, by: Fraction) -> list[tuple[object, ...]]:
        song = read_source(text).song
        kept = (note for note in song.notes if not skip.start <= note.start < skip.end)
        return [
            (
                note.start - by if note.start >= skip.end else note.start,
                note.swara.step,
                song.signature_at(note.start).tala.label,
            )
            for note in kept
        ]

    gone, added = max(-shift, ZERO), max(shift, ZERO)
    if notes(old, Passage(at, at + gone), gone) != notes(new, Passage(at, at + added), added):
        raise AavarthamError(f"That would move other lines off the tala. {_USE_SOURCE}")
    return new


def _renumbered(text: str, span: Passage, number: int, by: int) -> Iterator[Patch]:
    if not number:
        return
    for line in read_source(text).lines:
        if line.draft.start >= span.end and line.draft.sangati:
            if line.draft.sangati != (number := number + 1):
                return
            place = next(each.place for each in line.directives if each.key == "sangati")
            yield Lines(text).replace(place, f"@sangati: {number + by}")


def _scoped(source: Lines, line: SourceLine) -> list[str]:
    """The directives that hold for this line alone, which a line made from it needs too."""
    return [source.at(each.place) for each in line.directives if each.key in SCOPED_KEYS]


def _fresh_start(last: SourceLine, span: Passage, eduppu: Fraction = ZERO) -> list[str]:
    return [f"@eduppu: {eduppu}"] if eduppu or last.draft.end != span.end else []


def _blank_like(line: SourceLine) -> str:
    return blank_line(line.scope.tala, line.draft.gati or line.scope.gati, line.scope.gati)


def _spacer(text: str, line: SourceLine) -> list[str]:
    """A blank line, if what follows would otherwise be taken for part of the new group."""
    source = Lines(text)
    is_crowded = _bottom(line) < len(source) and source[_bottom(line) + 1].strip()
    return [""] if is_crowded else []


def _top(line: SourceLine) -> int:
    return min(role.number for role in line.group.roles.values())


def _bottom(line: SourceLine) -> int:
    return max(role.number for role in line.group.roles.values())
