"""The commands, flags, JSON fields and Python names that are released. Lines may be added, but none changed or removed."""

import inspect
import json
import re
from operator import attrgetter

import pytest
import soundfile

import aavartham
from aavartham.cli import main
from aavartham.cli.arguments import parse
from helpers import SCALE, vna_text
from singer import RATE, events_of, voice

IN_APP = "--play --silent --ascii"
PLAYING = (
    "--output out --force --tempo 80 --sruti C# --tuning equal --speed 2 --repeats 2 --voice flute --gamakas full "
    "--mridangam --no-melody --no-drone --no-tala"
)
CHOICES = {
    "--to": "vna gka isargam kern carnatic sng json midi wav flac ogg",
    "--tuning": "just equal",
    "--speed": "1 2 3 tisram trikaalam",
    "--voice": "veena flute violin",
    "--gamakas": "off light full",
}
CALLS = [
    "",
    f"song {IN_APP}",
    "check one two",
    f"export song {PLAYING}",
    f"lesson sarali --raga Mohanam --tala Adi {IN_APP} {PLAYING}",
    f"new song --raga Mohanam --tala Adi --title Study --gati 3 {IN_APP}",
    "score song take.wav --json --sruti 1.5",
    "attach song class.m4a --json",
    "export song -o - --recording --rate 0.5 --aavarthams 3-4 --speed 4",
    *(f"export song -o - --form {form}" for form in ("written", "sung", "class")),
    *(f"export song -o - --to {to} --script tamil --paper letter" for to in ("pdf", "html", "txt", "mp3")),
    *(f"lesson {name}" for name in ("hold", "akaram", "eduppu")),
    *(f"lesson {name}" for name in ("sarali", "janta", "dhatu", "melsthayi", "mandra", "alankaram")),
    *(f"export song -o - {flag} {value}" for flag, values in CHOICES.items() for value in values.split()),
    *(
        f"show song --width 40 --ascii --script {script}"
        for script in ("latin", "tamil", "telugu", "kannada", "malayalam", "devanagari")
    ),
]


@pytest.fixture
def song(tmp_path):
    path = tmp_path / "song.vna"
    path.write_text(vna_text(f"{SCALE}\nS' N D P | M G | R S ||\nS R G | P D | N S' ||"), "utf-8")
    return str(path)


@pytest.mark.parametrize("call", CALLS)
def test_each_command_takes_its_flags(call):
    first = call.partition(" ")[0]
    assert parse(call.split()).command == ("app" if first in ("", "song") else first)


def test_the_defaults_stay():
    export = parse(["export", "song", "-o", "-"])
    assert (export.tempo, export.sruti, export.tuning, export.speed, export.repeats) == (None, None, "just", "1", 1)
    assert (export.voice, export.gamakas, export.mridangam) == ("veena", "light", False)
    assert export.form == "written"
    assert parse(["lesson", "sarali"]).raga == "Mayamalavagowla"
    assert parse(["new", "song"]).gati == 4


def test_the_version_and_the_exit_codes(song, capsys):
    with pytest.raises(SystemExit) as version:
        main(["--version"])
    assert (version.value.code, capsys.readouterr().out.split()[0]) == (0, "aavartham")
    with pytest.raises(SystemExit) as wrong_call:
        main(["export", song])
    assert wrong_call.value.code == 2
    assert main(["show", f"{song}.missing.vna"]) == 1


def test_check_prints_file_line_column_severity_and_message(song, capsys):
    main(["check", song])
    lines = capsys.readouterr().out.splitlines()
    assert lines
    assert all(re.fullmatch(rf"{re.escape(song)}:\d+:\d+: (error|warning|info): .+", line) for line in lines)


def test_the_fields_of_a_song_as_json(song, capsys):
    main(["export", song, "--to", "json", "-o", "-"])
    found = json.loads(capsys.readouterr().out)
    assert found["version"] == 1
    assert found.keys() >= {
        "title", "composer", "sruti", "aavarthams", "tempo", "raga", "tala", "changes", "notes", "sections", "sahitya",
        "konnakkol", "remarks", "voices", "diagnostics",
    }  # fmt: skip
    note = {"start", "duration", "swara", "variant", "semitone", "detune", "syllable", "marks"}
    assert found["notes"][0].keys() >= note
    assert found["diagnostics"][0].keys() >= {"severity", "line", "column", "message"}


def test_the_fields_of_a_score_as_json(song, tmp_path, capsys):
    soundfile.write(tmp_path / "take.wav", voice(events_of(aavartham.load(song), 0.4)), RATE)
    main(["score", song, str(tmp_path / "take.wav"), "--json"])
    found = json.loads(capsys.readouterr().out)
    assert found["version"] == 1
    assert found.keys() >= {"in_tune", "sruti_hz", "weakest", "notes"}
    assert found["notes"][0].keys() >= {"aavartham", "beat", "swara", "result", "sung", "cents", "seconds", "timing"}


@pytest.mark.parametrize(
    ("name", "positional", "keywords"),
    [
        ("load", ["path"], {}),
        ("loads", ["text", "name"], {"name": ""}),
        ("convert", ["song", "to"], {}),
        ("render", ["song"], {"tempo": None, "sruti": None, "drone": True, "tala": True}),
    ],
)
def test_each_function_keeps_its_arguments(name, positional, keywords):
    parameters = inspect.signature(getattr(aavartham, name)).parameters
    assert name in aavartham.__all__
    assert list(parameters)[: len(positional)] == positional
    assert {key: parameters[key].default for key in keywords} == keywords
    added = [each for key, each in parameters.items() if key not in (*positional, *keywords)]
    assert all(each.default is not each.empty for each in added)


def test_each_class_keeps_its_attributes():
    song = aavartham.loads(vna_text(f"{SCALE}\nśrī - - - | - - | - - ||\nS R G | P D | N S' ||", composer="Dasa"))
    assert set(aavartham.__all__) >= {"AavarthamError", "Conversion", "Note", "Song"}
    whole = attrgetter("title", "composer", "tempo", "end", "raga.name", "raga.mela", "tala.name", "tala.beats")
    assert whole(song) == ("Study", "Dasa", 60, 16, "Mayamalavagowla", 15, "Adi", 8)
    note = attrgetter("start", "duration", "end", "detune", "swara.letter", "swara.variant", "swara.octave")
    assert (*note(song.notes[1]), song.notes[1].swara.semitone) == (1, 1, 2, 0, "R", 1, 0, 1)
    assert attrgetter("start", "text")(song.sahitya[0]) == (0, "śrī")
    assert attrgetter("start", "end")(song.aavarthams[1]) == (8, 16)
    severity, message, line, column = attrgetter("severity", "message", "place.line", "place.column")(
        song.diagnostics[0]
    )
    assert (severity, "short" in message, line, column) == ("warning", True, 10, 1)
    conversion = aavartham.convert(song, "isargam")
    assert ("Study" in conversion.text, "sahitya" in conversion.losses) == (True, True)
