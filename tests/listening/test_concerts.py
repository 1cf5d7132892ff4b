"""Renditions that do not follow the page, found by their tala or by the student's taps."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aavartham import loads
from aavartham.listening.alignment import align_recording, octave_corrections, song_sung
from aavartham.listening.following import decoys_of
from aavartham.listening.pitch import without_drone
from aavartham.listening.tala import steady_takes, tapped_takes
from aavartham.listening.tala.cycle_chain import best_before, costs_into
from aavartham.practice.playlist import cycles_in
from concert import ORDER, SA, SONG, kriti, rendition, track_of
from helpers import vna
from singer import events_of


def assert_found(takes, samams, order=ORDER):
    cycles = cycles_in(SONG, takes)
    assert [cycle.aavartham for cycle in cycles] == order
    assert [cycle.start for cycle in cycles] == pytest.approx(samams[: len(order)], abs=0.15)
    return cycles


def test_free_repeats_own_sangatis_and_a_rising_tempo_are_followed():
    events, samams = rendition(SONG)
    alignment = align_recording(SONG, track_of(events))
    assert (alignment.doubt, alignment.sa_hz) == ("", pytest.approx(SA, rel=0.006))
    assert_found(alignment.takes, samams)


def test_a_cycle_that_is_all_the_singers_own_is_still_its_line_and_is_less_sure():
    events, samams = rendition(SONG, strange=[9])
    cycles = assert_found(align_recording(SONG, track_of(events)).takes, samams)
    assert min(cycles, key=lambda cycle: cycle.fit) == cycles[9]


def test_an_alapana_is_left_unmatched():
    choose = np.random.default_rng(3)
    alapana = [(choose.choice([0, 204, 386, 590, 702, 884, 1088]), choose.uniform(0.2, 1.5)) for _ in range(45)]
    events, samams = rendition(SONG)
    begins = sum(seconds for _, seconds in alapana)
    assert_found(align_recording(SONG, track_of([*alapana, *events])).takes, [begins + each for each in samams])


@pytest.mark.parametrize("seed", [2, 3, 4])
def test_another_song_in_the_same_raga_and_tala_is_doubted(seed):
    assert "another song" in align_recording(loads(kriti(seed), "a.vna"), track_of(rendition(SONG)[0])).doubt


def test_the_song_that_is_sung_is_picked_from_among_others():
    others, voice = [loads(kriti(seed), "a.vna") for seed in (2, 3)], track_of(rendition(SONG)[0])
    assert (song_sung([*others, SONG], voice), song_sung(others, voice)) == (SONG, None)


def test_a_bare_scale_in_free_time_is_attached():
    song = vna("S R G M | P D | N S' ||\nS' N D P | M G | R S ||", raga="kalyani")
    lengths = [1.2, 0.5, 0.8, 0.5, 1.1, 0.6, 0.5, 1.6] * 2
    events = [(cents, seconds) for (cents, _), seconds in zip(events_of(song, 1), lengths, strict=True)]
    alignment = align_recording(song, track_of([(None, 0.5), *events, (None, 0.5)]))
    assert (alignment.doubt, [cycle.aavartham for cycle in cycles_in(song, alignment.takes)]) == ("", [0, 1])


def test_an_arohana_before_the_song_gives_no_take():
    song = vna("G P G R | S R | G M ||\nP D P S' | N D | P M ||\nP S R N. | S P | M G ||", raga="kalyani")
    scale = events_of(vna("S R G M | P D | N S' ||\nS' N D P | M G | R S ||", raga="kalyani"), 0.6)
    alignment = align_recording(song, track_of([*scale, (None, 1.4), *events_of(song, 0.6), (None, 1)]))
    assert [cycle.start for cycle in cycles_in(song, alignment.takes)] == pytest.approx([11, 15.8, 20.6], abs=0.15)
    assert alignment.sa_hz == pytest.approx(SA, rel=0.003)


def test_a_decoy_has_the_songs_rhythm_and_steps_but_not_its_tune():
    (decoy,) = decoys_of(SONG, 1)
    steps = [
        {(a.swara, b.swara) for a, b in zip(s.notes, (*s.notes[1:], s.notes[0]), strict=True)} for s in (SONG, decoy)
    ]
    assert [note.start for note in decoy.notes] == [note.start for note in SONG.notes]
    assert len(steps[1] - steps[0]) <= 1
    assert sum(a.swara == b.swara for a, b in zip(SONG.notes, decoy.notes, strict=True)) < len(SONG.notes) / 3


@given(st.lists(st.integers(-20, 20), min_size=1, max_size=12))
def test_the_search_and_its_backtrack_agree_on_the_cost_of_each_move(totals):
    totals = np.array(totals, np.float32)
    assert best_before(totals).tolist() == [(totals - costs_into(at, len(totals))).max() for at in range(len(totals))]


def test_tapped_cycles_get_their_lines_and_show_sa():
    events, samams = rendition(SONG)
    takes, sa_hz = tapped_takes(SONG, track_of(events), samams, {}, None)
    assert_found(takes, samams)
    assert np.log2(sa_hz / SA) % 1 in (pytest.approx(0, abs=0.02), pytest.approx(1, abs=0.02))


def test_three_taps_line_up_their_neighbours_too():
    events, samams = rendition(SONG)
    takes, _ = tapped_takes(SONG, track_of(events), samams[9:12], {}, SA)
    assert [cycle.take.is_tapped for cycle in assert_found(takes, samams)] == [turn in (9, 10) for turn in range(20)]


def test_singing_that_cannot_be_followed_is_taken_in_order_and_on_from_a_named_line():
    events, samams = rendition(SONG, own_sangatis=1)
    takes, sa_hz = tapped_takes(SONG, track_of(events), samams[:7], {samams[3]: 1}, None)
    assert_found(takes, samams, [0, 1, 2, 1, 2, 3])
    assert sa_hz is None


def test_a_missed_tap_is_not_one_long_cycle():
    events, samams = rendition(SONG)
    assert_found(tapped_takes(SONG, track_of(events), samams[:9] + samams[10:], {}, SA)[0], samams)


def test_naming_one_line_leaves_the_neighbours_that_were_found():
    events, samams = rendition(SONG)
    voice = track_of(events)
    takes, _ = tapped_takes(SONG, voice, samams[9:11], {samams[9]: 10}, SA, align_recording(SONG, voice).takes)
    assert [cycle.aavartham for cycle in cycles_in(SONG, takes)] == [10]


def test_a_stretch_at_another_tempo_is_not_bridged_by_the_chains_around_it():
    slow, quick = events_of(SONG, 0.6, 0, 32), events_of(SONG, 0.45)
    voice = track_of([*slow, *events_of(SONG, 0.45, 0, 32), *slow, (None, 3), *quick * 4])
    spans = [take.span for take in steady_takes(SONG, voice).takes]
    assert len(spans) > 3
    assert all(later[0] > earlier[1] - 1 for earlier, later in pairwise(spans))


def test_quick_gamakas_over_a_tanpura_are_not_taken_for_the_tanpura():
    swinging = track_of([(lambda time: 400 + 200 * np.sin(2 * np.pi * 8 * time), 12), (0, 6)])
    blurred = replace(swinging, clarity=np.full(len(swinging.hz), 0.86))
    assert without_drone(blurred).during(0, 10).voiced.all()


def test_a_phrase_that_is_sung_an_octave_from_where_it_was_inferred_is_found():
    sheet = "Ragam: Mohanam\nTalam: Adi\nG P D P | G R | G P ||\nD S R G | R S | D P ||\nG R G P | G R | S , ||"
    song = loads(sheet, "sheet.txt")
    assert [note.swara.octave for note in song.notes[8:16]] == [0, 1, 1, 1, 1, 1, 0, 0]
    events = [(cents - 1200 * (8 <= at < 16), seconds) for at, (cents, seconds) in enumerate(events_of(song, 0.5))]
    voice = track_of([*events, (None, 1)])
    alignment = align_recording(song, voice)
    assert octave_corrections(song, alignment.takes, voice, alignment.sa_hz) == dict.fromkeys(song.notes[8:16], -1)
