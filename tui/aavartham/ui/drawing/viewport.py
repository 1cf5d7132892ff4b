"""The part of the tala grid that is in view, and the ruler over it.

The view is held as an aavartham and a row in it, never as a distance from the top, so nothing here depends on the
song's length. It turns like a page instead of creeping, which the eye and a slow link both prefer.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from aavartham.layout import ruler
from aavartham.layout.frame import Column
from aavartham.layout.page import Page
from aavartham.layout.rows import Ink, Row, Span
from aavartham.ui.drawing.painting import NOWHERE, Painter, as_written, pieces_of
from aavartham.ui.drawing.pieces import Pieces

Spot = tuple[int, int]
"""An aavartham's index, and a row of its block."""


def _preview(page: Page, cursor: Fraction, jump: Fraction, most: int) -> list[Row]:
    song = page.song
    target, name = song.aavartham_at(jump).index, song.heading_at(jump).name
    if target == song.aavartham_at(cursor).index or most < 2:
        return []
    music = [row for row in page.block(target).rows if row.time and row.time.end > jump]
    label = page.look.text(f"── next: {name or f'aavartham {target + 1}'} ").ljust(page.width - 2, "─")
    return [
        Row((Span(1, label[: page.width - 2], Ink.SIGN),)),
        *[row for row in music if row.time == music[0].time][: most - 1],
    ]


def ruler_rows(page: Page, cursor: Fraction, room: int) -> list[Pieces]:
    """Wraps as the grid does. Where it has too few rows for that, it shows the cursor's part."""
    block = page.block(page.song.aavartham_at(cursor).index)
    frame, systems = block.frame, block.frame.systems
    if len(systems) > min(room, 2):
        systems = [systems[next((number for slot, _, number in block.slots if slot.end > cursor), 0)]]
    makers = (ruler.anga_row, ruler.count_row) if 2 * len(systems) <= room else (ruler.count_row,)
    count = int((cursor - page.song.aavartham_at(cursor).start) * frame.tala.kalai)
    rows = ((make(frame, system, page.look), make is ruler.count_row, system) for system in systems for make in makers)
    return [pieces_of(_lit(row, system, count) if is_counts else row) for row, is_counts, system in rows]


def _lit(row: Row, system: list[Column], count: int) -> Row:
    """The count that the cursor is on stands out, where a printed page has samam do so."""
    x = next((column.x for column in system if column.count == count and not column.offset), None)
    return Row(
        tuple(
            span if span.ink is Ink.BAR else span._replace(ink=Ink.SAMAM if span.x == x else Ink.RULER)
            for span in row.spans
        )
    )


class Viewport:
    def __init__(self) -> None:
        self._page: Page | None = None
        self._top: Spot = (0, 0)
        self._cursor = Fraction(0)
        self._painter: Painter = as_written
        self._painted: dict[tuple[Spot, bool], Pieces] = {}
        self._height = 0
        self._ahead: list[Row] = []
        self._playing = NOWHERE
        self.looks_back = False
        """Keep the aavartham before in view as well, for its marks."""

    def move_to(
        self,
        page: Page,
        cursor: Fraction,
        rows: int,
        painter: Painter = as_written,
        playing: Fraction = NOWHERE,
        jump: Fraction | None = None,
    ) -> None:
        """`playing` is what is being heard, while the cursor is an editor's and stays where it is.

        `jump` is where the cursor is about to go, which is then shown at the foot.
        """
        self._playing, self._ahead = (
            playing,
            [] if jump is None else _preview(page, cursor, jump, rows // 2),
        )
        height = rows - len(self._ahead)
        moved = (page, cursor, height) != (self._page, self._cursor, self._height)
        if page is not self._page:
            self._top = (min(self._top[0], len(page) - 1), 0)
        if page is not self._page or painter != self._painter:
            self._painted = {}
        self._page, self._cursor, self._painter, self._height = page, cursor, painter, height
        if moved:
            self._bring_into_view(page)

    def _from(self, spot: Spot) -> Iterator[tuple[Spot, Row]]:
        if self._page is None:
            return
        for index in range(spot[0], len(self._page)):
            for number, row in enumerate(self._page.block(index).rows):
                if (index, number) >= spot:
                    yield (index, number), row

    def rows(self) -> list[Pieces]:
        rows, painted = [], {}
        for spot, row in islice(self._from(self._top), self._height):
            if row.time and any(row.time.start <= time < row.time.end for time in (self._cursor, self._playing)):
                rows.append(pieces_of(row, self._painter, self._cursor, self._playing))
            else:
                key = spot, bool(row.time and row.time.start > self._cursor)
                painted[key] = self._painted.get(key) or pieces_of(row, self._painter, self._cursor)
                rows.append(painted[key])
        self._painted = painted
        rows += [()] * (self._height - len(rows) if self._ahead else 0)
        return rows + [pieces_of(row, self._painter, NOWHERE) for row in self._ahead]

    def _bring_into_view(self, page: Page) -> None:
        """Show the cursor's aavartham and the next one too, or as much after the cursor as there is room for."""
        index = page.song.aavartham_at(self._cursor).index
        rows = page.block(index).rows
        here = [n for n, row in enumerate(rows) if row.time and row.time.start <= self._cursor < row.time.end] or [0]
        later = [n for n, row in enumerate(rows) if row.time and row.time.start > self._cursor]
        following = len(page.block(index + 1).rows) if index + 1 < len(page) else 0
        if len(rows) + following <= self._height:
            first, last = 0, ((index + 1, following - 1) if following else (index, len(rows) - 1))
        else:
            first = here[0] if (here[0] and rows[here[0] - 1].time) or here[-1] + len(here) >= self._height else 0
            ahead = list(islice(self._from((index, first)), self._height))
            wanted = (index, later[0] + len(here) - 1) if later else (index + 1, len(here))
            last = min(wanted, ahead[-1][0]) if ahead else (index, first)
        top = (index, first)
        if self.looks_back and index and len(page.block(index - 1).rows) - 1 + len(rows) + following <= self._height:
            top = (index - 1, max(len(page.block(index - 1).rows) + len(rows) + following - self._height, 0))
        visible = [spot for spot, _ in islice(self._from(self._top), self._height)]
        if not visible or top < visible[0] or last > visible[-1]:
            self._top = top
            self.scroll(len(list(islice(self._from(self._top), self._height))) - self._height)

    def scroll(self, rows: int) -> None:
        if self._page is None:
            return
        index, row = self._top[0], self._top[1] + rows
        while row < 0 and index > 0:
            index -= 1
            row += len(self._page.block(index).rows)
        while index + 1 < len(self._page) and row >= len(self._page.block(index).rows):
            index, row = index + 1, row - len(self._page.block(index).rows)
        self._top = (index, min(max(row, 0), len(self._page.block(index).rows) - 1))

    def time_at(self, x: int, y: int) -> Fraction | None:
        """The beat of what is shown there."""
        if self._page is None:
            return None
        for (index, _), row in islice(self._from(self._top), y, min(y + 1, self._height)):
            block = self._page.block(index)
            time = row.time.start if row.time else block.slots[0][0].start
            for slot, left, _ in block.slots:
                if row.time and row.time.start <= slot.start < row.time.end and left <= x:
                    time = slot.start
            return time
        return None
