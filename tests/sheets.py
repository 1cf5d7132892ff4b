"""One tune as a plain sheet, for the tests that write it in other ways."""

from aavartham.formats import registry

HEAD = "Ragam: Mohanam\nTalam: Adi\n"
LINES = "G P D P | G R | S R ||\nG G R S | R G | S , ||\n"
FIRST, SECOND = LINES.splitlines()
TUNE = "G3:1 P D2 P G3 R2 S R2 G3 G3 R2 S R2 G3 S:2"
UNBARRED = LINES.replace("| ", "").replace(" ||", "").replace("|", "")


def read(text, name="sheet.txt", **corrections):
    return registry.read_bytes(text.encode(), name, corrections)


def table(*rows):
    cells = ("".join(f"<td>{cell}</td>" for cell in row.split("~")) for row in rows)
    return "<table>" + "".join(f"<tr>{each}</tr>" for each in cells) + "</table>"


def taken(song):
    return [str(row.taken) for row in song.rows]
