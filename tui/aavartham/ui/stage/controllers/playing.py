"""Commands that play, move and change the sound."""

from aavartham.audio.sound import GAMAKAS, VOICES
from aavartham.model.errors import AavarthamError
from aavartham.model.song import ZERO
from aavartham.model.sruti import Sruti
from aavartham.model.sung_lines import entry_of
from aavartham.model.tala import Kriya
from aavartham.practice import lessons, stepping
from aavartham.practice.options import next_in
from aavartham.session.problems import next_problem
from aavartham.ui.dialogs.prompt import Prompt
from aavartham.ui.stage.controllers.base import Controller
from aavartham.ui.stage.menus import settings_menu

_LATEST_BELL = 0.25  # of a count. Any later, and it would mislead


class Playing(Controller):
    _rung: tuple[float, int] | None = None
    """The cue and the count that the bell last rang for."""

    def toggle(self) -> None:
        self.session.toggle_play()
        self.host.find_speaker()

    def play_aavartham(self) -> None:
        self.session.play_aavartham()

    def change_tempo(self, step: int) -> None:
        self.session.nudge_tempo(step)

    def step_note(self, direction: int) -> None:
        session, time = self.session, self.session.cursor
        session.stepped_by = ""
        if session.transport.is_playing and (note := session.song.note_at(time)):
            time = note.start
        session.seek(stepping.by_note(session.song, time, direction))
        session.sound_note(session.cursor)

    def step_aavartham(self, direction: int) -> None:
        self.session.step_aavartham(direction)

    def step_sangati(self, direction: int) -> None:
        if not self.session.song.sangatis:
            raise AavarthamError("This song has no numbered sangatis.")
        self.session.step_sangati(direction)

    def step_section(self, direction: int) -> None:
        song, time = self.session.song, self.session.cursor
        # In play the cursor has always just left the start, and would otherwise never get back past it.
        if direction < 0 and self.session.transport.is_playing:
            time = max(time - 2, entry_of(song, song.heading_at(time)))
        self.session.seek(stepping.by_section(song, time, direction))
        self.session.stepped_by = "section"

    def go_to_start(self) -> None:
        self.session.seek(ZERO)

    def go_to_end(self) -> None:
        self.session.seek(stepping.by_aavartham(self.session.song, self.session.song.end, 0))

    def go_to_problem(self) -> None:
        found = next_problem(self.session.document.song, self.session.written_cursor)
        if found is None:
            self.say("Every line of this song adds up.", "good")
            return
        time, message = found
        self.session.go_to(time)
        self.say(message, "fault")

    def shift_sruti(self, cents: int) -> None:
        self.studio.configure(sruti=str(self.session.sound.sruti.shifted(cents)))
        sruti = self.session.sound.sruti
        self.say(f"Sruti {sruti}, {sruti.kattai} kattai. Sa is {sruti.hz:.1f} Hz.")

    def type_sruti(self) -> None:
        def accept(text: str) -> None:
            try:
                self.studio.configure(sruti=str(Sruti.parse(text)))
            except ValueError as error:
                raise AavarthamError(str(error)) from None

        hint = "A note (C#, G3) or a kattai (1.5), then any cents (D +12). Most men sing at C to D, and most women and children at F# to G#."
        self.host.show(Prompt("Sruti", accept, str(self.session.sound.sruti), hint))

    def mute(self, part: str) -> None:
        self.studio.mute(part)

    def next_voice(self) -> None:
        voice = next_in(VOICES, self.studio.settings.voice)
        self.studio.configure(voice=voice)
        self.say(f"Voice: {voice}.")

    def next_gamakas(self) -> None:
        level = next_in(GAMAKAS, self.studio.settings.gamakas)
        self.studio.configure(gamakas=level)
        if self.session.song.kind == lessons.KIND:
            self.say(f"Gamakas: {level}. Lessons are always played plain.")
        else:
            self.say(f"Gamakas: {level}.")

    def show_settings(self) -> None:
        self.host.show(settings_menu(self.host))

    def toggle_bell(self) -> None:
        is_on = not self.studio.settings.bell
        self.studio.configure(bell=is_on)
        self.say("With no sound device, the terminal bell marks the claps." if is_on else "Bell off.")

    def ring_if_due(self) -> None:
        moment = self.session.transport.moment
        if not (moment and self.studio.settings.bell and self.session.sound.tala) or self.studio.player.speaker:
            return
        signature = moment.stretch.signature
        count, late = divmod((moment.time - signature.samam) * signature.tala.kalai, 1)
        is_heard = signature.tala_sounds and not moment.stretch.silence
        is_clap = is_heard and signature.tala.kriya_at(count // signature.tala.kalai) is Kriya.CLAP
        if is_clap and late < _LATEST_BELL and self._rung != (moment.cue.start, count):
            self._rung = (moment.cue.start, count)
            self.host.bell()
