"""Asks for a core ahead of ordinary programs."""

import os
import sys
from contextlib import suppress

_PRIORITY = 4  # under that of the sound servers
_MOST_BUSY = 200_000  # microseconds. A real-time thread that spins for longer is killed, and the app starts another


def ask_for_real_time() -> None:
    """For every thread, since the sound library has its own. macOS and Windows give it to the callback unasked."""
    if sys.platform != "linux":
        return
    import resource

    with suppress(OSError, ValueError):
        resource.setrlimit(resource.RLIMIT_RTTIME, (_MOST_BUSY, _MOST_BUSY))
    with suppress(OSError):
        for thread in os.listdir("/proc/self/task"):  # noqa: PTH208
            try:
                if os.sched_getscheduler(int(thread)) & ~os.SCHED_RESET_ON_FORK != os.SCHED_RR:
                    os.sched_setscheduler(int(thread), os.SCHED_RR, os.sched_param(_PRIORITY))
            except PermissionError:
                _ask_realtime_kit(thread)


def _ask_realtime_kit(thread: str) -> None:
    """The service through which a Linux desktop grants it to an ordinary user."""
    import subprocess

    name = "org.freedesktop.RealtimeKit1"
    method = [name, "/" + name.replace(".", "/"), name, "MakeThreadRealtimeWithPID"]
    arguments = ["ttu", str(os.getpid()), thread, str(_PRIORITY)]
    subprocess.run(["busctl", "--timeout=1", "call", *method, *arguments], stdin=subprocess.DEVNULL, check=False)
