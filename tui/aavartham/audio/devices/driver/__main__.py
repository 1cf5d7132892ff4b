"""Answers with one line of JSON, then serves until its standard input closes, as that does however the app ends."""

import json
import os
import queue
import sys
import time

from .depth import Depth
from .parent import end_with_parent
from .priority import ask_for_real_time
from .ring import BLOCK_HEAD, Ring, mapped
from .streams import Input, Output, answer

_MOST_WAITING = 4096  # blocks


def _serve(direction: str, device: str, ring: str) -> None:
    end_with_parent()
    with open(os.dup(1), "wb") as pipe:  # noqa: PTH123
        os.dup2(2, 1)  # whatever a sound library prints must not get into the pipe
        blocks: queue.SimpleQueue[bytes] = queue.SimpleQueue()

        def send(sung_at: float, data: bytes) -> None:
            if blocks.qsize() < _MOST_WAITING:
                blocks.put(BLOCK_HEAD.pack(sung_at, len(data)) + data)

        end = Output(Ring(mapped(ring))) if direction == "output" else Input(send) if direction == "input" else None
        said, stream = answer(device, end)
        pipe.write(json.dumps(said).encode() + b"\n")
        pipe.flush()
        if stream:
            ask_for_real_time()
        if stream and isinstance(end, Output) and sys.platform == "linux":
            depth = Depth(device, end, stream)
            while True:
                time.sleep(0.05)
                depth.adjust()
        while stream:
            pipe.write(blocks.get())
            pipe.flush()


if __name__ == "__main__":
    _serve(*sys.argv[1:])
