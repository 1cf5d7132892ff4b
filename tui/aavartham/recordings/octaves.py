"""What a recording says of the octaves that its sheet left out."""

from aavartham.listening.alignment import octave_corrections
from aavartham.model.song import Note, Song
from aavartham.recordings.pitch_curve import load_curve
from aavartham.recordings.recording import Recording
from aavartham.recordings.taps import corrected_takes


def octaves_heard(song: Song, recording: Recording) -> dict[Note, int]:
    """Each swara whose inferred octave the singer contradicts, and the octaves by which to move it."""
    if not song.has_inferred_octaves or (recording.alignment.doubt and not recording.by_ear.takes):
        return {}
    return octave_corrections(song, corrected_takes(song, recording), load_curve(recording), recording.alignment.sa_hz)
