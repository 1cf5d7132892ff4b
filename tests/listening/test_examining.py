import numpy as np
import pytest

from aavartham.audio.gamakas.tracing import traced
from aavartham.audio.sound import Sound
from aavartham.audio.voices.tanpura import drone
from aavartham.listening.marks.summary import described, in_tune
from aavartham.listening.marks.whole_recording import mark_recording
from aavartham.listening.pitch.tracker import track_pitch
from aavartham.model.song import Passage
from aavartham.model.swara import Tuning
from helpers import vna
from singer import RATE, events_of, voice, with_mistakes

TUNE = """S R G M | P D | N S' ||
S' N D P | M G | R S ||
G M P M | G R | G M ||
P D N D | P M | P D ||
N S' R' S' | N D | P M ||
G M P D | P M | G R ||"""
BEAT = 0.36


def marked(song, events):
    return mark_recording(song, track_pitch([voice(events, 147.0, vibrato=6)], RATE)).verdicts


def with_gamakas(song):
    run = traced(song, Passage(song.lines[0].start, song.end), 60 / BEAT, Sound(gamakas="full"))[0]
    beats, cents = np.array(run).T
    return [(lambda time: np.interp(time / BEAT, beats, cents), float(song.end) * BEAT)]


def leaning(song):
    """As many do: Ni is Sa with a dip in it, Ma the same from Pa, and the others go to a neighbour and come back."""
    bends = {"N": (112, -60), "M": (112, -112), "R": (0, 182), "D": (0, 316), "G": (0, -182)}

    def sung(cents, rest=0, bend=0):
        return lambda time: cents + rest + bend * np.sin(np.pi * time / BEAT) ** 4

    return [(sung(note.cents(Tuning.JUST), *bends.get(note.swara.letter, ())), BEAT) for note in song.notes]


@pytest.mark.parametrize("raga", ["Kalyani", "Saveri", "Begada", "Todi", "Kharaharapriya", "Simhendramadhyamam"])
def test_the_judge_accepts_what_the_player_plays(raga):
    song = vna(TUNE, raga=raga)
    assert in_tune(marked(song, with_gamakas(song))) > 0.93


def test_a_master_outscores_a_student_who_sings_flat_notes_and_gets_one_in_four_wrong():
    song = vna(TUNE, raga="Kalyani")
    spoilt, wrong = with_mistakes(song, 0.25)
    student = marked(song, events_of(spoilt, BEAT))
    assert {each.note.start for each in student if each.result != "in tune"} == wrong
    assert in_tune(marked(song, leaning(song))) > 0.9 > in_tune(student)


def test_most_slips_among_gamakas_are_found():
    song = vna(TUNE, raga="Kalyani")
    spoilt, wrong = with_mistakes(song, 0.2, seed=2)
    faults = {each.note.start for each in marked(song, with_gamakas(spoilt)) if each.result != "in tune"}
    assert len(faults & wrong) >= 0.7 * len(wrong) > len(faults - wrong)


def test_a_lesson_wants_the_note_itself():
    def ni_passes(**fields):
        song = vna(TUNE, raga="Kalyani", **fields)
        return in_tune(each for each in marked(song, leaning(song)) if each.note.swara.letter == "N")

    assert ni_passes(type="lesson") < 0.5 < ni_passes(type="varnam")


@pytest.mark.parametrize(("kind", "is_said"), [("varnam", True), ("geetham", False), ("lesson", False)])
def test_a_swara_that_is_right_but_plain_is_said_to_be(kind, is_said):
    song = vna(TUNE, raga="Begada", type=kind)
    verdicts = marked(song, events_of(song, BEAT))
    assert in_tune(verdicts) == 1
    assert (str(verdicts[3]) == "M1 in tune, but plain where singers add gamaka") is is_said
    assert ("plain where singers add gamaka" in described(verdicts[:8], 3)) is is_said
    assert not any(each.is_plain for each in verdicts if each.note.swara.letter in "SP")


def test_a_singer_three_decibels_above_a_tanpura_is_marked():
    song = vna(TUNE)
    singing = voice(events_of(song, 0.6), 196.0)
    behind = np.resize(drone(196.0, "Pa", Tuning.JUST, RATE), len(singing))
    mixed = singing + behind * singing.std() / behind.std() / 10 ** (3 / 20)
    assert in_tune(mark_recording(song, track_pitch([mixed], RATE)).verdicts) > 0.85


def test_a_wrong_ri_is_not_hidden_by_a_ga_that_rests_on_the_written_one():
    up = [(cents, 0.6) for cents in (0, 90, 316, 498, 702)]
    todi = [*up, (498, 0.6), (316, 0.4), (204, 0.5), (90, 0.5), (0, 1.2)]  # on the way down, Ga sinks to R2
    song = vna("S R G M | P M | G R ||\nS , - - | - - | - - ||", raga="kharaharapriya")
    marks = mark_recording(song, track_pitch([voice([*todi, (None, 1)] * 3)], RATE))
    assert list(map(str, marks.wrong_variants)) == ["Your Ri is R1 throughout; this raga has R2."]


@pytest.mark.parametrize(
    ("raga", "said"), [("kharaharapriya", []), ("natabhairavi", ["Your Da is D2 throughout; this raga has D1."])]
)
def test_a_swara_of_another_raga_is_found_from_all_its_singings_together(raga, said):
    body = "S R G M | P D | N S' ||\nS' N D P | M G | R S ||\n" * 2
    swinging = [
        (
            cents
            if cents % 1200 in (0, pytest.approx(702, abs=1))
            else lambda time, cents=cents: cents + 50 * np.sin(20 * time),
            seconds,
        )
        for cents, seconds in events_of(vna(body, raga="kharaharapriya"), 0.6)
    ]
    marks = mark_recording(vna(body, raga=raga), track_pitch([voice(swinging)], RATE))
    assert list(map(str, marks.wrong_variants)) == said
    assert [each.sung.name for each in marks.verdicts if each.note.swara.letter == "D"] == ["D2"] * 4
