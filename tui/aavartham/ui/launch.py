"""Starts the app: the song is on the screen first, and Textual is loaded after."""

import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from aavartham.editing.document import Document
from aavartham.model.text import safe
from aavartham.session.studio import Studio
from aavartham.ui.first_frame import FirstFrame


def launch(
    document: Document | None, play: bool, silent: bool, ascii_only: bool, edit: bool, remote_songs: Sequence[Path]
) -> int:
    studio = Studio(document)
    with closing(FirstFrame()) as first_frame:
        if studio.has_song:
            first_frame.show(studio.session, studio.look(ascii_only), studio.settings.theme == "dark")
        from aavartham.ui.app import AavarthamApp
        from aavartham.ui.terminal import shielded_screen

        with shielded_screen():
            app = AavarthamApp(studio, play, silent, ascii_only, edit, remote_songs, first_frame)
            app.run()
    if studio.unprotected:
        print(safe(f"aavartham: {studio.unprotected}"), file=sys.stderr)
    return app.return_code or 0
