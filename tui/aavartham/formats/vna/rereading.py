"""Reads a text again after an edit, reusing all of the last reading but the few lines that the edit can reach.

An edit can reach its neighbours through a hold or a variant. So the lines around it are read twice, as they were and as
they are. The short cut is taken only if the first gives back what the song had, and the two agree at their edges.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace

from aavartham.formats.reading.report import Report
from aavartham.formats.vna.groups import Group, sort_lines
from aavartham.formats.vna.source import Source, SourceLine, file_scope, read_excerpt, read_whole
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Line, Section

_REACH, _CONTEXT = 1, 2  # lines on either side that may change, and those beyond that must not


def reread(old: Source, text_lines: list[str]) -> Source:
    try:
        return _patched(old, text_lines) or read_whole(text_lines)
    except AavarthamError:  # such as a limit, which only a whole reading can place
        return read_whole(text_lines)


def _patched(old: Source, text_lines: list[str]) -> Source | None:
    if len(text_lines) != len(old.text_lines) or len(old.lines) != len(old.song.lines):
        return None
    changed = [number for number, (a, b) in enumerate(zip(old.text_lines, text_lines, strict=True), 1) if a != b]
    at = bisect_right(old.lines, changed[0], key=_first_number) - 1 if changed else -1
    group = _regrouped(old, text_lines, at, changed) if at >= 0 else None
    if group is None or (not at and file_scope(old.matter, group) != old.scope):
        return None
    first, last = max(at - _REACH - _CONTEXT, 0), min(at + _REACH + _CONTEXT + 1, len(old.lines))
    excerpt = list(old.lines[first:last])
    before = read_excerpt(old, first, excerpt)
    excerpt[at - first] = excerpt[at - first]._replace(group=group)
    after = read_excerpt(old, first, excerpt)
    low, high = max(at - _REACH, 0) - first, min(at + _REACH + 1, last) - first
    inner = slice(first + low, first + high)
    if not _is_confined(before, after, low, high) or before.song.lines[low:high] != old.song.lines[inner]:
        return None
    if before.song.sahitya != after.song.sahitya and any(line.signs.then for line in old.song.lines):
        return None  # a cue may name other words now
    changes = dict(zip(map(id, old.song.lines[inner]), after.song.lines[low:high], strict=True))
    song = replace(old.song, sections=_with_lines(old.song.sections, old.song.lines[inner], changes))
    lines = [*old.lines[: inner.start], *after.lines[low:high], *old.lines[inner.stop :]]
    return old._replace(song=song, lines=lines, text_lines=text_lines)


def _first_number(line: SourceLine) -> int:
    return min(role.number for role in line.group.roles.values())


def _regrouped(old: Source, text_lines: list[str], at: int, changed: list[int]) -> Group | None:
    """The edited group, if nothing else is edited and its lines still play the same roles."""
    group = old.lines[at].group
    numbers = {role: line.number for role, line in group.roles.items()}
    if not set(changed) <= set(numbers.values()):
        return None
    start = _first_number(old.lines[max(at - 1, 0)]) - 1
    stop = max(role.number for role in old.lines[min(at + 1, len(old.lines) - 1)].group.roles.values())
    reports = Report(), Report()
    was, now = (
        sort_lines(each[:stop], start, report)
        for each, report in zip((old.text_lines, text_lines), reports, strict=True)
    )
    if len(was) != len(now) or reports[0].diagnostics() != reports[1].diagnostics():
        return None
    match [(a, b) for a, b in zip(was, now, strict=True) if a != b]:
        case [(Group() as a, Group() as b)] if a.roles == group.roles and replace(b, roles=a.roles) == a:
            is_alike = {role: line.number for role, line in b.roles.items()} == numbers
            return replace(group, roles=b.roles) if is_alike else None
    return None


def _is_confined(before: Source, after: Source, low: int, high: int) -> bool:
    def edges(source: Source) -> tuple[object, ...]:
        song = source.song
        times = [(line.start, line.end) for line in song.lines]
        chain = [line.token_length for line in source.lines]
        return song.lines[:low], song.lines[high:], times, chain, song.signatures, song.diagnostics

    return edges(before) == edges(after)


def _with_lines(sections: Sequence[Section], old: Sequence[Line], changes: dict[int, Line]) -> tuple[Section, ...]:
    def changed(section: Section) -> Section:
        if section.end < old[0].start or section.start > old[-1].end:
            return section
        lines = tuple(changes.get(id(line), line) for line in section.lines)
        return section._replace(lines=lines, sections=_with_lines(section.sections, old, changes))

    return tuple(map(changed, sections))
