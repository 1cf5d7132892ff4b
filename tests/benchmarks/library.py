"""Opens the library on 1,000 unread files, and times keys while they are being read, beside the same once they have been."""

import json
import re
import statistics
import tempfile
import time
from pathlib import Path

from rig import APP, FOLDER, Terminal, varnam

home, text = Path(tempfile.mkdtemp(dir=FOLDER.name)), varnam(12).read_text()
(home / "songs").mkdir()
for number in range(1000):
    (home / "songs" / f"{number}.vna").write_text(text.replace("Bench", f"Song {number}"))
(home / "CONFIG" / "aavartham").mkdir(parents=True)
(home / "CONFIG" / "aavartham" / "settings.json").write_text(
    json.dumps({"version": 1, "folders": [str(home / "songs")]})
)

with Terminal([*APP, "--silent"], home=Path(tempfile.mkdtemp(dir=FOLDER.name))) as app:
    time.sleep(5)
    rows_without_them = int(re.findall(rb"1 of (\d+)", b"".join(data for _, data in app.chunks))[-1])

with Terminal([*APP, "--silent"], home=home) as app:
    print(f"all listed after {app.wait_for(f'of {rows_without_them + 1000}') - app.started:.1f} s")
    for label in ("while reading", "afterwards"):
        waits = []
        for row in range(30):
            pressed = app.press("\x1b[B" if row % 2 else "\x1b[A")
            time.sleep(0.15)
            waits += [at - pressed for at, data in app.chunks if at > pressed and "▶".encode() in data][:1]
        print(
            f"key to screen {label}: median {1000 * statistics.median(waits):.0f} ms, worst {1000 * max(waits):.0f} ms"
        )
        time.sleep(25 * (label == "while reading"))
    waits = []
    for key in "G P D S D P G R S":
        pressed = app.press(key)
        time.sleep(0.4)
        waits += [at - pressed for at, data in app.chunks if at > pressed][-1:]
    usual, worst = 1000 * statistics.median(waits), 1000 * max(waits)
    print(f"a phrase typed, to the list and its preview: median {usual:.0f} ms, worst {worst:.0f} ms")
