import json
import os

import pytest

from aavartham import AavarthamError
from aavartham.editing import recovery
from aavartham.editing.document import ChangedElsewhereError, Document, EncodingError
from aavartham.storage import paths
from helpers import SCALE, vna_text

TEXT = vna_text(SCALE)
EDITED = TEXT.replace("S R", "P R")


@pytest.fixture
def path(tmp_path):
    (tmp_path / "songs").mkdir()
    (path := tmp_path / "songs" / "song.vna").write_bytes(TEXT.encode())
    return path


def edited(path):
    document = Document.open(path)
    document.change(document.text.replace("S R", "P R"))
    return document


@pytest.mark.skipif(os.name == "nt", reason="it has no such permissions, and a link needs a privilege")
def test_saving_keeps_a_symlink_and_the_permissions(path):
    path.chmod(0o640)
    (link := path.with_name("link.vna")).symlink_to(path)
    edited(link).save()
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (True, EDITED, 0o640)


def test_a_read_only_file_is_refused_and_the_edits_remain(path):
    path.chmod(0o444)
    document = edited(path)
    with pytest.raises(AavarthamError, match="read-only"):
        document.save()
    assert (path.read_text(), document.text, document.is_dirty) == (TEXT, EDITED, True)


def test_a_full_disk_leaves_the_file_whole_and_no_litter(path, disk):
    disk.is_full = True
    with pytest.raises(AavarthamError, match="no space left"):
        edited(path).save()
    assert (path.read_text(), list(path.parent.iterdir())) == (TEXT, [path])


def test_a_file_changed_elsewhere_is_not_overwritten_unasked(path):
    document = edited(path)
    path.write_text(TEXT + "# theirs\n", newline="")
    with pytest.raises(ChangedElsewhereError):
        document.save()
    document.reload()
    assert document.text.endswith("# theirs\n")
    document.undo()
    assert document.text == EDITED


def test_windows_1252_stays_so_until_it_cannot(path):
    path.write_bytes((TEXT + "# café\n").encode("cp1252"))
    document = edited(path)
    document.save()
    assert path.read_bytes() == (EDITED + "# café\n").encode("cp1252")
    document.change(document.text + "# śrī\n")
    with pytest.raises(EncodingError, match="ś"):
        document.save()


def test_edits_are_offered_only_once_their_app_has_gone(path):
    journal = recovery.Journal()
    journal.keep(edited(path))
    assert list(recovery.left_behind(print)) == []
    journal.release()
    path.write_text(TEXT + "# changed since\n")
    ((_, document),) = recovery.left_behind(print)
    assert (document.text, str(document.song.notes[0].swara)) == (EDITED, "P")
    with pytest.raises(ChangedElsewhereError):
        document.save()


def test_a_version_one_journal_opens_and_a_damaged_one_is_set_aside():
    paths.recovery().mkdir(parents=True)
    record = {"version": 1, "path": "", "key": "", "base": "LS0tCnRpdGxlOiBBCi0tLQpTIFIgRyBN", "text": EDITED}
    (paths.recovery() / "a.json").write_text(json.dumps(record))
    (paths.recovery() / "b.json").write_text("{")
    assert [document.text for _, document in recovery.left_behind(print)] == [EDITED]
    assert (paths.recovery() / "b.damaged").read_text() == "{"
