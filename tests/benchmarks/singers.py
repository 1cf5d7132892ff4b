"""The marks against professional singers, with each singer and then each raga left out of the table: singers.py FOLDER.

FOLDER has the Carnatic Varnam Dataset. It also fits the weights in `listening/marks/gamaka_swara.py` afresh.
"""

import sys
from dataclasses import replace

import numpy as np

from aavartham import loads
from aavartham.audio.gamakas import shapes
from aavartham.listening.marks import gamaka_swara
from aavartham.listening.marks.whole_recording import mark_recording
from aavartham.listening.pitch.pitch_track import HOP, PitchTrack
from measure_shapes import table_text
from varnams import performances


def use(text):
    table = shapes.parsed(text)
    shapes.measured = lambda: table
    shapes.shape_of.cache_clear()


def song_of(take):
    """One beat to the usual short note."""
    unit, words = np.percentile([note.seconds for note in take.notes], 40), []
    for note in take.notes:
        words += ["-:1"] * (note.context.before is None) + [f"{note.swara}:1"]
        words += [",:1"] * (round(note.seconds / unit) - 1)
    lines = "\n".join(" ".join(words[at : at + 8]) for at in range(0, len(words), 8))
    return loads(f"---\nraga: {take.raga.name}\ntala: Adi\n---\n{lines}\n", "song.vna")


def passed(take, song, notes, slipped=(), is_plain=False):
    """The share of these notes that is marked in tune, when the slipped ones are sung a semitone out."""
    cents = np.full(len(take.cents), np.nan)
    for index, note in enumerate(take.notes):
        sung = 100 * note.swara.semitone + (0 if is_plain else take.offsets(note))
        cents[np.arange(note.start, note.end).clip(0, len(cents) - 1)] = sung + (note in slipped) * 100 * (-1) ** index
    ones = np.ones(len(cents))
    heard = PitchTrack(np.arange(len(cents)) * HOP, take.sa_hz * 2 ** (cents / 1200), ones, ones)
    verdicts = [replace(each, onset=each.onset or np.inf) for each in mark_recording(song, heard).verdicts]

    def passes(note):
        alike = [each for each in verdicts if each.note.swara.letter == note.swara.letter]
        nearest = min(alike, key=lambda each: abs(each.onset - note.start * HOP))
        return abs(nearest.onset - note.start * HOP) < 1 and nearest.result == "in tune"

    return np.mean([passes(note) for note in notes])


def whole(take):
    return [note for note in take.notes if np.isfinite(take.offsets(note)).mean() >= 0.8]


def marks(take):
    song, slipped = song_of(take), whole(take)[2::7]
    found = [1 - passed(take, song, slipped, slipped, is_plain) for is_plain in (True, False)]
    return passed(take, song, whole(take)), *found


def evidence_in(take):
    for note in whole(take):
        offsets, shape = take.offsets(note), shapes.shape_of(note.context, shapes.length_of(note.seconds))
        yield gamaka_swara.evidence(offsets[np.isfinite(offsets)], note.context, shape)[
            np.isin(gamaka_swara.SLIPS, (0, -100, 100))
        ]


def fitted_weights(evidence):
    """Those that best tell each note from itself a semitone out, by logistic regression."""
    weights = np.zeros(evidence.shape[2])
    for _ in range(3000):
        odds = np.exp(evidence @ weights)
        weights += 2 * (evidence[:, 0] - np.einsum("ns,nsk->nk", odds / odds.sum(axis=1)[:, None], evidence)).mean(
            axis=0
        )
    return weights


takes = performances(sys.argv[1])
for name, group_of, in_use in (
    ("singer", lambda take: take.singer, gamaka_swara.WEIGHTS),
    ("raga", lambda take: take.raga.name, gamaka_swara.GENERAL_WEIGHTS),
):
    rows, evidence = [], []
    for group in sorted({group_of(take) for take in takes}):
        use(table_text([take for take in takes if group_of(take) != group], least_singers=1))
        for take in takes:
            if group_of(take) == group and len(whole(take)) > 0.55 * len(take.notes):
                rows.append(marks(take))
                evidence += evidence_in(take)
    accepted, plain, ornate = np.mean(rows, axis=0)
    print(
        f"unseen {name}, {len(rows)} performances: {accepted:.1%} accepted; slips found {plain:.1%} plain, {ornate:.1%} among gamakas"
    )
    print("  weights", fitted_weights(np.array(evidence)).round(1), "and in use", in_use)
