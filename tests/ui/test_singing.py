"""The tuner and the marks, as a student meets them."""

import numpy as np
import pytest

from helpers import RATE
from singer import BEAT, UP, notes


def marks(student):
    pens = ("right", "near", "fault", "quiet")
    return [
        piece.text
        for row in student.stage.panes.grid.rows
        for piece in row
        if piece.pen in pens and piece.text[0].isalpha()
    ]


async def test_the_microphone_is_open_only_when_asked_for(singing, card):
    async with singing("space") as student:
        assert card.microphone is None
        await student.press("v")
        assert card.microphone.open
        assert "MIC" in student.screen
        await student.press("v")
        assert not card.microphone.open
        assert "MIC" not in student.screen


async def test_the_tuner_names_the_nearest_swara_of_the_raga(singing):
    async with singing("v") as student:
        await student.sing([(1200 + 386 - 20, 0.8)], after=0)
        words = student.stage.panes.tuner.text.split()
        assert words[2] == "G₃"
        assert int(words[3]) == pytest.approx(-20, abs=13)


async def test_a_held_note_becomes_the_sruti(singing):
    async with singing("f") as student:
        await student.sing([(lambda time: 600 * time, 1), (700, 2.2)], after=0)
        assert student.session.sound.sruti.hz == pytest.approx(196, rel=0.005)
        assert "5 kattai" in student.screen


async def test_each_swara_is_marked_and_the_weakest_aavartham_is_one_key_away(singing):
    down = [
        (1200, BEAT),
        (1088 - 50, BEAT),
        (None, BEAT),
        (752, BEAT),
        (600, BEAT),
        (386, BEAT + 0.17),
        (112, BEAT - 0.17),
    ]
    async with singing("v", "space") as student:
        await student.sing([*notes(UP), *down, (0, BEAT)])
        assert marks(student) == ["R", "G", "M", "P", "D", "N", "Ṡ", "Ṡ", "N↓", "D?", "P↑", "M×", "G", "R›", "S"]
        assert "80% in tune over 2 aavarthams. Weakest: 2." in student.screen
        assert any(piece.pen == "heard" for row in student.stage.panes.pitch.rows for piece in row)
        await student.press("z")
        assert student.session.loop == (8, 16)
        assert "M×" in student.screen
        student.app.studio.save()
        assert student.app.studio.log.by_song()[0][1].scores == [1, round(4 / 7, 3)]


@pytest.mark.parametrize("keys", ["v", "v m", "v d t"])
@pytest.mark.parametrize("leak", [0.05, 1])
async def test_the_speaker_earns_nothing_for_a_silent_student(singing, keys, leak):
    async with singing(*keys.split(), "enter") as student:
        await student.sing([(None, 8 * BEAT)], leak)
        assert "headphones" in student.screen
        assert student.session.sitting.scores == []


async def test_a_student_who_is_louder_than_the_speaker_is_marked(singing):
    async with singing("v", "enter") as student:
        await student.sing(notes([*UP[:7], 1100]), leak=0.03)
        assert student.session.sitting.scores == [7 / 8]


async def test_silence_is_not_a_score(singing):
    async with singing("v", "enter") as student:
        await student.sing([(None, 8 * BEAT)])
        assert "No marks: only silence was heard" in student.screen
        assert student.session.sitting.scores == []


async def test_in_call_and_response_only_the_answer_counts(singing):
    async with singing("v", "r", "space") as student:
        await student.sing(notes([300] * 4 + [900] * 4 + UP))
        assert student.session.sitting.scores == [1]


async def test_the_ramp_waits_for_a_clean_round(singing):
    async with singing("v", "l") as student:
        student.session.practise(ramp_step=4, ramp_every=1, ramp_goal=200, ramp_waits=True)
        await student.press("space")
        await student.sing(notes([0, 204, 386, 600, *UP[4:], *UP]), after=0.2)
        assert student.session.tempo == 160
        await student.sing([(0, 0.4)])
        assert student.session.tempo == 164
        assert "A clean round: up to 164 bpm" in student.screen
        assert student.session.sitting.scores == [0.75, 1]


async def test_a_microphone_that_will_not_open_is_explained(singing, card):
    def refuse(*_, **__):
        raise card.PortAudioError("Error querying device -1")

    card.RawInputStream = refuse
    async with singing("v") as student:
        assert "no microphone was found" in student.screen
        assert "MIC" not in student.screen


async def test_a_microphone_that_sends_zeros_and_then_stops_is_explained(singing, card, clock):
    async with singing("v") as student:
        card.sing(np.zeros(5 * RATE))
        student.stage.controllers.singing.hear()
        await student.press("right")
        student.stage.messages.clear()
        await student.pilot.pause()
        assert "not allowed" in student.screen
        clock.sleep(5)
        student.stage.controllers.singing.hear()
        await student.pilot.pause()
        assert "microphone was lost" in student.screen
