"""The song's text beside the grid. What is typed here is patched into the document, so its other bytes never change."""

import re
import time
from collections import defaultdict

from rich.text import Text
from textual.widgets import TextArea
from textual.widgets.text_area import Edit, EditResult

from aavartham.editing.document import Document
from aavartham.editing.patches import Lines, Patch, applied, difference
from aavartham.formats.reading.decode import LINE_END
from aavartham.model.song import Place
from aavartham.model.text import UNSAFE
from aavartham.session.problems import problems
from aavartham.ui.drawing.pens import pen

_COMMENT = re.compile(r"(?:^|\s)(?:#(?![A-Za-z]\d)|\\#|!!|<!--|\{ ).*")
_FIELD = re.compile(r"^\s*(?:@?[\w -]+:|\*.*|\[.*\]\s*\{?\s*$)|\\[a-z-]+|^#[A-Za-z]\d+")
_BARS = re.compile("[|ǁ]+")
_ONE_UNDO = 1.0  # seconds of typing without a pause


def shown(text: str) -> str:
    """One kind of line end, and no control characters. Every other character keeps its line and column."""
    return UNSAFE.sub(lambda match: match[0] if match[0] in "\n\t" else "\ufffd", LINE_END.sub("\n", text))


class SourcePane(TextArea):
    """Once mounted it is only ever hidden, never removed. Textual may still draw a widget or run its callbacks just
    after removing it, and a text area that has lost its styles cannot survive that.
    """

    def __init__(self, document: Document) -> None:
        self._source, self._revision = document, -1
        self._inks: dict[int, list[tuple[Place, str]]] = {}
        self._typed_at = 0.0
        super().__init__(soft_wrap=True, show_line_numbers=True, compact=True, highlight_cursor_line=False)
        self.cursor_blink = False  # an idle screen sends nothing

    @property
    def is_behind(self) -> bool:
        return self._revision != self._source.revision

    def open(self, document: Document, place: Place) -> None:
        self._source, self._typed_at = document, 0.0
        self.display, self.disabled = True, False
        self.follow()
        self.focus()
        self.call_after_refresh(self.move_cursor, (place.line - 1, place.column - 1), center=True)

    def close(self) -> None:
        self.display, self.disabled = False, True  # a widget that is only hidden can still be given the focus

    def edit(self, edit: Edit) -> EditResult:
        edit.text, before = shown(edit.text), self.text
        result = super().edit(edit)
        patch, lines = difference(before, self.text), Lines(self._source.text)
        start, end = (lines.offset(before.count("\n", 0, at) + 1, at - before.rfind("\n", 0, at)) for at in patch[:2])
        continues = time.monotonic() - self._typed_at < _ONE_UNDO and "\n" not in patch.text
        self._typed_at = time.monotonic()
        self._source.change(
            applied(lines.text, [Patch(start, end, patch.text.replace("\n", lines.newline))]), continues
        )
        return result

    def follow(self, offset: int | None = None) -> None:
        """Show the document as it now is, and colour it by what was read from it."""
        text, song = shown(self._source.text), self._source.song
        self._revision = self._source.revision
        if text != self.text:
            cursor, self._typed_at = self.cursor_location, 0.0
            self.load_text(text)
            above = LINE_END.split(self._source.text[:offset])
            self.move_cursor(cursor if offset is None else (len(above) - 1, len(above[-1])), center=True)
        inks = defaultdict(list)
        notes = (*song.notes, *(note for voice in song.voices for note in voice.notes))
        for place in (*(note.place for note in notes), *(stroke.place for stroke in song.konnakkol)):
            inks[place.line].append((place, "swara"))
        for each in problems(song):
            inks[each.place.line].append((each.place._replace(length=each.place.length or 1), "fault_"))
        self._inks = {} if self._source.fault else inks
        self.notify_style_update()  # which is how a text area is told to drop the lines it has drawn
        self.refresh()

    def get_line(self, line_index: int) -> Text:
        text, dark = super().get_line(line_index), self.app.current_theme.dark
        marks = [(0, len(text), "syllable")]
        for pattern, name in ((_BARS, "bar"), (_FIELD, "accent"), (_COMMENT, "remark")):
            marks += [(*match.span(), name) for match in pattern.finditer(text.plain)]
        marks += [(at.column - 1, at.column - 1 + at.length, name) for at, name in self._inks.get(line_index + 1, ())]
        for start, end, name in marks:
            text.stylize(pen(name, dark), start, end)
        return text

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """The document has its own history, so those keys are left to the screen."""
        return action not in ("undo", "redo")
