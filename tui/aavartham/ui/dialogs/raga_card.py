"""A raga's scale, shown and played."""

from aavartham.formats import registry
from aavartham.layout.glyphs import Look
from aavartham.model import ragas
from aavartham.model.raga import Raga
from aavartham.model.song import ZERO, Passage
from aavartham.model.swara import Swara
from aavartham.practice.lessons import scale_text
from aavartham.session.session import Session
from aavartham.ui.dialogs.info import InfoDialog, listing
from aavartham.ui.widgets.key_bar import Hint

_NAMES = {
    "R1": "suddha rishabham", "R2": "chatusruti rishabham", "R3": "shatsruti rishabham", "G1": "suddha gandharam",
    "G2": "sadharana gandharam", "G3": "antara gandharam", "M1": "suddha madhyamam", "M2": "prati madhyamam",
    "D1": "suddha dhaivatam", "D2": "chatusruti dhaivatam", "D3": "shatsruti dhaivatam", "N1": "suddha nishadam",
    "N2": "kaisiki nishadam", "N3": "kakali nishadam",
}  # fmt: skip


class RagaCard(InfoDialog):
    BINDINGS = [("space", "play")]
    HINTS = (Hint("Space", "Play again", "space"), Hint("Esc", "Close", "escape"))

    def __init__(self, raga: Raga, session: Session, look: Look) -> None:
        def spelt(swaras: tuple[Swara, ...]) -> str:
            return " ".join(look.swara(swara, numbered=True) for swara in swaras)

        rows = [("Mela", f"{raga.mela}, {ragas.mela(raga.mela).name}"), ("Arohana", spelt(raga.arohana))]
        rows.append(("Avarohana", spelt(raga.avarohana)))
        if raga.foreign:
            rows.append(("Foreign notes", spelt(raga.foreign)))
        swaras = [(look.swara(swara, True), _NAMES[swara.name]) for swara in raga.swaras if swara.variant]
        super().__init__(raga.name, listing({"": rows, "Swaras": swaras}))
        self._transport, self._scale = session.transport, registry.read_text(scale_text(raga), registry.VNA)

    def on_mount(self) -> None:
        self.action_play()

    def on_unmount(self) -> None:
        self._transport.player.stop()

    def action_play(self) -> None:
        self._transport.pause()
        self._transport.audition(self._scale, Passage(ZERO, self._scale.end), self._scale.tempo)
