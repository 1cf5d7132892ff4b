"""Checks that the app and its tests install from the lock with no compiler, on every system and Python."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[1]
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")


class System(NamedTuple):
    name: str
    target: str
    """As uv names it."""
    sys_platform: str
    machine: str
    macos: int = 0
    pythons: tuple[str, ...] = PYTHONS


SYSTEMS = (
    System("Windows, x86", "x86_64-pc-windows-msvc", "win32", "AMD64"),
    System(
        "Windows, ARM", "aarch64-pc-windows-msvc", "win32", "ARM64", pythons=PYTHONS[1:]
    ),  # PyYAML has none for 3.11
    System("macOS 13, Intel", "x86_64-apple-darwin", "darwin", "x86_64", 13),
    System("macOS 13, Apple", "aarch64-apple-darwin", "darwin", "arm64", 13),
    System("macOS 14, Apple", "aarch64-apple-darwin", "darwin", "arm64", 14),
    System("Linux, x86", "x86_64-manylinux_2_28", "linux", "x86_64"),
    System("Linux, ARM", "aarch64-manylinux_2_28", "linux", "aarch64"),
)


def locked(system: System, python: str) -> list[str]:
    """The markers are evaluated here, since uv does not know the kernel version of a system that it stands in for."""
    environment = {
        "sys_platform": system.sys_platform,
        "platform_machine": system.machine,
        "platform_version": f"Darwin Kernel Version {system.macos + 9}.0.0" if system.macos else "",
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    pins = map(Requirement, (ROOT / "requirements.lock").read_text("utf-8").splitlines())
    return [f"{pin.name}{pin.specifier}" for pin in pins if not pin.marker or pin.marker.evaluate(environment)]


def main() -> int:
    failed = False
    for system in SYSTEMS:
        for python in system.pythons:
            pins = locked(system, python)
            with tempfile.TemporaryDirectory() as nowhere:
                command = [sys.executable, "-m", "uv", "pip", "install", "--dry-run", "--target", nowhere]
                command += ["--only-binary=:all:", "--python-version", python, "--python-platform", system.target]
                environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": f"{system.macos or 13}.0"}
                done = subprocess.run([*command, *pins], env=environment, capture_output=True, text=True, check=False)
            lacking = [name for name in ("av", "typst") if not any(pin.startswith(f"{name}==") for pin in pins)]
            if done.returncode:
                failed = True
                print(f"{system.name}, Python {python}: {done.stderr.strip()}")
            elif lacking:
                print(f"{system.name}, Python {python}: installs without {' or '.join(lacking)}")
    print("Some have no wheels." if failed else f"There are wheels for all {len(SYSTEMS)} systems.")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
