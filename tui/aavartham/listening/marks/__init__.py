"""A verdict on each swara. Start at `mark_recording` for a file, and `mark_attempt` for the microphone."""

from aavartham.listening.marks.attempt import SLACK, Attempt, AttemptMarks, mark_attempt
from aavartham.listening.marks.summary import CLEAN, by_aavartham, described, in_tune, share_right, weakest
from aavartham.listening.marks.variants import Odds, wrong_variants
from aavartham.listening.marks.verdict import Result, Verdict, nearest_swara, result_for
from aavartham.listening.marks.whole_recording import RecordingMarks, mark_recording

__all__ = [
    "CLEAN",
    "SLACK",
    "Attempt",
    "AttemptMarks",
    "Odds",
    "RecordingMarks",
    "Result",
    "Verdict",
    "by_aavartham",
    "described",
    "in_tune",
    "mark_attempt",
    "mark_recording",
    "nearest_swara",
    "result_for",
    "share_right",
    "weakest",
    "wrong_variants",
]
