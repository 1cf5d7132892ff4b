"""What the benchmarks share: the real app on a pseudo-terminal, and a recording of a PulseAudio null sink."""

import compileall
import fcntl
import os
import pty
import re
import signal
import struct
import subprocess
import sys
import tempfile
import termios
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np

RATE = 48_000
SA = 261.6256
APP = [sys.executable, "-m", "aavartham"]
FOLDER = tempfile.TemporaryDirectory(prefix="aavartham-bench-")
CURSOR = re.compile(rb"\x1b\[1;7;38;5;215;48;5;233m([SRGMPDN]|\xe1..)\x1b")

# An installed package has its bytecode, so measure with it even where Python is told to write none.
compileall.compile_dir(Path(__file__).parents[2] / "tui", quiet=1)


def song(body, tempo=60, name="song.vna", kind="lesson"):
    """A lesson is played with no gamakas, so that its pitches can be measured."""
    path = Path(FOLDER.name, name)
    path.write_text(
        f"---\ntitle: Bench\nraga: mayamalavagowla\ntala: adi\ntempo: {tempo}\ntype: {kind}\n---\n{body}\n", "utf-8"
    )
    return path


def varnam(aavarthams, tempo=120):
    """Four notes a beat under sahitya, with no two neighbouring aavarthams alike."""
    beats = ["SRGM", "PDNS'", "NDPM", "GRSR", "GMPD", "PMGM", "PDND", "PMGR", "GMGR"]
    words = ["nin-nu-", "kō---", "ri---", "yun-nā-", "----", "nu---", "rā---"]
    lines = []
    for turn in range(aavarthams):
        for tokens in (beats, words):
            picked = [tokens[(turn + beat) % len(tokens)] for beat in range(8)]
            lines.append("{} {} {} {} | {} {} | {} {} ||".format(*picked))
    return song("\n".join(lines), tempo, f"varnam{aavarthams}.vna", kind="varnam")


class Terminal:
    """Runs a command on a pseudo-terminal, and keeps all it prints with the time of arrival."""

    def __init__(self, command, columns=80, rows=24, home=None, **environment):
        self.master, slave = pty.openpty()
        self.chunks, self.process = [], None
        self.resize(columns, rows)
        home = home or tempfile.mkdtemp(dir=FOLDER.name)
        folders = {f"XDG_{kind}_HOME": f"{home}/{kind}" for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            command,
            stdin=slave,
            stdout=slave,
            stderr=slave,
            start_new_session=True,
            env={
                **os.environ,
                "TERM": "xterm-256color",
                "COLORTERM": "truecolor",
                "LANG": "C.UTF-8",
                **folders,
                **environment,
            },
        )
        os.close(slave)
        threading.Thread(target=self._read, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.master)

    def receive(self, data):
        self.chunks.append((time.monotonic(), data))

    def _read(self):
        try:
            while data := os.read(self.master, 65536):
                self.receive(data)
        except OSError:
            pass

    def resize(self, columns, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
        if self.process:
            self.process.send_signal(signal.SIGWINCH)

    def press(self, keys):
        now = time.monotonic()
        os.write(self.master, keys.encode())
        return now

    def wait_for(self, text, since=0.0, timeout=30):
        """When `text` first arrived."""
        deadline = time.monotonic() + timeout
        while time.monotonic() < deadline:
            seen = b""
            for at, data in list(self.chunks):
                if at >= since:
                    seen = seen[-len(text.encode()) :] + data  # it may come in two pieces
                    if text.encode() in seen:
                        return at
            time.sleep(0.01)
        raise TimeoutError(f"never saw {text!r}")

    def cursor_moves(self, since):
        moves = []
        for at, data in self.chunks:
            for swara in CURSOR.findall(data) if at >= since else ():
                if not moves or moves[-1][1] != swara:
                    moves.append((at, swara))
        return moves

    def bytes_between(self, start, end):
        return sum(len(data) for at, data in self.chunks if start <= at < end)

    def children(self):
        tasks = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [pid for each in tasks for pid in each.read_text().split()]

    def usage(self):
        """Seconds of processor time, and megabytes resident, of the app and its sound processes together."""
        return tuple(map(sum, zip(*map(_usage, (self.process.pid, *self.children())), strict=True)))


def _usage(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK"), int(fields[21]) * os.sysconf(
        "SC_PAGE_SIZE"
    ) / 1e6


@contextmanager
def sound_server():
    """Null sinks named speaker and mic: those that PULSE_SERVER already offers, or a private server's."""
    if "PULSE_SERVER" in os.environ:
        yield
        return
    socket = f"{FOLDER.name}/socket"
    modules = [f"native-protocol-unix socket={socket}"]
    modules += [f"null-sink sink_name={name} rate={RATE} norewinds=1" for name in ("speaker", "mic")]
    command = ["pulseaudio", "-n", "--exit-idle-time=-1", *(f"--load=module-{module}" for module in modules)]
    private = {**os.environ, "HOME": FOLDER.name, "XDG_RUNTIME_DIR": FOLDER.name}
    with subprocess.Popen(command, env=private, stderr=subprocess.DEVNULL) as server:
        os.environ["PULSE_SERVER"] = f"unix:{socket}"
        try:
            for _ in range(100):
                time.sleep(0.1)
                if not subprocess.run(["pactl", "set-default-source", "mic.monitor"], capture_output=True).returncode:
                    break
            subprocess.run(["pactl", "set-default-sink", "speaker"], check=True)
            yield
        finally:
            server.terminate()


class Recorder:
    def __init__(self, sink="speaker"):
        options = ["--format=float32le", "--channels=1", f"--rate={RATE}", "--latency-msec=5"]
        self._process = subprocess.Popen(["parec", "-d", f"{sink}.monitor", *options], stdout=subprocess.PIPE)
        self._data = bytearray()
        self._origins = []
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        while data := self._process.stdout.read1(65536):
            self._data += data
            self._origins.append(time.monotonic() - len(self._data) / 4 / RATE)

    def stop(self):
        """The samples, and the monotonic time of the first."""
        self._process.terminate()
        self._process.wait()
        samples = np.frombuffer(bytes(self._data[: len(self._data) // 4 * 4]), np.float32)
        return samples, float(np.percentile(self._origins, 10))


def onsets(samples, floor=0.01, quiet=0.02):
    """Seconds at which sound begins after a spell of quiet."""
    loud = np.flatnonzero(np.abs(samples) > floor)
    return loud[np.diff(loud, prepend=-RATE) > quiet * RATE] / RATE
