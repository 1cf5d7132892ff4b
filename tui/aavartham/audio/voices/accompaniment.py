"""A plain mridangam accompaniment, made from the tala's own shape so that it suits any tala and gati."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, floor

from aavartham.model.song import Song
from aavartham.model.tala import Kriya
from aavartham.practice.plan import Stretch

# The running pattern for a group of units. A dot is a gap.
_GROUPS = {1: "din", 2: "nam din", 3: "nam din din", 4: "nam . din din", 5: "nam . din din mi"}
_BASS = {Kriya.CLAP: "tom", Kriya.WAVE: "gum"}
_FILL = ("ta", "ka", "di", "mi")
_QUICKEST = 0.09  # seconds between strokes


def accompaniment(song: Song, stretch: Stretch) -> Iterator[tuple[Fraction, str, float]]:
    """Each stroke's time, name and strength. The bass marks the claps and waves, and a fill leads to every samam."""
    signature, tala = stretch.signature, stretch.signature.tala
    first, last = ((time - signature.samam) * tala.kalai for time in (stretch.start, stretch.end))
    for count in range(floor(first), ceil(last)):
        start = signature.samam + Fraction(count, tala.kalai)
        gati = max(song.line_at(start).gati, 2)
        while gati % 2 == 0 and 60 / stretch.tempo / gati < _QUICKEST:
            gati //= 2
        strokes = _pattern(gati)
        if (count + 1) % tala.counts == 0:
            strokes = [_FILL[unit % 4] for unit in range(gati)]
        if count % tala.kalai == 0:
            strokes[0] = _BASS.get(tala.kriya_at(count // tala.kalai), strokes[0])
        strokes[0] = strokes[0] if count % tala.counts else "tam"
        for unit, name in enumerate(strokes):
            if name != "." and stretch.start <= (time := start + Fraction(unit, gati * tala.kalai)) < stretch.end:
                yield time, name, 0.45 if unit else 0.7


def _pattern(gati: int) -> list[str]:
    """A long gati is played in its usual groups: seven as three and four, nine as four and five."""
    if gati in _GROUPS:
        return _GROUPS[gati].split()
    return _pattern(gati // 2) + _pattern(gati - gati // 2)
