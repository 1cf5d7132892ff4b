"""The two menus: how to practise this song, and the settings that hold for all."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from aavartham.audio.devices.errors import DeviceError
from aavartham.audio.sound import BALANCED, PARTS
from aavartham.model.song import between
from aavartham.model.sruti import HIGHEST, LOWEST, Sruti
from aavartham.model.text import counted
from aavartham.practice import loops
from aavartham.practice.forms import FORMS
from aavartham.practice.options import BREATHS, HIDINGS, SILENCES
from aavartham.practice.plan import TEMPOS, WHOLE_AAVARTHAM
from aavartham.practice.speeds import SPEEDS
from aavartham.session.session import Session
from aavartham.storage.settings import CHOICES, MOST_OFFSET
from aavartham.ui.dialogs.menu import Button, Menu, Option, Stepper, on_off
from aavartham.ui.host import Action, Host

Show = Callable[[Any], str]
_SILENCED = {"": "nothing", "claps": "the claps", "all": "all but the drone"}


def practice_menu(host: Host, save_hard_spot: Action) -> Menu:
    session = host.studio.session

    def option(label: str, key: str, values: Sequence[Any], show: Show = str) -> Option:
        return Option(
            label,
            values,
            lambda: getattr(session.practice, key),
            lambda value: session.set_practice(replace(session.practice, **{key: value})),
            show,
        )

    def end(is_start: bool) -> Stepper:
        label = "  starts" if is_start else "  ends"
        return Stepper(label, partial(_loop_end, session, is_start), partial(session.nudge_loop, is_start))

    written = session.written.tempo
    tempos = [tempo for step in range(2, 81) if TEMPOS[0] <= (tempo := written * step / 20) <= TEMPOS[1]]
    speed = option("Tempo", "tempo", tempos, lambda tempo: f"{tempo / written:.0%} · {tempo:.0f} bpm")
    if session.teacher:
        speed = option("Teacher's speed", "rate", [step / 20 for step in range(5, 41)], "{:.0%}".format)
    return Menu(
        host,
        "Practice",
        [
            speed,
            Option(
                "Loop", ("", *loops.KINDS), lambda: session.practice.loop, session.set_loop, lambda kind: kind or "off"
            ),
            end(is_start=True),
            end(is_start=False),
            option("Pause between rounds", "breath", BREATHS, _breath),
            Button("Save this loop as a hard spot…", save_hard_spot),
            option("Speed", "speed", SPEEDS),
            option("Form", "form", FORMS),
            option(
                "Rounds",
                "rounds",
                (*range(11), 15, 20, 30, 50, 100),
                lambda n: str(n or ("no end" if session.loop else "once")),
            ),
            option("Count-in", "count_in", (False, True), on_off),
            option("Tempo ramp", "ramp_step", range(21), lambda step: f"{step} bpm more" if step else "off"),
            option("  every", "ramp_every", range(1, 21), lambda n: "round" if n == 1 else f"{n} rounds"),
            option("  up to", "ramp_goal", range(20, 401, 5), "{} bpm".format),
            option(
                "  count", "ramp_waits", (False, True), lambda waits: "clean rounds (v)" if waits else "every round"
            ),
            option("Call and response", "echo", (False, True), on_off),
            option(
                "Each sangati", "sangati_takes", range(1, 9), lambda n: {1: "once", 2: "twice"}.get(n, f"{n} times")
            ),
            option("Hide until sung", "hidden", HIDINGS, lambda hidden: hidden or "nothing"),
            option("Tala test: silence", "silence", SILENCES, _SILENCED.__getitem__),
            option("  for", "silent_for", range(1, 9), partial(counted, noun="aavartham")),
            option("  after every", "heard_for", range(1, 9), partial(counted, noun="aavartham")),
        ],
    )


def _breath(counts: int) -> str:
    return "an aavartham" if counts == WHOLE_AAVARTHAM else counted(counts, "beat") if counts else "none"


def _loop_end(session: Session, is_start: bool) -> str:
    song, passage = session.written, session.practice.passage
    notes = between(song.notes, *passage) if passage else ()
    if not notes:
        return "-"
    note = notes[0 if is_start else -1]
    aavartham = song.aavartham_at(note.start)
    return f"on {note.swara.letter}, beat {int(note.start - aavartham.start) + 1} of no. {aavartham.index + 1}"


def settings_menu(host: Host) -> Menu:
    from aavartham.audio.devices.process import device_names

    studio, configure = host.studio, host.configure
    try:
        devices = device_names()
    except DeviceError as error:
        devices = {"output": [], "input": []}
        studio.notices.append(f"No devices are listed: {error}.")

    def option(label: str, key: str, values: Sequence[Any] = (), show: Show = str) -> Option:
        return Option(
            label,
            values or CHOICES[key],
            lambda: getattr(studio.settings, key),
            lambda value: configure(**{key: value}),
            show,
        )

    def sruti() -> Sruti:
        return studio.session.sound.sruti

    def retune(key: int, cents: int) -> None:
        configure(sruti=str(Sruti(key, cents)))

    def fader(part: str) -> Option:
        def level() -> float:
            return studio.session.sound.levels[part]

        def move(to: float) -> None:
            muted = [each for each in studio.settings.muted if each != part]
            if not to:
                muted.append(part)
            configure(**{part: to or BALANCED}, muted=muted)

        return Option(
            f"{part.title()} volume",
            [tenth / 10 for tenth in range(16)],
            level,
            move,
            lambda at: f"{at:.0%}" if at else "off",
        )

    return Menu(
        host,
        "Settings",
        [
            Option(
                "Sruti",
                range(LOWEST, HIGHEST + 1),
                lambda: sruti().key,
                lambda key: retune(key, sruti().cents),
                _sruti_name,
            ),
            Option(
                "  fine tuning",
                range(-49, 50),
                lambda: sruti().cents,
                lambda cents: retune(sruti().key, cents),
                "{:+} cents".format,
            ),
            option("Tuning", "tuning", show={"just": "just intonation", "equal": "equal temperament"}.__getitem__),
            option("Tanpura's first string", "first_string"),
            option("Voice", "voice"),
            option("Automatic gamakas", "gamakas"),
            *map(fader, PARTS),
            option("Sound device", "device", ["", *devices["output"]], lambda name: name or "the system's choice"),
            option("  its extra delay", "offset", range(-100, MOST_OFFSET + 1, 10), "{} ms".format),
            option("Microphone", "microphone", ["", *devices["input"]], lambda name: name or "the system's choice"),
            option("Script", "script", show=str.capitalize),
            option("Theme", "theme"),
            option("Plain ASCII", "ascii", (False, True), on_off),
            option("Bell on claps, if silent", "bell", (False, True), on_off),
        ],
    )


def _sruti_name(key: int) -> str:
    return f"{Sruti(key)} · {Sruti(key).kattai} kattai"
