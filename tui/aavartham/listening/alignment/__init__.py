"""A recording to its takes. Start at `align_recording`."""

from aavartham.listening.alignment.aligner import align_recording

__all__ = ["align_recording"]
