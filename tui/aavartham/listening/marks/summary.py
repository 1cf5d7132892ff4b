"""Sums verdicts up, in numbers and in words."""

from collections.abc import Iterable, Sequence

from aavartham.listening.marks.verdict import Result, Verdict
from aavartham.model.song import Song

CLEAN = 0.9
"""The share of a passage's swaras that must be in tune for it to count as learnt."""


def in_tune(verdicts: Iterable[Verdict]) -> float | None:
    """The share of the sung swaras that are right."""
    sung = [each.result is Result.IN_TUNE for each in verdicts if each.result is not Result.NOT_SUNG]
    return sum(sung) / len(sung) if sung else None


def share_right(verdicts: Sequence[Verdict]) -> float:
    """Unlike `in_tune`, a swara left out counts against the singer."""
    return sum(each.result is Result.IN_TUNE for each in verdicts) / max(len(verdicts), 1)


def by_aavartham(song: Song, verdicts: Iterable[Verdict]) -> dict[int, list[Verdict]]:
    groups: dict[int, list[Verdict]] = {}
    for each in verdicts:
        groups.setdefault(song.aavartham_at(each.note.start).index, []).append(each)
    return groups


def weakest(groups: dict[int, list[Verdict]], count: int = 3) -> list[int]:
    """The aavarthams most in need of work, the worst first."""
    shares = {index: share_right(verdicts) for index, verdicts in sorted(groups.items())}
    return sorted((index for index in shares if shares[index] < CLEAN), key=shares.__getitem__)[:count]


def described(verdicts: Sequence[Verdict], most: int) -> str:
    """`6 of 8 in tune (G3 flat by 42 cents; P not sung)`, naming the faults of pitch before those of time."""
    wrong = [each for each in verdicts if each.result is not Result.IN_TUNE]
    faults = [*wrong, *(each for each in verdicts if each.delay and each not in wrong)]
    named = [str(fault) for fault in faults[:most]]
    if len(faults) > most:
        named.append(f"{len(faults) - most} more")
    said = f"{len(verdicts) - len(wrong)} of {len(verdicts)} in tune"
    said = f"{said} ({'; '.join(named)})" if faults else said
    plain = dict.fromkeys(each.note.swara.name for each in verdicts if each.is_plain)
    return f"{said}; {' '.join(plain)} plain where singers add gamaka" if plain and most else said
