"""Which of several songs a recording is, if any. Each test is slower than the last, and is given fewer songs."""

from collections.abc import Sequence

from aavartham.listening.alignment.aligner import align_recording
from aavartham.listening.following import MOST_SWARAS
from aavartham.listening.pitch import HOP, PitchTrack, singing_frames
from aavartham.listening.tala import SURE_MARGIN, tala_margin
from aavartham.listening.tonic import scale_likeness
from aavartham.model.song import Song

_SAMPLE = 70  # seconds from the middle of the singing, past any alapana
_BY_SCALE = 8  # songs go on from the first test
_WORTH_FOLLOWING = 1.0  # the margin from which the best of those is followed note by note


def song_sung(songs: Sequence[Song], voice: PitchTrack) -> Song | None:
    singing = singing_frames(voice)
    start = float(voice.times[singing[max(len(singing) - round(_SAMPLE / HOP), 0) // 2]])
    part = voice.during(start, start + _SAMPLE)
    if not part.voiced.any():
        return None
    part = PitchTrack(part.times - start, part.hz, part.level, part.clarity)
    cents = part.cents(440)[part.voiced]
    usable = [song for song in songs if any(note.duration for note in song.notes) and len(song.notes) <= MOST_SWARAS]
    by_scale = sorted(usable, key=lambda song: -scale_likeness(song.notes, cents))[:_BY_SCALE]
    margin, best = max(
        ((tala_margin(song, part), song) for song in by_scale), key=lambda pair: pair[0], default=(0, None)
    )
    is_it = best is not None and (
        margin >= SURE_MARGIN or (margin >= _WORTH_FOLLOWING and not align_recording(best, part).doubt)
    )
    return best if is_it else None
