"""Notation with a cell to a unit, as CSV, XLSX and ODS."""

import csv
import io

import pytest

from aavartham import AavarthamError
from aavartham.formats.registry import read_bytes
from documents import zipped
from helpers import melody, warned

ROWS = [
    ["Title", "Laughing flower"],
    ["Ragam", "Mohanam"],
    ["Thaalam", "Adi"],
    [],
    ["Section", "Bar", "Type", *"12345678"],
    ["Pallavi", "1", "N", "G", "P", "D P", "G", ",", "R", "S", "R"],
    ["", "", "L", "ka", "la", "ka", "la", "", "ve", "na", "ve"],
    ["Charanam", "2", "N", "G", "G", "", "S", "R", "G", "S"],
    ["", "", "L", "si", "ri", "", "ma", "la", "re", "ye"],
    ["", "3", "N", "P", "P", "D", "P", "G", "R", "S", "S"],
]
TUNE = "G3:1 P D2:1/2 P G3:2 R2:1 S R2 G3 G3:2 S:1 R2 G3 S:2 P:1 P D2 P G3 R2 S S"


def as_csv(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode()


def as_xlsx(rows, strings=None):
    texts = sorted({cell for row in rows for cell in row if cell})
    cells = (
        "".join(f'<c r="{chr(65 + at)}{n}" t="s"><v>{texts.index(cell)}</v></c>' for at, cell in enumerate(row) if cell)
        for n, row in enumerate(rows, 1)
    )
    shared = ((strings or {}).get(text, f"<t>{text}</t>") for text in texts)
    return zipped(
        {
            "xl/workbook.xml": '<workbook xmlns:r="r"><sheets><sheet name="Song" r:id="a"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": '<Rs><Relationship Id="a" Target="worksheets/one.xml"/></Rs>',
            "xl/sharedStrings.xml": "<sst>" + "".join(f"<si>{each}</si>" for each in shared) + "</sst>",
            "xl/worksheets/one.xml": "<w>" + "".join(f"<row>{each}</row>" for each in cells) + "</w>",
        }
    )


def ods(body):
    content = f"<c><body><spreadsheet><table name='Song'>{body}</table></spreadsheet></body></c>"
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def as_ods(rows):
    rest = "<table-cell number-columns-repeated='16000'/>"
    cells = ("".join(f"<table-cell><p>{cell}</p></table-cell>" for cell in row) + rest for row in rows)
    blank = f"<table-row number-rows-repeated='1048000'>{rest}</table-row>"
    return ods("".join(f"<table-row>{each}</table-row>" for each in cells) + blank)


@pytest.mark.parametrize(
    ("data", "name"),
    [
        *((as_csv(ROWS, separator), "a.csv") for separator in ",;\t|"),
        (b"\xef\xbb\xbfsep=;\r\n" + as_csv(ROWS, ";"), "a.csv"),
        (as_csv(ROWS, "\t").decode().encode("utf-16"), "a.tsv"),
        (as_xlsx(ROWS), "a.xlsx"),
        (as_ods(ROWS), "a.ods"),
        (as_xlsx(ROWS), "misnamed.txt"),
    ],
    ids=range(9),
)
def test_each_kind_of_spreadsheet_gives_the_same_song(data, name):
    song = read_bytes(data, name)
    assert (song.title, melody(song), warned(song)) == ("Laughing flower", TUNE, [])
    assert [each.name for each in song.headings] == ["Pallavi", "Charanam"]
    assert [each.text for each in song.sahitya if each.start in (0, 5, 11)] == ["ka", "ve", "ma"]


def test_a_line_of_swaras_may_be_in_one_cell_with_its_words_in_the_next():
    rows = [
        ["Section", "Swaras", "Words", "Remark"],
        ["Pallavi", "G P D P G R S R", "ko ni ka ra va la ye ti", "slowly"],
    ]
    song = read_bytes(as_csv([*ROWS[:4], *rows, ["", "G G R S R G S ,", "ka ve ri yo ta ne ye"]]), "a.csv")
    assert (len(song.notes), len(song.sahitya), song.headings[0].name, warned(song)) == (15, 15, "Pallavi", [])


def test_a_bare_grid_keeps_its_first_column():
    rows = [list("SRGMPDNS"), list("SNDPMGRS"), list("SRSRSRGM")]
    assert len(read_bytes(as_csv(rows), "a.csv").notes) == 24


def test_an_underline_within_a_cell_is_read():
    data = as_xlsx(
        [["Ragam: Mohanam"], ["Talam: Adi"], ["X"], ["X"]],
        {"X": "<r><t>G P D P | G R | S </t></r><r><rPr><u/></rPr><t>R G</t></r><r><t> ||</t></r>"},
    )
    assert "R2:1/2 G3" in melody(read_bytes(data, "a.xlsx"))


def test_cells_that_are_stored_once_are_repeated():
    cell = "<table-cell number-columns-repeated='{}'><p>{}</p></table-cell>"
    row = cell.format(2, "S") + cell.format(2, "R") + cell.format(4, "G")
    assert len(read_bytes(ods(f"<table-row number-rows-repeated='3'>{row}</table-row>"), "a.ods").notes) == 24


def test_a_few_bytes_that_ask_for_a_billion_cells_are_refused():
    row = "<table-row number-rows-repeated='99999'><table-cell number-columns-repeated='500'><p>S</p></table-cell></table-row>"
    with pytest.raises(AavarthamError, match="too large"):
        read_bytes(ods(row), "a.ods")
