"""Starts and stops the process that holds a device. Each starts PortAudio afresh, and so sees what was just plugged in."""

import json
import os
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
from aavartham.audio.devices.helper import Helper

_PATIENCE = 15  # seconds for a device to open


class Process:
    """Raises DeviceError if the device does not open."""

    def __init__(self, direction: str, device: str = "", ring: str = "") -> None:
        folders = [str(Path(__file__).parent), os.environ.get("PYTHONPATH")]
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, folders))}
        shared = [int(ring)] if ring.isdigit() else []
        try:
            self._helper = Helper("driver", direction, device, ring, env=environment, pass_fds=shared)
        except (OSError, ValueError) as error:
            raise DeviceError(f"the sound process would not start ({error})") from None
        self._pipe = self._helper.output
        self.answer = self._first_answer()
        if "error" in self.answer:
            self.close()
            raise DeviceError(self.answer["error"])

    def _first_answer(self) -> dict[str, Any]:
        began, deadline = time.perf_counter(), threading.Timer(_PATIENCE, self._helper.kill)
        deadline.daemon = True
        deadline.start()
        line = self._pipe.readline()
        deadline.cancel()
        if line.endswith(b"\n"):
            return dict(json.loads(line))
        if time.perf_counter() - began > _PATIENCE - 1:
            return {"error": "the sound system did not answer. Check the sound server"}
        return {"error": f"the sound process stopped: {self._helper.why_it_ended()}"}

    @property
    def has_died(self) -> bool:
        return self._helper.has_ended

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
        self._helper.close()


def shared_ring() -> tuple[Ring, str]:
    """With the name by which a process maps it. Call `forget` on that once it has."""
    if sys.platform == "win32":
        name = f"aavartham-{os.getpid()}-{os.urandom(8).hex()}"
    else:
        with open(os.memfd_create("ring"), "r+b") if hasattr(os, "memfd_create") else tempfile.TemporaryFile() as file:  # noqa: PTH123
            file.truncate(RING_BYTES)
            name = str(os.dup(file.fileno()))
    return Ring(mapped(name)), name


def forget(name: str) -> None:
    if name.isdigit():
        os.close(int(name))


def device_names() -> dict[str, list[str]]:
    """For `output` and for `input`. Raises DeviceError if there is no sound system."""
    process = Process("list")
    process.close()
    return process.answer


def has_stalled(last_called: Callable[[], float], limit: float) -> bool:
    """Whether a stream's callback has not run for `limit` seconds."""
    if time.perf_counter() - last_called() < limit:
        return False
    time.sleep(0.05)  # after a suspend, give the callback the chance to show that it is alive
    return time.perf_counter() - last_called() > limit
