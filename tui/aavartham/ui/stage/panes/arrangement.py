"""Which panes the practice screen has, and how it shares its height among them."""

from textual.containers import Horizontal, Vertical
from textual.geometry import Size
from textual.widget import Widget

from aavartham.ui.drawing import heights
from aavartham.ui.stage.panes.banner import Banner
from aavartham.ui.stage.panes.counter import Counter
from aavartham.ui.stage.panes.grid import Grid, Ruler
from aavartham.ui.stage.panes.picture import PicturePane
from aavartham.ui.stage.panes.pitch import PitchPane
from aavartham.ui.stage.panes.tuner import TunerBar
from aavartham.ui.widgets.key_bar import KeyBar
from aavartham.ui.widgets.status import Status

_MOST_PITCH = 14
_SIDE_BY_SIDE, _STACKED = 72, 20  # the columns, and failing that the rows, for both the source and the grid
_BESIDE_A_SHEET = 110  # columns. A sheet's lines are long, and do not wrap


class Panes:
    def __init__(self) -> None:
        self.banner, self.ruler, self.grid, self.pitch = Banner(), Ruler(), Grid(), PitchPane()
        self.tuner, self.counter, self.status, self.key_bar = TunerBar(), Counter(), Status(), KeyBar()
        self.picture = PicturePane()
        self.body = Horizontal(Vertical(self.ruler, self.grid, self.pitch, classes="music"))

    def top_to_bottom(self) -> list[Widget]:
        return [self.banner, self.body, self.picture, self.tuner, self.counter, self.status, self.key_bar]

    def fit(
        self,
        size: Size,
        shows_pitch: bool,
        is_listening: bool,
        shows_source: bool,
        shows_sheet: bool,
        shows_picture: bool,
    ) -> None:
        height = size.height
        is_narrow = (shows_source and size.width < _SIDE_BY_SIDE) or (shows_sheet and size.width < _BESIDE_A_SHEET)
        self.body.set_class(is_narrow, "stacked")
        self.body.set_class(is_narrow and height < _STACKED, "source-alone")
        self.banner.set_height(heights.rows_for(heights.BANNER, height))
        self.ruler.most_rows = heights.rows_for(heights.RULER, height)
        self.grid.view.looks_back = is_listening
        self.pitch.set_height(min(height // 3 + 1, _MOST_PITCH) if shows_pitch else 0)
        self.tuner.set_height(1 if is_listening else 0)
        self.picture.set_height(heights.rows_for(heights.PICTURE, height) if shows_picture else 0)
        counter = heights.COUNTER_UNDER_PITCH if shows_pitch or is_narrow else heights.COUNTER
        self.counter.set_height(0 if self.picture.display else heights.rows_for(counter, height))
        self.status.least_rows = heights.rows_for(heights.IDLE_STATUS, height)
