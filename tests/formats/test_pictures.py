"""Photos and scans. The pages are set in a typeface that the recogniser was not trained on."""

import json
import re
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageOps

import aavartham
import pictures
from aavartham import AavarthamError
from aavartham.cli import main
from aavartham.formats import registry
from aavartham.formats.containers.lines import NearReading, TextLine, Type
from aavartham.formats.ocr import rules
from aavartham.formats.ocr.characters import Character
from aavartham.formats.ocr.dots import with_each_dot_once
from aavartham.formats.ocr.ink import blots_in
from aavartham.formats.ocr.line_finder import Line
from aavartham.formats.reading.preamble import Given
from aavartham.formats.sheet import reader
from aavartham.model.facts import Basis, LinePicture
from helpers import melody, needs_typst, read, warned
from pictures import page, saved

SHEET = """Ragam: Mohanam
Talam: Adi
Pallavi
G , G , R , , , S S R R G G R R | S R G R S R S Dv | S R G P G R S R ||
nin nu ko ri
G P G G R S R G R R S Dv S R G R | G P G P D P D S^ | D [D P] G D P G R G ||
ni khi la lo ka
Anupallavi
G , G , P , , , G G P P D D P , | D S^ D D P G D P | D G D P G R S R ||
nan nu pa lim pa
G G P P D P D S^ D S^ R^ S^ G^ R^ , S^ | D S^ R^ S^ , D P D | S^ D , P G R S R ||
na mi da kru pa"""
AS_TEXT = SHEET.replace("^", "\u0307").replace("Dv", "Ḍ").replace("[D P]", "D\u0332 P\u0332")
RIGHT = melody(read(AS_TEXT))
PAGE = page(SHEET, 28)


def opened(image, kind="PNG", **options):
    return aavartham.loads(saved(image, kind, **options))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "TIFF", "PDF", "HEIF"])
def test_each_kind_of_file_gives_the_swaras_with_their_dots_and_underlines(kind):
    if kind == "HEIF":
        pytest.importorskip("pillow_heif").register_heif_opener()
    song = opened(PAGE, kind)
    assert (song.raga.name, song.tala.name, melody(song)) == ("Mohanam", "Adi", RIGHT)
    assert [each.text for each in song.sahitya[:4]] == ["nin", "nu", "ko", "ri"]


@pytest.mark.parametrize("way", [pictures.scanned, pictures.photocopied, pictures.photographed, pictures.curved])
def test_skew_perspective_shadow_and_a_curve_are_taken_out(way):
    assert melody(opened(way(page(SHEET, 36), np.random.default_rng(3)), "JPEG")) == RIGHT


@pytest.mark.parametrize("seed", range(3))
def test_the_table_around_a_page_gives_no_lines(seed):
    song = opened(pictures.photographed(page(SHEET, 36), np.random.default_rng(seed)), "JPEG")
    assert len(song.rows) == len(SHEET.splitlines())


@pytest.mark.parametrize(
    "way",
    [
        ImageOps.invert,
        lambda image: ImageOps.expand(image, 120, 0),
        lambda image: ImageOps.expand(image, 900, 50),
        lambda image: ImageOps.expand(image.point(lambda value: 30 + value // 2), 250, 255),
        lambda image: image.crop(ImageOps.invert(image).getbbox()),
    ],
    ids=["a dark theme", "a black border", "far off on a dark table", "grey paper on white", "cut close"],
)
def test_the_page_is_found_whatever_is_around_it(way):
    assert melody(opened(way(page(SHEET, 32)))) == RIGHT


@pytest.mark.parametrize("row", [5, 10])
def test_one_line_cut_from_a_page_stays_straight(row):
    text = SHEET.splitlines()[row].lower() + "\nna . . mi . . da"
    image = page(text, 36).rotate(1, Image.Resampling.BICUBIC, fillcolor=255)
    song = opened(ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), 12, 255))
    assert "".join(note.swara.letter for note in song.notes) == re.sub("[^SRGPD]", "", SHEET.splitlines()[row])


@pytest.mark.parametrize("degrees", [90, 180, 270, 20])
def test_a_page_is_turned_by_what_is_on_it(degrees):
    assert melody(opened(PAGE.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255))) == RIGHT


def test_a_page_is_turned_as_the_camera_says():
    exif = Image.Exif()
    exif[0x0112] = 5  # mirrored as well, which turning alone could not put right
    assert melody(opened(PAGE.transpose(Image.Transpose.TRANSPOSE), "JPEG", exif=exif)) == RIGHT


@pytest.mark.parametrize("mode", ["transparent", "1", "I;16", "CMYK", "P"])
def test_any_kind_of_pixel_will_do(mode):
    big = page(SHEET, 40)
    if mode == "transparent":
        image = Image.merge("LA", [Image.new("L", big.size), big.point(lambda value: 255 - value)])
    elif mode == "I;16":
        image = Image.fromarray(np.asarray(big).astype("u2") * 257)
    else:
        image = big.convert(mode, dither=Image.Dither.NONE)
    assert melody(opened(image, "TIFF")) == RIGHT


def test_pages_follow_each_other_and_one_that_is_blurred_is_warned_of():
    blurred = PAGE.filter(ImageFilter.GaussianBlur(4))
    song = opened(PAGE, "TIFF", save_all=True, append_images=[blurred, PAGE])
    assert len(song.aavarthams) == 8
    assert [each.place.page for each in song.diagnostics if "left out" in each.message] == [2]


def test_several_pictures_are_joined_as_pages(tmp_path, monkeypatch):
    launched = []
    monkeypatch.setattr("aavartham.cli.commands._launch", lambda document, _: launched.append(document) or 0)
    for name in ("a.png", "b.png"):
        PAGE.save(tmp_path / name)
    assert main([str(tmp_path / "a.png"), str(tmp_path / "b.png")]) == 0
    assert len(launched[0].song.aavarthams) == 8


@needs_typst
@pytest.mark.parametrize(
    ("name", "raga"), [("ninnukori", "Mohanam"), ("shakti", "Sankarabharanam")]
)  # one is in threes
def test_a_photo_of_the_app_s_own_printed_page_is_the_song_again(tmp_path, name, raga):
    import pypdfium2

    assert main(["export", name, "-o", str(tmp_path / "page.pdf")]) == 0
    with pypdfium2.PdfDocument(tmp_path / "page.pdf") as document:
        printed = document[0].render(scale=200 / 72).to_pil().convert("L")
    song = opened(pictures.photographed(printed, np.random.default_rng(1)), "JPEG")
    assert (song.raga.name, melody(song)) == (raga, melody(aavartham.load(tmp_path / "page.pdf")))


def test_the_raga_and_tala_are_always_left_for_the_student_to_confirm():
    facts = {fact.key: fact.basis for fact in opened(PAGE).reading}
    assert (facts["raga"], facts["tala"]) == (Basis.DOUBTFUL, Basis.DOUBTFUL)
    facts = {fact.key: fact.basis for fact in registry.read_bytes(saved(PAGE), "", {"raga": "Bhoopalam"}).reading}
    assert (facts["raga"], facts["tala"]) == (Basis.CHOSEN, Basis.DOUBTFUL)


def scenery():
    random = np.random.default_rng(5)
    layers = (Image.fromarray(random.uniform(0, 255, (side, side)).astype("u1")) for side in (6, 30, 120, 400))
    return Image.fromarray((sum(np.asarray(each.resize((1200, 900), 3), float) for each in layers) / 4).astype("u1"))


def scribbles():
    random, image = np.random.default_rng(2), Image.new("L", (1200, 900), 245)
    for y in range(100, 800, 70):
        for x in range(80, 1100, 55):
            turns = np.linspace(0, random.uniform(5, 12), 40)
            points = np.c_[x + 3 * turns + 6 * np.cos(turns * random.uniform(1, 2)), y + 11 * np.sin(turns * 1.7 + x)]
            ImageDraw.Draw(image).line(list(map(tuple, points)), 40, 2)
    return image


@pytest.mark.parametrize(
    ("image", "message"),
    [
        (lambda: PAGE.filter(ImageFilter.GaussianBlur(4)), "in focus"),
        (lambda: PAGE.reduce(5), "too small|in focus|no print"),
        (lambda: Image.new("L", (900, 1200), 240), "no print was found"),
        (lambda: Image.new("L", (1, 1)), "no print was found"),
        (scenery, "no (clear )?print was found"),
        (scribbles, "Handwriting is not read"),
        (
            lambda: page("The weather will be fine today,\nwith a light wind from the west.\nTake your coat off."),
            "no notation",
        ),
    ],
    ids=["blurred", "tiny", "blank", "a pixel", "scenery", "scribbles", "prose"],
)
def test_what_is_not_clear_printed_notation_gets_a_message_and_no_tune(image, message):
    with pytest.raises(AavarthamError, match=message):
        opened(image())


@pytest.mark.parametrize("side", [7000, 60_000])
def test_a_huge_picture_is_refused_by_its_header(side):
    data = bytearray(saved(PAGE))
    data[16:24] = struct.pack(">II", side, side)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    with pytest.raises(AavarthamError, match="more than the limit of 40,000,000 pixels"):
        aavartham.loads(bytes(data))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "TIFF"])
def test_a_picture_that_is_cut_short_or_damaged_never_crashes(kind):
    data, random = saved(PAGE.reduce(6), kind), np.random.default_rng(0)
    with pytest.raises(AavarthamError, match="damaged or cut short"):
        aavartham.loads(data[: len(data) // 2])
    for _ in range(15):
        damaged = bytearray(data)
        for at in random.integers(12, 300, 4):
            damaged[at] = random.integers(256)
        with pytest.raises(AavarthamError):  # even whole, it is too small to read
            aavartham.loads(bytes(damaged))


@pytest.mark.parametrize("seed", range(10))
def test_blots_are_the_connected_parts_of_the_ink(seed):
    ink = np.random.default_rng(seed).random((30, 40)) < 0.3
    left, areas = {tuple(each) for each in np.argwhere(ink).tolist()}, []
    while left:
        part = [left.pop()]
        for y, x in part:
            near = {(y + dy, x + dx) for dy in (-1, 0, 1) for dx in (-1, 0, 1)} & left
            left -= near
            part += near
        areas.append(len(part))
    assert sorted(blots_in(Image.fromarray(ink.astype("u1") * 255), 100).area) == sorted(areas)


def with_near_readings(last_line, at, *near, raga="Mohanam"):
    """A sheet as the recogniser might give it."""
    texts = [f"Ragam: {raga}", "Talam: Adi", *["S R G P | D P | G R ||"] * 4, last_line]
    picture = LinePicture(1, 1, zlib.compress(b"\0"), (0,) * 40)
    lines = [TextLine(text, number, range(len(text)), page=1, picture=picture) for number, text in enumerate(texts, 1)]
    lines[-1] = lines[-1]._replace(
        types={at: Type(near_readings=tuple(NearReading(each, 0, 0, odds) for each, odds in near))}
    )
    song = reader.read(lines, Given())
    return "".join(note.swara.letter for note in song.lines[-1].melody), song


@pytest.mark.parametrize(
    ("line", "at", "near", "letters"),
    [
        ("S R G M | D P | G R ||", 6, ("P", 0.1), "SRGPDPGR"),  # Mohanam has no Ma
        ("S R G | D P | G R ||", 4, ("G P", 0.1), "SRGPDPGR"),  # the laghu has four beats
        ("S R G P R | D P | G R ||", 8, ("", 0.1), "SRGPDPGR"),
        ("S R G P | D P | G R ||", 6, ("D", 0.5), "SRGPDPGR"),  # either would do
    ],
)
def test_the_tala_and_raga_choose_among_near_readings_and_the_sign_stays_in_doubt(line, at, near, letters):
    found, song = with_near_readings(line, at, near)
    assert (found, song.end) == (letters, 40)
    assert json.loads(aavartham.convert(song, "json").text)["doubtful"] == [5]
    assert [each.place.column for each in song.diagnostics if each.severity == "warning"] == [at + 1]


@pytest.mark.parametrize("near", [("M", 0.5), ("P ,", 0.5), ("D", 0.01)])
def test_a_near_reading_that_the_music_rules_out_is_no_doubt(near):
    assert not warned(with_near_readings("S R G P | D P | G R ||", 6, near)[1])


def test_a_worn_swara_that_looks_like_a_digit_is_the_swara():
    found, song = with_near_readings("G R 8 R | G P | D P ||", 4, ("S", 0.2), ("B", 0.5))
    assert (found, song.end) == ("GRSRGPDP", 40)


def underlines_found(*lines):
    """Each line is the underlines that the recogniser saw, and the span and the row of a rule in its strip."""
    read_lines = []
    for seen, (first, last), row in lines:
        strip = np.zeros((48, 440), np.float32)
        strip[row, 10 + 20 * first : 30 + 20 * last] = 1
        swaras = [Character("S", "", 20 + 20 * at, 10, int(at < seen), 0, 1, 1, 0, 1, ()) for at in range(20)]
        read_lines.append(rules.with_rules(swaras, strip))
    return [sum(each.underlines for each in line) for line in rules.with_missed_rules(read_lines)]


def test_an_underline_that_was_missed_is_found_at_the_depth_of_the_others():
    assert underlines_found((10, (0, 9), 39), (0, (4, 11), 40), (3, (0, 5), 39)) == [10, 8, 6]


def test_a_border_or_a_rule_at_another_depth_is_no_underline():
    assert underlines_found((10, (0, 9), 37), (0, (0, 19), 37), (0, (4, 11), 46), (0, (4, 11), 33)) == [10, 0, 0, 0]


@pytest.mark.parametrize(("apart", "texts"), [(16, ["S", "Ṡ"]), (25, ["Ṣ", "Ṡ"])])
def test_one_dot_between_two_close_lines_goes_to_the_letter_that_is_surer_of_it(apart, texts):
    claims = [
        [Character(text, "", 50, 10, 0, 0, 1, 1, 0, 1, (NearReading("S", 0, 0, odds),))]
        for text, odds in (("Ṣ", 0.6), ("Ṡ", 0.05))
    ]
    found = with_each_dot_once([Line(0, 99, 20, 10), Line(0, 99, 20 + apart, 10)], claims)
    assert [line[0].text for line in found] == texts


def test_a_small_s_among_capitals_is_a_capital():
    found, song = with_near_readings("s R G p | D P | G R ||", 0)
    assert (found, [note.duration for note in song.notes]) == ("SRGPDPGR", [1] * 40)
    assert len({note.swara.name for note in song.notes}) == 5


def test_two_columns_in_a_photo_are_read_one_after_the_other():
    left, right = (
        page(f"{name}\n" + f"{line}\n" * 5, 30)
        for name, line in (("Pallavi", "S R G P | D P | G R ||"), ("Charanam", "G P D P | G R | S R ||"))
    )
    sheet = Image.new("L", (1320, 800), 255)
    sheet.paste(left, (0, 120))
    sheet.paste(right.crop((60, 0, 660, 540)), (720, 120))
    sheet.paste(page("Ragam: Mohanam", 30).crop((0, 60, 600, 150)), (0, 60))
    sheet.paste(page("Talam: Adi", 30).crop((60, 60, 500, 150)), (860, 60))
    song = opened(pictures.photographed(sheet, np.random.default_rng(4)), "JPEG")
    assert "".join(line.melody[0].swara.letter for line in song.lines) == "SSSSSGGGGG"
    assert not warned(song)


def test_a_smudged_line_is_never_left_out_in_silence():
    image = PAGE.copy()
    box = (0, 360, PAGE.width, 412)  # the second line of the pallavi
    image.paste(PAGE.crop(box).filter(ImageFilter.GaussianBlur(3.2)).point(lambda value: max(2 * value - 255, 0)), box)
    song = opened(image)
    second = next(row.row for row in song.rows if row.text.startswith("nin")) + 1
    assert melody(song) != RIGHT
    assert second in {each.place.row for each in song.diagnostics if each.severity == "warning"}
