"""Commands for hard spots: saving the loop as one, and going back to them."""

from functools import partial

from aavartham.model.errors import AavarthamError
from aavartham.model.song import Passage, Song
from aavartham.practice.loops import numbers_of
from aavartham.storage.hard_spots import HardSpot
from aavartham.storage.routines import Item
from aavartham.ui.dialogs.picker import Picker
from aavartham.ui.dialogs.prompt import Prompt
from aavartham.ui.host import Action
from aavartham.ui.stage.controllers.base import Controller

_LONGEST_NAME = 60


class HardSpotList(Controller):
    def show(self) -> None:
        session = self.session
        rows: list[tuple[Action, str, str]] = [
            (partial(self._go_to, spot), spot.name, self._about(spot)) for spot in session.hard_spots
        ]
        here = next((spot for spot in session.hard_spots if spot.passage == session.practice.passage), None)
        if session.practice.passage and not here:
            rows.insert(0, (self.save, "Save this loop as a hard spot", ""))
        if here:
            rows.append((self.save, "Save it again", "with this tempo, or under another name"))
            rows.append((partial(self._add_to_today, here), "Add it to today's practice", here.name))
            rows.append((partial(self._forget, here), "Forget it", here.name))
        if not rows:
            raise AavarthamError(
                "This song has no hard spot yet. Loop one with l, a or the mouse, then press * to save it."
            )
        self.host.ask(Picker("Hard spots", rows, is_wide=True), self.host.later)

    def save(self) -> None:
        session, practice = self.session, self.session.practice
        if (passage := practice.passage) is None:
            raise AavarthamError("Loop the hard spot first, with l, a or the mouse.")
        if not session.document.key:
            raise AavarthamError("Save this song first, with w, so that its hard spots can be remembered.")
        others = [spot for spot in session.hard_spots if spot.passage != passage]

        def accept(text: str) -> None:
            if not (name := text[:_LONGEST_NAME]):
                raise AavarthamError("Type a name.")
            if any(spot.name == name for spot in others):
                raise AavarthamError("Another hard spot has that name.")
            spot = HardSpot(name, *passage, practice.tempo, practice.rate, practice.speed, practice.breath)
            self.studio.keep_hard_spots([*others, spot])
            self.say(f"Saved “{name}”. * lists your hard spots, and ' goes to the next.", "good")

        old = next((spot.name for spot in session.hard_spots if spot.passage == passage), "")
        self.host.show(Prompt("Name of the hard spot", accept, old or _name_for(session.written, passage)))

    def go_to_next(self) -> None:
        spots, session = self.session.hard_spots, self.session
        if not spots:
            self.show()
            return
        after = session.practice.passage or Passage(session.written_cursor, session.written_cursor)
        self._go_to(next((spot for spot in spots if spot.passage > after), spots[0]))

    def _go_to(self, spot: HardSpot) -> None:
        self.session.practise_hard_spot(spot)
        advice = "" if self.session.transport.is_playing else " Press space."
        self.say(f"{spot.name}: {self._about(spot)}.{advice}")

    def _about(self, spot: HardSpot) -> str:
        share = spot.rate if self.session.teacher else spot.tempo / self.session.written.tempo
        return f"aavartham {numbers_of(self.session.written, spot.passage)}, at {share:.0%}"

    def _add_to_today(self, spot: HardSpot) -> None:
        document = self.session.document
        self.studio.routine.add(Item(document.key, document.song.title, spot=spot.name))
        self.say("It is in today's practice. O shows the list.", "good")

    def _forget(self, spot: HardSpot) -> None:
        self.studio.keep_hard_spots([each for each in self.session.hard_spots if each != spot])
        self.say(f"“{spot.name}” is forgotten. It is still looped, so * can save it again.")


def _name_for(song: Song, passage: Passage) -> str:
    section, sangati = song.heading_at(passage.start).name, song.line_at(passage.start).sangati
    parts = (section[:1].upper() + section[1:], f"sangati {sangati}" if sangati else numbers_of(song, passage))
    return " ".join(filter(None, parts)) if section or sangati else f"Aavartham {parts[1]}"
