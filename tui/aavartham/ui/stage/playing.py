"""Commands that play, move and change the sound."""

from aavartham.model.song import ZERO
from aavartham.model.swara import Tuning
from aavartham.practice import stepping
from aavartham.session.problems import next_problem
from aavartham.ui.stage.grid import Grid
from aavartham.ui.stage.view import StageView


class Playing(StageView):
    def action_play(self) -> None:
        self.session.toggle_play()
        self.host.find_speaker()

    def action_play_aavartham(self) -> None:
        self.session.play_aavartham()

    def action_tempo(self, step: int) -> None:
        self.session.nudge_tempo(step)

    def action_note(self, direction: int) -> None:
        song, note = self.session.song, self.session.song.note_at(self.session.cursor)
        under_way = self.session.transport.is_playing and note is not None
        self.session.seek(stepping.by_note(song, note.start if note and under_way else self.session.cursor, direction))
        self.session.sound_note()

    def action_aavartham(self, direction: int) -> None:
        self.session.seek(stepping.by_aavartham(self.session.song, self.session.cursor, direction))

    def action_section(self, direction: int) -> None:
        song, time = self.session.song, self.session.cursor
        # In play the cursor has always just left the start, and would otherwise never get back past it.
        if direction < 0 and self.session.transport.is_playing:
            time = max(time - 2, song.heading_at(time).start)
        self.session.seek(stepping.by_section(song, time, direction))

    def action_home(self) -> None:
        self.session.seek(ZERO)

    def action_end(self) -> None:
        self.session.seek(self.session.song.aavarthams[-1].start)

    def action_problem(self) -> None:
        if found := next_problem(self.session.song, self.session.cursor):
            self.session.seek(found[0])
        self.say(found[1] if found else "Every line of this song adds up.", "fault" if found else "good")

    def action_sruti(self, cents: int) -> None:
        self.session.set_sound(sruti=self.session.sound.sruti.shifted(cents))
        sruti = self.session.sound.sruti
        self.say(f"Sruti {sruti}, {sruti.kattai} kattai. Sa is {sruti.hz:.1f} Hz.")

    def action_mute(self, part: str) -> None:
        self.session.set_sound(**{part: float(not getattr(self.session.sound, part))})

    def action_tuning(self) -> None:
        is_just = self.session.sound.tuning is Tuning.JUST
        self.session.set_sound(tuning=Tuning.EQUAL if is_just else Tuning.JUST)
        self.say("Equal temperament." if is_just else "Just intonation.")

    def on_grid_clicked(self, message: Grid.Clicked) -> None:
        self.session.seek(message.beat)
        if message.twice and not self.session.transport.is_playing:
            self.session.toggle_play()
        self.redraw()
