"""One `ssh` to a host, kept open so that a password is asked for only once. `serve.sh` is its other end."""

import os
import queue
import re
import subprocess
import threading
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from aavartham.model.errors import AavarthamError
from aavartham.model.text import safe

FAILED, MISSING, CHANGED, FOLDER = 1, 2, 3, 4
NO_FILE = "none"
"""The checksum of a file that is not there."""
_PATIENCE = 10  # seconds of silence from the host
_MOST_ANSWER = 40_000_000  # bytes
_CHUNK = 512  # bytes to a line
_SLOWEST = 5000  # bytes a second that are allowed for in sending
# As scp has them. The rest of the user's configuration applies.
_OPTIONS = ("-T", "-oClearAllForwardings=yes", "-oRemoteCommand=none", "-oPermitLocalCommand=no", "-x", "-a")
# How ssh words its own failures. A banner or a login script prints to the same stream, and is not the cause of anything.
_SSH_ERROR = re.compile(
    r"^(?:ssh|kex_\w+|ssh_\w+|client_\w+|packet_\w+|banner exchange|channel \d+|command-line line \d+)\b.*:"
    r"|Permission denied \(|Host key verification failed|Connection (?:closed|reset|timed out|to \S+ closed)"
    r"|Timeout, server|Received disconnect|Unable to negotiate|Bad owner or permissions|bad configuration option"
    r"|request failed on channel|account is currently not available|allows sftp connections only|\bsh: .*not found"
)


class LineDroppedError(AavarthamError):
    pass


class Answer(NamedTuple):
    status: int
    data: bytes


class Connection:
    def __init__(self, host: str, may_ask: bool) -> None:
        """`may_ask` lets ssh use the terminal, for a password or a new host key."""
        self.host, self._mark, self._lock = host, os.urandom(12).hex(), threading.Lock()
        self._printed = b""
        self._incoming: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        command = ["ssh", *_OPTIONS, *(() if may_ask else ("-oBatchMode=yes",)), "--", host, "sh"]
        try:
            self._ssh = subprocess.Popen(
                command,
                0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=not may_ask,
            )
        except OSError as error:
            raise AavarthamError(f"{host}: ssh cannot be run: {error.strerror}") from None
        threading.Thread(target=self._read, name="ssh", daemon=True).start()
        self._error_reader = threading.Thread(target=self._read_errors, name="ssh", daemon=True)
        self._error_reader.start()
        script = f"mark={self._mark}\n{Path(__file__).with_name('serve.sh').read_text('ascii')}"
        greeting = self._exchange(script.encode(), None if may_ask else _PATIENCE).data
        self.home = os.fsdecode(greeting.rstrip(b"\n").rpartition(b"\n")[2])  # a login script may print first
        self._printed = b""

    @property
    def is_open(self) -> bool:
        return self._ssh.poll() is None

    def get(self, path: str) -> Answer:
        """Its checksum on a line, then its bytes."""
        return self._exchange(b"get %b\n" % _escaped(os.fsencode(path)), _PATIENCE)

    def put(self, path: str, data: bytes, checksum: str) -> Answer:
        """It takes the file's place only if it has all arrived, and the file still has that checksum."""
        lines = [b"put " + _escaped(os.fsencode(path)), checksum.encode()]
        lines += [_escaped(data[at : at + _CHUNK]) for at in range(0, len(data), _CHUNK)]
        request = b"\n".join([*lines, b".\n"])
        return self._exchange(request, _PATIENCE + len(request) / _SLOWEST)

    def checksum(self, path: str) -> Answer:
        return self._exchange(b"sum %b\n" % _escaped(os.fsencode(path)), _PATIENCE)

    def files_in(self, folder: str) -> Answer:
        return self._exchange(b"list %b\n" % _escaped(os.fsencode(folder)), _PATIENCE)

    def close(self) -> None:
        self._ssh.kill()
        self._ssh.wait()

    def _exchange(self, request: bytes, patience: float | None) -> Answer:
        ending, received = re.compile(rb"\n%b ([0-9]+)\n" % self._mark.encode()), bytearray()
        with self._lock:
            threading.Thread(target=self._send, args=(request,), daemon=True).start()  # a dead line would block it
            has_timed_out = False
            try:
                while len(received) < _MOST_ANSWER and (more := self._incoming.get(timeout=patience)):
                    received += more
                    if found := ending.search(received, max(len(received) - len(more) - 64, 0)):
                        return Answer(int(found[1]), bytes(received[: found.start()]))
            except queue.Empty:
                has_timed_out = True
            self.close()
            self._incoming.put(b"")
            raise LineDroppedError(safe(f"{self.host}: {self._why_it_dropped(bytes(received), has_timed_out)}"))

    def _why_it_dropped(self, received: bytes, has_timed_out: bool) -> str:
        self._error_reader.join(0.5)
        lines = (received[-500:] + b"\n" + self._printed).decode(errors="replace").splitlines()
        if errors := [line for line in lines if _SSH_ERROR.search(line)]:
            return errors[-1].strip().rstrip(".")
        if has_timed_out:
            return "it does not answer"
        return f"the connection closed, and ssh gave no reason. See whether this works: ssh {self.host} sh -c pwd"

    def _read_errors(self) -> None:
        assert self._ssh.stderr
        while data := self._ssh.stderr.read(1 << 16):
            self._printed = (self._printed + data)[-(1 << 16) :]

    def _send(self, request: bytes) -> None:
        assert self._ssh.stdin
        with suppress(OSError, ValueError):
            while request:
                request = request[self._ssh.stdin.write(request) :]

    def _read(self) -> None:
        assert self._ssh.stdout
        with suppress(OSError, ValueError):
            while data := self._ssh.stdout.read(1 << 16):
                self._incoming.put(data)
        self._incoming.put(b"")


def _escaped(data: bytes) -> bytes:
    return re.sub(rb"[^A-Za-z]", lambda byte: b"\\%03o" % byte[0][0], data)
