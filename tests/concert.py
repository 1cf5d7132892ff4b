"""A made-up kriti, and a rendition of it that does not follow the page."""

import random
from functools import partial

import numpy as np

from aavartham import loads
from aavartham.listening.pitch import HOP, PitchTrack
from aavartham.model.swara import Tuning
from helpers import vna_text

SA, CYCLE = 146.8, 4.0
_SCALE = ["P.", "D.", "N.", "S", "R", "G", "M", "P", "D", "N", "S'", "R'"]
ORDER = [0, 1, 0, 1, 2, 3, 2, 3, 4, 5, 6, 7, 6, 7, 8, 9, 10, 11, 0, 1]


def kriti(seed, aavarthams=12):
    """Sixteen swaras to an aavartham, mostly by steps."""
    choose, at, lines = random.Random(seed), 5, []
    for _ in range(aavarthams):
        units = []
        for _ in range(16):
            at = min(max(at + choose.choice([-2, -1, -1, 1, 1, 2]), 0), len(_SCALE) - 1)
            units.append(_SCALE[at])
        lines.append("{}{} {}{} {}{} {}{} | {}{} {}{} | {}{} {}{} ||".format(*units))
    return vna_text("\n".join(lines), raga="kalyani", title=f"Kriti {seed}").replace("title: Study\n", "")


def rendition(song, order=ORDER, own_sangatis=0.3, strange=()):
    """Events for `singer.voice`, and the seconds of every samam. The cycles at the `strange` places are all the singer's own."""
    choose, events, samams = random.Random(0), [], [0.0]
    pitches = [note.cents(Tuning.JUST) for note in song.notes]
    for turn, index in enumerate(order):
        seconds = CYCLE * (1 - 0.003 * turn)
        for cents in pitches[16 * index : 16 * index + 16]:
            if turn in strange or choose.random() < own_sangatis:
                cents = choose.choice(pitches)
            swing = 0 if round(cents) % 1200 in (0, 702) else choose.uniform(20, 110)  # Sa and Pa are never swung
            events.append((partial(_kampita, cents, swing), seconds / 16))
        samams.append(samams[-1] + seconds)
    return events, samams


def _kampita(cents, swing, time):
    return cents + swing * np.sin(2 * np.pi * 4 * time)


def track_of(events):
    """As a perfect tracker would hear them."""
    edges = np.cumsum([0, *(seconds for _, seconds in events)])
    times = np.arange(0, edges[-1], HOP)
    cents = np.full(len(times), np.nan)
    for (pitch, _), start, end in zip(events, edges, edges[1:], strict=False):
        inside = (times >= start) & (times < end)
        cents[inside] = pitch(times[inside] - start) if callable(pitch) else np.nan if pitch is None else pitch
    return PitchTrack(times, SA * 2 ** (cents / 1200), np.where(np.isnan(cents), 0.001, 0.1), np.ones(len(times)))


SONG = loads(kriti(1), "kriti.vna")
