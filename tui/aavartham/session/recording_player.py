"""Plays any part of a recording as it is, with a cursor in seconds."""

from dataclasses import replace
from fractions import Fraction

from aavartham.audio.player import Player
from aavartham.audio.sound import Sound
from aavartham.model.song import Song
from aavartham.practice.plan import Step
from aavartham.practice.playlist import RATES, Playlist
from aavartham.practice.raw_plan import raw_plan

_SHORTEST = 0.2  # seconds that are played or looped


class RecordingPlayer:
    def __init__(self, player: Player, song: Song, playlist: Playlist, sound: Sound, seconds: float) -> None:
        self._player, self._song, self.seconds = player, song, max(seconds, _SHORTEST)
        self._playlist = playlist._replace(sa_hz=sound.sruti.hz)  # so that its pitch is not moved
        self._sound = replace(sound, melody=sound.melody or 1, drone=0, tala=0, mridangam=0)
        self.second, self.rate, self.is_playing = 0.0, 1.0, False
        self.loop: tuple[float, float] | None = None

    def follow(self) -> None:
        if self.is_playing:
            moment = self._player.moment()
            self.is_playing = moment is not None
            if moment and moment.stretch.take:
                self.second = moment.stretch.take.second_at(moment.time)

    def toggle(self) -> None:
        self.follow()
        if self.is_playing:
            self.pause()
        else:
            self.play_from(self.second if self.second < self.seconds - 1 else 0)

    def pause(self) -> None:
        self.follow()
        if self.is_playing:
            self._player.stop()
        self.is_playing = False

    def play_from(self, second: float) -> None:
        self.is_playing = True
        self.seek(second)

    def seek(self, second: float) -> None:
        """Leaving the loop ends it."""
        self.second = min(max(second, 0), self.seconds - _SHORTEST)
        if self.loop and not self.loop[0] <= self.second < self.loop[1]:
            self.loop = None
        if self.is_playing:
            start, end = self.loop or (0, self.seconds)
            plan = raw_plan(self._song, self._playlist, start, end, self.rate, 0 if self.loop else 1)
            self._player.play(plan, Step(plan.song.end * Fraction((self.second - start) / (end - start))), self._sound)

    def set_loop(self, loop: tuple[float, float] | None) -> None:
        self.follow()
        start = max(loop[0], 0) if loop else self.second
        self.loop = (start, max(loop[1], start + _SHORTEST)) if loop else None
        self.seek(start)

    def change_rate(self, by: float) -> None:
        self.follow()
        self.rate = min(max(round(self.rate + by, 2), RATES[0]), RATES[1])
        self.seek(self.second)
