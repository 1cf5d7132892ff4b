"""The pitch of a tone over time: how it is reached, and the gamaka on it. Every voice, and the pitch pane, follow this."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import pairwise

from aavartham.audio.gamakas.fitting import QUICKEST, Point, fitted
from aavartham.audio.gamakas.phrasing import Tone
from aavartham.audio.gamakas.rules import Rule, rule_for
from aavartham.audio.gamakas.shapes import LENGTHS, Context, Shape, is_for_beginners, is_sung_plain, length_of, shape_of
from aavartham.audio.sound import Sound
from aavartham.model.raga import Raga
from aavartham.model.song import Mark, Note, Song
from aavartham.model.swara import Swara
from aavartham.practice.lessons import KIND as LESSON

PERIODS = (0.25, 0.5)
"""Seconds that one oscillation may take."""
SEMITONE = 0.05
"""The least seconds that a swing takes for each semitone."""
_JAARU, _FLICK = 0.22, 0.03
_GENTLE_FROM, _GENTLE_DEPTH = 0.6, 0.6
_WITH_THE_SWARA = 70  # cents, within which half of a gentle ornament stays
_WRITTEN = Mark.KAMPITA | Mark.JAARU | Mark.SPHURITA | Mark.NOKKU
_EASE = ((0.2, 0.0955), (0.4, 0.3455), (0.6, 0.6545), (0.8, 0.9045), (1.0, 1.0))  # half a cosine


class Level(Enum):
    OFF = auto()
    GENTLE = auto()
    LIGHT = auto()
    FULL = auto()


# An unmarked move, centred on its note so that it is heard on time.
_MOVES = {Level.OFF: 0.016, Level.GENTLE: 0.024, Level.LIGHT: 0.04, Level.FULL: 0.06}


class Contours:
    """Gives the points of one voice's tones, in their order. Each goes on from where the last left off."""

    def __init__(self, song: Song, sound: Sound) -> None:
        self._song, self._sound, self._level = song, sound, _level(song, sound)
        self._last: tuple[Note, float] | None = None

    def of(self, tone: Tone) -> list[Point]:
        origin = tone.before.cents(self._sound.tuning) if tone.before else None
        if self._last and self._last[0] is tone.before:
            origin = self._last[1]
        raga, rule, shape = self._song.signature_at(tone.note.start).raga, None, None
        if self._is_automatic(tone):
            rule = rule_for(raga, tone.note.swara, _is_rising(tone), tone.end - tone.start, self._sound.own_rules)
            shape = None if rule else self._shape(raga, tone)
        if shape:
            points = self._shaped(tone, shape, origin)
        else:
            points = self._ornamented(raga, tone, rule, origin if tone.joined else None)
        self._last = (tone.note, points[-1][1])
        return points

    def _is_automatic(self, tone: Tone) -> bool:
        """Only a bare note: whatever the notation does say is left to speak."""
        note = tone.note
        is_bare = note.duration and not note.marks & _WRITTEN and note.transit is None and not tone.graced
        least = _GENTLE_FROM if self._level is Level.GENTLE else QUICKEST
        return bool(is_bare) and self._level is not Level.OFF and tone.end - tone.start > least

    def _shape(self, raga: Raga, tone: Tone) -> Shape | None:
        before, after = (note.swara if note else None for note in (tone.before, tone.after))
        shape = shape_of(Context(raga, before, tone.note.swara, after), length_of(tone.end - tone.start))
        if tone.note.swara.letter in "SP" and not (self._level is Level.FULL and shape.is_own):
            return None
        if self._level is Level.FULL and _is_janta(tone) and not shape.is_own:
            return None
        if self._level is Level.GENTLE and sorted(map(abs, shape.cents))[len(shape.cents) // 2] > _WITH_THE_SWARA:
            return None
        return shape

    def _shaped(self, tone: Tone, shape: Shape, origin: float | None) -> list[Point]:
        note, depth = tone.note, _GENTLE_DEPTH if self._level is Level.GENTLE else 1
        seconds = round(tone.end - tone.start, 4)  # so that notes of one length share a fitting
        own = fitted(shape, note.swara.semitone, seconds, depth, self._sound.tuning)
        points = [(tone.start + time, cents + note.detune) for time, cents in own]
        first = points[0][1] if origin is None else (origin + points[0][1]) / 2
        return [(tone.start, first), *points, *([] if tone.after else [(_end(tone), points[-1][1])])]

    def _ornamented(self, raga: Raga, tone: Tone, rule: Rule | None, origin: float | None) -> list[Point]:
        """As the notation or a rule says, or else plain."""
        note, tuning = tone.note, self._sound.tuning
        cents = note.cents(tuning)

        def reach(swara: Swara) -> float:
            """The cents of a swara in the octave nearest this note."""
            semitone = note.swara.semitone + (swara.semitone - note.swara.semitone + 6) % 12 - 6
            return tuning.cents(semitone) + note.detune

        is_janta = self._level is Level.FULL and _is_janta(tone) and not note.marks & _WRITTEN
        if Mark.SPHURITA in note.marks or is_janta:
            points = _touch(tone, origin, reach(_neighbour(raga, note, -1)), cents, _FLICK)
        elif Mark.NOKKU in note.marks:
            points = _touch(tone, origin, reach(_neighbour(raga, note, 1)), cents, _FLICK)
        elif Mark.JAARU in note.marks and origin is None:
            points = _touch(tone, None, reach(_neighbour(raga, note, -1)), cents, 0)
        elif rule and rule.kind in ("jaaru", "nokku") and _has_time(tone, reach(rule.reaches[0]) - cents):
            dwell = _FLICK if rule.kind == "nokku" else 0
            points = _touch(tone, origin, reach(rule.reaches[0]), cents, dwell)
        else:
            points = _arrival(self._song, tone, origin, cents, self._level)

        start, end = points[-1][0], _end(tone)
        if Mark.KAMPITA in note.marks:
            ends = _usual_swing(raga, tone, self._sound.own_rules)
            points += list(_kampita(start, end, cents, [*map(reach, ends)])) or _glides(
                [(start, cents), ((start + end) / 2, cents + 60), (end, cents)]
            )
        elif rule and rule.kind == "kampita" and self._level is Level.GENTLE:
            depths = [cents + (reach(swara) - cents) * _GENTLE_DEPTH for swara in rule.reaches]
            points += _kampita(max(start, (tone.start + end) / 2), end, cents, depths)
        elif rule and rule.kind == "kampita":
            points += _kampita(start, end, cents, [*map(reach, rule.reaches)])
        return points if points[-1][0] >= end else [*points, (end, cents)]


def _level(song: Song, sound: Sound) -> Level:
    if sound.gamakas == "off" or song.transit or song.kind == LESSON:
        return Level.OFF
    if sound.gamakas == "full":
        return Level.FULL
    if is_sung_plain(song):
        return Level.OFF
    return Level.GENTLE if is_for_beginners(song) else Level.LIGHT


def _end(tone: Tone) -> float:
    return tone.end - min(1e-4, (tone.end - tone.start) / 100)


def _usual_swing(raga: Raga, tone: Tone, own_rules: str) -> Sequence[Swara]:
    """What a written kampita goes between: what a rule says, or the swaras nearest to where singers turn."""
    swara = tone.note.swara
    rule = rule_for(raga, swara, _is_rising(tone), 10, own_rules)
    if rule and rule.kind == "kampita":
        return rule.reaches
    shape = shape_of(Context(raga, None, swara, None), LENGTHS[1])
    turns = (swara.semitone + cents / 100 for cents in (min(shape.cents), max(shape.cents)))
    ends = [min(raga.swaras, key=lambda each: abs((each.semitone - turn + 6) % 12 - 6)) for turn in turns]
    return ends if shape.is_own and ends[0] != ends[1] else (swara, _nearest_neighbour(raga, tone.note))


def _is_rising(tone: Tone) -> bool:
    step = tone.note.swara.step
    if tone.after and tone.after.swara.step != step:
        return tone.after.swara.step > step
    return tone.before is not None and tone.before.swara.step < step


def _is_janta(tone: Tone) -> bool:
    swara = tone.note.swara
    return (
        tone.before is not None
        and tone.before.swara == swara
        and swara.letter not in "SP"
        and tone.end - tone.start > 0.15
    )


def _has_time(tone: Tone, cents: float) -> bool:
    return _FLICK + SEMITONE * abs(cents) / 100 <= 0.6 * (tone.end - tone.start)


def _neighbour(raga: Raga, note: Note, direction: int) -> Swara:
    """The raga's next swara above or below."""
    return min(raga.swaras, key=lambda swara: (swara.semitone - note.swara.semitone) * direction % 12 or 12)


def _nearest_neighbour(raga: Raga, note: Note) -> Swara:
    sides = (_neighbour(raga, note, 1), _neighbour(raga, note, -1))
    return min(sides, key=lambda swara: abs((swara.semitone - note.swara.semitone + 6) % 12 - 6))


def _arrival(song: Song, tone: Tone, origin: float | None, cents: float, level: Level) -> list[Point]:
    if origin is None:
        return [(tone.start, cents)]
    length, written = tone.end - tone.start, song.transit if tone.note.transit is None else tone.note.transit
    if written > 0:
        start, arrival = tone.start, tone.start + min(written, length * 0.95)
    elif Mark.JAARU in tone.note.marks:
        start, arrival = tone.start, tone.start + min(max(_JAARU, SEMITONE * abs(cents - origin) / 100), length * 0.6)
    else:
        half = min(_MOVES[level], length / 4) / 2
        start, arrival = tone.start - half, tone.start + half
    return [(start, origin), *_glides([(start, origin), (arrival, cents)])]


def _touch(tone: Tone, origin: float | None, other: float, cents: float, dwell: float) -> list[Point]:
    """Start on another pitch, stay there a moment, and slide to the note."""
    slide = max(SEMITONE * abs(other - cents) / 100, 0 if dwell else 0.12)
    squeeze = min(0.6 * (tone.end - tone.start) / (dwell + slide), 1)
    leave, arrive = tone.start + dwell * squeeze, tone.start + (dwell + slide) * squeeze
    points = [] if origin is None else [(tone.start - 0.008, origin)]
    points.append((tone.start, other))
    if dwell:
        points.append((leave, other))
    return [*points, *_glides([(leave, other), (arrive, cents)])]


def _kampita(start: float, end: float, cents: float, ends: Sequence[float]) -> Iterator[Point]:
    """As many whole oscillations as fit, each from the note and back to it. Less time means fewer, never quicker."""
    path = [cents, *(each for each in sorted(ends, reverse=True) if abs(each - cents) > 1), cents]
    travel = sum(abs(b - a) for a, b in pairwise(path)) / 100
    least = min(max(PERIODS[0], SEMITONE * travel), PERIODS[1])
    swings = int((end - start + 1e-3) / least)
    if not swings or not travel:
        return
    swings = max(min(swings, round((end - start) / 0.38)), 1)
    period = min((end - start) / swings, PERIODS[1])
    depth = min(period / (SEMITONE * travel), 1)
    path = [cents + (each - cents) * depth for each in path]
    shares = [0.0, *(abs(b - a) / (100 * travel * depth) for a, b in pairwise(path))]
    for swing in range(swings):
        began = end - (swings - swing) * period
        turns = [(began + period * sum(shares[: index + 1]), pitch) for index, pitch in enumerate(path)]
        if swing == 0 and began > start:
            yield turns[0]
        yield from _glides(turns)


def _glides(turns: Sequence[Point]) -> list[Point]:
    """The points after the first, eased from each turn to the next."""
    return [
        (t0 + (t1 - t0) * along, c0 + (c1 - c0) * height)
        for (t0, c0), (t1, c1) in pairwise(turns)
        for along, height in _EASE
    ]
