"""`python tests [PYTEST ARGUMENTS]` runs the tests on every core, and installs what they need first."""

import os
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tui"))

import bootstrap

bootstrap.install("test")
os.chdir(bootstrap.ROOT)
bootstrap.run("-m", "pytest", "--quiet", "--numprocesses=auto", "--dist=worksteal", *sys.argv[1:])
