"""Chooses the speaker's latency."""

import math
import os
import time
from typing import Any

from .priority import ask_for_real_time
from .ring import IS_WANTED
from .streams import Output, answer

_DEEP = 0.3  # seconds of latency while the machine is too busy for the usual
_CALM = 30  # seconds with no late callback and a core to spare, to go back
_MEMORY = 0.3  # seconds over which the threads that want a core are averaged
_LOAD = "/proc/loadavg"


class Depth:
    """Keeps a long latency while sound goes on through a busy spell, and the short one otherwise, so keys answer at once."""

    def __init__(self, device: str, output: Output, stream: Any) -> None:
        self._device, self._output, self._stream = device, output, stream
        self._is_deep, self._is_fixed = False, False
        self._was_busy, self._was_silent = -math.inf, time.perf_counter()
        self._leaving: tuple[Output, Any] | None = None
        self._wanting, self._counted = 0.0, time.perf_counter()

    def adjust(self) -> None:
        now = time.perf_counter()
        self._was_busy = max(self._was_busy, self._output.was_late)
        # Real-time priority keeps most callbacks on time, so the first to be late may already be a gap.
        if self._is_overloaded(now):
            self._was_busy = now
        if not self._output.ring.figures[IS_WANTED]:
            self._was_silent = now
        should_be_deep = now - self._was_busy < _CALM and now - self._was_silent > 1
        if self._leaving:
            if self._leaving[0].is_done:
                self._leaving[1].close()
                self._leaving = None
        elif should_be_deep != self._is_deep and not self._is_fixed:
            self._change(should_be_deep)

    def _is_overloaded(self, now: float) -> bool:
        share = 1 - math.exp((self._counted - now) / _MEMORY)
        self._wanting += share * (_others_wanting_a_core() - self._wanting)
        self._counted = now
        return self._wanting > (os.cpu_count() or 1)

    def _change(self, is_deep: bool) -> None:
        output = Output(self._output.ring, self._output)
        _, stream = answer(self._device, output, _DEEP if is_deep else 0.0)
        if stream is None:
            self._is_fixed = True  # the device takes one stream at a time
            return
        self._leaving = self._output, self._stream
        self._output, self._stream, self._is_deep = output, stream, is_deep
        ask_for_real_time()


def _others_wanting_a_core() -> int:
    """At this moment. The kernel's own averages take most of a minute to show a change."""
    try:
        with open(_LOAD) as load:  # noqa: PTH123
            return int(load.read().split()[3].partition("/")[0]) - 1
    except OSError:
        return 0
