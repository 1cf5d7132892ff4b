import json
import shutil

import numpy as np
import pytest
import soundfile

from aavartham import load, loads
from aavartham.cli import main
from aavartham.storage.paths import bundled_songs
from helpers import vna_text
from recordings import BEAT, SA, TEXT, a_class, talk
from singer import RATE, UP, events_of, voice


@pytest.fixture
def song(tmp_path):
    (tmp_path / "song.vna").write_text(TEXT, "utf-8")
    return str(tmp_path / "song.vna")


@pytest.fixture
def found(song, tmp_path, capsys):
    times = a_class(loads(TEXT), tmp_path / "class.wav")
    assert main(["attach", song, str(tmp_path / "class.wav"), "--json"]) == 0
    return json.loads(capsys.readouterr().out) | {"times": times}


def exported(song, tmp_path, *options):
    out = tmp_path / "out.wav"
    assert main(["export", song, "--recording", "--no-drone", "--no-tala", "--force", "-o", str(out), *options]) == 0
    return soundfile.read(out)


def pitches(samples, rate, seconds):
    """By plain autocorrelation, so that the app's own tracker is not the judge."""

    def pitch(at):
        part = samples[round((at - 0.1) * rate) : round((at + 0.1) * rate)]
        likeness = np.fft.irfft(np.abs(np.fft.rfft(part, 2 * len(part))) ** 2)
        lag = rate // 700 + np.argmax(likeness[rate // 700 : rate // 70])
        left, middle, right = likeness[lag - 1 : lag + 2]
        return rate / (lag + (left - right) / (2 * (left - 2 * middle + right)))

    return np.array([pitch(at) for at in seconds])


def test_each_singing_of_an_aavartham_is_found_and_no_talk(found):
    run, again = found["times"]["run"], found["times"]["again"]
    assert [take["aavartham"] for take in found["takes"]] == [1, 2, 3, 2]
    assert [take["start"] for take in found["takes"]] == pytest.approx([run, run + 4, run + 8, again], abs=0.08)
    assert found["missing"] == [4]
    assert found["sruti_hz"] == pytest.approx(SA, rel=0.003)


def test_second_speed_is_told_from_first(song, tmp_path, capsys):
    events = [*events_of(loads(TEXT), BEAT), (None, 1), *events_of(loads(TEXT), BEAT / 2)]
    soundfile.write(tmp_path / "two.wav", voice(events, SA), RATE)
    main(["attach", song, str(tmp_path / "two.wav"), "--json"])
    assert [take["speed"] for take in json.loads(capsys.readouterr().out)["takes"]] == [1] * 4 + [2] * 4
    samples, rate = exported(song, tmp_path, "--speed", "2")
    assert len(samples) / rate == pytest.approx(32 * BEAT / 2 + 0.4, abs=0.3)


@pytest.mark.parametrize(
    ("events", "said"),
    [
        (events_of(loads(vna_text("P P S S | D D | R R ||\nM S N G | P S' | R D ||\n" * 3)), BEAT), "another song"),
        (talk(20), "noise|another song"),
        ([(None, 5)], "silence"),
    ],
)
def test_what_is_not_this_song_is_told_as_such_and_not_attached(song, tmp_path, capsys, events, said):
    soundfile.write(tmp_path / "other.wav", voice(events, SA), RATE)
    assert main(["attach", song, str(tmp_path / "other.wav")]) == 1
    error = capsys.readouterr().err
    assert "other.wav" in error
    assert any(word in error for word in said.split("|"))
    assert main(["export", song, "--recording", "-o", str(tmp_path / "out.wav")]) == 1
    assert "has no recording" in capsys.readouterr().err


@pytest.mark.parametrize(("rate", "sruti", "sa"), [(1, "G", SA), (0.5, "G", SA), (1, "A", 220), (0.5, "D", 146.83)])
def test_speed_and_sruti_change_apart(found, song, tmp_path, rate, sruti, sa):
    samples, sample_rate = exported(song, tmp_path, "--rate", str(rate), "--sruti", sruti, "--aavarthams", "1-3")
    assert len(samples) / sample_rate == pytest.approx(24 * BEAT / rate + 0.4, abs=0.15)
    heard = pitches(samples, sample_rate, (np.arange(8) + 0.5) * BEAT / rate)
    assert 1200 * np.log2(heard / sa) == pytest.approx(UP, abs=10)


def test_the_app_plays_what_is_missing_in_the_teachers_sruti_and_time(found, song, tmp_path, capsys):
    samples, rate = exported(song, tmp_path, "--gamakas", "off")
    assert "aavartham 4" in capsys.readouterr().err
    assert len(samples) / rate == pytest.approx(32 * BEAT + 0.4, abs=0.15)
    assert 1200 * np.log2(pitches(samples, rate, [24.5 * BEAT])[0] / SA) == pytest.approx(UP[6], abs=10)


@pytest.mark.parametrize("rate", ["1", "0.5"])
def test_a_loop_has_no_click(found, song, tmp_path, rate):
    samples, sample_rate = exported(song, tmp_path, "--aavarthams", "2", "--repeats", "3", "--rate", rate)
    bends, join = np.abs(np.diff(samples, 2)), (len(samples) - int(0.4 * sample_rate)) // 3
    assert bends[join - 9600 : join + 9600].max() < 1.5 * bends[9600 : join - 9600].max()


def test_a_recording_that_has_moved_is_asked_for_and_never_changed(found, song, tmp_path, capsys):
    before = (tmp_path / "class.wav").read_bytes()
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "class.wav").rename(tmp_path / "elsewhere/moved.wav")
    assert main(["export", song, "--recording", "-o", str(tmp_path / "out.wav")]) == 1
    assert "has moved from" in capsys.readouterr().err
    assert main(["attach", song, str(tmp_path / "elsewhere/moved.wav")]) == 0
    assert exported(song, tmp_path)[0].any()
    assert (tmp_path / "elsewhere/moved.wav").read_bytes() == before


def test_a_cleared_cache_is_made_again(found, song, tmp_path, home):
    before, _ = exported(song, tmp_path)
    shutil.rmtree(home / "cache")
    assert np.array_equal(exported(song, tmp_path)[0], before)


def test_a_song_that_has_gained_a_line_is_lined_up_again(found, song, tmp_path, capsys):
    (tmp_path / "song.vna").write_text(TEXT.replace("S R G M", "P , , , | , , | , , ||\nS R G M"), "utf-8")
    exported(song, tmp_path)
    assert "aavartham 1, 5" in capsys.readouterr().err


def test_a_damaged_file_of_ours_is_set_aside(found, song, tmp_path, home, capsys):
    (stored,) = (home / "data" / "recordings").glob("*.json")
    data = json.loads(stored.read_text())
    data["teacher"]["takes"][0]["seconds"].reverse()
    stored.write_text(json.dumps(data))
    assert main(["attach", song, str(tmp_path / "class.wav")]) == 0
    assert "was damaged" in capsys.readouterr().err


@pytest.mark.parametrize("flags", ["--rate 0.5 -o a.wav", "--recording -o a.mid", "--recording --rate 9 -o a.wav"])
def test_a_wrong_call_exits_2(song, flags):
    with pytest.raises(SystemExit) as stop:
        main(["export", song, *flags.split()])
    assert stop.value.code == 2


@pytest.mark.parametrize("pause", [0.35, 0.9])
def test_a_line_that_follows_another_after_a_short_pause_starts_where_the_voice_does(song, tmp_path, capsys, pause):
    first, second = events_of(loads(TEXT), 1.1 * BEAT, 0, 16), events_of(loads(TEXT), BEAT, 16)
    soundfile.write(tmp_path / "class.wav", voice([*first, (None, pause), *second], SA), RATE)
    main(["attach", song, str(tmp_path / "class.wav"), "--json"])
    takes = json.loads(capsys.readouterr().out)["takes"]
    assert takes[2]["start"] == pytest.approx(16 * 1.1 * BEAT + pause, abs=0.12)


@pytest.fixture
def stranger(tmp_path):
    """Vara Veena, which is in the library."""
    path = tmp_path / "other.wav"
    soundfile.write(path, voice(events_of(load(bundled_songs() / "05-vara-veena.vna"), 0.3)[:130], SA), RATE)
    return str(path)


def test_a_poor_fit_says_what_was_heard_and_can_be_kept_anyway(song, stranger, capsys):
    assert main(["attach", song, stranger]) == 1
    (said,) = capsys.readouterr().err.splitlines()
    assert all(words in said for words in ("Sa seems to be", "% of the singing", "It fits Vara Veena", "--anyway"))
    assert main(["attach", song, stranger, "--anyway", "--json"]) == 0
    assert "another song" in json.loads(capsys.readouterr().out)["doubt"]


def test_a_recording_with_nothing_lined_up_is_still_played_and_slowed(song, tmp_path):
    soundfile.write(tmp_path / "hum.wav", voice([(0, 3)], SA, vibrato=0), RATE)
    assert main(["attach", song, str(tmp_path / "hum.wav"), "--anyway"]) == 0
    samples, rate = exported(song, tmp_path, "--rate", "0.5", "--repeats", "2")
    assert len(samples) / rate == pytest.approx(12.4, abs=0.2)
    assert pitches(samples, rate, [2, 9]) == pytest.approx([SA, SA], rel=0.005)


@pytest.mark.parametrize(
    "text",
    [
        "1\n3.5\n6\n8.5\n",
        "\ufeff1,0\r\n\r\n0:03,5\r\n8,5\r\n6\r\n",
        "1.000\t1.000\t1\n3.5\t3.5\t\n\\\t100\t200\n6.0\t6.0\tsamam 3\n8.5\t8.5\t4\n",
        "1.0\t3.5\tone\n3.5\t6.0\ttwo\n6.0\t8.5\t3\n",
    ],
    ids=["seconds", "as a spreadsheet saves them", "Audacity's points", "Audacity's regions"],
)
def test_samams_from_a_file_line_up_what_cannot_be_followed(song, tmp_path, capsys, text):
    soundfile.write(tmp_path / "talk.wav", voice(talk(10), SA), RATE)
    (tmp_path / "samams.txt").write_bytes(text.encode())
    assert main(["attach", song, str(tmp_path / "talk.wav"), "--samams", str(tmp_path / "samams.txt"), "--json"]) == 0
    takes = json.loads(capsys.readouterr().out)["takes"]
    assert [(take["aavartham"], take["start"], take["end"]) for take in takes] == [
        (1, 1, 3.5),
        (2, 3.5, 6),
        (3, 6, 8.5),
    ]
    samples, rate = exported(song, tmp_path, "--aavarthams", "1-3")
    assert len(samples) / rate == pytest.approx(7.9, abs=0.1)


@pytest.mark.parametrize(
    ("text", "said"), [("1\nsoon\n", "line 2: “soon”"), ("4\n", "has 1 time"), ("1\n900\n", "a samam is given at 900")]
)
def test_a_bad_file_of_samams_is_named_and_changes_nothing(found, song, tmp_path, capsys, text, said):
    (tmp_path / "samams.txt").write_text(text)
    assert main(["attach", song, str(tmp_path / "class.wav"), "--samams", str(tmp_path / "samams.txt")]) == 1
    assert said in capsys.readouterr().err
    main(["attach", song, str(tmp_path / "class.wav"), "--json"])
    assert json.loads(capsys.readouterr().out)["takes"] == found["takes"]
