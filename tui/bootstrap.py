"""Keeps `.venv` installed from the lock, for `python tui` and `python tests`. It is not part of the package.

It runs on whatever Python the student has, so it uses only the standard library and old syntax.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python"
OLDEST_PYTHON = (3, 11)


def install(extra: str = "") -> None:
    """With one of the extras in pyproject.toml. Nothing is done if the same was installed here before."""
    stamp = VENV / f"installed-{extra or 'app'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text("ascii") == _wanted():
        return
    if not PYTHON.exists():
        if sys.version_info < OLDEST_PYTHON:
            sys.exit(f"aavartham needs Python 3.11 or later, and this is {sys.version.split()[0]}: see python.org")
        if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
            PYTHON.unlink(missing_ok=True)
            sys.exit(f"aavartham: {VENV} could not be made. On Debian or Ubuntu: sudo apt install python3-venv")
    print("Installing into .venv, which takes a minute the first time.", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    project = f".[{extra}]" if extra else "."
    if subprocess.call([*pip, "--constraint", "requirements.lock", "--editable", project], cwd=ROOT):
        sys.exit("aavartham: it could not be installed, for the reason that pip gives above")
    subprocess.call([str(PYTHON), "-m", "compileall", "-q", "tui"], cwd=ROOT)
    stamp.write_text(_wanted(), "ascii")


def run(*arguments: str) -> None:
    """Hand over to the Python in `.venv`."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    # On Windows, exec gives the console back to the shell while the program is still using it.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def _wanted() -> str:
    """The folder is part of it, since an editable install does not survive a move."""
    parts = [os.fsencode(ROOT), *((ROOT / name).read_bytes() for name in ("pyproject.toml", "requirements.lock"))]
    return hashlib.sha256(b"".join(parts)).hexdigest()


if __name__ == "__main__":
    install(*sys.argv[1:])
