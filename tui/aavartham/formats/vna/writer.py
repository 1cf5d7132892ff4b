"""A song as VNA. An extension is written only where plain VNA cannot say the thing."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import zip_longest

from aavartham.formats.reading.builder import MELODY
from aavartham.formats.reading.header import DEFAULT_TEMPO
from aavartham.formats.reading.report import Report
from aavartham.formats.units import HOLD, Unit
from aavartham.formats.vna.groups import SAHITYA, is_sahitya
from aavartham.formats.vna.sahitya import spell_syllables
from aavartham.formats.vna.token_lengths import time_row
from aavartham.formats.vna.tokens import Row, Token, spell_all
from aavartham.formats.writing.setting_out import (
    KONNAKKOL,
    Written,
    in_columns,
    leave_variants_to_raga,
    raga_fields,
    set_out,
)
from aavartham.model.song import Line, Place, Signature, Signs, Song, between
from aavartham.model.sung_lines import cued
from aavartham.model.tala import Tala
from aavartham.model.talas import spelling


def write(song: Song) -> str:
    lines = set_out(song, pickups=True)
    leave_variants_to_raga(lines)
    gati = Counter(line.source.gati for line in lines).most_common(1)[0][0]
    gati = 4 if gati == 1 and all(line.counts[-1].bar == "||" and not line.counts[0].index for line in lines) else gati
    opening = _fields(song.signatures[0])
    out = ["---", *_front_matter(song, opening, gati), "---"]
    path: tuple[str, ...] = ()
    scopes = [opening]
    for line, following in zip_longest(lines, lines[1:]):
        out.append("")
        fields = _fields(line.signature)
        if line.heading is not None and (line.heading or line is not lines[0] or fields != opening):
            names = line.heading or ("section",)
            shared = next(
                (n for n, (a, b) in enumerate(zip(path, names[:-1], strict=False)) if a != b),
                min(len(path), len(names) - 1),
            )
            out += [
                f"{'[' * depth}{section_name(name)}{']' * depth}"
                for depth, name in enumerate(names[shared:], shared + 1)
            ]
            path, scopes = names, (scopes[: shared + 1] + scopes[shared : shared + 1] * len(names))[: len(names)]
            out += _directives(fields, scopes[-1])
            scopes.append(fields)
        else:
            out += _directives(fields, scopes[-1])
        out += _line(song, line, gati)
        if not (following and following.continues):
            out += _signs(song, line.source)
    return "\n".join(out) + "\n"


def _signs(song: Song, line: Line) -> list[str]:
    times, then, _ = line.signs
    said = [f"x{times}"] if times > 1 else []
    if then and cued(song, line):
        said.append(f"({then.replace('#', '')})")
    return [" ".join(said)] if said else []


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def section_name(name: str) -> str:
    return re.sub(r"(^|[\s|])#", r"\1", name.replace("[", "(").replace("]", ")")) or "section"


def _fields(signature: Signature) -> dict[str, str]:
    fields = {"tala": spelling(signature.tala), "tempo": f"{signature.tempo:.6g}"}
    return raga_fields(signature.raga) | fields | {"tala-sound": "on" if signature.tala_sounds else "off"}


def _front_matter(song: Song, opening: dict[str, str], gati: int) -> Iterator[str]:
    fields = {"title": song.title, **opening, "gati": str(gati), "type": song.kind, "composer": song.composer}
    fields |= {"language": song.language, "key": str(song.sruti or ""), "transit": str(round(song.transit * 1000))}
    if song.order or any(line.signs != Signs() for line in song.lines):
        fields |= {"form": ", ".join(song.order), "vna": "2"}
    unsaid = {"tala-sound": "on", "gati": "4", "transit": "0", "tempo": f"{DEFAULT_TEMPO:g}"}
    for key, value in fields.items():
        if value and value != unsaid.get(key):
            yield f"{key}: {value if key in (*unsaid, 'mela', 'vna') else quoted(value)}"
    for key, value in song.details:
        if key.lower() not in (*fields, "mela", "arohana", "avarohana", "kalai", "eduppu", "vna", "form"):
            yield f"{key if re.fullmatch('[A-Za-z][A-Za-z0-9_-]*', key) else quoted(key)}: {quoted(value)}"


def _directives(fields: dict[str, str], outer: dict[str, str]) -> list[str]:
    raga_keys = ("raga", "mela", "arohana", "avarohana")
    new_raga = any(fields.get(key) != outer.get(key) for key in raga_keys)
    return [
        f"@{key}: {value}" for key, value in fields.items() if (new_raga if key in raga_keys else value != outer[key])
    ]


def _line(song: Song, line: Written, gati: int) -> Iterator[str]:
    source, start = line.source, line.counts[0].start
    if line.eduppu:
        yield f"@eduppu: {line.eduppu}"
    if line.samam_here and not line.signature.tala.is_free:
        yield "@samam"
    if claps := [str(clap.start - start) for clap in between(song.claps, start, line.counts[-1].end)]:
        yield f"@claps: {' '.join(claps)}"
    if not line.continues:
        if source.signs.opens:
            yield "@repeat-from"
        if source.sangati:
            yield f"@sangati: {source.sangati}"
        yield from (f"# {comment}" for comment in source.comments)
    for remark in line.remarks:
        yield remark_comment(remark.text, song.aavartham_at(remark.start).index - line.counts[0].aavartham.index)
    is_in_own_gati = all(len(count.roles[line.roles[0]]) % source.gati == 0 for count in line.counts)
    if source.gati not in (1, gati) and line.heading is None and is_in_own_gati:
        gati = source.gati
        yield f"@gati: {gati}"
    rows = []
    for role in line.roles:
        tokens = [count.roles[role] for count in line.counts]
        marks, bars = plain_enough(
            tokens,
            [count.bar for count in line.counts],
            line.signature.tala,
            gati,
            start - line.counts[0].aavartham.start,
        )
        label = "konnakkol =" if role == KONNAKKOL else f"voice {re.sub('[=|#]', '', role)[:30]} =" if role else ""
        texts = (
            [spell_syllables([u.syllable for u in token], HOLD) for token in tokens]
            if role == KONNAKKOL
            else spell_all(tokens)
        )
        rows.append([label, *barred([text + mark for text, mark in zip(texts, marks, strict=True)], bars)])
        if role == MELODY and any(unit.syllable for unit in line.units()):
            words = barred(
                [spell_syllables([unit.syllable for unit in token if unit.length]) for token in tokens], bars
            )
            rows.append(["" if is_sahitya(" ".join(words), " ".join(rows[-1])) else f"{SAHITYA} =", *words])
    yield from in_columns(rows if any(row[0] for row in rows) else [row[1:] for row in rows])
    if source.phrases and not line.continues:
        yield f"phrases = {source.phrases}"


def remark_comment(text: str, aavarthams_later: int) -> str:
    where = f" (aavartham {aavarthams_later + 1})" if aavarthams_later else ""
    return f"# remark{where}: {text}"


def barred(tokens: list[str], bars: list[str]) -> list[str]:
    return [piece for token, bar in zip(tokens, bars, strict=True) for piece in (token, bar) if piece]


def plain_enough(
    tokens: list[list[Unit]], bars: list[str], tala: Tala, gati: int, phase: Fraction
) -> tuple[list[str], list[str]]:
    """The fewest `:n` marks, and the bars, with which each of these tokens is read as one count."""
    sizes = [sum(bool(unit.length) for unit in token) for token in tokens]
    for least in (0, 3, 10**6):
        for written in (bars, [*bars[:-1], bars[-1][:1]]):
            marks = [size if size < least else 0 for size in sizes]
            if _reads_as_counts(sizes, marks, written, tala, gati, phase):
                return [f":{mark}" if mark else "" for mark in marks], written
    return [f":{size}" for size in sizes], [""] * len(bars)


def _reads_as_counts(
    sizes: list[int], marks: list[int], bars: list[str], tala: Tala, gati: int, phase: Fraction
) -> bool:
    row, report = Row(0, [[]], bars[-1] == "||"), Report()
    for size, mark, bar in zip(sizes, marks, bars, strict=True):
        row.bars[-1].append(Token("", Place(), mark, [Unit(HOLD, Place()) for _ in range(size)]))
        if bar:
            row.bars.append([])
    time_row(row, tala, gati, report, phase, after_by_token=True)
    lengths = (unit.length * len(token.units) * tala.kalai for token in row.tokens for unit in token.units[:1])
    return not report.diagnostics() and all(length == 1 for length in lengths)
