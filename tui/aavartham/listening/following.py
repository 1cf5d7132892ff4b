"""Follows a singer who keeps their own sruti and time, and who may pause, repeat or leave things out."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from aavartham.listening.lattices import lattice_of
from aavartham.listening.pacing import Guess, guesses
from aavartham.listening.screening import flow_in
from aavartham.listening.tracker import HOP, Numbers, Track
from aavartham.listening.warping import Gains, Indices, kinds_of, path_through, steadied
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Note, Song

MOST_SWARAS = 8000  # following takes about 30 kB for each
_FINE = 10  # cells to a usual note
_SPEEDS = (1, 2, 0.5, 4)  # a singer may double the speed on the way, or have begun at a higher one
_LONGEST_PAUSE = 2.5  # seconds
_FLOWS, _TALK_PRICES = (0.25, 0.6), (0.3, 0.75)  # the more a voice flows, the less it is like talk
_TOLD_EVERY = 500  # frames


@dataclass(frozen=True, slots=True)
class SungNote:
    """One singing of one note."""

    note: Note
    frames: slice
    run: int
    """Counts up at every jump, change of speed or pause."""
    gain: float = 0.0
    """How much better it fits than a note of the song picked by chance, from 1 down to about -0.3."""
    steady_gain: float = 0.0
    """The same with the singer held to a steady tala, which a chance likeness does not survive."""


def notes_to_follow(song: Song) -> list[Note]:
    notes = [note for note in song.notes if note.duration]
    if not notes:
        raise AavarthamError("it has no swaras to follow a recording by")
    if len(song.notes) > MOST_SWARAS:
        raise AavarthamError(f"too long to follow: more than the limit of {MOST_SWARAS:,} swaras")
    return notes


def follow(song: Song, heard: Track, sa_hz: float | None) -> tuple[float, list[SungNote]]:
    """Sa, in some octave, and the notes in the order they were sung."""
    guess = guesses(song, notes_to_follow(song), heard.cents(440)[without_long_pauses(heard)], sa_hz)[0]
    return guess.sa_hz, follow_at(song, heard, guess)


def follow_at(
    song: Song,
    heard: Track,
    guess: Guess,
    has_talk: bool = False,
    progress: Callable[[float], object] = lambda _: None,
) -> list[SungNote]:
    """Where there is talk, what does not fit the song is left out. Otherwise it is taken for wrong notes."""
    notes, kept, (sa_hz, pace) = notes_to_follow(song), without_long_pauses(heard), guess
    lattice, positions = lattice_of(song, notes, [_FINE / speed for speed in _SPEEDS], pace, has_talk)
    hop = pace / _FINE / HOP
    looked_at = kept[np.arange(0, len(kept), hop).astype(int)]
    frames = kinds_of(heard.cents(sa_hz)[looked_at])
    talk = (np.interp(flow_in(heard), _FLOWS, _TALK_PRICES) * heard.voiced)[looked_at] if has_talk else None
    # Where lines are alike, take it that the singer began early in the song and jumped the shortest way.
    start = np.full(len(lattice.kinds), np.inf, np.float32)
    start[lattice.entries] = lattice.entry_costs / 4 + positions[lattice.entries]
    entry_positions, position = positions[lattice.entries], 0.0

    def pull(at: int, best: int) -> Numbers:
        nonlocal position
        if at % _TOLD_EVERY == 0:
            progress(at / len(frames))
        if not has_talk or best < len(positions) - 1:
            position = positions[best]
        return np.abs(entry_positions - position)

    path = np.array(path_through(lattice, frames, start, pull, talk))
    is_jump = np.isin(np.diff(path, prepend=path[0]), (0, 1, 2), invert=True)
    runs = np.cumsum(is_jump | (np.diff(positions[path], prepend=0) < 0))  # the song's end leads on to its start
    table = Gains(lattice)
    gains = np.column_stack([table.of(frames, each) for each in (path, steadied(path, runs, frames))])
    picks = np.minimum(np.round(np.arange(len(kept)) / hop).astype(int), len(path) - 1)
    runs = runs[picks] + np.cumsum(np.diff(kept, prepend=kept[0]) > 1)
    sung_notes, at = [], 0
    for (owner, run), group in groupby(zip(lattice.owners[path[picks]].tolist(), runs.tolist(), strict=True)):
        first, at = at, at + len(list(group))
        if owner >= 0:
            span = slice(int(kept[first]), int(kept[at - 1]) + 1)
            sung_notes.append(SungNote(notes[owner], span, run, *gains[picks[first:at]].mean(axis=0).tolist()))
    return _once_each(sung_notes, heard)


def _once_each(sung_notes: list[SungNote], heard: Track) -> list[SungNote]:
    """A pause in the middle of a note's time leaves it in two parts. Keep the one with more singing."""
    kept = sung_notes[:1]
    for sung_note in sung_notes[1:]:
        if sung_note.note is kept[-1].note:
            kept[-1] = max(kept[-1], sung_note, key=lambda each: heard.voiced[each.frames].sum())
        else:
            kept.append(sung_note)
    return kept


def without_long_pauses(heard: Track) -> Indices:
    voiced = np.flatnonzero(heard.voiced)
    frames = np.arange(voiced[0], voiced[-1] + 1)
    last_sung = voiced[np.searchsorted(voiced, frames, side="right") - 1]
    return frames[frames - last_sung < _LONGEST_PAUSE / HOP]
