"""The pitch tracker beside Praat, and the marks against known mistakes: scoring.py [RECORDING-OF-SRI-GANANATHA]."""

import sys
import time
from collections import Counter
from pathlib import Path

import numpy as np
import parselmouth
import soundfile

from aavartham import load
from aavartham.audio.export.sound_file import RATE, blocks
from aavartham.audio.sound import VOICES, Sound
from aavartham.listening.marks.summary import in_tune
from aavartham.listening.marks.verdict import Result
from aavartham.listening.marks.whole_recording import mark_recording
from aavartham.listening.pitch.pitch_track import HOP
from aavartham.listening.pitch.tracker import track_pitch
from aavartham.model.sruti import Sruti
from aavartham.practice.plan import Plan

sys.path.append(str(Path(__file__).parents[1]))
import singer

SONGS = [load(path) for path in sorted(Path(__file__).parents[2].glob("songs/*.vna"))]
SONGS = {song.title: song for song in SONGS if song.notes}


def timed(act):
    runs = []
    for _ in range(3):
        began = time.process_time()
        result = act()
        runs.append(time.process_time() - began)
    return result, min(runs)


def real_singer(path):
    samples, rate = soundfile.read(path, dtype="float32", always_2d=True)
    samples = samples.mean(axis=1)
    praat, its_seconds = timed(lambda: parselmouth.Sound(samples, rate).to_pitch(HOP))
    heard, seconds = timed(lambda: track_pitch([samples], rate))
    theirs = praat.selected_array["frequency"]
    ours = heard.hz.take(np.round((praat.xs() - heard.times[0]) / HOP).astype(int), mode="clip")
    both = (theirs > 0) & ~np.isnan(ours)
    close = np.abs(1200 * np.log2(ours[both] / theirs[both])) <= 50
    print(f"within 50 cents of Praat: {close.mean():.1%}; of its voiced frames: {both.sum() / (theirs > 0).sum():.1%}")
    length = len(samples) / rate
    print(f"speed: {length / seconds:.0f}x real time, Praat {length / its_seconds:.0f}x")
    for title in ("Sri Gananatha", "Vara Veena"):
        marks = mark_recording(SONGS[title], heard)
        print(f"against {title}: {in_tune(marks.verdicts):.2f}, Sa at {marks.sa_hz:.1f} Hz")


def played(gamakas):
    def perform(song, turn):
        sound = Sound(Sruti(50 + turn % 12, 17), voice=VOICES[turn % 3], gamakas=gamakas)
        return track_pitch(blocks(Plan(song, song.tempo), sound), RATE)

    return perform


def sung(song, turn):
    events = singer.events_of(song, 60 * song.tala.kalai / song.tempo * (0.8, 1.3)[turn % 2], drift=0.2)
    return track_pitch([singer.voice(events, 130 + 9 * turn, vibrato=25)], singer.RATE)


def mistakes(name, perform, share=0.1):
    counts = Counter()
    for turn, song in enumerate(SONGS.values()):
        spoilt, wrong = singer.with_mistakes(song, share, turn)
        verdicts = mark_recording(song, perform(spoilt, turn)).verdicts
        right = {each.note.start for each in verdicts if each.result is Result.IN_TUNE}
        faulted = {each.note.start for each in verdicts if each.result is not Result.IN_TUNE}
        notes = {note.start for note in song.notes if note.duration}
        counts.update(wrong=len(wrong), found=len(wrong & faulted), right=len(notes - wrong))
        counts.update(alarms=len(faulted - wrong), lost=len(notes - right - faulted))
    print(
        f"{name}: found {counts['found'] / counts['wrong']:.1%} of {counts['wrong']} wrong notes, "
        f"false alarms on {counts['alarms'] / counts['right']:.1%} of {counts['right']}, {counts['lost']} not followed"
    )


if sys.argv[1:]:
    real_singer(sys.argv[1])
for level in ("off", "light", "full"):
    mistakes(f"full mix, gamakas {level}", played(level))
mistakes("a voice with vibrato and a drifting tempo", sung)
mistakes("the same, with two notes in five wrong", sung, 0.4)
