"""Records fifty rounds of a loop at second speed, and measures how far each samam is from where it belongs."""

import time

import numpy as np

from rig import APP, RATE, Recorder, Terminal, song, sound_server

TEMPO, ROUNDS = 293, 50
PERIOD = 8 * 60 / TEMPO

with sound_server(), Terminal([*APP, song("S R G M | P D | N S' ||\n\nS' N D P | M G | R S ||", TEMPO)]) as app:
    app.wait_for("║")
    time.sleep(3)
    app.press("dml2")
    time.sleep(0.5)
    recorder = Recorder()
    time.sleep(0.5)
    app.press(" ")
    time.sleep((ROUNDS + 1) * PERIOD)
    samples, _ = recorder.stop()

first, reach = int(np.argmax(np.abs(samples) > 1e-4)), RATE // 50
samam = samples[first : first + 4 * reach]
errors = []
for turn in range(1, ROUNDS + 1):
    due = first + turn * PERIOD * RATE
    start = round(due) - reach
    errors.append((start + np.argmax(np.correlate(samples[start : start + 6 * reach], samam)) - due) / RATE)
print(f"{ROUNDS} rounds: the worst samam is {1000 * np.abs(errors).max():.2f} ms out (limit 1)")
