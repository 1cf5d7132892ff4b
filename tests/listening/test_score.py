import json

import numpy as np
import pytest
import soundfile

from aavartham.audio.sound import Sound
from aavartham.cli import main
from aavartham.listening.marks.summary import in_tune
from aavartham.listening.marks.whole_recording import mark_recording
from aavartham.listening.pitch.tracker import track_pitch
from helpers import rendered, vna, vna_text
from singer import RATE, events_of, voice, with_mistakes

TUNE = """S R G M | P D | N S' ||
S' N D P | M G | R S ||
G M P , | G M | R S ||
P D P M | D N | S' , ||
S' R' S' N | D P | G M ||
D P M G | R G | S , ||"""
SONG = vna(TUNE)


def marked(events, sa_hz=196.0, song=SONG):
    return mark_recording(song, track_pitch([voice(events, sa_hz)], RATE))


def beats(marks):
    return [each.note.start for each in marks.verdicts]


def written(*passages):
    return [note.start for start, end in passages for note in SONG.notes if start <= note.start < end]


@pytest.mark.parametrize(("sa_hz", "seconds"), [(110.0, 0.9), (143.3, 0.2), (270.0, 0.45)])
def test_the_singers_own_sruti_and_wandering_tempo_are_found(sa_hz, seconds):
    marks = marked(events_of(SONG, seconds, drift=0.2), sa_hz)
    assert marks.sa_hz == pytest.approx(sa_hz, rel=0.005)
    assert beats(marks) == written((0, 48))
    assert in_tune(marks.verdicts) == 1


def test_pauses_repeats_and_cuts_are_followed():
    passages = [(0, 16), (8, 16), (32, 48)]
    marks = marked([each for passage in passages for each in (*events_of(SONG, 0.4, *passage), (None, 4))])
    assert beats(marks) == written(*passages)
    assert in_tune(marks.verdicts) == 1


def test_a_last_note_that_is_held_on_is_one_note():
    scale = vna("S R G M | P D | N S' ||\nS' N D P | M G | R S ||")
    marks = marked([*events_of(scale, 0.6), *events_of(scale, 0.3)[:-1], (0, 2.5)], song=scale)
    assert beats(marks) == [*range(16), *range(16)]


def test_a_second_speed_is_followed():
    marks = marked(events_of(SONG, 0.6) + events_of(SONG, 0.3))
    assert beats(marks) == written((0, 48), (0, 48))


@pytest.mark.parametrize("seed", range(3))
def test_exactly_the_wrong_notes_are_named(seed):
    spoilt, wrong = with_mistakes(SONG, 0.15, seed)
    verdicts = marked(events_of(spoilt, 0.5)).verdicts
    assert {each.note.start for each in verdicts if each.result != "in tune"} == wrong != set()


def test_a_swara_left_out_and_a_late_one_are_marked():
    events = events_of(SONG, 0.6)
    events[3] = (None, 0.6)
    events[11:13] = [(events[11][0], 0.9), (events[12][0], 0.3)]
    verdicts = marked(events).verdicts
    assert [each.note.start for each in verdicts if each.result == "not sung"] == [3]
    assert [(each.note.start, each.timing) for each in verdicts if each.timing] == [(12, "late")]


def test_another_song_scores_far_less():
    other = vna("G G P P | D P | S' , ||\nR' S' D D | P , | G R ||\nG P D S' | D P | G R ||", raga="mohanam")
    assert in_tune(marked(events_of(SONG, 0.5), song=other).verdicts) < 0.7


@pytest.fixture
def score(tmp_path, capsys):
    def run(samples, *flags, name="sung.wav", rate=RATE, body=TUNE):
        (tmp_path / "song.vna").write_text(vna_text(body), "utf-8")
        if isinstance(samples, bytes):
            (tmp_path / name).write_bytes(samples)
        elif samples is not None:
            soundfile.write(tmp_path / name, samples, rate)
        status = main(["score", str(tmp_path / "song.vna"), str(tmp_path / name), *flags])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize("kind", ["wav", "flac", "ogg", "mp3"])
def test_the_command_reads_every_kind_of_recording(score, kind):
    events = events_of(SONG, 0.4, 0, 16)
    events[4] = (602, 0.4)
    status, out, _ = score(np.column_stack([voice(events)] * 2), "--json", name=f"sung.{kind}")
    data = json.loads(out)
    assert (status, data["in_tune"], round(data["sruti_hz"])) == (0, 15 / 16, 196)
    assert data["notes"][4] | {"cents": 0, "seconds": 0} == {
        "aavartham": 1, "beat": "4", "swara": "P", "result": "another note", "sung": "M2", "cents": 0, "seconds": 0,
        "timing": None, "plain": False,
    }  # fmt: skip
    assert data["weakest"] == [1]


def test_the_command_says_when_it_may_be_another_song(score):
    sung = voice(events_of(SONG, 0.4))
    other = "P P S S | D D | R R ||\nM S N G | P S' | R D ||\nG D R M | N R | P G ||"
    assert json.loads(score(sung, "--json")[1])["doubt"] is None
    assert "another song" in json.loads(score(sung, "--json", body=other)[1])["doubt"]
    assert "another song" in score(sung, body=other)[1].splitlines()[1]


def test_a_doubted_recording_earns_less_from_scraps_of_the_song():
    scraps = [each for start in (40, 9, 26, 3, 33, 17, 43, 12) for each in events_of(SONG, 0.4, start, start + 4)]
    heard = track_pitch([voice(scraps)], RATE)
    trusted, doubted = (in_tune(mark_recording(SONG, heard, 196.0, each).verdicts) for each in (False, True))
    assert doubted < trusted - 0.1


def test_a_given_sruti_is_held_to(score):
    _, out, _ = score(voice(events_of(SONG, 0.4), 196 * 2 ** (-50 / 1200)), "--sruti", "G")
    assert "Sa was 196.0 Hz" in out
    assert "flat by 50 cents" in out


def noise(slope):
    spectrum = np.fft.rfft(np.random.default_rng(1).normal(size=8 * RATE))
    samples = np.fft.irfft(spectrum / np.maximum(np.arange(len(spectrum)), 200) ** slope)
    return samples / samples.std() / 10


@pytest.mark.parametrize(
    ("samples", "said"),
    [
        (np.zeros(3 * RATE), "only silence"),
        (np.zeros(0), "only silence"),
        *((noise(slope), "only noise") for slope in (0, 0.5, 1)),
        (np.sin(np.arange(5 * RATE) * 2 * np.pi * 100 / RATE) / 5, "only a drone"),
        (b"not sound at all", "not a recording"),
        (None, "No such file"),
    ],
)
def test_what_is_not_singing_gets_a_message_and_no_score(score, samples, said):
    status, out, error = score(samples, "--json")
    assert (status, out) == (1, "")
    assert said in error
    assert "sung.wav" in error


@pytest.mark.parametrize("string", ["Pa", "Ma", "Ni"])
def test_the_tanpura_and_the_tala_alone_earn_nothing(score, string):
    status, out, _ = score(rendered(SONG, Sound(melody=0, first_string=string), tempo=180), rate=48_000)
    assert (status, out) == (1, "")
