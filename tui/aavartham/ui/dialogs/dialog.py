"""What every dialog shares: a click outside it closes it, and the keys that it shows at its foot can be clicked."""

from typing import TypeVar

from textual import events, on
from textual.screen import ModalScreen

from aavartham.ui.widgets.key_bar import KeyBar

Result = TypeVar("Result")


class Dialog(ModalScreen[Result]):
    @on(events.Click)
    def _close_if_outside(self, event: events.Click) -> None:
        if self.is_active and not any(box.region.contains_point(event.screen_offset) for box in self.children):
            self.dismiss()

    @on(KeyBar.Clicked)
    def _press_hint(self, message: KeyBar.Clicked) -> None:
        # A key that the dialog sent itself would stop there, short of the app, which is what runs bindings.
        self.app.call_later(self.app.simulate_key, message.key)
