"""Commands that save, copy and reload, and the questions that keep them from losing anything."""

import os
import re
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import count
from pathlib import Path

from textual.app import SuspendNotSupported

from aavartham.editing import recovery
from aavartham.editing.document import ChangedElsewhereError, Document, EncodingError, create
from aavartham.formats import registry
from aavartham.formats.outputs import convert
from aavartham.model.errors import AavarthamError
from aavartham.practice.options import Practice
from aavartham.storage import locations
from aavartham.ui.stage.view import StageView

Then = Callable[[], object]
_TAKE_A_LINE = ("vi", "vim", "nvim", "nano", "emacs", "micro", "kak")


def _nothing() -> None:
    pass


class Filing(StageView):
    def text_changed(self, offset: int | None = None) -> None:
        """The document has new text, from an undo or from the disk."""
        self.session.reread()

    def question(self, title: str, text: str, *answers: tuple[str, str, Then]) -> None:
        from aavartham.ui.dialogs.prompt import Question

        self.app.push_screen(Question(title, text, *answers))

    def prompt(self, title: str, accept: Callable[[str], object], value: str = "", hint: str = "") -> None:
        from aavartham.ui.dialogs.prompt import Prompt

        self.app.push_screen(Prompt(title, accept, value, hint))

    def action_save(self, then: Then = _nothing, overwrite: bool = False) -> None:
        document = self.session.document
        if document.path is None:
            return self.action_save_as(then)
        if not document.is_dirty and not overwrite:
            return self.say("There are no changes to save.")
        try:
            document.save(overwrite)
        except ChangedElsewhereError as error:
            self.question(
                "Changed elsewhere",
                str(error),
                ("c", "Save mine as a copy", partial(self.action_save_as, then)),
                ("r", "Reload theirs (undo brings mine back)", self._reload),
                ("o", "Overwrite theirs", partial(self.action_save, then, True)),
            )
        except EncodingError as error:
            self.question(
                "Encoding", str(error), ("u", "Save it as UTF-8", partial(self._save_as_utf8, then, overwrite))
            )
        except AavarthamError as error:
            raise AavarthamError(f"{error}. Your edits are still here: W saves them elsewhere.") from None
        else:
            self._saved(then)
        return None

    def _save_as_utf8(self, then: Then, overwrite: bool) -> None:
        self.session.document.use_utf8()
        self.action_save(then, overwrite)

    def action_save_as(self, then: Then = _nothing) -> None:
        document = self.session.document
        if document.notation is registry.PDF:
            return self.offer_copy(then)

        def accept(text: str) -> None:
            document.save_as(_typed_path(text))
            self.host.later(partial(self._saved, then))

        return self.prompt("Save as", accept, str(_free_path(document, document.notation.endings[0])))

    def _saved(self, then: Then) -> None:
        self.studio.keep_edits()
        self.say(f"Saved {self.session.document.path}.", "good")
        then()

    def leaving(self, then: Then) -> None:
        """Do something that would lose unsaved edits, once the user has said what to do with them."""
        document = self.session.document
        if not self.studio.has_edits:
            then()
            return

        def discard() -> None:
            self.studio.discard_edits()
            then()

        text = f"{document.song.title} has unsaved edits."
        self.question(
            "Unsaved edits", text, ("s", "Save them", partial(self.action_save, then)), ("d", "Discard them", discard)
        )

    def offer_copy(self, then: Then) -> None:
        session, document = self.session, self.session.document
        conversion = None if document.notation is registry.VNA else convert(session.written, "vna")
        why = (
            "Bundled songs stay as they are."
            if document.is_bundled
            else f"This is {document.notation.name}, and the grid edits VNA."
        )
        lost = f" It cannot hold: {', '.join(conversion.losses)}." if conversion and conversion.losses else ""

        def accept(text: str) -> None:
            place, practice = session.place, session.practice
            create(path := _typed_path(text), (conversion.text if conversion else document.text).encode())
            if document.path is None:  # the copy is now where a pasted song is kept
                self.studio.discard_edits()
            self.host.later(partial(self.host.open, Document.open(path), partial(opened, place, practice)))

        def opened(place: Fraction, practice: Practice) -> None:
            self.session.practise(tempo=practice.tempo, loop=practice.loop, passage=practice.passage)
            self.session.go_to(place)
            then()

        self.prompt(
            "Edit a VNA copy", accept, str(_free_path(document, ".vna")), f"{why} Enter makes a copy here.{lost}"
        )

    def action_external_editor(self) -> None:
        document = self.session.document
        if document.is_bundled or document.notation is registry.PDF:
            return self.offer_copy(self.action_external_editor)
        if document.path is None or document.is_dirty:
            save = partial(self.action_save, self.action_external_editor)
            return self.question(
                "Save first", "Your editor opens the file, so this must be saved first.", ("s", "Save", save)
            )
        self.session.transport.pause()
        editor = os.environ.get("VISUAL") or os.environ.get("EDITOR") or ("notepad" if os.name == "nt" else "vi")
        failure = None
        try:
            command = shlex.split(editor, posix=os.name != "nt")
            command += [f"+{document.song.line_at(self.session.place).place.line}"] * (
                Path(command[0]).name in _TAKE_A_LINE
            )
            with self.app.suspend():
                try:  # an error must not leave the block, or the screen would stay given up
                    subprocess.run([*command, str(document.path)], stderr=sys.__stderr__, check=False)
                except OSError as error:
                    failure = error.strerror
        except (SuspendNotSupported, ValueError, IndexError) as error:
            failure = str(error)
        if failure:
            raise AavarthamError(f"The editor “{editor}” cannot be run: {failure}. Set $EDITOR.")
        return self.watch_file()

    def watch_file(self) -> None:
        document = self.session.document
        if not document.has_changed_elsewhere():
            return
        if document.is_dirty:
            self.say(
                f"{document.name} has changed on disk, and you have edits here. Saving will ask which to keep.", "fault"
            )
        else:
            self._reload()

    def _reload(self) -> None:
        self.session.document.reload()
        self.text_changed()
        self.say(f"{self.session.document.name} changed on disk, and was reloaded.")

    def offer_recovery(self) -> None:
        """One at a time, this song's first. The rest wait for the next start."""
        found = sorted(recovery.left_behind(), key=lambda pair: pair[1].key != self.session.document.key)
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

        text = f"Edits to {document.song.title} ({document.path or 'never saved'}) were not saved last time."
        restore = partial(self.host.open, document, restored)
        self.question("Unsaved edits found", text, ("r", "Restore them", restore), ("d", "Discard them", discard))


def _typed_path(text: str) -> Path:
    if not text:
        raise AavarthamError("Type a name for the file.")
    return Path(os.path.expanduser(text))  # noqa: PTH111


def _free_path(document: Document, ending: str) -> Path:
    """Beside the original where that is the user's own and can be written to."""
    is_own = document.path is not None and not document.is_bundled and os.access(document.path.parent, os.W_OK)
    folder = document.path.parent if document.path and is_own else locations.own_songs()
    name = document.name.split(".")[0] if is_own else re.sub(r"\W+", "-", document.song.title.lower()).strip("-")[:60]
    paths: Iterator[Path] = (folder / f"{name or 'song'}{f'-{n}' * (n > 1)}{ending}" for n in count(1))
    return next(path for path in paths if not os.path.lexists(path))
