import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aavartham.audio.sound import VOICES, Sound
from aavartham.listening.live.sound_buffer import SoundBuffer
from aavartham.listening.pitch.tracker import track_pitch
from helpers import RATE, SCALE, cents, rendered, vna
from singer import voice


@pytest.mark.parametrize("rate", [8000, 22_050, 44_100, 96_000])
@pytest.mark.parametrize("hz", [82.4, 146.8, 261.6, 587.3])
def test_a_held_note_is_read_to_a_few_cents(rate, hz):
    heard = track_pitch([voice([(0, 0.5)], hz, rate, vibrato=0)], rate)
    assert heard.voiced.all()
    assert np.abs(cents(heard.hz, hz)).max() < 5


def test_a_pitch_is_heard_without_its_fundamental():
    time = np.arange(RATE) / RATE
    tone = sum(np.sin(2 * np.pi * 130 * n * time) for n in (2, 3, 4, 5)).astype(np.float32) / 10
    assert np.median(track_pitch([tone], RATE).hz) == pytest.approx(130, abs=0.3)


@pytest.mark.parametrize("instrument", VOICES)
def test_the_drone_does_not_pull_the_melody_to_a_pitch_they_share(instrument):
    heard = track_pitch([rendered(vna(SCALE, tempo=120), Sound(voice=instrument, gamakas="off"))], RATE)
    found = [np.nanmedian(heard.during(at + 0.1, at + 0.4).cents(261.63)) for at in np.arange(0, 4, 0.5)]
    assert found == pytest.approx([0, 112, 386, 498, 702, 814, 1088, 1200], abs=12)


@given(st.lists(st.integers(0, 9000), max_size=6))
def test_how_the_sound_is_cut_into_blocks_makes_no_difference(cuts):
    samples = voice([(0, 0.2), (None, 0.1), (702, 0.2)], rate=22_050)
    whole, pieces = track_pitch([samples], 22_050), track_pitch(np.split(samples, sorted(cuts)), 22_050)
    np.testing.assert_allclose(pieces.hz, whole.hz, rtol=1e-4)


def test_a_tape_is_silent_where_nothing_was_kept():
    tape = SoundBuffer(10)
    for block in np.arange(1, 13, dtype=np.float32).reshape(4, 3):
        tape.add(block)
    tape.forget(0.5)
    assert tape.clip(0.1, 1.3).samples.tolist() == [0, 0, *range(4, 13), 0, 0]
