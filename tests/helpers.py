"""Small songs, and ways to read them back, shared by the tests."""

import sys
import time

import numpy as np
import pytest

from aavartham.audio.export.sound_file import RATE, blocks
from aavartham.audio.sound import Sound
from aavartham.formats import registry
from aavartham.practice.plan import Plan

SCALE = "S R G M | P D | N S' ||"
BARE = Sound(gamakas="off", drone=0, tala=0)


def _can_typeset():
    """Typst has no build for Windows on ARM, and its build for x86 needs a library that Wine 8 lacks."""
    if sys.platform == "win32":
        try:
            import typst  # noqa: F401
        except ImportError:
            return False
    return True


needs_typst = pytest.mark.skipif(not _can_typeset(), reason="Typst does not run here")


def vna_text(body, raga="mayamalavagowla", tala="adi", **more):
    fields = {"title": "Study", "raga": raga, "tala": f'"{tala}"', **more}
    return "---\n" + "".join(f"{key}: {value}\n" for key, value in fields.items()) + "---\n\n" + body + "\n"


def read(text, name="song.txt"):
    return registry.read_bytes(text.encode(), name)


def vna(body, **fields):
    return read(vna_text(body, **fields), "song.vna")


def melody(song):
    """`G3:1/2 R2 _:1 S'`: each swara or silence, with its length in beats wherever that changes."""
    events, beat = [], 0
    for note in song.notes:
        events += [("_", note.start - beat)] * (note.start > beat) + [(str(note.swara), note.duration)]
        beat = note.end
    lengths = [None, *(length for _, length in events)]
    return " ".join(
        name + (f":{length}" if length != last else "") for (name, length), last in zip(events, lengths, strict=False)
    )


def swaras(song):
    return " ".join(str(note.swara) for note in song.notes)


def sung(song):
    return {str(each.start): each.text for each in song.sahitya}


def said(song, severity=None):
    return " | ".join(each.message for each in song.diagnostics if severity in (None, each.severity))


def warned(song):
    return [each.message for each in song.diagnostics if each.severity != "info"]


def faults(song):
    """Its warnings, but for weak guesses about a sign, which so short a tune often leaves."""
    return [each for each in warned(song) if "is a weak guess" not in each]


def rendered(song, sound=BARE, **plan):
    return np.concatenate(list(blocks(Plan(song, plan.pop("tempo", song.tempo), **plan), sound)))


def cut(samples, start, end):
    return samples[int(start * RATE) : int(end * RATE)]


def hz_near(samples, guess, rate=RATE):
    """The strongest frequency within a fifth of a guess, to a small part of a cent."""
    size = 1 << 19
    spectrum = np.abs(np.fft.rfft(samples * np.hanning(len(samples)), size))
    low, high = (int(guess * ratio * size / rate) for ratio in (2 / 3, 3 / 2))
    peak = low + int(np.argmax(spectrum[low:high]))
    left, middle, right = np.log(spectrum[peak - 1 : peak + 2])
    return (peak + (left - right) / (2 * (left - 2 * middle + right))) * rate / size


def eventually(condition):
    for _ in range(6000):
        if condition():
            return True
        time.sleep(0.01)
    return False


def cents(hz, reference):
    return 1200 * np.log2(hz / reference)
