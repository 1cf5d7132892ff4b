"""A widget of placed text that repaints only the cells that changed. Its text is never read as markup."""

from collections.abc import Iterable

from textual.geometry import Region, Size
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from aavartham.layout.glyphs import room_for
from aavartham.ui.drawing.pens import segments_of
from aavartham.ui.drawing.pieces import Pieces


class Canvas(Widget):
    ALLOW_SELECT = False

    class Resized(Message):
        """It needs drawing again."""

        def can_replace(self, message: Message) -> bool:
            return isinstance(message, Canvas.Resized)

    def __init__(self, classes: str = "") -> None:
        super().__init__(classes=classes)
        self.rows: list[Pieces] = []

    @property
    def text(self) -> str:
        return "\n".join(self.render_line(y).text.rstrip() for y in range(len(self.rows)))

    @property
    def room(self) -> Size:
        """Its size. Before the first layout, a guess, so that the very first frame has something on it."""
        if self.size.width:
            return self.size
        height = self.styles.height
        return self.app.size.with_height(int(height.value)) if height and height.is_cells else self.app.size

    def show(self, rows: Iterable[Pieces]) -> None:
        before, self.rows = self.rows, list(rows)
        regions = []
        for y in range(max(len(before), len(self.rows))):
            old, new = (side[y] if y < len(side) else () for side in (before, self.rows))
            if old is not new and (changed := set(old) ^ set(new)):
                left = min(piece.x for piece in changed)
                right = max(piece.x + room_for(piece.text) for piece in changed)
                regions.append(Region(left, y, right - left + 1, 1))
        if regions:
            self.refresh(*regions)

    def on_resize(self) -> None:
        self.post_message(self.Resized())

    def set_height(self, rows: int) -> None:
        if self.styles.height is None or self.styles.height.value != rows:
            self.styles.height = rows
        self.display = rows > 0

    def render_line(self, y: int) -> Strip:
        segments, blank = segments_of(self.rows[y] if y < len(self.rows) else (), self.app.current_theme.dark)
        return Strip(segments).adjust_cell_length(self.size.width, blank).simplify()
