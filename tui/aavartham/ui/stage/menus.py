"""The two menus: how to practise this song, and the settings that hold for all."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from aavartham.audio.devices.errors import DeviceError
from aavartham.audio.sound import BALANCED, PARTS
from aavartham.model.sruti import HIGHEST, LOWEST, Sruti
from aavartham.practice import loops
from aavartham.practice.forms import FORMS
from aavartham.practice.options import HIDINGS
from aavartham.practice.speeds import SPEEDS
from aavartham.storage.settings import CHOICES, MOST_OFFSET
from aavartham.ui.dialogs.menu import Menu, Option, on_off
from aavartham.ui.host import Host

Show = Callable[[Any], str]


def practice_menu(host: Host) -> Menu:
    session = host.studio.session

    def option(label: str, key: str, values: Sequence[Any], show: Show = str) -> Option:
        return Option(
            label,
            values,
            lambda: getattr(session.practice, key),
            lambda value: session.set_practice(replace(session.practice, **{key: value})),
            show,
        )

    speed = option("Tempo", "tempo", range(10, 401, 2), "{:.0f} bpm".format)
    if session.teacher:
        speed = option("Teacher's speed", "rate", [step / 20 for step in range(5, 41)], "{:.0%}".format)
    return Menu(
        host,
        "Practice",
        [
            speed,
            option("Speed", "speed", SPEEDS),
            option("Form", "form", FORMS),
            Option(
                "Loop", ("", *loops.KINDS), lambda: session.practice.loop, session.set_loop, lambda kind: kind or "off"
            ),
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
        ],
    )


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
            f"{part.title()} level",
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
