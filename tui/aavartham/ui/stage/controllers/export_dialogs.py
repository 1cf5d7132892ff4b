"""The command that writes the song, or the looped passage, to a file as it is now being practised."""

import threading
from dataclasses import replace
from functools import partial
from pathlib import Path

from textual.message_pump import MessagePump

from aavartham.formats.outputs import AUDIO, OUTPUTS, PAPERS
from aavartham.model.errors import AavarthamError, explained
from aavartham.practice.plan import Plan
from aavartham.practice.speeds import written_out
from aavartham.storage import destinations, paths
from aavartham.storage.remote.addresses import shown
from aavartham.storage.typed_paths import typed_destination
from aavartham.ui.dialogs.picker import Picker
from aavartham.ui.dialogs.prompt import Answer, Prompt, Question
from aavartham.ui.host import Host, nothing
from aavartham.ui.stage.controllers.base import Controller
from aavartham.ui.stage.messages import Messages

_FORMATS = {
    "html": ("Web page", "one file, for a phone or a browser"),
    "mp3": ("MP3", "sound that any phone plays"),
    "txt": ("Plain text", ""),
    "wav": ("WAV", ""),
    "flac": ("FLAC", ""),
    "ogg": ("Ogg", ""),
    "midi": ("MIDI", ""),
    "vna": ("VNA", "the notation that this app edits"),
    "gka": ("Gaayaka", ""),
    "isargam": ("iSargam", ""),
    "kern": ("Humdrum", ""),
    "carnatic": ("Humdrum entry form", ""),
    "sng": ("sangeetham", ""),
    "json": ("JSON", ""),
}
_TOLD_EVERY = 0.05  # of the work


class ExportDialogs(Controller):
    def __init__(self, host: Host, messages: Messages, screen: MessagePump) -> None:
        super().__init__(host, messages)
        self._screen = screen
        self._share: float | None = None

    def progress(self) -> list[str]:
        return [] if self._share is None else [f"Exporting: {self._share:.0%}"]

    def export(self) -> None:
        if self._share is not None:
            raise AavarthamError("The last export is still being written.")
        if not self.session.loop:
            self._ask_format(is_whole=True)
            return
        loop = Answer("l", "The looped passage", partial(self._ask_format, is_whole=False))
        whole = Answer("w", "The whole song", partial(self._ask_format, is_whole=True))
        self.host.ask(Question("Export", "What is to be exported?", loop, whole), self.host.later)

    def _ask_format(self, is_whole: bool) -> None:
        pdfs = [(("pdf", paper), f"PDF, {paper.title()}", "a page to print") for paper in PAPERS]
        others = [((kind, PAPERS[0]), name, about) for kind, (name, about) in _FORMATS.items()]
        self.host.ask(Picker("Export as", [*pdfs, *others]), lambda chosen: self._ask_path(is_whole, *chosen))

    def _ask_path(self, is_whole: bool, kind: str, paper: str) -> None:
        def accept(text: str) -> None:
            path = typed_destination(text)
            destinations.require_free(path)
            self._write(path, is_whole, kind, paper)

        name = paths.file_name(self.session.song.title) + ("" if is_whole else f"-from-{self._first_number(is_whole)}")
        self.host.show(Prompt("Export to", accept, str(Path.cwd() / f"{name}{OUTPUTS[kind][0]}"), is_path=True))

    def _first_number(self, is_whole: bool) -> int:
        passage = None if is_whole else self.session.practice.passage
        return self.session.written.aavartham_at(passage.start).index + 1 if passage else 1

    def _plan(self, is_whole: bool, kind: str) -> Plan:
        session, practice = self.session, self.session.practice
        if kind in AUDIO:
            return session.plan_to_export(is_whole)
        if kind == "midi":
            return replace(session.plan_to_export(is_whole), teacher=None)
        form = "class" if practice.form == "class" else "written"  # a page shows the sung order by its signs
        song = written_out(session.written, practice.speed, form, None if is_whole else practice.passage).song
        return Plan(song, song.tempo)

    def _write(self, path: Path, is_whole: bool, kind: str, paper: str) -> None:
        """In a thread, so that play goes on."""
        from aavartham.book.typesetting import Style
        from aavartham.session.exporter import export

        plan, sound = self._plan(is_whole, kind), self.session.sound
        style = Style(self.studio.settings.script, paper, self._first_number(is_whole))

        def work() -> None:
            try:
                with destinations.writing(path) as file:
                    notices = export(plan, sound, kind, style, file, self._tell)
                said, pen = " ".join([f"Saved {shown(path)}.", *(f"But {notice}." for notice in notices)]), "good"
            except Exception as error:  # or the export would seem to be under way for ever
                said, pen = f"Not exported: {explained(error)}.", "fault"
            self._share = None
            self._screen.call_later(self.say, said, pen)

        self._share = 0.0
        threading.Thread(target=work, name="export").start()

    def _tell(self, share: float) -> None:
        if share - (self._share or 0) >= _TOLD_EVERY:
            self._share = share
            self._screen.call_later(self.host.attempt, nothing)
