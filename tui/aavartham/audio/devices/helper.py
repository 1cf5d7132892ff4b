"""A Python process that works for the app over pipes, and that can say why it ended."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress

_KEPT = 4096  # bytes of its standard error


class Helper:
    """Runs `python -m MODULE`. Raises OSError if that cannot be started."""

    def __init__(
        self, module: str, *arguments: str, env: Mapping[str, str] | None = None, pass_fds: Sequence[int] = ()
    ) -> None:
        # In a session or a group of its own, it gets none of the signals that are typed at the terminal.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, *arguments],
            env=env,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            pass_fds=pass_fds,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._process.stdin and self._process.stdout
        self.input, self.output = self._process.stdin, self._process.stdout
        self._printed = b""
        self._reader = threading.Thread(target=self._read_errors, name="helper", daemon=True)
        self._reader.start()

    @property
    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self.output.close()
        with suppress(OSError):  # what it had not yet been sent
            self.input.close()

    def why_it_ended(self) -> str:
        """Call it once its output has closed."""
        status = self._process.wait()
        if status < 0:
            hint = ", as happens when memory runs out" if -status == 9 else ""
            return f"it was ended by the system ({signal.strsignal(-status)}){hint}"
        self._reader.join(1)
        lines = self._printed.decode(errors="replace").strip().splitlines()
        return lines[-1] if lines and status == 1 else f"it ended with status {status}"

    def _read_errors(self) -> None:
        assert self._process.stderr
        with self._process.stderr as errors:
            while data := os.read(errors.fileno(), _KEPT):
                self._printed = (self._printed + data)[-_KEPT:]
