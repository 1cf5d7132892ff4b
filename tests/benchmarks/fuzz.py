"""Feeds each reader damaged files: fuzz.py SECONDS_EACH [ENDING...]. A case that takes ten seconds is a hang."""

import random
import signal
import sys
import time
import traceback
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from damage import SEEDS, exercise, mangled


def hang(*_):
    raise TimeoutError


signal.signal(signal.SIGALRM, hang)
for name, seed in SEEDS.items():
    if sys.argv[2:] and not name.endswith(tuple(sys.argv[2:])):
        continue
    choose, failures, cases, opened = random.Random(), {}, 0, 0
    deadline = time.monotonic() + float(sys.argv[1])
    while time.monotonic() < deadline:
        text, cases = mangled(seed, choose), cases + 1
        signal.alarm(10)
        try:
            opened += exercise(text, name, choose) is not None
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1 - isinstance(error, TimeoutError)]
            failures.setdefault(f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}", text)
        signal.alarm(0)
    print(f"{name}: {cases} cases, {opened} opened, {len(failures)} kinds of failure", flush=True)
    for where, text in failures.items():
        print(f"  {where}: {text!r}")
