"""Gives the app a moment to store its state when its terminal is closed, or the system shuts down."""

import asyncio
import os
import signal
import sys
import threading
from collections.abc import Callable

_CLOSE, _LOG_OFF, _SHUT_DOWN = 2, 5, 6  # Windows's console events
_GRACE = 4.0  # seconds. Windows ends the process after five
_HUNG_UP = 129  # the exit status that a shell gives to SIGHUP
_handlers: list[object] = []
"""Windows holds only their addresses, so they must not be collected."""


def on_closing(store: Callable[[], object], leave: Callable[[int], object]) -> None:
    """`store` runs in the app's own thread. `leave` follows it with an exit status, if there is still a terminal."""
    loop = asyncio.get_running_loop()
    if sys.platform == "win32":
        import ctypes

        def handle(event: int) -> bool:
            """Called in a new thread. The process is ended as soon as this returns."""
            if event in (_CLOSE, _LOG_OFF, _SHUT_DOWN) and not loop.is_closed():
                stored = threading.Event()
                loop.call_soon_threadsafe(store)
                loop.call_soon_threadsafe(stored.set)
                stored.wait(_GRACE)
            return False

        _handlers.append(ctypes.WINFUNCTYPE(ctypes.c_bool, ctypes.c_ulong)(handle))
        ctypes.windll.kernel32.SetConsoleCtrlHandler(_handlers[-1], True)
    else:

        def terminate() -> None:
            store()
            leave(128 + signal.SIGTERM)

        loop.add_signal_handler(signal.SIGHUP, hang_up, store)
        loop.add_signal_handler(signal.SIGTERM, terminate)


def hang_up(store: Callable[[], object]) -> None:
    store()
    os._exit(_HUNG_UP)  # the terminal is gone, and putting it back in order would block
