"""The practice screen's controllers, made together."""

from collections.abc import Callable

from textual.message_pump import MessagePump
from textual.widget import Widget

from aavartham.ui.host import Host
from aavartham.ui.stage.controllers.corrections import ReadingCorrections
from aavartham.ui.stage.controllers.editing import Editing
from aavartham.ui.stage.controllers.export_dialogs import ExportDialogs
from aavartham.ui.stage.controllers.files import Files
from aavartham.ui.stage.controllers.finding import Finding
from aavartham.ui.stage.controllers.hard_spots import HardSpotList
from aavartham.ui.stage.controllers.own_recordings import OwnRecordings
from aavartham.ui.stage.controllers.pictures import Pictures
from aavartham.ui.stage.controllers.playing import Playing
from aavartham.ui.stage.controllers.practising import Practising
from aavartham.ui.stage.controllers.reference import Reference
from aavartham.ui.stage.controllers.routine import Today
from aavartham.ui.stage.controllers.sheet_lines import SheetLines
from aavartham.ui.stage.controllers.singing import Singing
from aavartham.ui.stage.controllers.teacher import Teacher
from aavartham.ui.stage.messages import Messages


class Controllers:
    def __init__(
        self, host: Host, messages: Messages, screen: MessagePump, body: Widget, draw_voice: Callable[[bool], None]
    ) -> None:
        """`screen` owns their timers, and `body` is where the source pane goes."""
        self.playing = Playing(host, messages)
        self.practising = Practising(host, messages)
        self.singing = Singing(host, messages, screen, draw_voice)
        self.files = Files(host, messages)
        self.editing = Editing(host, messages, self.files, body)
        self.reference = Reference(host, messages)
        self.sheet_lines = SheetLines(host, messages, self.editing, body)
        self.reading = ReadingCorrections(host, messages, self.sheet_lines)
        self.hard_spots = HardSpotList(host, messages)
        self.finding = Finding(host, messages)
        self.pictures = Pictures(host, messages)
        self.today = Today(host, messages)
        self.teacher = Teacher(host, messages, screen)
        self.own_recordings = OwnRecordings(host, messages, screen)
        self.exporting = ExportDialogs(host, messages, screen)
