"""Reads the pitch tracks and timed swaras of the Carnatic Varnam Dataset, and lines the two up."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from aavartham.audio.gamakas.shapes import Context
from aavartham.listening.pitch.pitch_track import fold_to_octave
from aavartham.model.ragas import find_raga
from aavartham.model.swara import Swara

HOP = 0.01
_MOST_LAG, _SHORTEST, _BREATH = 60, 18, 18  # frames
_LAG_PRICE = 120  # cents of misfit, summed over frames, for each frame by which the lag changes


@dataclass
class Sung:
    start: int
    end: int
    """In frames."""
    swara: Swara
    context: Context = None

    @property
    def seconds(self):
        return (self.end - self.start) * HOP


class Performance:
    def __init__(self, track_pitch):
        self.singer, self.raga, root = track_pitch.stem, find_raga(track_pitch.parent.name), track_pitch.parents[2]
        tonics = dict(line.split(": ") for line in (root / "varnam_tonics.yaml").read_text().splitlines() if line)
        hz = np.loadtxt(track_pitch)[:, 1]
        self.sa_hz = float(tonics[self.singer])
        self.cents = 1200 * np.log2(np.where(hz > 0, hz, np.nan) / self.sa_hz)
        labels = root / "varnam_annotations" / track_pitch.parent.name / f"{self.singer}_{track_pitch.parent.name}.tsv"
        self.notes = list(self._labelled(labels))
        self._follow_the_lag()
        self._give_octaves()
        for before, note, after in zip([None, *self.notes], self.notes, [*self.notes[1:], None], strict=False):
            first = before.swara if before and note.start - before.end < _BREATH else None
            last = after.swara if after and after.start - note.end < _BREATH else None
            note.context = Context(self.raga, first, note.swara, last)

    def _labelled(self, path):
        letters = {swara.letter for swara in self.raga.swaras}
        for line in path.read_text().splitlines()[1:]:
            _, *clocks, _, label = line.split("\t")
            start, end = (round(np.polyval([float(part) for part in each.split(":")], 60) / HOP) for each in clocks)
            if end - start >= _SHORTEST and label[0] in letters:
                yield Sung(start, end, Swara(label[0], self.raga.usual_variants[label[0]]))

    def offsets(self, note, lag=0):
        """Cents from the swara. The tracks have octave errors, so these are folded."""
        frames = np.arange(note.start, note.end) + lag
        return fold_to_octave(self.cents.take(frames, mode="clip") - 100 * note.swara.semitone)

    def _follow_the_lag(self):
        """The labels lie on a beat grid. The singer's lag behind it changes slowly, except across a pause."""
        lags = np.arange(-_MOST_LAG, _MOST_LAG + 1)
        changes = _LAG_PRICE * np.abs(np.subtract.outer(lags, lags))
        total, trail, last = np.zeros(len(lags)), [], 0
        for note in self.notes:
            ways = total + changes * (note.start - last < 150)
            misfit = np.nan_to_num(np.minimum(np.abs(self.offsets(note, lags[:, None])), 400), nan=150)
            total, last = ways.min(axis=1) + misfit.sum(axis=1) + 4 * np.abs(lags), note.end
            trail.append(ways.argmin(axis=1))
        at = total.argmin()
        for note, came_from in zip(reversed(self.notes), reversed(trail), strict=True):
            note.start, note.end, at = note.start + lags[at], note.end + lags[at], came_from[at]

    def _give_octaves(self):
        """Few labels have them. Each takes the one nearest to what was sung, or else to the note before."""
        near = 400
        for note in self.notes:
            sung = self.cents[max(note.start, 0) : note.end]
            if np.isfinite(sung).mean() > 0.5 and abs(np.nanmedian(sung) - near) < 1000:
                near = np.nanmedian(sung)
            note.swara = note.swara.in_octave(int(np.clip(round((near - 100 * note.swara.semitone) / 1200), -1, 1)))
            near = 100 * note.swara.semitone


def performances(folder):
    return [Performance(track_pitch) for track_pitch in sorted(Path(folder).glob("varnam_pitch_tracks/*/*.tsv"))]
