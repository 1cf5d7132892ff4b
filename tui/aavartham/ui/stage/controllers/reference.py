"""Commands that look something up about the open song."""

from aavartham.model.facts import Basis
from aavartham.model.song import sounding
from aavartham.model.text import counted
from aavartham.session.problems import findings, problems, where
from aavartham.ui import flows
from aavartham.ui.dialogs.info import InfoDialog, listing
from aavartham.ui.stage.controllers.base import Controller


class Reference(Controller):
    def welcome(self) -> None:
        """What there is to know about a song as it opens."""
        song, said = self.session.document.song, []
        if song.is_from_a_picture:
            said.append("This is a draft, read from a picture.")
        if count := len(problems(song)):
            said.append(f"{counted(count, 'problem')} in this file. Press ! to go to each.")
        if any(fact.basis in (Basis.GUESSED, Basis.DOUBTFUL) for fact in song.reading):
            said.append("Press I to see how it was read.")
        if said and (question := self.sruti_question()):  # which the message would otherwise cover
            said.insert(0, question)
        self.say("" if self.session.document.unread else " ".join(said), "accent")

    def sruti_question(self) -> str:
        """For a newcomer, until it is answered. It is no dialog, so that the song can be played at once."""
        if self.studio.settings.sruti or not self.studio.is_first_start:
            return ""
        return f"What is your sruti? Press S to set it. It is {self.session.sound.sruti} for now."

    def show_raga(self) -> None:
        flows.show_raga(self.host, self.session.song.signature_at(self.session.cursor).raga)

    def show_remarks(self) -> None:
        song = self.session.song
        aavartham = song.aavartham_at(self.session.cursor)
        lines = sounding(song.lines, aavartham.start, aavartham.end)
        remarks = [remark.text for line in lines for remark in line.remarks] or ["None here. Press n to add one."]
        self.host.show(InfoDialog(f"Aavartham {aavartham.index + 1}", listing({"": [("", text) for text in remarks]})))

    def show_problems(self) -> None:
        rows = [(where(each), f"{each.severity}: {each.message}") for each in findings(self.session.document.song)]
        self.host.show(InfoDialog("Problems", listing({"": rows or [("", "None.")]})))
