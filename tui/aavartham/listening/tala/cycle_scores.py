"""How well a stretch of a recording matches each aavartham, sung at a steady tempo: a bank of matched filters.

A frame's score for a swara is a log-likelihood ratio: how much likelier its pitch is under that swara, with any gamaka,
than under a swara of the song picked by chance. Octaves are ignored.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from aavartham.listening.pitch import HOP, UNVOICED, Indices, Numbers, PitchTrack, fold_to_octave, pitch_classes
from aavartham.model.song import Song

Scores = NDArray[np.float32]

_REST = 12
_CELLS_A_NOTE, _CELLS = 3, (24, 96)  # and the fewest and most in an aavartham
_NARROW, _WIDE = 45, 220  # cents: how far a voice strays from a swara that it holds, and from one under gamaka
_HELD = 0.4  # of the time
_OTHER_SANGATI = 0.15  # of the time, the singer is on another swara than the written one
_WEIGHT = 2.5  # independent observations in a second. Neighbouring frames say the same thing
_PLAIN = 1.7  # the mean score of a frame that is sung exactly as written


def cells_in(song: Song) -> int:
    return int(np.clip(round(_CELLS_A_NOTE * len(song.notes) / len(song.aavarthams)), *_CELLS))


def grid_of(song: Song) -> Indices:
    """The semitone, from 0 to 11, in each cell of each aavartham. Of shape (aavarthams, cells), with 12 for a rest."""
    notes = [note for note in song.notes if note.duration]
    starts, lengths = np.array([(float(note.start), float(note.duration)) for note in notes]).T
    semitones, cells = np.array([note.swara.semitone % 12 for note in notes]), cells_in(song)
    shares = (np.arange(cells) + 0.5) / cells
    beats = np.array([float(each.start) + shares * float(each.end - each.start) for each in song.aavarthams])
    at = np.searchsorted(starts, beats, "right") - 1
    return np.where((at >= 0) & (beats < (starts + lengths)[at]), semitones[at], _REST)


class SwaraScores:
    """For one recording, one Sa and one song's scale."""

    def __init__(self, heard: PitchTrack, sa_hz: float, grid: Indices) -> None:
        classes = pitch_classes(heard.cents(sa_hz))
        self._is_voiced, self.start = classes != UNVOICED, float(heard.times[0]) - HOP / 2
        self.end = self.start + len(classes) * HOP
        ratios = _log_ratios(grid)
        frames = ratios[classes]
        # A swara that this singer dwells on proves little. A short recording shows too little to tell.
        usual = frames.sum(axis=0) / max(self._is_voiced.sum(), 1)
        frames[self._is_voiced] -= usual
        self._sums = np.vstack([np.zeros(12), np.cumsum(frames, axis=0)])

    def sliding(self, grid: Indices, seconds: float, starts: Numbers) -> Scores:
        """Of shape (starts, aavarthams), for cycles that last so many seconds."""
        return self.of_cycles(grid, starts, starts + seconds)

    def by_cell(self, grid: Indices, seconds: float) -> Scores:
        """The same for a start at every cell from the first frame on, which is quicker since the cycles share cells."""
        cells = grid.shape[1]
        edges = self.start + np.arange(int((self.end - self.start) * cells / seconds) + 1) * seconds / cells
        sums = np.diff(self._sum_to(edges), axis=0).astype(np.float32)
        if len(sums) < cells:
            return np.zeros((0, len(grid)), np.float32)
        return np.ascontiguousarray(sliding_window_view(sums.ravel(), cells * 12)[::12]) @ _filters(grid)

    def of_cycles(self, grid: Indices, starts: Numbers, ends: Numbers) -> Scores:
        """Of shape (cycles, aavarthams)."""
        edges = starts[:, None] + (ends - starts)[:, None] * np.linspace(0, 1, grid.shape[1] + 1)
        return np.diff(self._sum_to(edges), axis=1).astype(np.float32).reshape(len(starts), -1) @ _filters(grid)

    def seconds_sung(self, start: float, end: float) -> float:
        first, last = (max(round((second - self.start) / HOP), 0) for second in (start, end))
        return float(self._is_voiced[first:last].sum()) * HOP

    def fit(self, score: float, start: float, end: float) -> float:
        """A cycle's score from 0 to 1. Any tune finds cycles at 0.3."""
        sung = max(self.seconds_sung(start, end), (end - start) / 2)
        return min(max(score / (_WEIGHT * _PLAIN * sung), 0.0), 1.0)

    def _sum_to(self, seconds: Numbers) -> Numbers:
        return self._sums.take(np.round((seconds - self.start) / HOP).astype(int), axis=0, mode="clip")


def _filters(grid: Indices) -> Scores:
    """Of shape (cells times 12, aavarthams)."""
    is_swara = grid[:, :, None] == np.arange(12)
    return np.asarray(is_swara.reshape(len(grid), -1).T * np.float32(_WEIGHT * HOP), np.float32)


def _log_ratios(grid: Indices) -> Numbers:
    """Of shape (pitch classes and UNVOICED, semitones)."""
    apart = fold_to_octave(10.0 * np.arange(120)[:, None] - 100.0 * np.arange(12))
    narrow, wide = (np.exp(-0.5 * (apart / width) ** 2) for width in (_NARROW, _WIDE))
    likelihoods = _HELD * narrow / narrow.sum(axis=0) + (1 - _HELD) * wide / wide.sum(axis=0)
    counts = np.bincount(grid.ravel(), minlength=12)[:12]
    by_chance = likelihoods @ (counts / max(counts.sum(), 1)) + 1e-3
    return np.vstack([np.log(_OTHER_SANGATI + (1 - _OTHER_SANGATI) * likelihoods / by_chance[:, None]), np.zeros(12)])
