"""A plan that plays a stretch of a recording just as it is, whatever is sung or said there."""

from dataclasses import replace
from fractions import Fraction

from aavartham.model.song import ZERO, Line, Section, Signature, Song
from aavartham.model.talas import ADI
from aavartham.practice.plan import Plan
from aavartham.practice.playlist import Playlist
from aavartham.practice.takes import Take

_END = Fraction(ADI.beats)


def raw_plan(song: Song, playlist: Playlist, start: float, end: float, rate: float, rounds: int = 1) -> Plan:
    """To the plan it is one silent aavartham, whose only take lasts from `start` to `end` seconds."""
    section = Section("", ZERO, _END, (Line(ZERO, _END, 1),))
    signature = Signature(ZERO, song.raga, ADI, playlist.tempo, tala_sounds=False)
    silence = replace(song, sections=(section,), signatures=(signature,), order=())
    take = Take((ZERO, _END), (start, end), start, end)
    return Plan(silence, playlist.tempo * rate, rounds=rounds, teacher=playlist._replace(takes=(take,)))
