import html.parser
import re

import pypdfium2
import pytest
import soundfile

import aavartham
from aavartham.book.typesetting import Style, set_book
from aavartham.cli import main
from aavartham.formats.writing.losses import losses
from aavartham.practice.forms import order_of
from aavartham.storage.paths import bundled_songs
from helpers import SCALE, needs_typst, vna_text

HOSTILE = '#read("/x") *a* <script>alert(1)</script> </pre> $x$ &amp;'


def printed(tmp_path, song, name, *options):
    if "\n" in str(song):
        (tmp_path / "song.vna").write_text(song, "utf-8")
        song = tmp_path / "song.vna"
    assert main(["export", str(song), "-o", str(tmp_path / name), *options]) == 0
    return tmp_path / name


@pytest.mark.parametrize("kind", [pytest.param("pdf", marks=needs_typst), "html", "txt"])
@pytest.mark.parametrize("path", sorted(bundled_songs().glob("*.vna")), ids=lambda path: path.stem)
def test_every_bundled_song_prints_and_reads_back_the_same(tmp_path, path, kind):
    song, again = aavartham.load(path), aavartham.load(printed(tmp_path, path, f"page.{kind}"))
    assert losses(song, again) == losses(again, song) == []
    assert order_of(song, "sung") == order_of(again, "sung")
    assert [each for each in again.diagnostics if each.severity != "info"] == []


def test_a_line_has_its_dots_speed_lines_bars_and_words():
    song = aavartham.loads(vna_text("S' N. RG M | P D | N S ||\nva ra vi- - | - - | - - ||", gati=1))
    swaras, words = (line for line in set_book(song, Style()).groups[0] if line.kind in ("swaras", "words"))
    notes = [item for item in swaras.items if item.ink == "swara"]
    assert [(item.text, item.dots) for item in notes[:3]] == [("S", 1), ("N", -1), ("R", 0)]
    assert [kind for _, kind in swaras.bars] == ["double", "single", "single", "double"]
    assert [item.x for item in words.items if item.ink == "syllable"] == [item.x for item in notes[:3]]
    ((start, end, level),) = swaras.rules
    assert (start, level) == (notes[2].x, 1)
    assert notes[3].x < end < notes[4].x


@pytest.mark.parametrize(("paper", "size"), [("a4", (595, 842)), ("Letter", (612, 792))])
@needs_typst
def test_a_pdf_is_on_its_paper_and_text_stays_text(tmp_path, paper, size):
    path = printed(tmp_path, vna_text(f"# remark: {HOSTILE}\n{SCALE}"), "page.pdf", "--paper", paper)
    with pypdfium2.PdfDocument(path) as document:
        assert document[0].get_size() == pytest.approx(size, abs=1)
        assert HOSTILE in document[0].get_textpage().get_text_range()


def test_a_web_page_has_only_our_tags_and_text_stays_text(tmp_path):
    path, tags = printed(tmp_path, vna_text(f"# remark: {HOSTILE}\n{SCALE}"), "page.html"), set()
    parser = html.parser.HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.update([tag, *dict(attributes)])
    parser.feed(path.read_text("utf-8"))
    assert not tags & {"script", "link", "img", "src", "href"}
    assert aavartham.load(path).lines[0].remarks[0].text == HOSTILE


@needs_typst
def test_a_missing_font_is_named(tmp_path, monkeypatch, capsys):
    import typst

    compile_ = typst.compile
    monkeypatch.setattr(typst, "compile", lambda *given, **named: compile_(*given, ignore_system_fonts=True, **named))
    assert main(["export", "ninnukori", "-o", str(tmp_path / "page.pdf"), "--script", "kannada"]) == 1
    assert "no font on this computer has Kannada letters" in capsys.readouterr().err
    assert not (tmp_path / "page.pdf").exists()
    printed(tmp_path, "ninnukori", "latin.pdf")


def test_a_page_that_was_changed_by_hand_says_so(tmp_path):
    path = printed(tmp_path, vna_text(SCALE), "page.txt")
    text = path.read_text("utf-8")
    path.write_bytes(text.replace("\n", " \r\n").encode("utf-16"))
    assert not aavartham.load(path).diagnostics
    path.write_text(text.replace("║ S", "║ P"), "utf-8")
    assert "was changed after it was printed" in aavartham.load(path).diagnostics[0].message


@pytest.mark.parametrize("kind", ["txt", "html"])
@pytest.mark.parametrize("line_end", [b"\r", b"\r\n"])
def test_a_page_opens_with_any_line_ends(tmp_path, kind, line_end):
    path = printed(tmp_path, "gananatha", f"page.{kind}")
    before = aavartham.load(path)
    path.write_bytes(path.read_bytes().replace(b"\n", line_end))
    after = aavartham.load(path)
    assert (losses(before, after), after.diagnostics) == ([], before.diagnostics)


def test_a_passage_keeps_its_numbers_and_its_notes(tmp_path):
    path, whole = (
        printed(tmp_path, "ninnukori", "page.txt", "--aavarthams", "3-6"),
        aavartham.load(bundled_songs() / "09-ninnukori.vna"),
    )
    assert re.findall(r"(?m)^ *(\d+) +║", path.read_text("utf-8")) == ["3", "4", "5", "6"]
    wanted = [(note.start - 16, note.swara) for note in whole.notes if 16 <= note.start < 48]
    assert [(note.start, note.swara) for note in aavartham.load(path).notes] == wanted


def test_a_passage_as_mp3(tmp_path):
    assert soundfile.info(
        printed(tmp_path, "ninnukori", "a.mp3", "--aavarthams", "2", "--tempo", "240")
    ).duration == pytest.approx(2.4, abs=0.1)


def test_a_passage_past_the_end_is_refused(tmp_path, capsys):
    assert main(["export", "ninnukori", "-o", str(tmp_path / "a.txt"), "--aavarthams", "3-60"]) == 1
    assert "Ninnukori has 12" in capsys.readouterr().err
