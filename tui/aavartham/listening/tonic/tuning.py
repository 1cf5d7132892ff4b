"""Tunes Sa finely and puts it in the singer's octave, once it is known which swara each frame is."""

from collections.abc import Sequence

import numpy as np

from aavartham.listening.following import SungNote
from aavartham.listening.pitch import PitchTrack, fold_to_octave
from aavartham.model.song import Song
from aavartham.model.swara import Tuning

_NEAR = 60  # cents. A frame further from its swara is on the way to or from it
_FEWEST_FIXED = 30  # frames on Sa and Pa, to tune by them alone
_A_VOICE = 0.3  # of the notes are in an octave, if a second singer is there and not just a slip
_OPENING = 24  # notes that show who sings first
_MIDDLE = (-250, 1250)  # cents above Sa, between which the middle of any song lies


def tune_tonic(song: Song, sa_hz: float, sung_notes: Sequence[SungNote], heard: PitchTrack) -> float:
    """It is tuned by Sa and Pa, which no gamaka moves. Of two singers an octave apart, it is the first one's."""
    cents = heard.cents(sa_hz)
    sung = [each for each in sung_notes if heard.voiced[each.frames].any()]
    if not sung:
        return _under_the_voice(sa_hz, heard)
    apart = [cents[each.frames] - each.note.cents(Tuning.JUST) for each in sung]
    offsets = fold_to_octave(np.concatenate(apart))
    is_fixed = np.concatenate(
        [np.full(len(row), each.note.swara.letter in "SP") for each, row in zip(sung, apart, strict=True)]
    )
    is_near = np.abs(offsets) < _NEAR
    near = offsets[is_near & is_fixed] if (is_near & is_fixed).sum() >= _FEWEST_FIXED else offsets[is_near]
    # A drone can pull the pitch an octave down but never up, so each note goes by its upper quartile.
    octave = _usual_octave([round(np.nanpercentile(row, 75) / 1200) for row in apart])
    if song.has_inferred_octaves:  # which may all be wrong, so the range of the voice has the last word
        middle = np.nanmedian(np.concatenate([cents[each.frames] for each in sung])) - 1200 * octave
        octave += int(middle > _MIDDLE[1]) - int(middle < _MIDDLE[0])
    return float(sa_hz * 2 ** (octave + (np.median(near) if len(near) else 0) / 1200))


def _under_the_voice(sa_hz: float, heard: PitchTrack) -> float:
    """In the octave that the range of the voice suggests, for when no swara is known."""
    if not heard.voiced.any():
        return sa_hz
    return float(sa_hz * 2 ** round((np.nanmedian(heard.cents(sa_hz)) - np.mean(_MIDDLE)) / 1200))


def _usual_octave(octaves: list[int]) -> int:
    commonest = max(sorted(set(octaves), reverse=True), key=octaves.count)
    voices = [each for each in set(octaves) if octaves.count(each) >= _A_VOICE * len(octaves)]
    return max(voices, key=octaves[:_OPENING].count, default=commonest)
