"""For a song that was read from a photo or a scan: which part of the picture to show, and opening all of it."""

from fractions import Fraction
from typing import TYPE_CHECKING

from aavartham.editing.document import Document
from aavartham.model.errors import AavarthamError
from aavartham.ui.stage.controllers.base import Controller

if TYPE_CHECKING:
    from aavartham.session.pictures import Spot


class Pictures(Controller):
    _looked_for: Document | None = None
    _original: Document | None = None

    @property
    def source(self) -> Document | None:
        """The open song, or the one that it is a copy of."""
        document = self.session.document
        if document.container:
            return document if document.song.is_from_a_picture else None
        if self._looked_for is not document:
            self._looked_for, self._original = document, None
            if not document.is_bundled and document.key:
                from aavartham.session.pictures import pictured_original

                self._original = pictured_original(document, self.studio.notify)
        return self._original

    def spot(self, time: Fraction, row: int) -> "Spot | None":
        """In that row of the sheet if there is one, and otherwise at that time. None while it plays, since the count needs the room."""
        if self.session.transport.is_playing or (source := self.source) is None:
            return None
        from aavartham.session.pictures import spot_at, spot_in_row

        spot = spot_at(source.song, min(time, source.song.end))
        is_in_row = spot and any(each.row == row and each.picture is spot.picture for each in source.song.rows)
        return spot if is_in_row or not row else spot_in_row(source.song, row)

    def open_in_viewer(self) -> None:
        from aavartham.session.pictures import open_in_viewer, original_of

        document = self.session.document
        path = document.path if document.container else original_of(document, self.studio.notify)
        if path is None:
            raise AavarthamError("This song did not come from a picture or a document.")
        open_in_viewer(path)
        self.say(f"{path.name} is opening in another window.")
