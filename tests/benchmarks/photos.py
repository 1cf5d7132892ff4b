"""Reads pictures of pages whose type and layout the recogniser was not trained on: photos.py [SHEET.pdf...]

The bundled songs are printed by the app, and set in four other layouts, which needs the Debian packages fonts-vollkorn,
fonts-cabin, fonts-paratype and fonts-go. Those are compared with the song itself. Any sheets that are given are used
instead, and compared with the reading of their text. An aavartham is right if its swaras and their lengths are.
"""

import json
import os
import sys
import tempfile
import time
from collections import defaultdict
from difflib import SequenceMatcher
from fractions import Fraction
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np
import pypdfium2
import typst

import aavartham
import pictures
from aavartham.formats.units import HOLD
from aavartham.formats.writing.setting_out import set_out
from aavartham.storage.paths import bundled_songs

WAYS = (pictures.scanned, pictures.photocopied, pictures.photographed, pictures.curved)
LAYOUTS = {
    "book": {"font": "Vollkorn", "case": "lower", "rule": "overline", "table": False, "size": 12},
    "table": {"font": "PT Serif", "case": "upper", "rule": "underline", "table": True, "size": 10},
    "handout": {"font": "Cabin", "case": "upper", "rule": "underline", "table": False, "size": 11},
    "typed": {"font": "Go Mono", "case": "upper", "rule": "underline", "table": False, "size": 9},
}
TEMPLATE = b"""
#let d = json(bytes(sys.inputs.d))
#set text(font: d.font, size: d.size * 1pt)
#set page(margin: 16mm, flipped: d.is_wide)
#let dot = circle(radius: 0.075em, fill: black)
#let swara(s) = box({
  if d.case == "lower" { lower(s.text) } else { s.text }
  if s.octave > 0 { place(top + center, dy: -0.3em, dot) }
  if s.octave < 0 { place(bottom + center, dy: 0.4em, dot) }
})
#let ruled(s) = box(inset: (x: 0.12em), context {
  swara(s)
  for level in range(s.rules) {
    let rule = line(length: measure(swara(s)).width + 0.26em, stroke: 0.5pt)
    if d.rule == "overline" { place(top, dx: -0.13em, dy: -0.45em - level * 0.15em, rule) }
    else { place(bottom, dx: -0.13em, dy: 0.48em + level * 0.15em, rule) }
  }
})
#align(center, text(1.4em, weight: "bold", d.title))
Ragam: #d.raga #h(1fr) Talam: #d.tala
#for row in d.rows {
  if row.heading != "" { block(above: 1.6em, strong(row.heading)) }
  let cell(beat) = stack(spacing: 1em, beat.swaras.map(ruled).join(), ..if row.is_sung { (text(0.9em, beat.words),) })
  let bars = row.bars.map(bar => grid(columns: bar.len(), column-gutter: 0.7em, ..bar.map(cell)))
  block(above: 1.5em, breakable: false, if d.table { table(columns: bars.len(), stroke: 0.5pt, inset: (x: 0.5em, y: 0.9em), ..bars) } else {
    let cells = bars.zip(row.closings).map(((bar, closing)) => (bar, closing)).flatten()
    grid(columns: cells.len(), column-gutter: 0.6em, ..cells)
  })
}
"""


def set_in(layout, song):
    """Four units to a count, or one in a simple song, and a rule for each doubling. None if the song cannot be set so."""
    rows, gati = [], song.lines[0].gati
    for line in set_out(song):
        bars, closings = [[]], []
        for count in line.counts:
            units = [unit for unit in count.roles[line.roles[0]] if unit.length]
            shares = [unit.length * gati * song.tala.kalai for unit in units]
            if not set(shares) <= {1, Fraction(1, 2), Fraction(1, 4)} or not song.notes:
                return None
            swaras = [
                {"text": unit.sign if unit.is_swara else HOLD, "octave": unit.octave, "rules": share.denominator // 2}
                for unit, share in zip(units, shares, strict=True)
            ]
            bars[-1].append({"swaras": swaras, "words": " ".join(unit.syllable for unit in units if unit.syllable)})
            if count.bar or count is line.counts[-1]:
                bars.append([])
                closings.append(count.bar)
        for at in range(0, len(closings), step := next((i + 1 for i, each in enumerate(closings) if each == "||"), 99)):
            own = bars[:-1][at : at + step]
            row = {
                "heading": "" if at else (line.heading or [""])[-1].title(),
                "bars": own,
                "closings": closings[at:][:step],
            }
            rows.append(row | {"is_sung": any(beat["words"] for bar in own for beat in bar)})
    given = layout | {"title": song.title, "raga": song.raga.name, "tala": song.tala.label, "rows": rows}
    given["is_wide"] = max(sum(len(beat["swaras"]) for bar in row["bars"] for beat in bar) for row in rows) > 48
    return typst.compile(TEMPLATE, sys_inputs={"d": json.dumps(given)})


def aavarthams(song):
    """Each one's notes, and the indexes of the doubtful."""
    found, written = defaultdict(tuple), json.loads(aavartham.convert(song, "json").text)
    for note in song.notes:
        index, start = divmod(note.start, song.tala.beats)
        found[index] += ((start, note.duration, note.swara.semitone % 12),)
    return found, {number - 1 for number in written["doubtful"]}


def compared(wanted, got):
    """Those that are right, all, the wrong that are warned of, the wrong, and the right that are warned of."""
    (wanted, known), (got, doubtful) = aavarthams(wanted), aavarthams(got) if got else ({}, set())
    blocks = SequenceMatcher(None, list(wanted.values()), list(got.values()), autojunk=False).get_matching_blocks()
    right = {list(got)[b + step]: list(wanted)[a + step] for a, b, size in blocks for step in range(size)}
    wrong, alarms = set(got) - set(right), sum(index in doubtful and right[index] not in known for index in right)
    return np.array([len(right), len(wanted), len(wrong & doubtful), len(wrong), alarms])


def printed(path):
    from aavartham.cli import main

    with tempfile.TemporaryDirectory() as folder:
        main(["export", str(path), "-o", f"{folder}/page.pdf"])
        return Path(folder, "page.pdf").read_bytes()


def pages():
    """Each has the name of its layout, its own name, a PDF and the right song."""
    for path in map(Path, sys.argv[1:]):
        yield "given", path.stem, path.read_bytes(), aavartham.load(path)
    for number, path in enumerate(() if sys.argv[1:] else sorted(bundled_songs().glob("*.vna"))):
        song, name = aavartham.load(path), list(LAYOUTS)[number % len(LAYOUTS)]
        if song.notes:
            yield "the app's own", path.stem, printed(path), song
        if pdf := set_in(LAYOUTS[name], song):
            yield name, path.stem, pdf, song


def picture_of(pdf, way, seed):
    random = np.random.default_rng(seed)
    first, *rest = (
        way(each.render(scale=200 / 72).to_pil().convert("L"), random) for each in pypdfium2.PdfDocument(pdf)
    )
    return pictures.saved(first, "PDF", save_all=True, append_images=rest, resolution=200, quality=75), 1 + len(rest)


def main():
    totals, seconds = defaultdict(int), []
    for number, (layout, name, pdf, song) in enumerate(pages()):
        way = WAYS[(number // 2 + number // 8) % len(WAYS)]
        data, count = picture_of(pdf, way, number)
        started = time.process_time()
        try:
            got = aavartham.loads(data)
        except aavartham.AavarthamError as error:
            got = print(f"{name}, {layout}, {way.__name__}: {error}")
        seconds.append((time.process_time() - started) / count)
        for key in (layout, way.__name__, "all"):
            totals[key] += compared(song, got)
    for key, (right, count, caught, wrong, alarms) in sorted(totals.items()):
        print(
            f"{key}: {right / count:.1%} of {count} right, {caught} of {wrong} wrong ones warned of, {alarms / max(right, 1):.0%} false alarms"
        )
    print(f"a page takes {np.median(seconds):.1f} s as a rule, and {max(seconds):.1f} at most")


if __name__ == "__main__":
    main()
