"""The pitch tracker beside Praat, and beside Melodia if Essentia is installed: tracker.py MIX VOICE TANPURA.

VOICE is the singer's own microphone in the concert MIX. The reference is Praat's pitch of VOICE alone, which favours Praat.
"""

import importlib.util
import sys
import time

import numpy as np
import parselmouth

from aavartham.listening.pitch import HOP, fold_to_octave, track_pitch, without_drone
from spliced import heard

RATE = 44_100


def ours(samples):
    track = without_drone(track_pitch([samples], RATE))
    return track.times, track.hz


def praat(samples):
    pitch = parselmouth.Sound(samples, RATE).to_pitch(HOP, 75, 1000)
    return pitch.xs(), pitch.selected_array["frequency"]


def melodia(samples):
    import essentia.standard

    hz, _ = essentia.standard.PredominantPitchMelodia()(essentia.standard.EqualLoudness()(samples))
    return np.arange(len(hz)) * 128 / RATE, hz


mix, voice, tanpura = (heard(path, RATE) for path in sys.argv[1:4])
reference = parselmouth.Sound(voice, RATE).to_pitch(HOP, 75, 1000)
is_sung = reference.selected_array["strength"] > 0.9  # the other instruments bleed into that microphone
times, truth = reference.xs()[is_sung], reference.selected_array["frequency"][is_sung]
sounds = {"voice alone": voice, "concert mix": mix, "tanpura 3 dB above": voice + 1.41 * np.resize(tanpura, len(voice))}
for tracker in (ours, praat, *[melodia] * bool(importlib.util.find_spec("essentia"))):
    began, results = time.process_time(), []
    for name, samples in sounds.items():
        at, hz = tracker(samples.astype(np.float32))
        found = np.where(hz > 0, hz, np.nan).take(np.searchsorted(at, times), mode="clip")
        cents = 1200 * np.log2(found / truth)
        results.append(f"{name} {np.mean(np.abs(cents) < 50):.0%} ({np.mean(np.abs(fold_to_octave(cents)) < 50):.0%})")
    speed = sum(map(len, sounds.values())) / RATE / (time.process_time() - began)
    print(f"{tracker.__name__}: within 50 cents (in any octave): {', '.join(results)}; {speed:.0f} times real time")
