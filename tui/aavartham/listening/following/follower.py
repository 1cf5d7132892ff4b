"""Score following: which note is being sung at each frame, by a singer who may pause, repeat or leave things out."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from aavartham.listening.following.dtw import dtw_path
from aavartham.listening.following.fit import FitTable, smoothed_path
from aavartham.listening.following.template import template_of
from aavartham.listening.pitch import HOP, Indices, Numbers, PitchTrack, mean_continuity, pitch_classes
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Note, Song

MOST_SWARAS = 8000  # following takes about 30 kB for each
_FINE, _ROUGH = 10, 5  # cells to a usual note
_LONG_SONG = 150  # swaras
_SPEEDS = (1, 2, 0.5, 4)  # a singer may double the speed on the way, or have begun at a higher one
_LONGEST_PAUSE = 2.5  # seconds of a silence that are kept
_FLOWS, _TALK_PRICES = (0.25, 0.6), (0.3, 0.75)  # calling a frame talk costs more, the more continuous the voice is
_SCRAP = 0.1  # seconds of sound that are not a swara, or of silence that are not a pause
_STRICT = 4  # times the usual cost of a jump
_TOLD_EVERY = 500  # frames between reports of progress


@dataclass(frozen=True, slots=True)
class SungNote:
    """One singing of one note."""

    note: Note
    frames: slice
    run: int
    """Counts up at every jump, change of speed or pause."""
    fit: float = 0.0
    """How much better it fits than a note of the song picked by chance, from 1 down to about -0.3."""
    steady_fit: float = 0.0
    """The same with the singer held to a steady tala, which a chance likeness does not survive."""


def notes_to_follow(song: Song) -> list[Note]:
    notes = [note for note in song.notes if note.duration]
    if not notes:
        raise AavarthamError("it has no swaras to follow a recording by")
    if len(song.notes) > MOST_SWARAS:
        raise AavarthamError(f"too long to follow: more than the limit of {MOST_SWARAS:,} swaras")
    return notes


def follow_score(
    song: Song,
    heard: PitchTrack,
    sa_hz: float,
    pace: float,
    has_talk: bool = False,
    progress: Callable[[float], object] = lambda _: None,
    is_rough: bool = False,
    is_strict: bool = False,
) -> list[SungNote]:
    """The notes in the order sung. `sa_hz` may be in any octave, and `pace` is the seconds of a usual note.

    Where there is talk, what does not fit the song is left out. Otherwise it is taken for wrong notes.
    A rough pass follows a long song in a fifth of the time, with less exact onsets. A strict one seldom jumps.
    """
    notes, kept = notes_to_follow(song), without_long_pauses(heard)
    cells, speeds = (_ROUGH, _SPEEDS[:3]) if is_rough and len(notes) > _LONG_SONG else (_FINE, _SPEEDS)
    template, positions = template_of(song, notes, [cells / speed for speed in speeds], pace, has_talk)
    if is_strict:
        template = replace(template, entry_costs=_STRICT * template.entry_costs)
    hop = pace / cells / HOP
    looked_at = kept[np.arange(0, len(kept), hop).astype(int)]
    frames = pitch_classes(heard.cents(sa_hz)[looked_at])
    talk = (np.interp(mean_continuity(heard), _FLOWS, _TALK_PRICES) * heard.voiced)[looked_at] if has_talk else None
    # Where lines are alike, take it that the singer began early in the song and jumped the shortest way.
    start = np.full(len(template.pitches), np.inf, np.float32)
    start[template.entries] = template.entry_costs / 4 + positions[template.entries]
    entry_positions, position = positions[template.entries], 0.0

    def pull(at: int, best: int) -> Numbers:
        nonlocal position
        if at % _TOLD_EVERY == 0:
            progress(at / len(frames))
        if not has_talk or best < len(positions) - 1:
            position = positions[best]
        return np.abs(entry_positions - position)

    path = np.array(dtw_path(template, frames, start, pull, talk))
    is_jump = np.isin(np.diff(path, prepend=path[0]), (0, 1, 2), invert=True)
    runs = np.cumsum(is_jump | (np.diff(positions[path], prepend=0) < 0))  # the song's end leads on to its start
    table = FitTable(template)
    gains = np.column_stack([table.of(frames, each) for each in (path, smoothed_path(path, runs, frames, cells))])
    picks = np.minimum(np.round(np.arange(len(kept)) / hop).astype(int), len(path) - 1)
    runs = runs[picks] + np.cumsum(np.diff(kept, prepend=kept[0]) > 1)
    sung_notes, at = [], 0
    for (owner, run), group in groupby(zip(template.owners[path[picks]].tolist(), runs.tolist(), strict=True)):
        first, at = at, at + len(list(group))
        if owner >= 0:
            span = slice(int(kept[first]), int(kept[at - 1]) + 1)
            sung_notes.append(SungNote(notes[owner], span, run, *gains[picks[first:at]].mean(axis=0).tolist()))
    return _with_held_endings(_without_split_notes(sung_notes, heard), heard)


def _without_split_notes(sung_notes: list[SungNote], heard: PitchTrack) -> list[SungNote]:
    """A pause in the middle of a note's time leaves it in two parts. Keep the one with more singing."""
    kept = sung_notes[:1]
    for sung_note in sung_notes[1:]:
        if sung_note.note is kept[-1].note:
            kept[-1] = max(kept[-1], sung_note, key=lambda each: heard.voiced[each.frames].sum())
        else:
            kept.append(sung_note)
    return kept


def _with_held_endings(sung_notes: list[SungNote], heard: PitchTrack) -> list[SungNote]:
    """A last note that is held on and on looks like the first of a repeat which never comes. It is one note."""
    kept: list[SungNote] = []
    for _, group in groupby(sung_notes, lambda each: each.run):
        first, *others = group
        is_alone = sum(heard.voiced[each.frames].sum() for each in others) * HOP < _SCRAP
        if kept and is_alone and _is_held_on(kept[-1], first, heard):
            kept[-1] = replace(kept[-1], frames=slice(kept[-1].frames.start, first.frames.stop))
        else:
            kept += [first, *others]
    return kept


def _is_held_on(earlier: SungNote, later: SungNote, heard: PitchTrack) -> bool:
    silence = (~heard.voiced[earlier.frames.stop : later.frames.start]).sum() * HOP
    return earlier.note.swara.name == later.note.swara.name and bool(silence < _SCRAP)


def without_long_pauses(heard: PitchTrack) -> Indices:
    voiced = np.flatnonzero(heard.voiced)
    frames = np.arange(voiced[0], voiced[-1] + 1)
    last_sung = voiced[np.searchsorted(voiced, frames, side="right") - 1]
    return frames[frames - last_sung < _LONGEST_PAUSE / HOP]
