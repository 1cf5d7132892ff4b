from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from aavartham import loads
from aavartham.practice.playlist import takes_to_play
from aavartham.practice.takes import Take
from aavartham.practice.unrolling import Regrouped
from aavartham.recordings.recording import Tap
from aavartham.recordings.taps import with_taps
from helpers import vna_text
from recordings import LINES, TEXT

SONG = loads(TEXT)


def take(start, end, second, **more):
    beats = tuple(map(Fraction, range(start, end + 1)))
    return Take(beats, tuple(second + float(beat - start) for beat in beats), second, second + end - start, **more)


def heard(takes, song=SONG, choices=()):
    laid = takes_to_play(song, takes, dict(choices), Regrouped(song, None))
    return [(each.start, each.end, each.seconds[0]) for each in laid]


def test_the_first_whole_take_is_heard_and_not_a_false_start_an_echo_or_second_speed():
    takes = [take(0, 8, 0, speed=2), take(0, 3, 10), take(0, 8, 20, fit=0.6), take(0, 8, 30, fit=0.7)]
    assert heard(takes) == [(0, 8, 20)]
    assert heard(takes, choices={Fraction(0): 30.2}) == [(0, 8, 30)]


def test_a_line_taught_in_halves_is_put_together():
    assert heard([take(0, 4, 10), take(4, 8, 30)]) == [(0, 4, 10), (4, 8, 30)]


def test_a_line_written_twice_needs_singing_only_once():
    assert heard([take(0, 8, 10)], loads(vna_text("\n".join([*LINES[:2], LINES[0]])))) == [(0, 8, 10), (16, 24, 10)]


def test_a_tap_moves_its_samam_and_leaves_the_next():
    (moved,) = with_taps(SONG, [take(0, 24, 10)], [Tap(Fraction(8), 19)])
    assert [moved.second_at(Fraction(beat)) for beat in (0, 4, 8, 16)] == pytest.approx([10, 14.5, 19, 26])


def test_a_tap_elsewhere_says_what_is_really_sung_there():
    assert heard(with_taps(SONG, [take(0, 16, 10)], [Tap(Fraction(24), 18)])) == [(0, 8, 10), (24, 32, 18)]


@given(st.lists(st.tuples(st.integers(0, 3), st.floats(0, 60)), min_size=1, max_size=6))
def test_after_any_taps_time_runs_forward_and_the_last_is_heard(taps):
    taps = [Tap(Fraction(8 * index), second) for index, second in taps]
    takes = with_taps(SONG, [take(0, 24, 10), take(8, 16, 40)], taps)
    assert all(a < b for each in takes for points in (each.beats, each.seconds) for a, b in pairwise(points))
    assert min(abs(each.second_at(taps[-1].samam) - taps[-1].second) for each in takes) < 3
