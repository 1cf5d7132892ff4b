"""The beat count: its number, its gesture, its anga and the pulse inside it."""

from fractions import Fraction

from aavartham.model.song import Signature
from aavartham.model.tala import Tala
from aavartham.ui.drawing.pieces import Piece, Pieces, run
from aavartham.ui.stage.panes.big_type import big
from aavartham.ui.widgets.canvas import Canvas

_GESTURE_WIDTH, _WORDS_WIDTH = 25, 24


class Counter(Canvas):
    def say(self, text: str) -> None:
        """In place of the count."""
        self.show([*[()] * (self.room.height // 2), run(1, (text, "plain"))])

    def draw(self, signature: Signature, time: Fraction, gati: int, ascii_only: bool) -> None:
        tala, width = signature.tala, self.room.width
        if tala.is_free:
            self.say("Free rhythm: there is no count to keep.")
            return
        counts = (time - signature.samam) * tala.kalai % tala.counts
        beat, pulse = int(counts) // tala.kalai, int(counts % 1 * gati)
        kriya, anga, samam = tala.kriya_at(beat), tala.anga_at(beat), counts < 1
        pen = "accent" if samam else "count"
        pulses = "▮" * (pulse + 1) + "▯" * (gati - pulse - 1) if 1 < gati <= 16 else ""
        where = anga.name or f"group of {anga.beats}"
        if tala.kalai > 1:
            where += f" · count {int(counts) % tala.kalai + 1} of {tala.kalai}"
        if self.room.height < 3:
            number = (f" {beat + 1} ", "cursor" if samam else "sung")
            words = f" {kriya.description} · {'SAMAM' if samam else where}"
            self.show([(*run(1, number, (words, pen)), Piece(max(width - len(pulses) - 1, 0), pulses, "accent"))])
            return
        figures = big(str(beat + 1), ascii_only)
        gesture_x = 10 * len(str(tala.beats)) + 3
        has_room = width >= gesture_x + _GESTURE_WIDTH + _WORDS_WIDTH
        gesture = big(kriya.upper(), ascii_only) if has_room else ("",) * 3
        x = gesture_x + _GESTURE_WIDTH if has_room else gesture_x
        label = run(x, (" SAMAM ", "cursor"), (f" {kriya.description}", "plain")) if samam else ()
        beside = (
            label or run(x, (f"{kriya.description} · {where}", "plain")),
            _beads(tala, beat, x, width - x),
            run(x, (pulses, "accent")),
        )
        self.show(
            (Piece(gesture_x - 3 - len(figures[y]), figures[y], pen), Piece(gesture_x, gesture[y], "quiet"), *beside[y])
            for y in range(3)
        )


def _beads(tala: Tala, beat: int, x: int, room: int) -> Pieces:
    """A bead for each beat, filled once it has passed. A long tala closes up, then shows the present anga alone."""
    angas = [range(start, start + anga.beats) for start, anga in zip(tala.anga_starts, tala.angas, strict=True)]
    for gap, shown in ((" ", angas), ("", angas), ("", [anga for anga in angas if beat in anga])):
        beads = (gap.join("◉" if each == beat else "●" if each < beat else "○" for each in anga) for anga in shown)
        if len(text := f"{gap}│{gap}".join(beads)) <= room:
            break
    before, bead, after = text.partition("◉")
    return run(x, (before, "plain"), (bead, "key"), (after, "quiet"))
