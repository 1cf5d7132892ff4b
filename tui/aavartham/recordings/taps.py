"""Corrects the takes that were found by the samams that the student has tapped."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from statistics import median

from aavartham.model.song import Song
from aavartham.practice.takes import Take
from aavartham.recordings.recording import Recording, Tap

_NEAR = 0.5  # of an aavartham. A tap further than this from a take's samam is not about that take
_SQUEEZE = 3  # no beat is made more than this many times as quick as the rest


def corrected_takes(song: Song, recording: Recording) -> list[Take]:
    """What was found, under what was lined up by ear, and then with each single tap."""
    by_ear = [take for take in recording.by_ear.takes if take.end <= song.end]
    takes = [] if recording.alignment.doubt and by_ear else list(recording.alignment.takes)
    for tapped in by_ear:
        takes = [part for take in takes for part in _outside(take, *tapped.span)]
    return with_taps(song, [*takes, *by_ear], [tap for tap in recording.taps if tap.samam < song.end])


def with_taps(song: Song, takes: Sequence[Take], taps: Sequence[Tap]) -> list[Take]:
    corrected = list(takes)
    for tap in taps:
        beats = song.aavartham_at(tap.samam).tala.beats
        near = [take for take in corrected if _is_near(tap, take, beats)]
        if near:
            old = min(near, key=lambda take: (take.end <= tap.samam, abs(take.second_at(tap.samam) - tap.second)))
            corrected.remove(old)
            new = _take_bent_to(old, tap, beats, song.end)
        else:
            new = _take_begun_at(tap, min(tap.samam + beats, song.end), usual_pace(song, takes))
        # What was thought to be sung in those seconds was something else.
        spoken_for = (tap.second, new.second_at(min(tap.samam + beats, new.end)))
        corrected = [new, *(part for take in corrected for part in _outside(take, *spoken_for))]
    return sorted(corrected, key=lambda take: take.seconds[0])


def usual_pace(song: Song, takes: Sequence[Take]) -> float:
    """Seconds to a beat at the first speed. With no takes, it is the song's own."""
    paces = [take.seconds_a_beat * take.speed for take in takes for _ in take.beats]
    return median(paces) if paces else 60 * song.tala.kalai / song.tempo


def _is_near(tap: Tap, take: Take, beats: int) -> bool:
    is_reached = take.start - beats < tap.samam <= take.end
    return is_reached and abs(take.second_at(tap.samam) - tap.second) < _NEAR * beats * take.seconds_a_beat


def _take_begun_at(tap: Tap, end: Fraction, pace: float) -> Take:
    until = tap.second + float(end - tap.samam) * pace
    return Take((tap.samam, end), (tap.second, until), tap.second, until, is_tapped=True)


def _take_bent_to(take: Take, tap: Tap, beats: int, song_end: Fraction) -> Take:
    """The samams on either side stay where they are, if the take goes on past them."""
    before, after = tap.samam - beats, tap.samam + beats
    longer = take.between(min(take.start, tap.samam), max(take.end, min(after, song_end)))
    points = sorted({*longer.beats, *(time for time in (before, tap.samam, after) if longer.start < time < longer.end)})
    shift = tap.second - longer.second_at(tap.samam)

    def moved(beat: Fraction) -> float:
        share = 1.0 if beat > tap.samam and take.end <= after else max(1 - float(abs(beat - tap.samam)) / beats, 0)
        return longer.second_at(beat) + shift * share

    seconds = [moved(beat) for beat in points]
    for at in range(1, len(points)):
        least = float(points[at] - points[at - 1]) * take.seconds_a_beat / _SQUEEZE
        seconds[at] = max(seconds[at], seconds[at - 1] + least)
    heard_from = min(take.heard_from, seconds[0]) if longer.start == tap.samam else take.heard_from
    heard_until = max(take.heard_until, seconds[-1]) if take.end <= after else take.heard_until
    return Take(tuple(points), tuple(seconds), heard_from, heard_until, take.fit, take.speed, is_tapped=True)


def _outside(take: Take, start: float, end: float) -> Iterator[Take]:
    """Its whole beats before and after those seconds, give or take one."""
    slack = take.seconds_a_beat
    if take.seconds[-1] <= start + slack or take.seconds[0] >= end - slack:
        yield take
        return
    earlier = [beat for beat, second in zip(take.beats, take.seconds, strict=True) if second <= start + slack / 2]
    later = [beat for beat, second in zip(take.beats, take.seconds, strict=True) if second >= end - slack / 2]
    yield from (take.between(part[0], part[-1]) for part in (earlier, later) if len(part) > 1)
