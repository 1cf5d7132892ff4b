import numpy as np
import pytest

from aavartham.listening.marks.plain_swara import mark_plain_swara
from aavartham.model.swara import Tuning
from helpers import SCALE, vna

SONG = vna(SCALE)
TIMES = np.arange(100) / 100
SWING = np.sin(2 * np.pi * 3 * TIMES)
G, M, P = 386, 498, 702


def verdict(cents, swara=2):
    return str(mark_plain_swara(SONG.notes[swara], np.zeros(100) + cents, TIMES, SONG.raga, Tuning.JUST))


@pytest.mark.parametrize(
    ("cents", "said"),
    [
        (G, "G3 in tune"),
        (400, "G3 in tune"),  # equal temperament
        (408, "G3 in tune"),  # 81/64
        (G - 1200, "G3 in tune"),
        (G + 2400, "G3 in tune"),
        (G - 45, "G3 flat by 45 cents"),
        (G + 65, "G3 sharp by 65 cents"),
        (M, "G3 sung as M1"),
        (316, "G3 sung as G2"),
        (np.nan, "G3 not sung"),
        (np.where(TIMES < 0.1, G, np.nan), "G3 not sung"),
    ],
)
def test_a_steady_note(cents, said):
    assert verdict(cents) == said


@pytest.mark.parametrize(
    "cents",
    [
        G + 90 * SWING,
        G + 56 + 56 * SWING,  # between Ga and Ma
        np.interp(TIMES, (0, 0.4), (0, G)),  # a slow slide up to it
        G + 112 * np.sin(np.pi * TIMES) ** 2,  # out to Ma and back
    ],
)
def test_a_gamaka_on_the_right_swara_is_right(cents):
    assert verdict(cents) == "G3 in tune"


@pytest.mark.parametrize("cents", [P + 90 * SWING, M + 50 * SWING, np.interp(TIMES, (0, 0.3), (112, P))])
def test_a_gamaka_on_another_swara_or_a_slide_past_it_is_not(cents):
    assert "sung as" in verdict(cents)


def test_a_held_note_is_right_after_a_scoop_and_a_wobble():
    cents = np.interp(TIMES, (0, 0.06, 0.3, 0.44, 0.56, 0.62, 0.97, 1), (-250, -340, 0, 38, -47, 7, -10, -77))
    assert verdict(cents, swara=0) == "S in tune"


def test_the_low_ri_of_a_traditional_singer_is_right():
    assert verdict(75, swara=1) == "R1 in tune"
