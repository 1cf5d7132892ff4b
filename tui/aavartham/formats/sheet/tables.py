"""What a table says by its shape: a header's labels beside or over their values, columns of labels, and empty cells."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading.labels import fields_in, key_of
from aavartham.formats.reading.vocabulary import is_section_name
from aavartham.formats.sheet.count_rows import count_row
from aavartham.formats.sheet.row_labels import LYRICS_LABEL
from aavartham.formats.sheet.rows import blanked, cell, reworded, spread_under, with_tabs
from aavartham.formats.sheet.signs import is_swara_line, is_swaras_in_any_alphabet

_LABEL_COLUMNS = 4  # at the most
_FEWEST_CELLS = 4  # in a row that has a cell to a unit
_MOSTLY, _SOME = 0.6, 0.2
_MOST_IN_A_UNIT = 4  # signs
_SAMPLE = 12  # rows from which a column is known
_SIGN = re.compile(r"[^\W\d_][aeiouh]*|[,;]")
_NUMBER = re.compile(r"\(?[PS]?\d+[a-z]?[.)]?")  # as no swara is P1
_LONGEST_HEADER, _MOST_FIELDS = 40, 20  # lines, and cells in one


def with_plain_headers(lines: Sequence[TextLine]) -> list[TextLine]:
    """`Raga | Saveri`, or a row of labels over a row of values, becomes `Raga: Saveri`."""
    kept, is_opening = list(lines), True
    for index, line in enumerate(lines):
        cells = _cells_of(line)
        if is_opening and index + 1 < len(lines) and (fields := _in_columns(line, lines[index + 1])):
            kept[index] = _as_fields(line, list(fields), list(fields.values()))
            continue
        is_opening = is_opening and index < _LONGEST_HEADER and not is_swara_line(line.text)
        if not 1 < len(cells) <= _MOST_FIELDS or not (is_opening or line.cells) or not _key_of(cells[0]):
            continue
        below = _cells_of(lines[index + 1]) if index + 1 < len(lines) else []
        keys = list(map(_key_of, cells))
        if sum(map(bool, keys)) > max(len(cells) / 2, 1) and len(below) == len(cells) and not _key_of(below[0]):
            kept[index] = reworded(line, "")
            kept[index + 1] = _as_fields(lines[index + 1], cells, below)
        elif keys[0] in ("arohana", "avarohana") and line.cells:
            kept[index] = _as_fields(line, cells[:1], [" ".join(cells[1:])])
        elif len(cells) % 2 == 0 and all(keys[::2]) and not is_swara_line(line.text):
            kept[index] = _as_fields(line, cells[::2], cells[1::2])
    return kept


def _in_columns(labels: TextLine, first: TextLine) -> dict[str, str]:
    """The raga and the tala, where each has a column beside the swaras."""
    columns = range(min(len(labels.cells), len(first.cells), _MOST_FIELDS))
    found = {cell(labels, at): cell(first, at) for at in columns if _key_of(cell(labels, at)) in ("raga", "tala")}
    return found if found and any(is_swara_line(cell(first, at)) for at in columns) else {}


def _key_of(text: str) -> str | None:
    return None if re.search(r"^\W|-", text) else key_of(text.rstrip(" :="))


def _cells_of(line: TextLine) -> list[str]:
    cells = re.split(r"[\s|]*\|[\s|]*|\s{2,}|\t", with_tabs(line)[:600].strip(" |"))
    return [text for text in cells if text.strip(":=-")]


def _as_fields(line: TextLine, labels: Sequence[str], values: Sequence[str]) -> TextLine:
    pairs = zip(labels, values, strict=True)
    return reworded(line, "  ".join(f"{label.rstrip(' :=')}: {value.lstrip(':=- ')}" for label, value in pairs))


def with_only_swaras_and_words(lines: Sequence[TextLine]) -> list[TextLine]:
    """A table may have a line of swaras in one cell, or an anga to a cell, with its words in the cell beside."""
    kept: list[TextLine] = []
    for is_table, group in groupby(lines, lambda line: len(line.cells) > 1):
        rows = list(group)
        kept += _beside_words(rows) if is_table else rows
    return kept


def _beside_words(rows: Sequence[TextLine]) -> Iterator[TextLine]:
    widest = min(max(len(row.cells) for row in rows), _MOST_FIELDS)
    sample = [row for row in rows[:_SAMPLE] if any(is_swara_line(cell(row, at)) for at in range(widest))]
    musical = [at for at in range(widest) if 2 * sum(_is_a_bar(cell(row, at)) for row in sample) > len(sample) > 0]
    beside = [at for at in (musical[-1] + 1, musical[0] - 1) if at >= 0] if musical else []
    counts = {at: sum(len(re.findall(r"[^\W\d_]{2,}", cell(row, at))) for row in sample) for at in beside}
    words, heading = max(counts, key=counts.__getitem__, default=0), ""
    for row in rows:
        if counts.get(words, 0) <= len(sample) or len(row.cells) <= musical[-1] or not _is_a_bar(cell(row, musical[0])):
            yield row
            continue
        name = next((cell(row, at) for at in range(musical[0]) if is_section_name(cell(row, at))), "")
        if name and name != heading:
            heading = name
            yield reworded(row, name)._replace(is_heading=True)
        start, end = row.cells[musical[0]][0], row.cells[musical[-1]][1]
        text = row.text[:end].removesuffix(" |") if len(musical) == 1 else row.text[:end]  # the edge of a Markdown cell
        yield blanked(row._replace(text=text, cells=()), start)
        if sung := cell(row, words).strip(" |"):
            spread = spread_under(row, sung, start, end - 1)
            xs = [*[spread.xs[0]] * len(LYRICS_LABEL), *spread.xs]
            yield spread._replace(text=LYRICS_LABEL + sung, xs=xs, row=0)


def _is_a_bar(text: str) -> bool:
    return len(text.split()) > 1 and _is_units(text)


def without_label_columns(lines: Sequence[TextLine]) -> list[TextLine]:
    """A section that is named in such a column becomes a heading. An empty cell among swaras becomes a hold."""
    grid = [line for line in lines if len(line.cells) >= _FEWEST_CELLS]
    if not grid:
        return list(lines)
    changed: dict[int, list[TextLine]] = {}
    # Tables of one width are alike, though each may be too short to show its shape.
    for _, group in groupby(sorted(grid, key=_table_of), _table_of):
        changed |= _table(list(group))
    return [each for line in lines for each in changed.get(line.row, [line])]


def _table_of(line: TextLine) -> float:
    """Where its third column starts, which all the rows of one table share."""
    return line.xs[min(line.cells[2][0], len(line.xs) - 1)]


def _table(rows: Sequence[TextLine]) -> dict[int, list[TextLine]]:
    music = [row for row in rows if _has_swaras(row)]
    if not music:
        return {}
    others = [row for row in rows if row not in music and not count_row(row.text)]
    columns = 0
    while columns < min(_LABEL_COLUMNS, len(music[0].cells) - 2) and _is_label_column(columns, music, others):
        columns += 1
    changed, heading = {}, ""
    cells = {(at, cell(row, at)) for row in music for at in range(columns, len(row.cells))}
    used = {at for at, text in cells if text and _is_units(text)}
    is_a_grid = bool(used) and _has_a_cell_to_a_unit(music, columns)
    is_full = is_a_grid and 2 * sum(len(row.cells) > max(used) for row in music) >= len(music)
    for row in rows:
        if row not in music and fields_in(row.text):  # a header, which only shares the sheet with the table
            continue
        line = blanked(row, row.cells[min(columns, len(row.cells)) - 1][1]) if columns else row
        if row in music and is_a_grid and not row.text.rstrip().endswith(("|", "‖")):
            # Empty cells at the end are holds too, unless the song ends there with its holds written out.
            has_ended = row is music[-1] and row.text.rstrip().endswith((",", "-"))
            line = _with_holds(line, used, max(used) + 1 if is_full and not has_ended else 0)
        changed[row.row] = [line]
        name = _section_in(row, columns, music)
        if name and name != heading:
            changed[row.row].insert(0, reworded(row, name)._replace(is_heading=True))
        heading = name or heading
    return changed


def _has_swaras(row: TextLine) -> bool:
    starts = (row.cells[column][0] for column in range(min(_LABEL_COLUMNS + 1, len(row.cells) - 2)))
    rests = (row.text[start:] for start in starts)
    return any(is_swaras_in_any_alphabet(rest) and len(re.findall(r"[^\W\d_]", rest)) > 1 for rest in rests)


def _is_label_column(column: int, music: Sequence[TextLine], others: Sequence[TextLine]) -> bool:
    """It has no swaras, or the same letter on every row of swaras and another on every row of words, as `N` and `L`."""
    values = {cell(row, column) for row in music} - {""}
    if all(_NUMBER.fullmatch(value) or not (_is_units(value) or "|" in value) for value in values):
        return True
    beside = Counter(cell(row, column) for row in others if len(row.cells) > column + 2)
    label, count = beside.most_common(1)[0] if beside else ("", 0)
    is_steady = count >= max(_MOSTLY * beside.total(), 2) and len(label) <= 2 and label.isupper()
    return len(values) == 1 and len(music) > 1 and is_steady


@lru_cache(maxsize=1024)
def _is_units(text: str) -> bool:
    return not text.strip(",;-._ ") or is_swaras_in_any_alphabet(" ".join([text] * _FEWEST_CELLS))


def _section_in(row: TextLine, columns: int, music: Sequence[TextLine]) -> str:
    """A usual name, or whatever the first of several columns of labels has."""
    for column in range(columns):
        name = cell(row, column)
        is_row_label = name.lower().startswith(("swar", "svar")) and all(cell(each, column) == name for each in music)
        if is_section_name(name) and not is_row_label:
            return name
    first = cell(row, 0)
    is_varied = len({cell(each, 0) for each in music}) > 1
    is_name = re.search(r"[^\W\d_]{3}", first) and not re.match(r"(?i)line|row|aa?var|s[vw]ar", first)
    return first if columns and row in music and is_varied and is_name else ""


def _has_a_cell_to_a_unit(music: Sequence[TextLine], columns: int) -> bool:
    """Most cells have one sign. Or some have, and a row has too many small cells for them to be angas."""
    counts = list(_signs_in_cells(music, columns))
    are_beats = len(counts) > _FEWEST_CELLS * len(music) and max(counts) <= _MOST_IN_A_UNIT
    return counts.count(1) >= (_SOME if are_beats else _MOSTLY) * len(counts)


def _signs_in_cells(rows: Sequence[TextLine], columns: int = 0) -> Iterator[int]:
    cells = (cell(row, at) for row in rows for at in range(columns, len(row.cells)))
    return (count for text in cells if (count := len(_SIGN.findall(text.lower()))))


def cells_are_units(music: Sequence[TextLine], beats: int) -> bool:
    """Whether its swaras are set a cell to a unit, so that two in one cell share that unit.

    So they are if the columns are numbered as so many `beats`, and some hold more swaras than others.
    """
    if any(len(line.cells) < _FEWEST_CELLS for line in music):
        return False
    counts = list(_signs_in_cells(music))
    return (len(counts) == beats * len(music) and len(set(counts)) > 1) or _has_a_cell_to_a_unit(music, 0)


def _with_holds(line: TextLine, used: set[int], width: int) -> TextLine:
    """In the columns that other rows use, and on to `width` columns."""
    chars, xs = list(line.text), list(line.xs)
    last = max(width - 1, *(at for at in range(len(line.cells)) if cell(line, at)))
    for column in sorted(column for column in used if column <= last and not cell(line, column)):
        if column >= len(line.cells):
            chars += "  ,"
            xs += [xs[-1] + step for step in (1, 2, 3)]
        else:
            chars[line.cells[column][0]] = ","
    return line._replace(text="".join(chars), xs=xs)
