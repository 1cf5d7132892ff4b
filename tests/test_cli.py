import io
import json
import sys

import pytest
import soundfile

from aavartham import load
from aavartham.cli import main
from helpers import SCALE, cut, hz_near, vna_text


@pytest.fixture
def song(tmp_path):
    path = tmp_path / "song.vna"
    path.write_text(vna_text(f"{SCALE}\nśrī - - - | - - | - - ||"), "utf-8")
    return str(path)


def test_show_prints_the_grid_within_the_width(song, capsys):
    assert main(["show", song, "--width", "40"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert "1 ║ S R G M │ P D │ N Ṡ ║" in [" ".join(line.split()) for line in lines]
    assert max(map(len, lines)) <= 40


def test_json_has_the_promised_shape(song, capsys):
    assert main(["export", song, "--to", "json", "-o", "-"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert {"version": 1, "title": "Study", "tempo": 60, "diagnostics": []}.items() <= found.items()
    assert {"name": "Mayamalavagowla", "mela": 15}.items() <= found["raga"].items()
    assert {"name": "Adi", "beats": 8, "angas": [4, 2, 2]}.items() <= found["tala"].items()
    last = {"start": "7", "duration": "1", "swara": "S", "semitone": 12, "detune": 0, "syllable": None}
    assert last.items() <= found["notes"][-1].items()
    assert found["notes"][0]["syllable"] == "śrī"


def test_export_never_overwrites_without_force(song, tmp_path, capsys):
    out = tmp_path / "out.wav"
    out.write_text("precious")
    assert main(["export", song, "-o", str(out)]) == 1
    assert "--force" in capsys.readouterr().err
    assert out.read_text() == "precious"
    assert main(["export", song, "-o", str(out), "--force", "--tempo", "120"]) == 0
    assert soundfile.info(out).duration == pytest.approx(4.4)


def test_check_fails_on_errors_and_not_on_warnings(tmp_path, capsys):
    warned, broken = tmp_path / "a.vna", tmp_path / "b.vna"
    warned.write_text(vna_text(SCALE, tempo=10))
    broken.write_text(vna_text("S R X M"))
    assert main(["check", str(warned)]) == 0
    assert main(["check", str(tmp_path / "none.vna"), str(broken)]) == 1
    assert [line.split(": ")[:2] for line in capsys.readouterr().out.splitlines()] == [
        [f"{warned}:5:8", "warning"], [f"{tmp_path / 'none.vna'}:1:1", "error"], [f"{broken}:7:5", "error"],
    ]  # fmt: skip


def test_a_failure_is_one_line(tmp_path, capsys):
    assert main(["show", str(tmp_path / "\x1b[2J.vna")]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.isprintable()
    assert ("invalid argument" if sys.platform == "win32" else "no such file") in line


@pytest.mark.parametrize("call", ["export SONG", "export SONG -o out.xyz", "show SONG --width 0", "--loud"])
def test_a_wrong_call_exits_with_two(song, call):
    with pytest.raises(SystemExit) as leaving:
        main([song if word == "SONG" else word for word in call.split()])
    assert leaving.value.code == 2


def test_new_starts_a_clean_song_and_never_replaces_one(tmp_path, capsys):
    call = ["new", str(tmp_path / "my_kriti.vna"), "--raga", "thodi", "--tala", "misra chapu"]
    assert main(call) == 0
    song = load(tmp_path / "my_kriti.vna")
    assert (song.title, song.raga.mela, song.end, song.diagnostics) == ("My Kriti", 8, 7, ())
    assert main(call) == 1
    assert "already exists" in capsys.readouterr().err


@pytest.mark.parametrize(("flags", "locale"), [(["--ascii"], "en_IN.UTF-8"), ([], "C")])
def test_plain_ascii_by_option_or_by_locale(song, capsys, monkeypatch, flags, locale):
    monkeypatch.setenv("LC_ALL", locale)
    main(["show", song, *flags])
    printed = capsys.readouterr().out
    assert printed.isascii()
    assert "S'" in printed
    assert "sri" in printed


def test_a_lesson_can_be_written_to_a_file(tmp_path):
    assert main(["lesson", "alankaram", "--raga", "mohanam", "--tala", "all", "-o", str(tmp_path / "all.vna")]) == 0
    assert len({signature.tala for signature in load(tmp_path / "all.vna").signatures}) == 35


@pytest.mark.parametrize("ending", ["flac", "ogg"])
def test_sound_files_take_the_practice_options(song, tmp_path, ending):
    out = tmp_path / f"out.{ending}"
    options = [
        "--speed",
        "2",
        "--tempo",
        "240",
        "--sruti",
        "A",
        "--repeats",
        "3",
        "--voice",
        "flute",
        "--no-drone",
        "--no-tala",
    ]
    assert main(["export", song, "-o", str(out), *options]) == 0
    samples, rate = soundfile.read(out)
    assert len(samples) / rate == pytest.approx(6.4, abs=0.01)
    assert hz_near(cut(samples, 5.02, 5.11), 220) == pytest.approx(220, abs=1)


def test_redirected_output_is_utf8_where_windows_would_use_its_code_page(song, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(["show", song]) == 0
    assert "Ṡ" in sys.stdout.buffer.getvalue().decode()
