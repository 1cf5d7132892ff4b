"""A plan as a MIDI file: a track for each voice, the drone, the tala and konnakkol. A quarter note is a beat."""

import io
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from math import ceil

from mido import Message, MetaMessage, MidiFile, MidiTrack

from aavartham.audio.export.sound_file import length_of, schedule_of
from aavartham.audio.gamakas.contour import Contours
from aavartham.audio.gamakas.phrasing import gestures, tones
from aavartham.audio.sound import Sound
from aavartham.audio.voices.accompaniment import accompaniment
from aavartham.audio.voices.mridangam import stroke_for
from aavartham.audio.voices.tanpura import FIRST_STRINGS
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Note, between
from aavartham.model.tala import Kriya
from aavartham.practice.plan import Plan, Turn
from aavartham.practice.schedule import Cue

_TICKS = 5040  # to a beat: divisible by every gati
_PROGRAMS = {"veena": 104, "flute": 73, "violin": 40}
_DRUMS, _DRONE_CHANNELS, _VOICE_CHANNELS = 9, (12, 13, 13, 14), (0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11)
_HANDS = {Kriya.CLAP: 39, Kriya.WAVE: 77}
_FINGER, _SAMAM = 76, 81
_SLOWEST_BEAT = 0xFFFFFF  # microseconds
_STROKES = {"ta": 62, "ka": 61, "di": 60, "mi": 60, "nam": 63, "din": 63, "tom": 64, "gum": 64, "tam": 64}
_BEND_STEP = 0.008  # seconds between bends in a slide
_HIGHEST_DRONE = 57  # from this key up, a tanpura is tuned an octave below the singer
_ORDER = {"note_off": 0, "pitchwheel": 2, "note_on": 3}


@dataclass(slots=True)
class _Track:
    events: list[tuple[int, Message]] = field(default_factory=list)
    bends: list[tuple[int, int, float]] = field(default_factory=list)
    """Tick, channel and cents. They become messages once the widest is known."""

    def note(self, channel: int, key: int, start: int, end: int, velocity: int) -> None:
        key = min(max(key, 0), 127)
        self.events.append((start, Message("note_on", channel=channel, note=key, velocity=min(max(velocity, 1), 127))))
        self.events.append((max(end, start + 1), Message("note_off", channel=channel, note=key)))


def write(plan: Plan, sound: Sound) -> bytes:
    length_of(plan)  # refuses what is too long
    song = plan.song
    parts = {"Melody": song.notes, **{f"Voice {voice.name}": voice.notes for voice in song.voices}}
    tracks: dict[str, _Track] = defaultdict(_Track)
    conductor, beats, before = tracks[song.title + " "], Fraction(0), None
    for cue in schedule_of(plan).cues():
        stretch, tick = cue.stretch, round(beats * _TICKS)
        now = (round(stretch.seconds_a_beat * 1e6), stretch.signature.tala.beats)
        if now != before:
            if now[0] > _SLOWEST_BEAT:
                raise AavarthamError(
                    f"MIDI cannot hold a beat of more than {_SLOWEST_BEAT / 1e6:.1f} s, and in aavartham "
                    f"{song.aavartham_at(stretch.start).index + 1} one lasts {stretch.seconds_a_beat:.1f} s: raise the tempo"
                )
            conductor.events.append((tick, MetaMessage("set_tempo", tempo=now[0])))
            conductor.events.append((tick, MetaMessage("time_signature", numerator=min(now[1], 255))))
        clock = _Clock(cue, tick)
        if stretch.turn is Turn.PLAY and sound.melody:
            for heading in between(song.headings, stretch.start, stretch.end):
                if heading.path:
                    conductor.events.append((clock.at(heading.start), MetaMessage("marker", text=heading.name)))
            for (name, notes), channel in zip(parts.items(), _VOICE_CHANNELS, strict=False):
                _voice(tracks[name], channel, plan, notes, clock, sound)
            for syllable in between(song.sahitya, stretch.start, stretch.end):
                tracks["Melody"].events.append((clock.at(syllable.start), MetaMessage("lyrics", text=syllable.text)))
            for word in between(song.konnakkol, stretch.start, stretch.end):
                tracks["Konnakkol"].note(
                    _DRUMS, _STROKES[stroke_for(word.text)], clock.at(word.start), clock.at(word.start) + 200, 90
                )
        if sound.mridangam:
            for time, name, strength in accompaniment(song, stretch):
                tick = clock.at(time)
                tracks["Mridangam"].note(_DRUMS, _STROKES[name], tick, tick + 200, round(110 * strength))
        if sound.tala:
            for time, kriya, samam in gestures(song, stretch):
                keys = [_HANDS.get(kriya, _FINGER)]
                if samam:
                    keys.append(_SAMAM)
                for key in keys:
                    tracks["Tala"].note(
                        _DRUMS, key, clock.at(time), clock.at(time) + 200, 80 if kriya is Kriya.CLAP else 60
                    )
        before, beats = now, beats + stretch.end - stretch.start
    if sound.drone:
        _drone(tracks["Drone"], beats, max(round(plan.tempo / song.tala.kalai / 60), 1), sound)
    file, out = MidiFile(ticks_per_beat=_TICKS, charset="utf-8"), io.BytesIO()
    file.tracks += [_finished(name.strip(), track, sound) for name, track in tracks.items()]
    file.save(file=out)
    return out.getvalue()


@dataclass(frozen=True, slots=True)
class _Clock:
    cue: Cue
    tick: int

    def at(self, time: Fraction) -> int:
        return self.tick + round((time - self.cue.stretch.start) * _TICKS)

    def after(self, seconds: float) -> int:
        return max(self.tick + round((seconds - self.cue.start) / self.cue.stretch.seconds_a_beat * _TICKS), 0)


def _voice(track: _Track, channel: int, plan: Plan, notes: tuple[Note, ...], clock: _Clock, sound: Sound) -> None:
    contours = Contours(plan.song, sound)
    for tone in tones(plan.song, notes, clock.cue, clock.tick == 0, True):
        semitone = tone.note.swara.semitone
        track.note(
            channel,
            sound.sruti.key + semitone,
            clock.after(tone.start),
            clock.after(tone.end),
            round(96 * tone.note.loudness),
        )
        points = contours.of(tone)
        if points[0][0] < tone.start:  # a plain step from the note before, which a new key already makes
            level = tone.note.cents(sound.tuning)
            settled = next(
                at for at, (time, cents) in enumerate(points) if time == tone.start or abs(cents - level) < 1e-6
            )
            points = [
                (tone.start, points[settled][1]),
                *(point for point in points[settled + 1 :] if point[0] > tone.start),
            ]
        for time, cents in _traced(points):
            track.bends.append((clock.after(time), channel, cents + sound.sruti.cents - 100 * semitone))


def _traced(points: list[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    yield points[0]
    for (start, low), (end, high) in pairwise(points):
        steps = ceil((end - start) / _BEND_STEP) if low != high else 0
        yield from ((start + (end - start) * n / steps, low + (high - low) * n / steps) for n in range(1, steps + 1))


def _drone(track: _Track, beats: Fraction, beats_a_pluck: int, sound: Sound) -> None:
    sa = sound.sruti.key
    if sa >= _HIGHEST_DRONE:
        sa -= 12
    strings = list(zip(_DRONE_CHANNELS, (FIRST_STRINGS[sound.first_string], 0, 0, -12), strict=True))
    track.bends += [
        (0, channel, sound.tuning.cents(step) - 100 * step + sound.sruti.cents)
        for channel, step in dict(strings).items()
    ]
    end, gap = round(beats * _TICKS), beats_a_pluck * _TICKS
    for pluck, start in enumerate(range(0, end, gap)):
        channel, step = strings[pluck % 4]
        track.note(channel, sa + step, start, min(start + gap * (4, 1, 3, 4)[pluck % 4], end), 45)


def _finished(name: str, track: _Track, sound: Sound) -> MidiTrack:
    widest = max((abs(cents) for *_, cents in track.bends), default=0)
    span = 2 if widest <= 200 else 12 if widest <= 1200 else 24
    out = MidiTrack([MetaMessage("track_name", name=name)])
    for channel in sorted({channel for _, channel, _ in track.bends}):
        out.append(
            Message("program_change", channel=channel, program=_PROGRAMS["veena" if name == "Drone" else sound.voice])
        )
        out += (
            Message("control_change", channel=channel, control=c, value=v)
            for c, v in ((101, 0), (100, 0), (6, span), (38, 0))
        )
    for tick, channel, cents in track.bends:
        pitch = min(max(round(cents / (100 * span) * 8192), -8192), 8191)
        track.events.append((tick, Message("pitchwheel", channel=channel, pitch=pitch)))
    now = 0
    for tick, message in sorted(track.events, key=lambda event: (event[0], _ORDER.get(event[1].type, 1))):
        message.time, now = tick - now, tick
        out.append(message)
    return out
