"""A command: its keys, what it does, and how it is described."""

from typing import NamedTuple

from textual import events

from aavartham.ui.host import Action

_SHOWN = {
    "left": "←", "right": "→", "up": "↑", "down": "↓", "pageup": "PgUp", "pagedown": "PgDn", "escape": "Esc",
    "home": "Home", "end": "End", "enter": "Enter", "tab": "Tab",
}  # fmt: skip


class Command(NamedTuple):
    keys: str
    """Separated by spaces. With none, it is only in the palette."""
    run: Action
    title: str
    """Commands that share a title share a line of the help page."""

    @property
    def shown_keys(self) -> str:
        return " ".join("+".join(_SHOWN.get(part, part) for part in key.split("+")) for key in self.keys.split())


def key_of(event: events.Key) -> str:
    """The key as a command names it."""
    if event.is_printable and event.character and event.key != "space":
        return event.character
    return event.key


def command_for(key: str, commands: list[Command]) -> Command | None:
    return next((command for command in commands if key in command.keys.split()), None)


def by_title(commands: list[Command]) -> dict[str, str]:
    """Each title that has keys, with all of them as they are shown."""
    keys: dict[str, list[str]] = {}
    for command in commands:
        if command.keys:
            keys.setdefault(command.title, []).append(command.shown_keys)
    return {title: " ".join(shown) for title, shown in keys.items()}
