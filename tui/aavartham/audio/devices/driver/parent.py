"""Ends a helper process with the app that started it, however the app ends: its standard input closes then."""

import os
import sys
import threading
import time

_POLL = 0.1  # seconds


def end_with_parent() -> None:
    threading.Thread(target=_exit_when_input_closes, daemon=True).start()


def _exit_when_input_closes() -> None:
    if sys.platform == "win32":
        # A DLL asks about the standard handles as it loads, and would wait for ever behind a read of one of them.
        import _winapi
        import msvcrt

        try:
            while True:
                _winapi.PeekNamedPipe(msvcrt.get_osfhandle(0))
                time.sleep(_POLL)
        except OSError:
            pass
    else:
        os.read(0, 1)
    os._exit(0)  # closing a stream whose device has gone can hang
