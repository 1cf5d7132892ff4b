"""Music with no tala. Each line is a phrase of its own length, and stands where an aavartham would."""

from dataclasses import replace
from itertools import pairwise
from math import ceil

from aavartham.model.song import Signature, Song, between
from aavartham.model.tala import free_rhythm


def with_phrases(song: Song) -> Song:
    """Where the rhythm is free, the count starts afresh at every line. All phrases share the columns of the longest."""
    if not any(signature.tala.is_free for signature in song.signatures):
        return song
    signatures: list[Signature] = []
    lengths = [1]
    ends = [*(each.start for each in song.signatures[1:]), song.lines[-1].end]
    for signature, end in zip(song.signatures, ends, strict=True):
        if not signature.tala.is_free:
            signatures.append(signature)
            continue
        starts = [signature.start, *(line.start for line in between(song.lines, signature.start, end)[1:])]
        signatures += [signature._replace(start=start, samam=start) for start in starts]
        lengths += [ceil(later - start) for start, later in pairwise([*starts, end])]
    tala = free_rhythm(max(lengths))
    return replace(
        song, signatures=tuple(each._replace(tala=tala) if each.tala.is_free else each for each in signatures)
    )
