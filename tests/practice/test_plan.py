from fractions import Fraction
from itertools import islice, pairwise

import numpy as np
import pytest
from hypothesis import given

from aavartham.audio.sound import Sound
from aavartham.model.song import Passage
from aavartham.practice import loops
from aavartham.practice.options import Practice, PracticeChanges, TapTempo
from aavartham.practice.plan import WHOLE_AAVARTHAM, Plan, Ramp, Step, TalaTest, opening, stretches
from aavartham.practice.speeds import SPEEDS, regroup
from generated import SEEDS, song_from
from helpers import SCALE, cut, melody, rendered, vna

TWO = vna(f"{SCALE}\n\nS' N D P | M G | R S ||")
LATE = vna(",,,, ,,S, R,,, G,,, | M,,, P,,, | D,,, N,,, ||\n\nS',,, ,,N, D,,, P,,, | M,,, G,,, | R,,, S,,, ||")


def story(plan, step=None, most=8):
    found = islice(stretches(plan, step or opening(plan, plan.bounds.start)), most)
    return ", ".join(f"{each.turn.name.lower()} {each.start}-{each.end}" for each in found)


def test_a_loop_of_whole_aavarthams_has_no_gap():
    assert story(Plan(TWO, 60, Passage(8, 16), rounds=2)) == "play 8-16, play 8-16"


def test_a_shorter_loop_waits_for_the_tala_to_come_round():
    assert story(Plan(TWO, 60, Passage(2, 5), rounds=2)) == "play 2-5, wait 5-10, play 2-5"


def test_a_line_that_enters_off_samam_loops_from_its_eduppu_with_no_gap():
    line = loops.passage_at(LATE, Fraction(3), "line")
    assert line == (Fraction(3, 2), Fraction(19, 2))
    assert story(Plan(LATE, 60, line, rounds=2)) == "play 3/2-8, play 8-19/2, play 3/2-8, play 8-19/2"


def test_a_count_in_starts_on_a_samam():
    assert story(Plan(TWO, 60, Passage(8, 16), count_in=True)) == "count_in 0-8, play 8-16"
    assert story(Plan(TWO, 60, Passage(6, 8), count_in=True)) == "count_in 0-6, play 6-8"


def test_call_and_response_gives_each_line_back_with_only_drone_and_tala():
    assert story(Plan(TWO, 60, echo=True)) == "play 0-8, sing 0-8, play 8-16, sing 8-16"
    samples = rendered(TWO, Sound(drone=0, tala=0), echo=True, tempo=240)
    assert [bool(samples[second * 48_000 :][:48_000].any()) for second in (1, 3, 5, 7)] == [True, False, True, False]


def test_only_sangatis_are_repeated():
    song = vna(f"@sangati: 1\n{SCALE}\n@sangati: 2\n{SCALE}\n\n{SCALE}")
    assert story(Plan(song, 60, sangati_takes=2)) == "play 0-8, play 0-8, play 8-16, play 8-16, play 16-24"


def test_the_tempo_ramps_up_to_its_goal_and_stays():
    plan = Plan(TWO, 60, Passage(0, 8), rounds=8, ramp=Ramp(10, 2, 85))
    assert [each.tempo for each in stretches(plan, Step(Fraction(0)))] == [60, 60, 70, 70, 80, 80, 85, 85]


def test_a_plan_resumes_from_any_of_its_steps():
    plan = Plan(LATE, 60, Passage(2, 13), rounds=2, count_in=True, echo=True)
    whole = list(stretches(plan, opening(plan, Fraction(2))))
    assert all(list(stretches(plan, each.step)) == whole[index:] for index, each in enumerate(whole))


def test_fifty_rounds_keep_every_samam_to_the_sample():
    samples = rendered(vna("S:1", tala="+."), Sound(melody=0, drone=0), tempo=173, rounds=50)
    loud = np.flatnonzero(samples)
    starts = loud[np.diff(loud, prepend=-9999) > 4000]
    assert np.abs(starts - starts[0] - np.arange(50) * 2 * 60 / 173 * 48_000).max() <= 1


def test_tap_tempo_averages_and_starts_again_after_a_pause():
    taps = TapTempo()
    assert [taps.tap(at) for at in (0, 0.5, 1.02, 1.5, 9, 10)] == [None, 120, 118, 120, None, 60]


@pytest.mark.parametrize(
    ("speed", "length", "times"), [("2", Fraction(1, 2), 2), ("3", Fraction(1, 4), 4), ("tisram", Fraction(1, 3), 3)]
)
def test_a_speed_repeats_to_finish_on_samam_of_the_same_tala(speed, length, times):
    song = regroup(vna(SCALE), speed, None).song
    assert [note.duration for note in song.notes] == [length] * 8 * times
    assert (song.end, song.notes[-1].end, song.tala.beats, song.tempo) == (8, 8, 8, 60)


def test_trikaalam_runs_through_the_three_speeds():
    song = regroup(vna("S R G M ||", tala="Eka"), "trikaalam", None).song
    assert [song.note_at(each.start).duration for each in song.aavarthams] == [1, Fraction(1, 2), Fraction(1, 4)]


def test_a_looped_line_at_second_speed_keeps_its_eduppu():
    view = regroup(LATE, "2", loops.line_at(LATE, Fraction(2)))
    assert view.loop == (Fraction(3, 2), Fraction(19, 2))
    assert melody(view.song).startswith("_:3/2 S:1/4 R1:1/2 G3 M1 P D1 N3 S':3/4 S:1/4")
    assert view.to_written(Fraction(23, 4)) == 2


@given(seed=SEEDS)
def test_whatever_is_asked_the_tala_never_slips(seed):
    written = song_from(seed, plain=True)
    passage = loops.passage_at(written, written.notes[seed % len(written.notes)].start, loops.KINDS[seed % 3])
    view = regroup(written, SPEEDS[seed % 5], passage)
    assert all(a.end <= b.start for a, b in zip(view.song.notes, view.song.notes[1:], strict=False))
    plan = Plan(view.song, 60, view.loop, rounds=3, count_in=True, echo=seed % 2 == 0)
    found = list(stretches(plan, opening(plan, plan.bounds.start)))
    assert all((b.start - a.end) % written.tala.beats == 0 for a, b in pairwise(found))


def test_every_option_can_be_changed_by_name():
    assert PracticeChanges.__annotations__ == Practice.__annotations__


@pytest.mark.parametrize(("breath", "wait"), [(2, "wait 6-8"), (WHOLE_AAVARTHAM, "wait 0-8")])
def test_a_breath_is_the_tala_leading_up_to_the_entry_and_none_follows_the_last_round(breath, wait):
    assert story(Plan(TWO, 60, Passage(8, 16), rounds=2, breath=breath)) == f"play 8-16, {wait}, play 8-16"


@pytest.mark.parametrize(("silence", "sound"), [("claps", Sound(drone=0, melody=0)), ("all", Sound(drone=0))])
def test_the_tala_test_is_silent_for_whole_aavarthams_and_is_back_on_samam(silence, sound):
    samples = rendered(TWO, sound, passage=Passage(0, 8), rounds=3, tala_test=TalaTest(silence, 1, 1))
    assert abs(cut(samples, 9, 15.99)).max() < 0.002
    assert abs(cut(samples, 16, 16.02)).max() > 0.05 < abs(cut(samples, 7, 7.1)).max() * 10
