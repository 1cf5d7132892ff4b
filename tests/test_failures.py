"""Each failure names its own cause, in one line."""

import errno
import io
import json
import os
import sys
import threading
from pathlib import Path

import av
import numpy as np
import pytest

from aavartham import AavarthamError, loads
from aavartham.audio.export.encoding import encode
from aavartham.audio.recordings.decoding import decoded
from aavartham.cli import main
from aavartham.editing import recovery
from aavartham.editing.document import Document
from aavartham.recordings.attach import Job
from aavartham.recordings.attach_worker import AttachWorker
from aavartham.storage import atomic, paths
from aavartham.storage.typed_paths import typed_path, unquoted
from helpers import SCALE, eventually, vna_text
from recordings import TEXT, a_class


@pytest.fixture
def song(tmp_path):
    (tmp_path / "song.vna").write_text(TEXT)
    return tmp_path / "song.vna"


@pytest.fixture
def recording(tmp_path):
    a_class(loads(TEXT), tmp_path / "class.wav")
    return tmp_path / "class.wav"


@pytest.fixture
def failure(capsys):
    def run(*arguments):
        assert main(list(map(str, arguments))) == 1
        return capsys.readouterr().err

    return run


def test_a_full_cache_is_not_blamed_on_the_recording(song, recording, failure, disk):
    disk.is_full = True
    said = failure("attach", song, recording)
    assert (str(paths.cache()) in said, "the disk is full" in said, "class.wav" in said) == (True, True, False)


@pytest.mark.parametrize("kind", ["wav", "flac", "ogg", "mp3"])
def test_a_disk_that_fills_in_the_middle_of_a_sound_is_noticed(kind):
    class Small(io.BytesIO):
        def write(self, data):
            if self.tell() > 5000:
                raise OSError(errno.ENOSPC, "No space left on device")
            return super().write(data)

    noise = np.random.default_rng(0).uniform(-1, 1, (8, 16_000)).astype(np.float32)
    with pytest.raises(OSError, match="No space"):
        encode(noise, 32_000, Small(), kind)


@pytest.mark.parametrize(("number", "cause"), [(errno.EACCES, "is read-only"), (errno.EROFS, "is on a read-only disk")])
def test_a_read_only_home_is_named(song, recording, failure, home, monkeypatch, number, cause):
    def refuse(path, *_):
        raise OSError(number, os.strerror(number), path)

    home.mkdir()
    monkeypatch.setattr(os, "mkdir", refuse)
    assert f"{home} {cause}" in failure("attach", song, recording)


def test_recordings_from_a_newer_release_are_spoken_of_and_left_alone(song, recording, failure):
    assert main(["attach", str(song), str(recording)]) == 0
    (stored,) = paths.recordings().glob("*.json")
    stored.write_text('{"version": 99}')
    assert failure("export", song, "--recording", "-o", song.with_name("a.wav")).count("from a newer aavartham") == 1
    assert "from a newer aavartham" in failure("attach", song, recording)
    assert stored.read_text() == '{"version": 99}'


@pytest.mark.parametrize(("text", "cause"), [("{", "damaged"), ('{"version": 99}', "newer")])
def test_edits_that_cannot_be_restored_are_spoken_of(text, cause):
    atomic.write(paths.recovery() / "a.json", text.encode(), make_folder=True)
    notices = []
    assert list(recovery.left_behind(notices.append)) == []
    assert cause in notices[0]


def test_a_fault_in_the_app_itself_is_one_line_with_its_place(song, failure, monkeypatch):
    monkeypatch.setattr("aavartham.cli.commands.printed", None)
    (line,) = failure("show", song).splitlines()
    assert all(words in line for words in ("commands.py at line", "TypeError"))


def outcome_of(job):
    attaching = AttachWorker(job)
    assert eventually(lambda: attaching.outcome)
    return str(attaching.outcome)


def test_a_fault_in_lining_up_reaches_the_app(recording):
    assert "AttributeError" in outcome_of(Job(loads(TEXT), recording, "not a recording"))


def test_a_worker_that_cannot_start_says_why(recording, tmp_path, monkeypatch):
    (tmp_path / "soundfile.py").write_text("raise OSError('no libsndfile here')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    assert "no libsndfile here" in outcome_of(Job(loads(TEXT), recording, None))


@pytest.mark.parametrize(
    ("package", "module", "command"),
    [("typst", "book.pdf", "export {} -o {}.pdf"), ("av", "audio.recordings.decoding", "score {} {}")],
)
def test_only_the_feature_that_lacks_its_package_fails(song, failure, monkeypatch, package, module, command):
    monkeypatch.setitem(sys.modules, package, None)
    for name in (f"aavartham.{module}", "aavartham.cli.score_command"):
        monkeypatch.delitem(sys.modules, name, raising=False)
        monkeypatch.delattr(name, raising=False)
    assert f"needs the Python package “{package}”" in failure(*(word.format(song) for word in command.split()))
    for ending in ("html", "wav"):
        assert main(["export", str(song), "-o", f"{song}.{ending}"]) == 0


def test_a_recording_whose_title_is_not_utf8_is_read(recording):
    with av.open(str(titled := recording.with_suffix(".flac")), "w") as container:
        container.metadata["title"] = "XXXX"
        stream = container.add_stream("flac", rate=16_000, layout="mono")
        frame = av.AudioFrame.from_ndarray(np.zeros((1, 16_000), np.int16), format="s16", layout="mono")
        frame.sample_rate = 16_000
        container.mux([*stream.encode(frame), *stream.encode(None)])
    titled.write_bytes(titled.read_bytes().replace(b"XXXX", b"caf\xe9"))
    assert sum(map(len, decoded(titled, 16_000))) == 16_000


@pytest.mark.parametrize("command", ["check {}", "show {}", "export {} --form sung -o {}.json"])
@pytest.mark.parametrize(
    "text",
    [
        vna_text("[a]\n" + f"{SCALE} x9\n\n" * 50, form=", ".join(["a"] * 2000), vna=2),
        vna_text("[pallavi]\n" + f"{SCALE}\n\n" * 90 + "[charanam]\nP D P D | M G | R S ||\n\n" * 90, type="kriti"),
    ],
    ids=["listed", "refrain"],
)
def test_a_form_that_would_never_end_is_refused(song, capsys, command, text):
    song.write_text(text)
    assert main([word.format(song) for word in command.split()]) == 1
    assert "lines added by its form and repeats" in "".join(capsys.readouterr())


def test_a_long_form_well_above_any_real_one_is_sung(song):
    song.write_text(vna_text("[a]\n" + f"{SCALE} x9\n\n" * 5, form=", ".join(["a"] * 10), vna=2))
    assert main(["export", str(song), "--form", "sung", "-o", f"{song}.json"]) == 0
    assert json.loads(Path(f"{song}.json").read_bytes())["aavarthams"] == 450


@pytest.mark.parametrize(
    ("dragged", "is_windows", "meant"),
    [
        (r"/a/class\(1\).m4a", False, "/a/class(1).m4a"),
        (r"/a/guru\'s\ class\ \&\ talk.m4a", False, "/a/guru's class & talk.m4a"),
        (r"'/a/guru'\''s class.m4a'", False, "/a/guru's class.m4a"),
        ("/a/guru's class.m4a", False, "/a/guru's class.m4a"),
        ("file:///a/class%20%281%29.m4a", False, "/a/class (1).m4a"),
        (r'"C:\My Music\class (1).m4a"', True, r"C:\My Music\class (1).m4a"),
        (r"& 'C:\guru''s\class.m4a'", True, r"C:\guru's\class.m4a"),
        (r"C:\new\(1).m4a", True, r"C:\new\(1).m4a"),
    ],
)
def test_a_dragged_path_is_taken_as_its_terminal_meant_it(dragged, is_windows, meant):
    assert unquoted(dragged, is_windows) == meant


def test_a_name_that_exists_as_typed_is_taken_as_typed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("'a'").touch()
    assert typed_path("'a'") == Path("'a'")


@pytest.mark.parametrize("refusals", [2, 99])
def test_a_save_waits_a_moment_for_a_file_that_is_held(song, monkeypatch, refusals):
    replace, tries = os.replace, iter(range(99))

    def held(*files):
        if next(tries) < refusals:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(*files)

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(atomic, "_FILES_ARE_HELD", True)
    monkeypatch.setattr(atomic, "_WAITS", (0,) * 5)
    if refusals > 5:
        with pytest.raises(AavarthamError, match="another program is holding it"):
            atomic.write(song, b"new")
    else:
        atomic.write(song, b"new")
    assert [path.read_text() for path in song.parent.iterdir()] == [TEXT if refusals > 5 else "new"]


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows holds an open file")
def test_a_save_outwaits_a_program_that_really_has_the_file_open(song):
    document = Document.open(song)
    document.change(document.text + "# mine")
    threading.Timer(0.1, song.open("rb").close).start()
    document.save()
    assert song.read_text().endswith("# mine")
