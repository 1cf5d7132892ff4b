"""Tells a recording of a song from one of another, some lines of which will always seem to fit."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from aavartham.listening.alignment.beat_times import is_whole
from aavartham.listening.following import CHANCE
from aavartham.model.song import Song
from aavartham.practice.takes import Take

_SOME_EVIDENCE, _SURE_EVIDENCE = 3.0, 10.0  # in one run. Another song has been seen to reach 9.5
_SURE_SHARE, _SURE_SHARE_IN_ORDER = 0.3, 0.14  # of the singing, times its fit. Another has reached 0.26 and 0.11
_SAME_PACE = 1.25  # as a ratio


def is_this_song(song: Song, best_evidence: float, takes: Sequence[Take], seconds_sung: float) -> bool:
    """One long run shows it. So do whole lines that make up much of the singing, and fewer will do if they are in order."""

    def share(some: Iterable[Take]) -> float:
        whole = (take for take in some if is_whole(song, take))
        return sum((take.seconds[-1] - take.seconds[0]) * (take.fit - CHANCE) for take in whole) / seconds_sung

    if best_evidence < _SOME_EVIDENCE:
        return False
    in_order = {take for pair in pairwise(takes) if _leads_on(*pair) for take in pair}
    return best_evidence >= _SURE_EVIDENCE or share(takes) >= _SURE_SHARE or share(in_order) >= _SURE_SHARE_IN_ORDER


def _leads_on(take: Take, following: Take) -> bool:
    slower, quicker = sorted((take.seconds_a_beat, following.seconds_a_beat), reverse=True)
    return take.start + 1 < following.start <= take.end + 1 and slower < _SAME_PACE * quicker
