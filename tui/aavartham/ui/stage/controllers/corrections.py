"""Shows how the file was read, and takes the student's corrections."""

from functools import partial

from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Basis, Fact
from aavartham.ui.dialogs.picker import Picker, raga_picker, tala_picker
from aavartham.ui.dialogs.reading_panel import ReadingDialog
from aavartham.ui.stage.controllers.base import Controller

_UNDO = ("", "Work it out", "as when it was first opened")


class ReadingCorrections(Controller):
    def show(self) -> None:
        document = self.session.document
        if not document.song.reading:
            raise AavarthamError(
                "This is VNA, which leaves nothing to guess. Press e, then h, to change its raga or tala."
            )
        self.studio.readings.remember(document.key, seen=True)
        self.host.show(ReadingDialog(lambda: document.song.reading, self._ask))

    def show_if_in_doubt(self) -> None:
        """Once for each file."""
        document = self.session.document
        is_in_doubt = any(fact.basis is Basis.DOUBTFUL for fact in document.song.reading)
        if is_in_doubt and not self.studio.readings.recall(document.key).seen:
            self.show()

    def _ask(self, fact: Fact) -> None:
        song, chosen = self.session.document.song, self.session.document.corrections.get(fact.key)
        first = [_UNDO] if chosen else []
        if fact.key == "raga":
            picker = raga_picker(self.host.look, song.raga.name, *first)
        elif fact.key == "tala":
            picker = tala_picker(song.tala.label, *first)
        else:
            now = next((value for value, words in fact.choices if fact.words in (value, words)), None)
            picker = Picker(fact.label, [*first, *((value, words, "") for value, words in fact.choices)], now)
        self.host.ask(picker, partial(self._correct, fact))

    def _correct(self, fact: Fact, value: str) -> None:
        try:
            self.studio.correct(fact.key, value)
        except AavarthamError as error:
            raise AavarthamError(f"It cannot be read that way, and stays as it was: {error}") from None
        self.say(
            "Read again. It will open this way from now on." if self.session.document.key else "Read again.", "good"
        )
