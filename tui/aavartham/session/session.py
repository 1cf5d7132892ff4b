"""One open song, and everything a student can ask of it."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from aavartham.audio.player import Player
from aavartham.audio.sound import Sound
from aavartham.model.song import Passage, Song
from aavartham.practice.plan import TEMPOS, Plan
from aavartham.session.transport import Transport


class Session:
    def __init__(self, song: Song, player: Player, sound: Sound) -> None:
        self.song = song
        self.transport = Transport(player, Plan(song, song.tempo), replace(sound, sruti=song.sruti or sound.sruti))

    @property
    def cursor(self) -> Fraction:
        return self.transport.cursor

    @property
    def sound(self) -> Sound:
        return self.transport.sound

    @property
    def tempo(self) -> float:
        """Counts a minute at the cursor."""
        moment = self.transport.moment
        written = self.song.setting_at(self.cursor).tempo / self.song.tempo
        return moment.stretch.tempo if moment else self.transport.plan.tempo * written

    def toggle_play(self) -> None:
        self.transport.pause() if self.transport.is_playing else self.transport.play()

    def play_aavartham(self) -> None:
        aavartham = self.song.aavartham_at(self.cursor)
        self.transport.play_once(Passage(aavartham.start, aavartham.end))

    def seek(self, time: Fraction) -> None:
        self.transport.seek(time)

    def nudge_tempo(self, step: int) -> None:
        tempo = min(max(round(self.transport.plan.tempo) + step, TEMPOS[0]), TEMPOS[1])
        self.transport.change(replace(self.transport.plan, tempo=tempo), self.sound)

    def set_sound(self, **changes: Any) -> None:
        self.transport.change(self.transport.plan, replace(self.sound, **changes))

    def sound_note(self) -> None:
        """Let the note at the cursor be heard, briefly."""
        if note := self.song.note_at(self.cursor):
            beat = Fraction(1, self.song.setting_at(self.cursor).tala.kalai)
            length = min(note.end - self.cursor, beat)
            self.transport.audition(self.song, Passage(self.cursor, self.cursor + length), 150 * float(length / beat))
