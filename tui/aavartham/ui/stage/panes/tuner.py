"""One line that shows the microphone is on, and where the voice is."""

import math

from aavartham.audio.sound import Sound
from aavartham.layout.glyphs import Look
from aavartham.model.raga import Raga
from aavartham.model.swara import Swara
from aavartham.ui.drawing.pieces import Piece, run
from aavartham.ui.widgets.canvas import Canvas

_REACH = 100  # cents to either end of the needle's scale
_NAME_X, _SCALE_X = 8, 25


class TunerBar(Canvas):
    def __init__(self) -> None:
        super().__init__()
        self.set_height(0)
        self._swara: Swara | None = None

    def draw(self, hz: float | None, raga: Raga, sound: Sound, look: Look, is_due: bool) -> None:
        """A new swara shows at once. The figures wait until they are due, or they would be a blur."""
        from aavartham.listening.marks import Result, nearest_swara, result_for  # they bring NumPy

        swara, cents = (
            nearest_swara(1200 * math.log2(hz / sound.sruti.hz), raga.swaras, sound.tuning) if hz else (None, 0)
        )
        if swara == self._swara and self.rows and not is_due:
            return
        self._swara = swara
        half = min(max((self.room.width - _SCALE_X - 22) // 2, 0), 20)
        scale = "·" * half + "│" + "·" * half
        pieces = [Piece(1, "● MIC", "fault")]
        if swara is None:
            pieces.append(Piece(_NAME_X, "listening", "quiet"))
            if half:
                pieces.append(Piece(_SCALE_X, f"flat {scale} sharp", "quiet"))
        else:
            pen = "good" if result_for(swara, cents, sound.tuning) is Result.IN_TUNE else "accent"
            needle = half + round(half * min(max(cents / _REACH, -1), 1))
            name = look.swara(swara.in_octave(min(max(swara.octave, -2), 2)), numbered=True)
            pieces += [Piece(_NAME_X, name, "title"), Piece(_NAME_X + 5, f"{round(cents):+4} cents", pen)]
            parts = (
                (f"flat {scale[:needle]}", "quiet"),
                ("◆", pen),
                (f"{scale[needle + 1 :]} sharp {hz:4.0f} Hz", "quiet"),
            )
            if half:
                pieces += run(_SCALE_X, *parts)
        self.show([tuple(pieces)])
