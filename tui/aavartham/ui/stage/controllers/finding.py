"""Finds swaras or words in the open song."""

from aavartham.model.errors import AavarthamError
from aavartham.ui.dialogs.prompt import Prompt
from aavartham.ui.stage.controllers.base import Controller


class Finding(Controller):
    _last = ""

    def ask(self) -> None:
        hint = "Swaras, such as G P D S', or words. Enter again finds the next."
        self.host.show(Prompt("Find in this song", self._find, self._last, hint))

    def _find(self, text: str) -> None:
        from aavartham.model.phrase_search import Phrase, searchable, start_of

        song, is_new = self.session.written, text != self._last
        starts = sorted({start_of(song, match) for match in Phrase(text).matches(searchable(song))})
        if not starts:
            raise AavarthamError("That is not in this song. Type at least three swaras, or three letters.")
        cursor, self._last = self.session.written_cursor, text
        start = next((each for each in starts if each > cursor or (is_new and each == cursor)), starts[0])
        self.session.go_to(start)
        self.say(f"{starts.index(start) + 1} of {len(starts)}. / then Enter finds the next.")
