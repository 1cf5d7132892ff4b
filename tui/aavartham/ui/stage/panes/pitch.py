"""The pitch curve of the row that the cursor is in."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby

from aavartham.layout.page import Page
from aavartham.layout.plot import Plot, Run
from aavartham.model.song import Passage, Song
from aavartham.practice.playlist import Playlist
from aavartham.session.transport import Transport
from aavartham.ui.drawing.pieces import Piece, Pieces
from aavartham.ui.widgets.canvas import Canvas


def _curve(song: Song, passage: Passage, playlist: Playlist | None) -> Sequence[Run]:
    if playlist is None:
        return ()
    from aavartham.recordings.cache import curve_of
    from aavartham.recordings.pitch_curve import curve_under

    return curve_under(song, passage, playlist, curve_of(playlist.sound))


class PitchPane(Canvas):
    def __init__(self) -> None:
        super().__init__()
        self.set_height(0)
        self._drawn: object = None
        self._plot: Plot | None = None
        self._notated: dict[tuple[int, int], str] = {}
        self._kept: Sequence[Run] = ()
        self._title = ""

    def draw(self, page: Page, cursor: Fraction, transport: Transport, sung: Iterable[Run] = ()) -> None:
        """The teacher's curve or else the app's, and over it the student's take or what they are singing."""
        from aavartham.audio.gamakas.tracing import traced

        song, rows, plan, sound = page.song, self.room.height - 1, transport.playing, transport.sound
        block = page.block(song.aavartham_at(cursor).index)
        _, cursor_x, system = next((each for each in block.slots if each[0].end > cursor), block.slots[-1])
        if rows < 2:
            return
        wanted = (page, block.slots[0][0].start, system, plan.tempo, sound, rows, plan.teacher, plan.student)
        if self._plot is None or self._drawn != wanted:
            slots = [(slot, x) for slot, x, number in block.slots if number == system]
            last = block.frame.systems[system][-1]
            passage = Passage(slots[0][0].start, slots[-1][0].end)
            columns = [(float(slot.start), x) for slot, x in slots] + [(float(passage.end), last.x + last.width)]
            notated = traced(song, passage, plan.tempo, sound)
            self._plot = Plot(song.signature_at(passage.start).raga, sound.tuning, notated, columns, rows)
            teachers, self._kept = (_curve(song, passage, each) for each in (plan.teacher, plan.student))
            self._title = "── teacher's pitch " if teachers else "── pitch "
            self._drawn, self._notated = wanted, self._plot.cells(teachers or notated, page.look.ascii)
        plot = self._plot
        voice = plot.cells(self._kept or sung, page.look.ascii)
        lines: list[Pieces] = [(Piece(1, self._title.ljust(plot.right, "─"), "quiet"),)]
        for y in range(rows):
            swara = plot.lines.get(y)
            cells = []
            for x in range(plot.left, plot.right):
                if (y, x) in voice:
                    char, pen = "o" if page.look.ascii else voice[y, x], "heard"
                elif (y, x) in self._notated:
                    char, pen = self._notated[y, x], "quiet" if voice else "accent"
                else:
                    char, pen = "·" if swara and x % 2 == plot.left % 2 else " ", "quiet"
                cells.append((x, char, "cursor" if x == cursor_x and y == rows - 1 else pen))
            name = [Piece(1, page.look.swara(swara, numbered=True), "plain")] if swara else []
            runs = (list(group) for _, group in groupby(cells, lambda cell: cell[2]))
            lines.append((*name, *(Piece(run[0][0], "".join(char for _, char, _ in run), run[0][2]) for run in runs)))
        self.show(lines)
