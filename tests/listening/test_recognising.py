from fractions import Fraction

import pytest

from aavartham.listening.alignment.song_identity import is_this_song
from aavartham.practice.takes import Take
from helpers import SCALE, vna

SONG = vna("\n".join([SCALE] * 6))


def take(number, seconds=4):
    return Take((Fraction(8 * number - 8), Fraction(8 * number)), (10.0 * number, 10.0 * number + seconds), 0, 99, 0.55)


@pytest.mark.parametrize(
    ("takes", "seconds_sung", "is_it"),
    [
        ([take(1), take(2), take(3)], 24, True),
        ([take(5), take(1), take(3)], 24, False),
        ([take(1, 3), take(2, 6), take(3, 3)], 24, False),
        ([take(4)], 4.2, True),
        ([take(4)], 24, False),
    ],
    ids=["in order", "scattered", "at no one pace", "one line alone", "one line among others"],
)
def test_short_lines_show_the_song_only_if_they_are_all_of_the_singing_or_in_order(takes, seconds_sung, is_it):
    assert is_this_song(SONG, 5, takes, seconds_sung) is is_it
