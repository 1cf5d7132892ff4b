"""A stand-in for ssh runs the real script in a local shell. `tests/benchmarks/ssh.py` does the same through sshd."""

import os

import pytest

from aavartham import load
from aavartham.cli import main
from aavartham.editing.document import ChangedElsewhereError, Document
from aavartham.model.errors import AavarthamError
from aavartham.storage.remote import files
from aavartham.storage.remote.addresses import Address, address_in, address_of
from helpers import SCALE, vna_text

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in host is this machine's sh")
TEXT = vna_text(SCALE)
EDITED = TEXT.replace("S R G", "P R G")
SSH = """#!/bin/sh
printf '%s\\n' "$@" >"$FAR/../arguments"
[ -e "$FAR/../down" ] && echo 'ssh: connect to host far port 22: Network is unreachable' >&2 && exit 255
echo 'Authorised users only: all access is logged.' >&2
[ -e "$FAR/../shut" ] && exit 1
printf 'Welcome to the host'
cd "$FAR" && exec sh
"""


@pytest.fixture
def far(tmp_path, monkeypatch):
    """The home folder on the host."""
    for name in ("far", "bin"):
        (tmp_path / name).mkdir()
    (tmp_path / "bin" / "ssh").write_text(SSH)
    (tmp_path / "bin" / "ssh").chmod(0o755)
    (tmp_path / "far" / "song.vna").write_text(TEXT)
    monkeypatch.setenv("FAR", str(tmp_path / "far"))
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(tmp_path)
    yield tmp_path / "far"
    while files._connections:
        files._connections.popitem()[1].close()


def edited(path="song.vna"):
    document = Document.open(files.reach(Address("far", path)))
    document.change(EDITED)
    return document


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("far:song.vna", ("far", "song.vna")),
        ("me@far.example:/a:b", ("me@far.example", "/a:b")),
        ("me@[::1]:", ("me@::1", "")),
        ("-oProxyCommand=x:song", None),
        ("./far:song.vna", None),
        ("Varnam: Mohanam", None),
        ("a;b:song", None),
    ],
)
def test_what_is_an_address(text, address):
    assert address_in(text) == address
    if address:
        assert str(address_in(text)) == text
        assert address_of(address_in(text).under("/home").copy) == address_in(text).under("/home")


def test_a_local_file_with_a_colon_is_local(far, tmp_path, capsys):
    (tmp_path / "far:song.vna").write_text(EDITED)
    assert main(["show", "far:song.vna"]) == 0
    assert not (tmp_path / "arguments").exists()


@pytest.mark.parametrize("name", ["-n.vna", "a b'c\"d.vna", "$(touch oops) `touch oops`;*.vna", "%s\\n\nவர.vna"])
def test_a_name_is_only_a_name(far, tmp_path, name):
    (far / name).write_text(TEXT)
    (far / name).chmod(0o640)
    edited(name).save()
    assert ((far / name).read_text(), (far / name).stat().st_mode & 0o777) == (EDITED, 0o640)
    assert sorted(path.name for path in far.iterdir()) == sorted([name, "song.vna"])
    assert (tmp_path / "arguments").read_text().endswith("--\nfar\nsh\n")


def test_every_byte_arrives(far):
    data, address = bytes(range(256)) * 9 + b"\n.\n", files.located(Address("far", "~/all.bin"))
    assert files.send(address, data, files.fetch(address).checksum)
    assert (far / "all.bin").read_bytes() == files.fetch(address).data == data


def test_a_link_stays_a_link(far):
    (far / "link.vna").symlink_to("song.vna")
    edited("link.vna").save()
    assert ((far / "link.vna").is_symlink(), (far / "song.vna").read_text()) == (True, EDITED)


def test_a_change_on_the_host_is_noticed_even_at_the_last_moment(far):
    document, theirs = edited(), TEXT.replace("S R G", "D R G")
    address = address_of(document.path)
    checksum = files.fetch(address).checksum
    (far / "song.vna").write_text(theirs)
    assert not files.send(address, b"mine", checksum)
    with pytest.raises(ChangedElsewhereError):
        document.save()
    assert (far / "song.vna").read_text() == theirs
    document.reload()
    assert document.text == theirs


def test_a_dropped_line_keeps_the_edits_and_is_opened_again(far, tmp_path):
    document = edited()
    (tmp_path / "down").touch()
    files._connections["far"].close()
    with pytest.raises(AavarthamError, match="Network is unreachable"):
        document.save()
    assert (document.is_dirty, (far / "song.vna").read_text()) == (True, TEXT)
    (tmp_path / "down").unlink()
    document.save()
    assert (far / "song.vna").read_text() == EDITED


def test_half_a_file_never_takes_the_place_of_a_whole_one(far):
    address = files.located(Address("far", "song.vna"))
    checksum, ssh = files.fetch(address).checksum, files._connections["far"]._ssh
    ssh.stdin.write(f"put {address.path}\n{checksum}\nhalf\n".encode())
    ssh.stdin.close()
    ssh.wait(10)
    assert [(path.name, path.read_text()) for path in far.iterdir()] == [("song.vna", TEXT)]


@pytest.mark.parametrize(("path", "said"), [("none.vna", "no such file"), ("", "a folder")])
def test_what_cannot_be_shown_is_named(far, capsys, path, said):
    assert main(["show", f"far:{path}"]) == 1
    assert said in capsys.readouterr().err


def test_a_banner_is_never_given_as_the_cause(far, tmp_path, capsys):
    document = edited()
    (tmp_path / "shut").touch()
    files._connections["far"]._ssh.kill()
    with pytest.raises(AavarthamError, match="far: the connection closed"):
        document.save()
    assert main(["show", "far:song.vna"]) == 1
    assert "Authorised" not in capsys.readouterr().err


def test_a_new_song_is_made_on_the_host(far, tmp_path, capsys):
    assert main(["new", "far:mine", "--raga", "Mohanam", "--tala", "Adi"]) == 0
    assert (load(far / "mine.vna").title, list(tmp_path.glob("far:*"))) == ("Mine", [])
    assert main(["check", "far:mine.vna"]) == 0
    assert main(["new", "far:song.vna", "--raga", "Mohanam", "--tala", "Adi"]) == 1
    assert (far / "song.vna").read_text() == TEXT


def test_an_export_is_written_on_the_host_and_not_over_a_file_unasked(far, tmp_path, capsys):
    assert main(["export", "far:song.vna", "-o", "far:x.pdf"]) == 0
    assert (load(far / "x.pdf").notes, list(tmp_path.glob("far:*"))) == (load(far / "song.vna").notes, [])
    assert main(["lesson", "sarali", "-o", "far:song.vna"]) == 1
    assert "song.vna already exists: add --force" in capsys.readouterr().err
    assert main(["lesson", "sarali", "-o", "far:song.vna", "--force"]) == 0
    assert "Sarali" in load(far / "song.vna").title
    assert main(["lesson", "sarali", "-o", "far:none/x.vna"]) == 1


async def test_a_song_from_a_folder_is_edited_and_saved_there(far, opened):
    async with opened(remote_songs=files.reach(Address("far", ""))) as student:
        await student.settle()
        assert "far:" in student.screen
        await student.press("enter", "e", "p", "w")
        assert "Saved far:" in student.screen
        assert (far / "song.vna").read_text() == EDITED
        await student.press("W", "ctrl+u", *"far:other.vna", "enter")
        assert (far / "other.vna").read_text() == EDITED
