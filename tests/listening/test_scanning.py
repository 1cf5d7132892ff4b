"""Lines that the follower lost are found again, and nothing else is."""

from fractions import Fraction

import numpy as np
import pytest

from aavartham.listening.alignment.line_search import with_missed_lines
from aavartham.listening.pitch.tracker import track_pitch
from aavartham.listening.tonic.search import TonicAndPace
from aavartham.practice.takes import Take
from helpers import vna
from recordings import SA, talk
from singer import RATE, events_of, voice

LINES = [
    "SR GM PD NS' | S'N DP | MG RS ||",
    "GP MD PN DS' | ND MG | RG SP ||",
    "S'D PG MR GS | DP NM | PG DR ||",
]
SONG = vna("\n".join(LINES))
FIRST = Take((Fraction(0), Fraction(8)), (0.0, 4.0), 0.0, 4.1, 0.7)


def takes_after_the_first_line(events, *scraps):
    heard = track_pitch([voice([*events_of(SONG, 0.5, 0, 8), *events, (None, 1)], SA)], RATE)
    return with_missed_lines(SONG, [FIRST, *scraps], heard, TonicAndPace(SA, 0.25))


def test_a_slower_line_with_breaks_in_the_voice_is_found_in_place_of_a_scrap():
    broken = [(None if at % 5 == 3 else cents, time) for at, (cents, time) in enumerate(events_of(SONG, 0.55, 8, 16))]
    scrap = Take((Fraction(16), Fraction(17), Fraction(18)), (6.5, 7.0, 7.5), 6.5, 7.5, 0.3)
    first, second = takes_after_the_first_line([(None, 1), *broken], scrap)
    assert first == FIRST
    assert (second.start, second.end) == (8, 16)
    assert second.seconds == pytest.approx((5, 9.4), abs=0.1)


def test_a_line_sung_straight_on_joins_the_take_before_it():
    (take,) = takes_after_the_first_line(events_of(SONG, 0.5, 8, 16))
    assert take.beats == (0, 8, 16)
    assert np.diff(take.seconds) == pytest.approx([4, 4], abs=0.1)


@pytest.mark.parametrize(
    "events",
    [talk(20), events_of(vna("GP MD PN DS' | ND MG | DN PS ||"), 0.5), events_of(SONG, 0.5, 8, 13)],
    ids=["talk", "a line that ends otherwise", "a false start"],
)
def test_what_is_not_a_whole_line_is_left(events):
    assert takes_after_the_first_line([(None, 1), *events, (None, 2)]) == [FIRST]
