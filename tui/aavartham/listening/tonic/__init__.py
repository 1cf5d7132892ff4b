"""The singer's Sa, and their pace. Start at `tonic_and_pace`, and finish with `tune_tonic`."""

from aavartham.listening.tonic.histogram import scale_likeness, tonic_candidates
from aavartham.listening.tonic.search import TonicAndPace, tonic_and_pace
from aavartham.listening.tonic.tuning import tune_tonic

__all__ = ["TonicAndPace", "scale_likeness", "tonic_and_pace", "tonic_candidates", "tune_tonic"]
