"""The command line's grammar."""

import argparse
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from aavartham.audio.sound import DEFAULT_SOUND, GAMAKAS, VOICES
from aavartham.formats.outputs import OUTPUTS, PAPERS
from aavartham.layout.scripts import SCRIPTS
from aavartham.model.sruti import Sruti
from aavartham.model.swara import Tuning
from aavartham.model.text import safe
from aavartham.practice.forms import FORMS
from aavartham.practice.lessons import LESSONS
from aavartham.practice.playlist import RATES
from aavartham.practice.speeds import SPEEDS

_COMMANDS = {
    "show": "print the grid",
    "check": "report what is wrong in files",
    "export": "write a song as a page to print, as sound or in another notation",
    "lesson": "open or write a traditional exercise in any raga",
    "score": "mark each swara of a recording against the notation",
    "attach": "line a recording of a class up with a song, and remember it",
    "find": "search the library by a phrase of swaras, or by words",
    "new": "start a song from a raga and a tala",
}
# Abbreviations that worked in a release, and that a later flag would have made ambiguous.
_FORCE = dict.fromkeys(("--f", "--fo", "--for"), "--force")
_SHORT_FLAGS = {
    "export": _FORCE | {"--r": "--repeats", "--re": "--repeats"},
    "lesson": _FORCE | {"--a": "--ascii", "--p": "--play"},
}
_RECORDING = "sound or video: M4A, AAC, MP3, Opus, Ogg, WebM, WAV, FLAC, MP4"
_SONG = "a file, part of a title in the library, or HOST:PATH on another machine"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, safe(f"{self.prog}: {message} (see {self.prog} --help)") + "\n")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any) -> None:
        from importlib.metadata import version

        print(f"aavartham {version('aavartham')}")
        parser.exit()


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """The first word names a command, or else the app is wanted."""
    command = arguments[0] if arguments and arguments[0] in _COMMANDS else "app"
    if command == "app":
        listing = "\n".join(f"  {name:8}{purpose}" for name, purpose in _COMMANDS.items())
        parser = _Parser(
            "aavartham",
            description="Practise Carnatic music in the terminal.",
            epilog=f"other commands, each with its own --help:\n{listing}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
    else:
        parser = _Parser(f"aavartham {command}", description=_COMMANDS[command].capitalize() + ".")
    _GRAMMARS[command](parser)
    parser.set_defaults(command=command, usage_error=parser.error)
    short = _SHORT_FLAGS.get(command, {})
    rest = (word.partition("=") for word in (arguments if command == "app" else arguments[1:]))
    return parser.parse_args([short.get(flag, flag) + sign + value for flag, sign, value in rest])


def _app(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("song", metavar="SONG", nargs="?", help=_SONG)
    parser.add_argument("pages", metavar="PICTURE", nargs="*", type=Path, help="further pages, if SONG is a picture")
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    _in_app(parser)


def _in_app(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--play", action="store_true", help="start playing at once")
    parser.add_argument("--silent", action="store_true", help="use no sound device")
    _ascii(parser)


def _ascii(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ascii", action="store_true", help="plain ASCII, as when the locale is not UTF-8")


def _new(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="here, or HOST:PATH on another machine")
    parser.add_argument("--raga", metavar="R", help="asked for if not given")
    parser.add_argument("--tala", metavar="T", help="asked for if not given")
    parser.add_argument("--title", help="default: the file's name")
    parser.add_argument("--gati", metavar="N", type=_between(1, 9), default=4, help="units to a beat (default: 4)")
    _in_app(parser)


def _lesson(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", choices=LESSONS, help=" ".join(LESSONS))
    parser.add_argument("--raga", metavar="R", default="Mayamalavagowla", help="default: Mayamalavagowla")
    parser.add_argument("--tala", metavar="T", help="default: Adi, or the seven alankarams' own. “all” gives all 35")
    _in_app(parser)
    _output(parser, required=False)
    parser.set_defaults(recording=False, rate=None)


def _show(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("song", metavar="SONG", help=_SONG)
    parser.add_argument("--width", metavar="N", type=_between(20, 2000), help="columns (default: the terminal's)")
    parser.add_argument("--script", choices=SCRIPTS[1:], default=SCRIPTS[0], help="for swaras and sahitya")
    _ascii(parser)


def _check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path)


def _score(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("song", metavar="SONG", help=_SONG)
    parser.add_argument("recording", metavar="RECORDING", type=Path, help=_RECORDING)
    parser.add_argument("--json", action="store_true", help="print every note's result as JSON")
    parser.add_argument("--sruti", type=_sruti, help="hold the singer to this Sa (default: find their own)")


def _find(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("query", nargs="+", metavar="QUERY", help='swaras, such as "G P D S\'", or words in any script')
    parser.add_argument("--json", action="store_true", help="print the matches as JSON")


def _attach(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("song", metavar="SONG", help=_SONG)
    parser.add_argument("recording", metavar="RECORDING", type=Path, help=_RECORDING)
    parser.add_argument("--json", action="store_true", help="print where each aavartham is sung as JSON")
    parser.add_argument("--anyway", action="store_true", help="keep it however poorly it fits the song")
    parser.add_argument(
        "--samams",
        metavar="FILE",
        type=Path,
        help="line it up on these times: seconds, one to a line, or Audacity labels",
    )


def _export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("song", metavar="SONG", help=_SONG)
    _output(parser, required=True)
    teacher = parser.add_argument_group("the attached recording")
    teacher.add_argument("--recording", action="store_true", help="play it in place of the melody")
    teacher.add_argument("--rate", metavar="R", type=_rate, help="its speed: 0.5 is half, at the same pitch")


def _output(parser: argparse.ArgumentParser, required: bool) -> None:
    parser.add_argument(
        "-o", "--output", metavar="OUT", required=required, help="a file, HOST:PATH, or - for standard output"
    )
    parser.add_argument(
        "--to", metavar="FORMAT", choices=OUTPUTS, help=f"{' '.join(OUTPUTS)} (default: by OUT's ending)"
    )
    parser.add_argument("--force", action="store_true", help="overwrite OUT if it exists")
    parser.add_argument("--aavarthams", metavar="A-B", type=_range, help="a passage, numbered as in the grid")
    page = parser.add_argument_group("printing")
    page.add_argument("--script", choices=SCRIPTS[1:], default=SCRIPTS[0], help="for swaras and sahitya")
    page.add_argument("--paper", choices=PAPERS, type=str.lower, default=PAPERS[0], help="(default: %(default)s)")
    sound = parser.add_argument_group("playing")
    sound.add_argument("--tempo", metavar="BPM", type=_between(10, 400), help="counts a minute")
    sound.add_argument("--sruti", type=_sruti, help="Sa, as a note (C#) or a kattai (1.5)")
    sound.add_argument("--tuning", type=Tuning, choices=list(Tuning), default=DEFAULT_SOUND.tuning)
    sound.add_argument("--speed", choices=SPEEDS, default="1", help="over an unchanged tala")
    sound.add_argument("--form", choices=FORMS, default="written", help="the order of playing (default: %(default)s)")
    sound.add_argument("--repeats", metavar="N", type=_between(1, 999), default=1, help="times through")
    sound.add_argument("--voice", choices=VOICES, default=DEFAULT_SOUND.voice)
    sound.add_argument(
        "--gamakas", choices=GAMAKAS, default=DEFAULT_SOUND.gamakas, help="automatic ones (default: %(default)s)"
    )
    sound.add_argument("--mridangam", action="store_true", help="add an accompaniment")
    for part in ("melody", "drone", "tala"):
        sound.add_argument(f"--no-{part}", action="store_true", help=f"leave the {part} out")


def _between(low: int, high: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 9 and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"“{text}” is not a whole number from {low} to {high}")
        return int(text)

    return convert


def _range(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{1,6})(?:[-–]([0-9]{1,6}))?", text)
    if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]):
        raise argparse.ArgumentTypeError(f"“{text}” is not an aavartham or a rising range of them, such as 3-6")
    return int(found[1]), int(found[2] or found[1])


def _rate(text: str) -> float:
    with suppress(ValueError):
        if RATES[0] <= float(text) <= RATES[1]:
            return float(text)
    raise argparse.ArgumentTypeError(f"“{text}” is not a number from {RATES[0]} to {RATES[1]:g}")


def _sruti(text: str) -> Sruti:
    try:
        return Sruti.parse(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


_GRAMMARS = {
    "app": _app,
    "show": _show,
    "check": _check,
    "export": _export,
    "lesson": _lesson,
    "new": _new,
    "score": _score,
    "attach": _attach,
    "find": _find,
}
