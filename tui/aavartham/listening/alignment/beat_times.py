"""From the onsets of sung notes to the times of beats, by robust local regression.

A singer leans on single notes, but the tala bends slowly.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

import numpy as np

from aavartham.listening.following import SungNote
from aavartham.listening.pitch import HOP, Numbers, PitchTrack
from aavartham.model.song import Note, Passage, Song, between, index_from
from aavartham.practice.loops import line_at
from aavartham.practice.takes import Take

LEAD, RING = 0.1, 0.15  # seconds heard before the first note and after the last
_REACH = 5.0  # notes on either side that have a say in where a beat falls
_PAUSE, _PAUSE_IN_A_LINE = 0.3, 1.0  # seconds lost against the tala, before a line and inside one, that end a take
_HEARD_PAUSE = 0.4  # of a silence before a line counts as lost, since the notes after it may be hurried
_PAUSE_NOTES = 5  # on either side, that show it
_FEWEST_NOTES = 4  # in a take, for it to have a pace
_MOST_MISSED = 3  # notes at the end of a line that a take is carried over
_SILENCE, _LONG_SILENCE = 0.055, 0.3  # seconds before an entry: the least that counts, and the most
_ENTRY_REACH = 0.6  # seconds from where an entry is due
_SILENCE_WORTH, _MOST_DOUBT = 0.9, 0.4  # an entry's doubt is its seconds from where it is due, less some of its silence
_ENTERED = 0.7  # of the level of the singing that follows


def takes_in(song: Song, run: Sequence[SungNote], heard: PitchTrack) -> Iterator[Take]:
    """A pause that does not keep the tala ends one take and begins another."""
    beats = np.array([float(each.note.start) for each in run])
    onsets = np.array([_onset(each, heard) for each in run])
    allowed = [
        _PAUSE - _HEARD_PAUSE * _silence_before(heard, onset) if _opens_a_line(song, each.note) else _PAUSE_IN_A_LINE
        for each, onset in zip(run, onsets, strict=True)
    ]
    for first, last in pairwise([0, *_pause_indexes(beats, onsets, allowed), len(run)]):
        if last - first >= _FEWEST_NOTES:
            yield _take(song, run[first:last], beats[first:last], onsets[first:last], heard)


def _opens_a_line(song: Song, note: Note) -> bool:
    first = index_from(song.notes, note.start)
    return any(index_from(song.notes, edge) == first for edge in _edges(song, note.start))


def _onset(sung: SungNote, heard: PitchTrack) -> float:
    """A note that follows a silence is given some of that too."""
    return float(heard.times[sung.frames][heard.voiced[sung.frames].argmax()]) - HOP / 2


def _silence_before(heard: PitchTrack, onset: float) -> float:
    before = heard.during(onset - 1, onset)
    return onset - float(before.times[before.voiced].max(initial=onset - 1))


def _pace(beats: Numbers, onsets: Numbers) -> float:
    apart = min(_PAUSE_NOTES, len(beats) // 2)
    return float(np.median((onsets[apart:] - onsets[:-apart]) / (beats[apart:] - beats[:-apart])))


def _pause_indexes(beats: Numbers, onsets: Numbers, allowed: Sequence[float]) -> list[int]:
    """The indexes of the notes that come after one."""
    lags = onsets - _pace(beats, onsets) * beats
    steps = np.zeros(len(lags))
    for at in range(2, len(lags) - 1):
        steps[at] = np.median(lags[at : at + _PAUSE_NOTES]) - np.median(lags[max(at - _PAUSE_NOTES, 0) : at])
    found: list[int] = []
    for at in np.argsort(-np.diff(lags, prepend=lags[0])).tolist():
        if steps[at] > allowed[at] and all(abs(at - other) >= _PAUSE_NOTES for other in found):
            found.append(at)
    return sorted(found)


def _take(song: Song, run: Sequence[SungNote], beats: Numbers, onsets: Numbers, heard: PitchTrack) -> Take:
    start, end = _extended_to_line_edges(song, Passage(run[0].note.start, run[-1].note.end))
    kalai = song.signature_at(start).tala.kalai
    counts = (Fraction(count, kalai) for count in range(floor(start * kalai) + 1, ceil(end * kalai)))
    points, pace = (start, *counts, end), _pace(beats, onsets)
    seconds = [_second_of_beat(float(point), beats, onsets, pace) for point in points]
    notes = between(song.notes, start, end)
    entry = _second_of_beat(float(notes[0].start), beats, onsets, pace)
    fading = (float(notes[0].start), beats[min(_PAUSE_NOTES, len(beats) - 1)])
    late = _entry_after_silence(heard, entry) - entry
    seconds = (seconds + np.interp([float(point) for point in points], fading, (late, 0))).tolist()
    for at in range(1, len(points)):
        seconds[at] = max(seconds[at], seconds[at - 1] + float(points[at] - points[at - 1]) * pace / 3)
    last = heard.only(run[-1].frames)
    sung_until = float(last.times[last.voiced].max(initial=last.times[0]))
    take = Take(points, tuple(seconds), 0.0, 0.0, min(sum(each.steady_fit for each in run) / len(run), 1))
    if notes[-1] is not run[-1].note:
        sung_until = take.second_at(notes[-1].start) + pace * min(float(notes[-1].duration), 1)
    return take._replace(
        heard_from=take.second_at(notes[0].start) - LEAD, heard_until=min(sung_until, seconds[-1]) + RING
    )


def _entry_after_silence(heard: PitchTrack, about: float) -> float:
    """Where the voice comes in after a silence is surer than any line through the notes. The longer the silence, the surer."""
    since = about - _ENTRY_REACH - _LONG_SILENCE
    around = heard.during(since, about + _ENTRY_REACH)
    singing = np.percentile(heard.during(min(about, heard.times[-1]), max(about, 0) + 2).level, 75)
    loud = around.times[around.level > _ENTERED * singing]  # with a pitch or not, since a consonant has none
    silences = np.minimum(np.diff(loud, prepend=since), _LONG_SILENCE)
    doubts = np.where(silences < _SILENCE, np.inf, np.abs(loud - about) - _SILENCE_WORTH * silences)
    return float(loud[doubts.argmin()]) - HOP if doubts.min(initial=np.inf) < _MOST_DOUBT else about


def _extended_to_line_edges(song: Song, sung: Passage) -> Passage:
    """On to the edge of a line or an aavartham that is near, since the first and last notes are the least clear."""
    notes = song.notes
    first, after = index_from(notes, sung.start), index_from(notes, sung.end)
    starts = [edge for edge in _edges(song, sung.start) if 0 <= first - index_from(notes, edge) <= _MOST_MISSED]
    ends = [edge for edge in _edges(song, sung.end) if 0 <= index_from(notes, edge) - after <= _MOST_MISSED]
    return Passage(
        max((edge for edge in starts if edge <= sung.start), default=sung.start),
        min((edge for edge in ends if edge >= sung.end), default=sung.end),
    )


def _edges(song: Song, time: Fraction) -> tuple[Fraction, ...]:
    aavartham, line = song.aavartham_at(time), line_at(song, time)
    return aavartham.start, aavartham.end, line.start, line.end


def _second_of_beat(beat: float, beats: Numbers, onsets: Numbers, pace: float) -> float:
    """A line through the nearby notes, fitted again with less say for those far from it."""
    place = np.interp(beat, beats, np.arange(len(beats)))
    nearby = slice(max(round(place - 3 * _REACH), 0), round(place + 3 * _REACH))
    near = np.exp(-0.5 * ((np.arange(len(beats))[nearby] - place) / _REACH) ** 2)
    beats, onsets = beats[nearby] - beat, onsets[nearby]
    slope, second = pace, float(np.median(onsets - pace * beats))
    for _ in range(2):
        weights = near / (1 + ((onsets - second - slope * beats) / 0.1) ** 2)
        slope, second = np.polyfit(beats, onsets, 1, w=np.sqrt(weights))
    return float(second)
