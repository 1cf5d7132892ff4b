"""Tala tracking: finds the cycles of steady singing, and which aavartham each is. Start at `steady_takes`.

It needs no close fit to the notation, so it serves for a concert, where the singer has sangatis of their own.
"""

from aavartham.listening.tala.tapped import likeliest_aavarthams, tapped_takes
from aavartham.listening.tala.tracker import SURE_MARGIN, SteadyTakes, steady_takes, tala_margin

__all__ = ["SURE_MARGIN", "SteadyTakes", "likeliest_aavarthams", "steady_takes", "tala_margin", "tapped_takes"]
