from fractions import Fraction

import pytest

from aavartham.listening.alignment.line_order import in_song_order
from aavartham.practice.takes import Take
from helpers import vna

A, B, C = "S R G M | P D | N S' ||", "S' D P G | M R | G S ||", "G P M D | P N | D S' ||"
SONG = vna("\n".join([A, B, C, A, C, B]))


def placed(*aavarthams, song=SONG):
    takes = [
        Take((Fraction(8 * number - 8), Fraction(8 * number)), (5.0 * at, 5.0 * at + 4), 5.0 * at, 5.0 * at + 4)
        for at, number in enumerate(aavarthams)
    ]
    moved = in_song_order(song, takes)
    assert [take.seconds for take in moved] == [take.seconds for take in takes]
    return [int(take.start / 8) + 1 for take in moved]


def test_lines_with_the_same_swaras_are_told_apart_by_the_order_of_the_class():
    assert placed(4, 6, 5, 1, 3, 2) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("heard", [(1, 4, 2, 6, 3, 5), (4, 4, 6, 6, 5, 5)])
def test_an_echo_stays_with_its_line(heard):
    assert placed(*heard) == [1, 1, 2, 2, 3, 3]


def test_like_lines_side_by_side_each_keep_their_teacher_and_their_echo():
    assert placed(1, 1, 1, 1, 3, 3, song=vna("\n".join([A, A, B]))) == [1, 1, 2, 2, 3, 3]
