"""The singer's Sa, and their pace. Start at `tonic_and_pace`."""

from aavartham.listening.tonic.among_talk import tonic_and_pace_among_talk
from aavartham.listening.tonic.search import TonicAndPace, tonic_and_pace
from aavartham.listening.tonic.tuning import tune_tonic

__all__ = ["TonicAndPace", "tonic_and_pace", "tonic_and_pace_among_talk", "tune_tonic"]
