"""The browser: every song, lesson and raga in one list, with a preview of the one selected."""

import textwrap
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from textual import events, on, work
from textual.app import ComposeResult
from textual.screen import Screen
from textual.worker import get_current_worker

from aavartham.editing.document import Document
from aavartham.formats.reading import progress
from aavartham.layout.page import Page
from aavartham.model import ragas
from aavartham.model.errors import AavarthamError
from aavartham.model.phrase_search import Match, start_of
from aavartham.model.raga import Raga
from aavartham.model.search import haystack
from aavartham.model.text import safe
from aavartham.practice.lessons import FIRST_RAGA, LESSONS
from aavartham.session import generated
from aavartham.storage import library
from aavartham.storage.identities import Identities
from aavartham.storage.remote.addresses import address_of, shown
from aavartham.ui import flows
from aavartham.ui.dialogs.info import InfoDialog, listing
from aavartham.ui.drawing.painting import pieces_of
from aavartham.ui.drawing.pieces import Piece, Pieces, run, shortened
from aavartham.ui.host import Action, Host
from aavartham.ui.widgets.canvas import Canvas
from aavartham.ui.widgets.key_bar import Hint, KeyBar
from aavartham.ui.widgets.search_list import Choice, SearchList
from aavartham.ui.widgets.status import Status

_HELP = [
    ("any letters", "Search by title, raga, tala, composer or words, in any spelling"),
    ("G P D S'", "Search by a phrase. Octaves and holds count only if you type them"),
    ("↑ ↓  Enter", "Choose, and open where you left off"),
    ("Esc", "Clear the search, then go back to the song"),
    ("+", "Add a folder of your own songs, or remove one"),
    ("ctrl+n", "Write a new song. It is also in the list"),
    ("!", "Marks a file that cannot be opened. Its preview says why"),
    ("q", "Quit, when nothing has been typed"),
]


_Act = tuple[str, str, Callable[[], None]]


class _Place(NamedTuple):
    path: Path
    match: Match


def _remote_choice(path: Path) -> Choice:
    name = safe(path.name.split(".")[0].replace("_", " "))
    return Choice(path, (name, safe(shown(path))), haystack(name))


class Library(Screen[None]):
    DEFAULT_CSS = "Library SearchList { height: 1fr; } Library .preview { height: 45%; }"

    def __init__(self, host: Host, remote_songs: Sequence[Path]) -> None:
        super().__init__()
        self.host = host
        self._commands: dict[str, Action] = {
            "escape": self._go_back, "q": host.leave, "?": self._show_help, "+": self._add_folder, " ": self._play,
            "ctrl+n": partial(flows.new_song, host),
        }  # fmt: skip
        self.list = SearchList("Search by title, raga, words or swaras", (7, 5, 4, 5), commands="q?+ ")
        self.list.more = self._places_with
        self._entries: dict[Path, library.Entry] = {}
        self.preview, self.status = Canvas(classes="preview"), Status()
        self._songs: dict[Path, Choice | None] = {}
        """None for a song that a corrected copy stands for."""
        self._remote = {path: _remote_choice(path) for path in remote_songs}
        """They come first, and are fetched only when they are looked at."""
        self._first: list[Choice] = []
        self._resumed: list[Choice] = []
        self._last: list[Choice] = []
        self._lessons: dict[Callable[[], None], str] = {}
        """The lesson that is shown for a row which starts one."""
        self._previewed: object = None

    def compose(self) -> ComposeResult:
        hints = [Hint("Enter", "Open", "enter"), Hint("↑↓", "Choose", "up down", 3), Hint("+", "Add a folder", "+", 2)]
        hints.append(Hint("^n", "New song", "ctrl+n", 2))
        if self.host.studio.has_song:
            hints.append(Hint("Esc", "Back", "escape", 1))
        yield self.list
        yield self.preview
        yield self.status
        yield KeyBar(*hints, Hint("?", "Help", "?"), Hint("q", "Quit", "q"))

    def on_mount(self) -> None:
        host = self.host
        begin, in_another_raga = partial(flows.begin, host), partial(flows.choose_lesson, host)
        self._lessons = {partial(flows.choose_lesson, host, name): name for name in LESSONS}
        lessons = [(LESSONS[name], flows.about_lesson(name), act) for act, name in self._lessons.items()]
        self._lessons |= {begin: "sarali", in_another_raga: "sarali"}
        first: list[_Act] = [("Today's practice", "A warm-up, lessons, then songs", host.show_today), lessons[0]]
        if not host.studio.has_song and not host.studio.bookmarks.recent():
            first.insert(0, ("Start here", "Choose your sruti, then sing a first lesson", begin))
        last: list[_Act] = [
            ("New song", "Write one, from a raga and a tala", partial(flows.new_song, host)),
            *lessons[1:],
            ("Lessons in another raga", "Any of these", in_another_raga),
            ("Tala and tanpura", "Any tala and gati, with no song", partial(flows.choose_tala, host)),
            ("Practice log", "Minutes by day, and best tempos", partial(flows.show_log, host)),
        ]
        self._first, self._last = (
            [Choice(act, (name, about), haystack(name, about)) for name, about, act in acts] for acts in (first, last)
        )
        self.complain(" ".join(host.studio.notices))
        host.studio.notices.clear()
        self.rescan()

    def complain(self, text: str) -> None:
        self.status.draw("", text, "fault")

    @work(thread=True, exclusive=True)
    def rescan(self) -> None:
        worker, studio = get_current_worker(), self.host.studio
        self._entries = {}
        recent = studio.bookmarks.recent()
        identities = Identities(studio.notify)
        opened = [path for key in recent[:30] if (path := identities.path_of(key))]
        resumed = generated.from_key(recent[0]) if recent else None
        selected = resumed or (opened[0].resolve() if opened else None)
        batch: dict[Path, Choice | None] = {}
        sent, first = time.monotonic(), True
        with closing(library.scan(studio.settings.folders, studio.notify, opened)) as entries:  # type: ignore[type-var]
            for entry in entries:
                if worker.is_cancelled:
                    return
                address = address_of(entry.path)
                by = safe(f"on {address.host}") if address else entry.composer
                about = (entry.fault,) if entry.fault else (entry.raga, entry.tala, by)
                is_reading = first and entry.path in batch
                choice = Choice(entry.path, (entry.title, *about), entry.words, bool(entry.fault))
                self._entries[entry.path] = entry
                batch[entry.path] = None if entry.copy else choice
                if is_reading or (not first and time.monotonic() - sent > 0.3):
                    self.call_later(self._list, batch, selected if first else None, first)
                    batch, sent, first = {}, time.monotonic(), False
                if not first:
                    time.sleep(0.001)  # let the screen have the interpreter between files
        self.call_later(self._list, batch, selected if first else None, first)
        scales = [
            Choice(r, (r.name, f"Raga of mela {r.mela}"), haystack(r.name, "raga"), only_when_sought=True)
            for r in ragas.all_ragas()
        ]
        self.call_later(self._add_ragas, scales)

    def _places_with(self, text: str) -> list[Choice]:
        found = library.search([entry for entry in list(self._entries.values()) if not entry.copy], text)
        return [
            Choice(_Place(entry.path, match), (entry.title, f"aavartham {match.aavartham + 1}", match.text), "")
            for entry, match in found
        ]

    def _add_ragas(self, scales: list[Choice]) -> None:
        self._last = [choice for choice in self._last if not choice.only_when_sought] + scales
        self._list({}, None, False)

    def _list(self, batch: dict[Path, Choice | None], selected: object, afresh: bool) -> None:
        self._songs = batch if afresh else self._songs | batch
        if isinstance(selected, Document):
            song = selected.song
            self._first = [each for each in self._first if each.columns[0] != song.title]
            self._resumed = [
                Choice(selected, (song.title, song.raga.name, song.tala.label), haystack(song.title, song.raga.name))
            ]
        songs = (choice for path, choice in self._songs.items() if choice and path not in self._remote)
        self.list.offer(
            [*self._remote.values(), *self._first, *self._resumed, *songs, *self._last],
            None if self.list.field.value or (self._remote and selected not in self._remote) else selected,
        )

    @on(SearchList.Moved)
    @on(Canvas.Resized)
    def _preview_current(self) -> None:
        wanted = (self.list.current.value if self.list.current else None, self.preview.size)
        if wanted != self._previewed and self.preview.size.width:
            self._previewed = wanted
            self._draw_preview(wanted[0], *self.preview.size)

    @work(thread=True, exclusive=True, group="preview")
    def _draw_preview(self, value: object, width: int, height: int) -> None:
        rows: list[Pieces] = [(Piece(0, "─" * width, "bar"),)]
        time.sleep(0.03)  # a held arrow key should not read every file that it passes
        try:
            if not get_current_worker().is_cancelled:
                with progress.followed_by(progress.refuse):
                    rows += self._preview_of(value, width, height)
        except progress.NotReadYetError as error:
            rows.append(run(1, (str(error), "quiet")))
        except AavarthamError as error:
            rows += [(Piece(1, line, "fault"),) for line in textwrap.wrap(safe(str(error)), max(width - 2, 8))]
        if not get_current_worker().is_cancelled:
            self.call_later(self.preview.show, rows)

    def _preview_of(self, value: object, width: int, height: int) -> list[Pieces]:
        look = self.host.look
        if isinstance(value, Raga):
            return [
                run(1, (value.name, "title"), ("  Enter plays its scale", "quiet")),
                run(1, (look.scale(value), "plain")),
            ]
        first = value.match.aavartham if isinstance(value, _Place) else 0
        if isinstance(value, Path | _Place):
            value = Document.open(value.path if isinstance(value, _Place) else value)
        elif callable(value) and value in self._lessons:
            value = generated.lesson(self._lessons[value], FIRST_RAGA)
        elif value == self.host.show_today:
            today = (f"{at}. {each.name}" for at, each in enumerate(self.host.studio.routine.today(), 1))
            return [
                run(1, ("Today's practice", "title")),
                *(run(1, (look.text(safe(each)), "plain")) for each in today),
            ]
        if not isinstance(value, Document):
            return [run(1, ("Press Enter.", "quiet"))] if value else []
        song, page = value.song, Page(value.song, width, look, remark_rows=1)
        about = " · ".join(filter(None, (song.kind, song.raga.name, song.tala.label, song.composer)))
        head = run(
            1,
            (shortened(song.title, width - 2), "title"),
            (shortened(f"  {about}", width - len(song.title) - 2), "plain"),
        )
        rows = (row for index in range(first, len(page)) for row in page.block(index).rows)
        return [head, *map(pieces_of, islice(rows, max(height - 2, 0)))]

    def on_search_list_chosen(self, message: SearchList.Chosen) -> None:
        self.host.attempt(partial(self._open, message.value))

    def _open(self, value: object) -> None:
        if isinstance(value, Path):
            flows.open_file(self.host, value)
        elif isinstance(value, Document):
            self.host.open(value)
        elif isinstance(value, _Place):
            document = Document.open(value.path)
            self.host.open(document, lambda: self.host.studio.session.go_to(start_of(document.song, value.match)))
        elif isinstance(value, Raga):
            flows.show_raga(self.host, value)
        elif callable(value):
            value()

    def on_key(self, event: events.Key) -> None:
        """Those that the search field has not taken."""
        if command := self._commands.get(event.character or "") or self._commands.get(event.key):
            event.stop()
            self.host.attempt(command)

    @on(KeyBar.Clicked)
    def _press_hint(self, message: KeyBar.Clicked) -> None:
        if message.key in self._commands:
            self.host.attempt(self._commands[message.key])
        else:
            self.app.call_later(self.app.simulate_key, message.key)  # as in Dialog

    def _play(self) -> None:
        if self.list.current and isinstance(value := self.list.current.value, Path):
            flows.open_file(self.host, value, play=True)

    def _go_back(self) -> None:
        if self.host.studio.has_song:
            self.dismiss()

    def _add_folder(self) -> None:
        flows.add_folder(self.host, self.rescan)

    def _show_help(self) -> None:
        self.host.show(InfoDialog("Help", listing({"": _HELP})))
