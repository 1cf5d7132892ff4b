"""The pane at the top of the screen."""

from aavartham.layout.glyphs import Look
from aavartham.session.session import Session
from aavartham.ui.drawing.banner import banner_rows
from aavartham.ui.widgets.canvas import Canvas


class Banner(Canvas):
    def draw(self, session: Session, look: Look) -> None:
        self.show(banner_rows(session, look, self.room.width))
