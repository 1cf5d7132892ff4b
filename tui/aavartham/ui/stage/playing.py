"""Commands that play, move and change the sound."""

from aavartham.model.errors import AavarthamError
from aavartham.model.song import ZERO
from aavartham.model.sruti import Sruti
from aavartham.practice import stepping
from aavartham.practice.lessons import KIND as LESSON
from aavartham.session.problems import next_problem
from aavartham.storage.settings import CHOICES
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
        self.session.sound_note(self.session.cursor)

    def action_aavartham(self, direction: int) -> None:
        self.session.step_aavartham(direction)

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
        if found := next_problem(self.session.document.song, self.session.place):
            self.session.go_to(found[0])
        self.say(found[1] if found else "Every line of this song adds up.", "fault" if found else "good")

    def action_sruti(self, cents: int) -> None:
        self.studio.configure(sruti=str(self.session.sound.sruti.shifted(cents)))
        sruti = self.session.sound.sruti
        self.say(f"Sruti {sruti}, {sruti.kattai} kattai. Sa is {sruti.hz:.1f} Hz.")

    def action_mute(self, part: str) -> None:
        self.studio.mute(part)

    def action_type_sruti(self) -> None:
        from aavartham.ui.dialogs.prompt import Prompt

        def accept(text: str) -> None:
            try:
                self.studio.configure(sruti=str(Sruti.parse(text)))
            except ValueError as error:
                raise AavarthamError(str(error)) from None

        hint = "A note (C#, G3) or a kattai (1.5), then any cents (D +12)"
        self.app.push_screen(Prompt("Sruti", accept, str(self.session.sound.sruti), hint))

    def action_next(self, setting: str) -> None:
        choices = CHOICES[setting]
        chosen = choices[(choices.index(getattr(self.studio.settings, setting)) + 1) % len(choices)]
        self.studio.configure(**{setting: chosen})
        is_plain = setting == "gamakas" and self.session.song.kind == LESSON
        self.say(f"{setting.title()}: {chosen}." + " Lessons are always played plain." * is_plain)

    def action_pitch_pane(self) -> None:
        self.pitch.is_open = not self.pitch.is_open

    def action_bell(self) -> None:
        self.studio.configure(bell=not self.studio.settings.bell)
        self.say(
            "With no sound device, the terminal bell marks the claps." if self.studio.settings.bell else "Bell off."
        )

    def action_choose_tala(self) -> None:
        from aavartham.ui.dialogs.picker import tala_picker

        picker = tala_picker(self.session.practice.tala, ("", "As written", ""))
        self.host.ask(picker, lambda name: self.session.practise(tala=name))

    def action_settings(self) -> None:
        from aavartham.ui.stage.menus import settings_menu

        self.app.push_screen(settings_menu(self.studio, self.host.configure))
