"""Short runs of dialogs that both the library and the practice screen can start."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from aavartham.model.errors import AavarthamError
from aavartham.model.raga import Raga
from aavartham.model.talas import ADI, JATIS, find_tala
from aavartham.practice import lessons
from aavartham.session import generated
from aavartham.ui.dialogs.picker import Picker, raga_picker, tala_picker

if TYPE_CHECKING:
    from aavartham.ui.app import AavarthamApp

_ALANKARAM_SETS = (("", "The seven alankarams", "in their usual jatis"), ("all", "All 35", "every jati of each"))


def choose_lesson(app: "AavarthamApp", name: str = "") -> None:
    def with_raga(raga: str) -> None:
        if name == "alankaram":
            app.ask(
                tala_picker("", *_ALANKARAM_SETS), lambda tala: app.open(generated.lesson(name, raga, tala or None))
            )
        else:
            app.open(generated.lesson(name, raga))

    if name:
        app.ask(raga_picker(app.look, "Mayamalavagowla"), with_raga)
    else:
        app.ask(
            Picker("Lesson", [(key, title, "") for key, title in lessons.LESSONS.items()]),
            lambda key: choose_lesson(app, key),
        )


def choose_tala(app: "AavarthamApp") -> None:
    def with_tala(name: str) -> None:
        names = {1: "Beats only", **JATIS}
        gatis = [
            (gati, f"{gati}  {names.get(gati, '')}", f"{gati} to a beat, spoken as konnakkol" * (gati > 1))
            for gati in lessons.GATIS
        ]
        app.ask(
            Picker("Gati", gatis),
            lambda gati: app.open(generated.tala_alone(find_tala(name) or ADI, gati), app.stage.action_play),
        )

    app.ask(tala_picker(app.studio.session.song.tala.label), with_tala)


def show_raga(app: "AavarthamApp", raga: Raga) -> None:
    from aavartham.ui.library.raga_card import RagaCard

    app.push_screen(RagaCard(raga, app.studio.session, app.look))


def show_log(app: "AavarthamApp") -> None:
    from aavartham.ui.dialogs.sheet import Sheet, listing

    app.studio.save()
    days = app.studio.log.minutes_by_day()
    longest = max(days.values(), default=0) or 1
    by_day = [
        (day, f"{minutes:5.1f} min  " + "▮" * max(round(30 * minutes / longest), 1)) for day, minutes in days.items()
    ]
    by_song = []
    for title, total in app.studio.log.by_song():
        tempos = [f"best {tempo:g} bpm at speed {speed}" for speed, tempo in sorted(total.tempos.items())]
        sung = [f"last sung {total.scores[-1]:.0%} in tune, best {max(total.scores):.0%}"] if total.scores else []
        by_song.append((title[:28], " · ".join([f"{total.seconds / 60:.1f} min", *tempos, *sung])))
    groups = {"Minutes by day": by_day[:14], "Songs": by_song, **({"Earlier days": by_day[14:]} if by_day[14:] else {})}
    app.push_screen(
        Sheet(
            "Practice log",
            listing(groups if days else {"": [("", "Nothing yet. Time spent playing is counted here.")]}),
        )
    )


def add_folder(app: "AavarthamApp", done: Callable[[], object]) -> None:
    from aavartham.ui.dialogs.prompt import Prompt

    folders = app.studio.settings.folders

    def accept(text: str) -> None:
        folder = os.path.realpath(os.path.expanduser(text))  # noqa: PTH111
        if folder not in folders and not Path(folder).is_dir():
            raise AavarthamError(f"{folder} is not a folder")
        app.configure(folders=[each for each in folders if each != folder] if folder in folders else [*folders, folder])
        app.studio.save()
        done()

    listed = f"Already listed (type one again to remove it): {', '.join(folders)}" * bool(folders)
    app.push_screen(Prompt("Folder of songs", accept, str(Path.cwd()), listed))
