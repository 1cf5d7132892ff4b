"""The score command: marks a recording, and says how it went in words or in JSON."""

import json
from argparse import Namespace
from typing import Any

from aavartham.audio.recordings.decoding import decoded
from aavartham.listening.alignment import ANOTHER_SONG, align_recording
from aavartham.listening.following import notes_to_follow
from aavartham.listening.marks import RecordingMarks, Result, by_aavartham, described, in_tune, mark_recording, weakest
from aavartham.listening.pitch import RATE, track_pitch
from aavartham.model.errors import AavarthamError
from aavartham.model.song import Song
from aavartham.model.sruti import Sruti
from aavartham.model.text import clock, counted, safe

VERSION = 1


def report(song: Song, options: Namespace) -> str:
    try:
        notes_to_follow(song)
    except AavarthamError as error:
        raise AavarthamError(f"{options.song}: {error}") from None
    try:
        heard = track_pitch(decoded(options.recording, RATE), RATE)
        is_doubted = align_recording(song, heard).doubt == ANOTHER_SONG
        marks = mark_recording(song, heard, options.sruti.hz if options.sruti else None, is_doubted)
    except AavarthamError as error:
        raise AavarthamError(f"{options.recording}: {error}") from None
    if options.json:
        return json.dumps(_data(song, marks) | {"doubt": ANOTHER_SONG if is_doubted else None}, indent=1)
    return "\n".join(map(safe, _lines(song, marks, is_doubted)))


def _data(song: Song, marks: RecordingMarks) -> dict[str, Any]:
    notes = [
        {
            "aavartham": song.aavartham_at(each.note.start).index + 1,
            "beat": str(each.note.start),
            "swara": str(each.note.swara),
            "result": each.result,
            "sung": str(each.sung) if each.sung else None,
            "cents": None if each.cents is None else round(each.cents),
            "seconds": None if each.onset is None else round(each.onset, 2),
            "timing": each.timing or None,
            "plain": each.is_plain,
        }
        for each in marks.verdicts
    ]
    return {
        "version": VERSION,
        "in_tune": round(in_tune(marks.verdicts) or 0, 4),
        "sruti_hz": round(marks.sa_hz, 2),
        "weakest": [index + 1 for index in weakest(by_aavartham(song, marks.verdicts))],
        "notes": notes,
        "variants": [{"written": each.written.name, "sung": each.sung.name} for each in marks.wrong_variants],
    }


def _lines(song: Song, marks: RecordingMarks, is_doubted: bool) -> list[str]:
    groups, score = by_aavartham(song, marks.verdicts), in_tune(marks.verdicts) or 0
    sung, sruti = sum(each.result is not Result.NOT_SUNG for each in marks.verdicts), Sruti.from_hz(marks.sa_hz)
    lines = [
        f"{song.title}: {score:.0%} of {counted(sung, 'swara')} in tune",
        f"Sa was {marks.sa_hz:.1f} Hz: sruti {sruti}, {sruti.kattai} kattai",
        *map(str, marks.wrong_variants),
        "",
        "aavartham    at",
    ]
    for index, verdicts in sorted(groups.items()):
        onset = next((each.onset for each in verdicts if each.onset), 0)
        lines.append(f"{index + 1:9} {clock(onset):>5}  {described(verdicts, 3)}")
    weak = ", ".join(str(index + 1) for index in weakest(groups))
    lines += ["", f"Weakest: {weak}" if weak else "Every aavartham was clean."]
    if len(groups) < (total := len({song.aavartham_at(note.start).index for note in song.notes})):
        lines.append(f"{total - len(groups)} of the song's {total} aavarthams were not in the recording.")
    if is_doubted:
        lines.insert(1, f"Other tunes fit it nearly as well, so {ANOTHER_SONG}. Then these marks mean little.")
    return lines
