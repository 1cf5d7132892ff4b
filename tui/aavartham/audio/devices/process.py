"""Starts and stops the process that holds a device. Each starts PortAudio afresh, and so sees what was just plugged in."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from aavartham.audio.devices.driver.ring import BLOCK_HEAD, RING_BYTES, Ring, mapped
from aavartham.audio.devices.errors import DeviceError

_PATIENCE = 15  # seconds for a device to open


class Process:
    """Raises DeviceError if the device does not open."""

    def __init__(self, direction: str, device: str = "", ring: str = "") -> None:
        folders = [str(Path(__file__).parent), os.environ.get("PYTHONPATH")]
        try:
            # In a session of its own, it gets none of the signals that are typed at the terminal.
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-m", "driver", direction, device, ring],
                env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, folders))},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                pass_fds=[int(ring)] if ring.isdigit() else [],
                start_new_session=True,
            )
        except (OSError, ValueError) as error:
            raise DeviceError(f"the sound process would not start ({error})") from None
        assert self._child.stdout
        self._pipe = self._child.stdout
        deadline = threading.Timer(_PATIENCE, self._child.kill)
        deadline.daemon = True
        deadline.start()
        line = self._pipe.readline()
        deadline.cancel()
        self.answer: dict[str, Any] = {"error": "the sound system did not answer. Check the sound server"}
        with suppress(ValueError):
            self.answer = json.loads(line)
        if "error" in self.answer:
            self.close()
            raise DeviceError(self.answer["error"])

    @property
    def has_died(self) -> bool:
        return self._child.poll() is not None

    def listen(self, take: Callable[[float, bytes], None]) -> None:
        """Hand on each block from the microphone, with the time at which its end was sung."""

        def read() -> None:
            with suppress(ValueError, OSError):  # the pipe is closed under it
                while len(head := self._pipe.read(BLOCK_HEAD.size)) == BLOCK_HEAD.size:
                    sung_at, size = BLOCK_HEAD.unpack(head)
                    if len(data := self._pipe.read(size)) == size:
                        take(sung_at, data)

        threading.Thread(target=read, name="microphone", daemon=True).start()

    def close(self) -> None:
        with self._child:  # which closes its pipes and waits for it
            self._child.kill()


def shared_ring() -> tuple[Ring, str]:
    """With the name by which a process maps it. Call `forget` on that once it has."""
    if sys.platform == "win32":
        name = f"aavartham-{os.getpid()}-{time.monotonic_ns()}"
    else:
        with open(os.memfd_create("ring"), "r+b") if hasattr(os, "memfd_create") else tempfile.TemporaryFile() as file:  # noqa: PTH123
            file.truncate(RING_BYTES)
            name = str(os.dup(file.fileno()))
    return Ring(mapped(name)), name


def forget(name: str) -> None:
    if name.isdigit():
        os.close(int(name))


def device_names() -> dict[str, list[str]]:
    """For `output` and for `input`."""
    try:
        process = Process("list")
    except DeviceError:
        return {"output": [], "input": []}
    process.close()
    return process.answer


def has_stalled(last_called: Callable[[], float], limit: float) -> bool:
    """Whether a stream's callback has not run for `limit` seconds."""
    if time.monotonic() - last_called() < limit:
        return False
    time.sleep(0.05)  # after a suspend, give the callback the chance to show that it is alive
    return time.monotonic() - last_called() > limit
