"""Commands that save, copy and reload, and the questions that keep them from losing anything."""

import os
import re
import shlex
import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

from textual.app import SuspendNotSupported

from aavartham.editing import recovery
from aavartham.editing.document import ChangedElsewhereError, Document, EncodingError
from aavartham.formats import registry
from aavartham.formats.outputs import convert
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Severity, Song
from aavartham.practice.options import Practice
from aavartham.session.problems import located
from aavartham.storage.identities import Identities
from aavartham.storage.readings import copy_of, free_path
from aavartham.storage.remote.addresses import address_of, shown
from aavartham.storage.typed_paths import typed_destination
from aavartham.ui.dialogs.prompt import Answer, Prompt, Question
from aavartham.ui.host import Action, nothing
from aavartham.ui.stage.controllers.base import Controller

_TAKE_A_LINE = ("vi", "vim", "nvim", "nano", "emacs", "micro", "kak")


class Files(Controller):
    def save(self, then: Action = nothing, overwrite: bool = False) -> None:
        document = self.session.document
        self._notice_if_gone()
        if document.path is None:
            self.save_as(then)
            return
        if not document.is_dirty and not overwrite:
            self.say("There are no changes to save.")
            return
        try:
            document.save(overwrite)
        except ChangedElsewhereError as error:
            self._question(
                "Changed elsewhere",
                str(error),
                Answer("c", "Save mine as a copy", partial(self.save_as, then)),
                Answer("r", "Reload theirs (undo brings mine back)", self._reload),
                Answer("o", "Overwrite theirs", partial(self.save, then, overwrite=True)),
            )
        except EncodingError as error:
            as_utf8 = Answer("u", "Save it as UTF-8", partial(self._save_as_utf8, then, overwrite))
            self._question("Encoding", str(error), as_utf8)
        except AavarthamError as error:
            raise AavarthamError(f"{error}. Your edits are still here: W saves them elsewhere.") from None
        else:
            self._saved(then)

    def _save_as_utf8(self, then: Action, overwrite: bool) -> None:
        self.session.document.use_utf8()
        self.save(then, overwrite)

    def save_as(self, then: Action = nothing) -> None:
        document = self.session.document
        if document.container:
            self.offer_copy(then)
            return

        def accept(text: str) -> None:
            self.studio.save_as(typed_destination(text))
            self.host.later(partial(self._saved, then))

        self.host.show(
            Prompt(
                "Save as",
                accept,
                shown(
                    free_path(document.path, document.song.title, (*document.notation.endings, _ending_of(document))[0])
                ),
            )
        )

    def _saved(self, then: Action) -> None:
        self.studio.keep_edits()
        self.studio.save()
        self.say(f"Saved {shown(self.session.document.path or Path())}.", "good")
        then()

    def leaving(self, then: Action) -> None:
        """Do something that would lose unsaved edits, once the user has said what to do with them."""
        document = self.session.document
        self._notice_if_gone()
        if not self.studio.has_edits:
            then()
            return

        def discard() -> None:
            self.studio.discard_edits()
            then()

        if document.is_gone:
            save = Answer("s", "Save it again", partial(self.save, then))
            self._question(
                "Deleted",
                f"{document.name} was deleted, so this is the only copy.",
                save,
                Answer("d", "Let it go", discard),
            )
            return
        self._question(
            "Unsaved edits",
            f"{document.song.title} has unsaved edits.",
            Answer("s", "Save them", partial(self.save, then)),
            Answer("d", "Discard them", discard),
        )

    def offer_copy(self, then: Action) -> None:
        session, document = self.session, self.session.document
        if document.unread:
            raise AavarthamError("There is nothing to copy yet. Press | to say which lines are swaras.")
        conversion = None if document.notation is registry.VNA else convert(_with_its_doubts(session.written), "vna")
        if document.is_bundled:
            hint = "Bundled songs stay as they are. Enter makes a copy here."
        else:
            hint = f"This is {(document.container or document.notation).name}, and the grid edits VNA. Enter makes a copy here."
        if conversion and conversion.losses:
            hint += f" It cannot hold: {', '.join(conversion.losses)}."

        def accept(text: str) -> None:
            copy = self.studio.make_copy(typed_destination(text), conversion.text if conversion else document.text)
            if document.path is None:  # the copy is now where a pasted song is kept
                self.studio.discard_edits()
            carry_on = partial(opened, session.written_cursor, session.practice)
            self.host.later(partial(self.host.open, copy, carry_on))

        tala = "" if conversion else session.practice.tala  # a converted copy is written in the one that was chosen

        def opened(time: Fraction, practice: Practice) -> None:
            self.session.set_practice(replace(practice, tala=tala))
            self.session.go_to(time)
            then()

        self.host.show(
            Prompt("Edit a VNA copy", accept, shown(free_path(document.path, document.song.title, ".vna")), hint)
        )

    def run_external_editor(self) -> None:
        document = self.session.document
        if document.is_bundled or document.container:
            self.offer_copy(self.run_external_editor)
        elif document.path is None or document.is_dirty:
            save = Answer("s", "Save", partial(self.save, self.run_external_editor))
            self._question("Save first", "Your editor opens the file, so this must be saved first.", save)
        else:
            self.session.transport.pause()
            self._hand_over(document.path, document.song.line_at(self.session.written_cursor).place.line)
            if address_of(document.path):
                document.take_back()
                self.session.reread()
                self.save()
            else:
                self.watch_file()

    def _hand_over(self, path: Path, line: int) -> None:
        editor = os.environ.get("VISUAL") or os.environ.get("EDITOR") or ("notepad" if os.name == "nt" else "vi")
        failure = None
        try:
            command = words_of(editor, os.name == "nt")
            if Path(command[0]).stem in _TAKE_A_LINE:
                command.append(f"+{line}")
            with self.host.suspend():
                try:  # an error must not leave the block, or the screen would stay given up
                    _wait_for([*command, str(path)])
                except OSError as error:
                    failure = error.strerror
        except (SuspendNotSupported, ValueError, IndexError) as error:
            failure = str(error)
        if failure:
            raise AavarthamError(f"The editor “{editor}” cannot be run: {failure}. Set $EDITOR.")

    def watch_file(self) -> None:
        document = self.session.document
        self._notice_if_gone()
        if not document.has_changed_elsewhere():
            return
        if document.is_edited:
            self.say(
                f"{document.name} has changed on disk, and you have edits here. Saving will ask which to keep.", "fault"
            )
        elif other := self._other_song_in_its_place():
            self.host.open(other, partial(self.say, f"{document.name} is now another song, which has been opened."))
        else:
            self._reload()

    def _other_song_in_its_place(self) -> Document | None:
        document = self.session.document
        document.register(self.studio.notify)
        if document.path is None or address_of(document.path):
            return None
        with suppress(AavarthamError):  # reloading it says why it cannot be read
            now = Document.open(document.path)
            return now if now.key != document.key else None
        return None

    def _notice_if_gone(self) -> None:
        document = self.session.document
        if document.look_for_file():
            self.say(
                f"{document.name} was deleted or moved. Press w to save it again." if document.is_gone else "", "fault"
            )

    def _reload(self) -> None:
        self.session.document.reload()
        self.session.reread()
        self.say(f"{self.session.document.name} changed on disk, and was reloaded.")

    def offer_corrected_copy(self, otherwise: Action) -> None:
        document = self.session.document
        remembered = self.studio.readings.recall(document.key)
        identities = Identities(self.studio.notify)
        copy = copy_of(document.path, document.song.title, remembered, identities) if document.path else None
        if copy is None:
            otherwise()
            return
        self._question(
            "Corrected copy",
            f"You have a corrected copy of this song: {shown(copy)}",
            Answer("c", "Open the copy", lambda: self.host.open(Document.open(copy))),
            Answer("o", f"Keep to the original, {document.name}", otherwise),
        )

    def offer_recovery(self) -> None:
        """One at a time, this song's first. The rest wait for the next start."""
        found = sorted(
            recovery.left_behind(self.studio.notices.append), key=lambda pair: pair[1].key != self.session.document.key
        )
        for journal, _ in found:
            journal.release()
        if not found:
            return
        journal, document = found[0]

        def discard() -> None:
            journal.claim()
            journal.discard()

        def restored() -> None:
            self.studio.keep_edits()
            discard()
            self.say("Your edits are back, and are not saved yet: press w.", "good")

        text = f"Edits to {document.song.title} ({shown(document.path) if document.path else 'never saved'}) were not saved last time."
        restore = Answer("r", "Restore them", partial(self.host.open, document, restored))
        self._question("Unsaved edits found", text, restore, Answer("d", "Discard them", discard))

    def _question(self, title: str, text: str, *answers: Answer) -> None:
        self.host.ask(Question(title, text, *answers), self.host.later)


def _with_its_doubts(song: Song) -> Song:
    from aavartham.editing.doubts import with_doubts

    return with_doubts(song, located(song, [each for each in song.diagnostics if each.severity is not Severity.INFO]))


def words_of(command: str, is_windows: bool) -> list[str]:
    """A program's whole path may have spaces and no quotes. On Windows a backslash is no escape."""
    if os.path.isfile(command):  # noqa: PTH113
        return [command]
    if not is_windows:
        return shlex.split(command)
    if unquoted := re.match(r'(?i)([^"]+?\.(?:exe|com|cmd|bat))(?:\s+(.*))?$', command):
        return [unquoted[1], *words_of(unquoted[2] or "", True)]
    return [word.replace('"', "") for word in re.findall(r'(?:"[^"]*"|[^\s"])+', command)]


def _wait_for(command: list[str]) -> None:
    """Ctrl+C goes to both programs, and is meant for the editor."""
    usual = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        subprocess.run(command, stderr=sys.__stderr__, check=False)
    finally:
        signal.signal(signal.SIGINT, usual)


def _ending_of(document: Document) -> str:
    return document.path.suffix if document.path else ".txt"
