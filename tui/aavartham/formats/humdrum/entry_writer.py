"""A song in Humdrum's `**carnatic` entry form: a beat between slashes, and every variant numbered."""

from itertools import groupby

from aavartham.formats.humdrum.metadata import opening_records, setting_records
from aavartham.formats.reading.builder import MELODY
from aavartham.formats.units import HOLD, Unit
from aavartham.formats.writing.setting_out import Count, set_out
from aavartham.model.song import Song

_BEATS_A_LINE = 4


def write(song: Song) -> str:
    out = [f"{key}: {value}" for key, value in opening_records(song, "title", "composer").items()]
    before = song.signatures[0]
    for line in set_out(song, by_aavartham=True):
        records = {"section": " ".join(line.heading)} if line.heading else {}
        records |= setting_records(line.signature, before)
        before = line.signature
        out += ["", *(f"{key}: {value}" for key, value in records.items())]
        beats = [
            _beat(list(counts))
            for _, counts in groupby(line.counts, lambda count: count.index // count.aavartham.tala.kalai)
        ]
        step = len(beats) if sum(map(len, beats)) < 70 else _BEATS_A_LINE
        out += [
            ("   " if at else "// ") + " / ".join(beats[at : at + step]) + " /" for at in range(0, len(beats), step)
        ]
    return "\n".join(out) + "\n"


def _beat(counts: list[Count]) -> str:
    """Groups share a beat equally, so in 2 kalai each count is one group."""
    groups = [[_unit(unit) for unit in count.roles.get(MELODY, ())] or ["="] for count in counts]
    if len(groups) > 1:
        return " ".join(map("".join, groups))
    return "".join(word if word[0] == ">" else f"{word} " for word in groups[0]).rstrip()


def _unit(unit: Unit) -> str:
    if not unit.is_swara:
        return "-" if unit.sign == HOLD else "="
    grace = "" if unit.length else ">"
    octave = ("'" if unit.octave > 0 else ",") * abs(unit.octave)
    return f"{grace}{unit.sign}{unit.variant or ''}{octave}"
