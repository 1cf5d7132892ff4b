"""Shows how the file was read, and takes the student's corrections. In a VNA copy, those are edits."""

from functools import partial
from typing import TYPE_CHECKING

from aavartham.editing.document import Document
from aavartham.formats import registry
from aavartham.model.errors import AavarthamError
from aavartham.model.facts import Basis, Fact
from aavartham.ui.dialogs.picker import FREE_RHYTHM, WORK_IT_OUT, Picker, raga_picker, tala_picker
from aavartham.ui.dialogs.prompt import Answer, Question
from aavartham.ui.dialogs.reading_panel import ReadingDialog
from aavartham.ui.host import Host
from aavartham.ui.stage.controllers.base import Controller
from aavartham.ui.stage.controllers.sheet_lines import SheetLines
from aavartham.ui.stage.messages import Messages

if TYPE_CHECKING:
    from aavartham.editing.doubts import Doubt


class ReadingCorrections(Controller):
    def __init__(self, host: Host, messages: Messages, lines: SheetLines) -> None:
        super().__init__(host, messages)
        self._lines = lines

    @property
    def _is_a_copy(self) -> bool:
        return self.session.document.notation is registry.VNA

    def show(self) -> None:
        document = self.session.document
        if document.unread:
            self._lines.show()
            return
        if not self._facts():
            raise AavarthamError("This is VNA, and has no doubt left. Press e, then h, to change its raga or tala.")
        self.studio.readings.remember(document.key, seen=True)
        here = (
            key
            for key, each in self._doubts().items()
            if each.start == document.song.line_at(self.session.written_cursor).start
        )
        show_lines = partial(self.host.later, self._lines.show) if document.song.rows else None
        self.host.show(ReadingDialog(self._facts, self._ask, show_lines, next(here, "")))

    def show_if_in_doubt(self) -> None:
        """Once for each file."""
        document = self.session.document
        is_in_doubt = any(fact.basis is Basis.DOUBTFUL for fact in document.song.reading)
        if document.unread or (is_in_doubt and not self.studio.readings.recall(document.key).seen):
            self.show()

    def _doubts(self) -> "dict[str, Doubt]":
        if not self._is_a_copy or self.session.document.fault:
            return {}
        from aavartham.editing.doubts import doubts_in

        return {f"doubt {each.line}": each for each in doubts_in(self.session.document.text)}

    def _facts(self) -> list[Fact]:
        song = self.session.document.song
        doubts = (
            Fact(
                key,
                f"Aavartham {song.aavartham_at(each.start).index + 1}",
                each.message.split(": ", 1)[-1],
                Basis.DOUBTFUL,
                each.message,
            )
            for key, each in self._doubts().items()
        )
        return [*song.reading, *doubts]

    def _ask(self, fact: Fact) -> None:
        if self._is_a_copy:
            self._ask_in_copy(fact)
        else:
            self.host.ask(self._picker(fact), partial(self._correct, fact))

    def _picker(self, fact: Fact) -> Picker:
        song, chosen = self.session.document.song, self.session.document.corrections.get(fact.key)
        first = [WORK_IT_OUT] if chosen else []
        if fact.key == "raga":
            return raga_picker(self.host.look, song.raga.name, *first)
        if fact.key == "tala":
            return tala_picker(song.tala.label, *first, FREE_RHYTHM)
        now = next((value for value, words in fact.choices if fact.words in (value, words)), None)
        return Picker(fact.label, [*first, *((value, words, "") for value, words in fact.choices)], now)

    def _correct(self, fact: Fact, value: str) -> None:
        self.studio.read_with({**self.session.document.corrections, fact.key: value})
        self.say(
            "Read again. It will open this way from now on." if self.session.document.key else "Read again.", "good"
        )

    def _ask_in_copy(self, fact: Fact) -> None:
        answers = [Answer("s", "It is right as it is now: settle it", partial(self._settle, fact))]
        if fact.key in ("raga", "tala"):
            answers.append(
                Answer("c", "Change it", partial(self.host.ask, self._picker(fact), partial(self._set, fact)))
            )
        elif fact.key not in self._doubts():
            answers.append(Answer("o", "Open the original, where this can be changed", self._open_original))
        self.host.ask(
            Question(fact.label, fact.why if fact.key in self._doubts() else str(fact), *answers), self.host.later
        )

    def _settle(self, fact: Fact) -> None:
        from aavartham.editing.doubts import without_doubt, without_guess

        text, doubt = self.session.document.text, self._doubts().get(fact.key)
        self._edit(without_doubt(text, doubt) if doubt else without_guess(text, fact.key))

    def _set(self, fact: Fact, value: str) -> None:
        from aavartham.editing.structure import set_field

        self._edit(set_field(self.session.document.text, fact.key, value).text)

    def _edit(self, text: str) -> None:
        self.session.document.change(text)
        self.session.reread()
        self.say("Settled. w saves.", "good")
        self.host.refresh_dialog()

    def _open_original(self) -> None:
        from aavartham.session.pictures import original_of

        path = original_of(self.session.document, self.studio.notify)
        if path is None:
            raise AavarthamError("The sheet that this is a copy of cannot be found.")
        self.host.open(Document.open(path), self.show, offers_copy=False)
