import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aavartham.audio.sound import VOICES, Sound
from aavartham.audio.voices.tanpura import drone
from aavartham.listening.live import Tuner
from aavartham.listening.live.sound_buffer import SoundBuffer
from aavartham.listening.pitch import fold_to_octave, without_drone
from aavartham.listening.pitch.tracker import track_pitch
from aavartham.model.swara import Tuning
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


def test_a_third_harmonic_far_louder_than_the_rest_is_not_taken_for_the_pitch():
    time = np.arange(RATE) / RATE
    tone = sum(size * np.sin(2 * np.pi * 372 * n * time) for n, size in ((1, 0.14), (2, 0.1), (3, 1)))
    assert np.median(track_pitch([tone.astype(np.float32) / 10], RATE).hz) == pytest.approx(372, abs=0.5)


def test_a_tanpura_louder_than_the_voice_is_taken_away():
    tune = [386, 498, 814, 1088, 112, 498, 814, 386] * 3
    singing = voice([(None, 8), *((each, 0.6) for each in tune)], 196, RATE)
    behind = np.resize(drone(196.0, "Pa", Tuning.JUST, RATE), len(singing))
    heard = without_drone(track_pitch([singing + behind * 1.41 * singing[8 * RATE :].std() / behind.std()], RATE))
    found = [np.nanmedian(heard.during(8.1 + 0.6 * at, 8.5 + 0.6 * at).cents(196)) for at in range(len(tune))]
    assert np.mean(np.abs(fold_to_octave(np.array(found) - tune)) < 50) > 0.85
    alone = heard.during(0, 7).cents(196)
    assert np.isnan(alone).mean() > 0.7 and np.nanmax(np.abs(fold_to_octave(alone))) < 20


@pytest.mark.parametrize("hz", [131, 203, 269.3])
@pytest.mark.parametrize("block", [512, 960, 1030])
def test_any_held_pitch_is_a_sruti_however_the_microphone_is_polled(hz, block):
    tuner, sound = Tuner(), SoundBuffer(RATE)
    tone = (0.2 * np.sin(2 * np.pi * hz * np.arange(2 * RATE) / RATE)).astype(np.float32)
    for at in range(0, len(tone) - block, block):
        sound.add(tone[at : at + block])
        sound.origin = 0.001 * (at // block % 2)  # the two clocks never quite agree
        tuner.listen(sound)
    assert tuner.held() == pytest.approx(hz, rel=0.001)
