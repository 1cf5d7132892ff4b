"""Reads a pitch track through its takes: which frames are which note, and so in which octave each phrase was sung."""

from collections.abc import Iterator, Sequence
from statistics import median

import numpy as np

from aavartham.listening.following import SungNote
from aavartham.listening.pitch import Numbers, PitchTrack, fold_to_octave
from aavartham.model.song import Mark, Note, Song, between
from aavartham.model.swara import Tuning
from aavartham.practice.takes import Take

_NEAR = 250  # cents from the swara, in any octave, for a frame to be that swara under gamaka and not another
_FEWEST_FRAMES = 5  # of a note, for its octave to be heard
_SWITCH = 0.7  # votes that it costs to start or end a stretch that is moved
_LEAP = 0.15  # more, for each semitone by which that widens a step of the melody, and less if it narrows one
_PHRASE_END, _BETWEEN_PHRASES = 4, 0.5  # after a note so many times the usual length, both cost only this share
_UNHEARD = 0.05  # of a vote goes to the page for a note that was not heard, so a phrase is moved whole
_AS_WRITTEN = 0.35  # of a vote goes to the page, so a student's echo in another octave moves nothing
_LEAST_FIT = 0.3  # a looser take may be another line


def notes_sung(song: Song, takes: Sequence[Take], heard: PitchTrack) -> Iterator[SungNote]:
    """Each take is a run."""
    for run, take in enumerate(takes):
        for note in between(song.notes, take.start, take.end):
            first, last = np.searchsorted(
                heard.times, (take.second_at(note.start), take.second_at(min(note.end, take.end)))
            )
            if last > first:
                yield SungNote(note, slice(int(first), int(last)), run)


def octave_corrections(song: Song, takes: Sequence[Take], heard: PitchTrack, sa_hz: float) -> dict[Note, int]:
    """The inferred octaves that the singer contradicts, each with the octaves by which to move it.

    Every singing of a note is a vote. A Viterbi search over the melody then moves whole stretches, and never one stray note.
    """
    notes = [note for note in song.notes if note.duration]
    votes, index = np.zeros((len(notes), 3)), {note.start: at for at, note in enumerate(notes)}
    cents = heard.cents(sa_hz)
    for take in (take for take in takes if take.fit >= _LEAST_FIT):
        for each in notes_sung(song, [take], heard):
            apart = cents[each.frames] - each.note.cents(Tuning.JUST)
            near = apart[np.abs(fold_to_octave(apart)) < _NEAR]
            if len(near) >= _FEWEST_FRAMES and abs(octave := round(float(np.median(near)) / 1200)) <= 1:
                votes[index[each.note.start], octave + 1] += 1
    shares = votes / np.maximum(votes.sum(axis=1, keepdims=True), 1)
    shares[:, 1] += np.where(votes.any(axis=1), _AS_WRITTEN, _UNHEARD)
    # A swara in the middle octave has no mark either way.
    shares[[note.swara.octave != 0 and Mark.INFERRED not in note.marks for note in notes], 1] += len(notes)
    return {note: octave for note, octave in zip(notes, _smoothed(shares, notes), strict=True) if octave}


def _smoothed(shares: Numbers, notes: Sequence[Note]) -> list[int]:
    """An octave from -1 to 1 for each note. `shares` is of shape (notes, 3)."""
    shifts = np.subtract.outer(np.arange(3), np.arange(3))  # to, from
    steps = np.diff([note.swara.semitone for note in notes])[:, None, None]
    moves = -_SWITCH * (shifts != 0) - _LEAP * (np.abs(steps + 12 * shifts) - np.abs(steps))
    usual = median(note.duration for note in notes)
    moves[[at for at, note in enumerate(notes[:-1]) if note.duration >= _PHRASE_END * usual]] *= _BETWEEN_PHRASES
    totals = [shares[0] - _SWITCH * (np.arange(3) != 1)]
    for row, move in zip(shares[1:], moves, strict=True):
        totals.append((totals[-1] + move).max(axis=1) + row)
    path = [int(totals[-1].argmax())]
    for row, move in zip(totals[-2::-1], moves[::-1], strict=True):
        path.append(int((row + move[path[-1]]).argmax()))
    return [state - 1 for state in reversed(path)]
