"""Short runs of dialogs that both the library and the practice screen can start."""

import os
from functools import partial
from pathlib import Path

from aavartham.editing.document import Document, create
from aavartham.formats.reading import progress
from aavartham.model.errors import AavarthamError
from aavartham.model.raga import Raga
from aavartham.model.sruti import Sruti
from aavartham.model.talas import ADI, JATIS, find_tala
from aavartham.practice import lessons
from aavartham.session import generated
from aavartham.storage.readings import free_path
from aavartham.storage.typed_paths import typed_path
from aavartham.ui.dialogs.info import InfoDialog, listing
from aavartham.ui.dialogs.page_progress import PageProgress
from aavartham.ui.dialogs.picker import Picker, raga_picker, tala_picker
from aavartham.ui.dialogs.prompt import Prompt
from aavartham.ui.dialogs.raga_card import RagaCard
from aavartham.ui.host import Action, Host, nothing

_SRUTIS = range(54, 66)
_VOICES = dict.fromkeys((54, 55, 56), "usual for women and children") | dict.fromkeys((60, 61, 62), "usual for men")
_KINDS = [
    (("geetham", 1), "Geetham", "one swara to a beat"),
    (("swarajati", 2), "Swarajati", "two to a beat"),
    (("varnam", 4), "Varnam", "four to a beat"),
    (("kriti", 4), "Kriti", "four to a beat"),
    (("", 3), "In tisra gati", "three to a beat"),
]
_RECENT_DAYS = 14
_ALANKARAM_SETS = (("", "The seven alankarams", "in their usual jatis"), ("all", "All 35", "every jati of each"))


def begin(host: Host) -> None:
    """A newcomer's first two steps."""

    def with_sruti(sruti: str) -> None:
        host.configure(sruti=sruti)
        host.open(generated.lesson("sarali", lessons.FIRST_RAGA))

    srutis = [(str(Sruti(key)), f"{Sruti(key)} · {Sruti(key).kattai} kattai", _VOICES.get(key, "")) for key in _SRUTIS]
    host.ask(Picker("Your sruti. Later, f finds it from your voice", srutis, str(Sruti())), with_sruti)


def new_song(host: Host) -> None:
    """It is saved at once among the user's own songs, and opened in the editor."""

    def with_title(title: str) -> None:
        if not title:
            raise AavarthamError("Type a title.")
        host.later(lambda: host.ask(raga_picker(host.look, lessons.FIRST_RAGA), partial(with_raga, title)))

    def with_raga(title: str, raga: str) -> None:
        host.ask(tala_picker(ADI.label), partial(with_tala, title, raga))

    def with_tala(title: str, raga: str, tala: str) -> None:
        host.ask(Picker("Kind", _KINDS), partial(write, title, raga, tala))

    def write(title: str, raga: str, tala: str, how: tuple[str, int]) -> None:
        from aavartham.editing import structure

        path, (kind, gati) = free_path(None, title, ".vna"), how
        create(path, structure.new_song(title, raga, find_tala(tala) or ADI, gati, kind).encode())
        host.open(Document.open(path), host.edit)

    host.show(Prompt("Title of the new song", with_title))


def about_lesson(name: str) -> str:
    return "Turns on the microphone, for the tuner" if name == lessons.WARM_UP else "Lesson, in any raga"


def choose_lesson(host: Host, name: str = "") -> None:
    def with_raga(raga: str) -> None:
        if name == "alankaram":
            host.ask(
                tala_picker("", *_ALANKARAM_SETS), lambda tala: host.open(generated.lesson(name, raga, tala or None))
            )
        else:
            host.open(generated.lesson(name, raga), host.listen if name == lessons.WARM_UP else nothing)

    if name:
        host.ask(raga_picker(host.look, lessons.FIRST_RAGA), with_raga)
    else:
        options = [(key, title, about_lesson(key)) for key, title in lessons.LESSONS.items()]
        host.ask(Picker("Lesson", options, is_wide=True), lambda key: choose_lesson(host, key))


def choose_tala(host: Host) -> None:
    def with_tala(name: str) -> None:
        names = {1: "Beats only", **JATIS}
        gatis = [
            (gati, f"{gati}  {names.get(gati, '')}", f"{gati} to a beat, spoken as konnakkol" if gati > 1 else "")
            for gati in lessons.GATIS
        ]
        host.ask(
            Picker("Gati", gatis),
            lambda gati: host.open(generated.tala_alone(find_tala(name) or ADI, gati), play=True),
        )

    host.ask(tala_picker(host.studio.session.song.tala.label), with_tala)


def show_raga(host: Host, raga: Raga) -> None:
    host.show(RagaCard(raga, host.studio.session, host.look))


def toggle_theme(host: Host) -> None:
    host.configure(theme="light" if host.studio.settings.theme == "dark" else "dark")


def show_log(host: Host) -> None:
    host.studio.save()
    days = host.studio.log.minutes_by_day()
    longest = max(days.values(), default=0) or 1
    by_day = [
        (day, f"{minutes:5.1f} min  " + "▮" * max(round(30 * minutes / longest), 1)) for day, minutes in days.items()
    ]
    by_song = []
    for title, total in host.studio.log.by_song():
        tempos = [f"best {tempo:g} bpm at speed {speed}" for speed, tempo in sorted(total.tempos.items())]
        sung = [f"last sung {total.scores[-1]:.0%} in tune, best {max(total.scores):.0%}"] if total.scores else []
        by_song.append((title[:28], " · ".join([f"{total.seconds / 60:.1f} min", *tempos, *sung])))
    groups = {"Minutes by day": by_day[:_RECENT_DAYS], "Songs": by_song}
    if len(by_day) > _RECENT_DAYS:
        groups["Earlier days"] = by_day[_RECENT_DAYS:]
    if not days:
        groups = {"": [("", "Nothing yet. Time spent playing is counted here.")]}
    host.show(InfoDialog("Practice log", listing(groups)))


def add_folder(host: Host, done: Action) -> None:
    folders = host.studio.settings.folders

    def accept(text: str) -> None:
        folder = os.path.realpath(typed_path(text))
        if folder not in folders and not Path(folder).is_dir():
            raise AavarthamError(f"{folder} is not a folder")
        host.configure(
            folders=[each for each in folders if each != folder] if folder in folders else [*folders, folder]
        )
        host.studio.save()
        done()

    listed = f"Already listed (type one again to remove it): {', '.join(folders)}" if folders else ""
    host.show(Prompt("Folder of songs", accept, str(Path.cwd()), listed))


def open_file(host: Host, path: Path, play: bool = False) -> None:
    """A picture that has not been read before takes some seconds, so that is done in the background."""

    def show(result: Document | AavarthamError) -> None:
        if isinstance(result, AavarthamError):
            raise result
        host.open(result)

    try:
        with progress.followed_by(progress.refuse):
            document = Document.open(path, anyway=not play)
    except progress.NotReadYetError:
        host.ask(PageProgress(path), show)
    else:
        host.open(document, play=play)
