"""A pitch track to the notes of a song, by dynamic time warping. Start at `follow_score`."""

from aavartham.listening.following.costs import ANYTHING, REST, Costs
from aavartham.listening.following.decoys import decoys_of, scale_of
from aavartham.listening.following.dtw import dtw_costs, dtw_path
from aavartham.listening.following.fit import CHANCE, FitTable
from aavartham.listening.following.follower import (
    MOST_SWARAS,
    SungNote,
    follow_score,
    notes_to_follow,
    without_long_pauses,
)
from aavartham.listening.following.runs import confident_runs, evidence_of, frames_of
from aavartham.listening.following.template import Template, length_at_tempo, template_of, usual_length

__all__ = [
    "ANYTHING",
    "CHANCE",
    "MOST_SWARAS",
    "REST",
    "Costs",
    "FitTable",
    "SungNote",
    "Template",
    "confident_runs",
    "decoys_of",
    "dtw_costs",
    "dtw_path",
    "evidence_of",
    "follow_score",
    "frames_of",
    "length_at_tempo",
    "notes_to_follow",
    "scale_of",
    "template_of",
    "usual_length",
    "without_long_pauses",
]
