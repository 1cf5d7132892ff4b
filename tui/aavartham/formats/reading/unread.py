"""A sheet of which too little is understood to play it."""

from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song


class UnreadError(AavarthamError):
    def __init__(self, reason: str, song: Song) -> None:
        """`song` is silent, but has the sheet's lines, so that the student can say what each is."""
        super().__init__(f"{reason}. In the app, you can say what each line is")
        self.reason, self.song = reason, song
