"""The traditional exercises in any raga, written out as VNA, so that a lesson is an ordinary song.

An exercise is a shape in steps of the scale. It climbs by the arohana's swaras and descends by the avarohana's, so a
five- or six-note raga gets the same shapes in its own notes.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice, pairwise, zip_longest
from typing import NamedTuple

from aavartham.model import ragas
from aavartham.model.errors import AavarthamError
from aavartham.model.raga import Raga
from aavartham.model.swara import LETTERS, Swara, octave_marks, step_of
from aavartham.model.tala import Tala
from aavartham.model.talas import ADI, FAMILIES, JATIS, find_tala, spelling, suladi
from aavartham.practice import lesson_tables as tables

LESSONS = {
    "sarali": "Sarali varisai", "janta": "Janta varisai", "dhatu": "Dhatu varisai", "melsthayi": "Melsthayi varisai",
    "mandra": "Mandra sthayi varisai", "alankaram": "Alankarams", "hold": "Holding Sa, Pa and upper Sa",
    "akaram": "Akaram", "eduppu": "Entering after samam",
}  # fmt: skip
KIND = "lesson"
WARM_UP, FIRST_RAGA = "hold", "Mayamalavagowla"
_EDUPPUS = {"1/4": "a quarter", "1/2": "a half", "3/4": "three quarters"}
_Steps = list[int | None]
"""Steps above Sa, with None for a hold."""


class _Scale(NamedTuple):
    letters: str

    def __len__(self) -> int:
        return len(self.letters)

    def spell(self, steps: _Steps, mirrored: bool = False) -> list[str]:
        positions = (step if step is None or not mirrored else len(self) - step for step in steps)
        return ["," if at is None else self.letters[at % len(self)] + octave_marks(at // len(self)) for at in positions]


def lesson_text(name: str, raga_name: str, tala_name: str | None = None) -> str:
    """For the alankarams, the tala may be any of the 35, or `all`. With none, they are the usual seven."""
    raga = ragas.find_raga(raga_name)
    if raga is None:
        raise AavarthamError(ragas.unknown_raga(raga_name))
    tala = find_tala(tala_name) if tala_name else None
    if tala_name and not tala and (name, tala_name) != ("alankaram", "all"):
        raise AavarthamError(f"unknown tala “{tala_name}”")
    up, down = _scale(raga, raga.arohana), _scale(raga, raga.avarohana)
    if name == "alankaram":
        exercises = list(_alankarams(up, down, tala, everything=tala_name == "all"))
    elif name == "eduppu":
        exercises = [(f"{words} after samam", tala or ADI, next(_sarali(up, down))) for words in _EDUPPUS.values()]
    else:
        exercises = [(f"{name} {n}", tala or ADI, notes) for n, notes in enumerate(_VARISAIS[name](up, down), 1)]
    first = exercises[0][1]
    lines = [
        "---",
        f'title: "{LESSONS[name]}"',
        f'raga: "{raga.name}"',
        f'tala: "{spelling(first)}"',
        f'type: "{KIND}"',
        "---",
    ]
    for (heading, own, notes), eduppu in zip_longest(exercises, _EDUPPUS if name == "eduppu" else ()):
        lines += ["", f"[{heading}]"]
        if own != first:
            lines.append(f'@tala: "{spelling(own)}"')
        if lines.count("") == 1 and (warning := unsuited(name, raga)):
            lines.append(f"# remark: {warning}")
        if eduppu:
            lines += [f"@eduppu: {eduppu}", " ".join(f"{note}:1" for note in notes)]
        elif name == WARM_UP:
            lines += ["# remark: Hold each on one breath, and keep the tuner's needle still.", *_held(notes, own)]
        else:
            lines += _aavarthams(notes, own, "ā" if name == "akaram" else "")
    return "\n".join(lines) + "\n"


def unsuited(name: str, raga: Raga) -> str:
    """Why the exercise does not suit the raga. Nothing, if it does."""
    for word, scale, direction in (("arohana", raga.arohana, 1), ("avarohana", raga.avarohana, -1)):
        if name != WARM_UP and any((b.step - a.step) * direction < 0 for a, b in pairwise(scale)):
            written = " ".join(swara.letter for swara in scale)
            return f"{raga.name} does not suit this exercise, which straightens its vakra {word}: {written}."
    return ""


def _scale(raga: Raga, swaras: tuple[Swara, ...]) -> _Scale:
    """A crooked scale is straightened, and one of under five notes borrows from the other direction."""
    letters = {swara.letter for swara in swaras}
    if len(letters) < 5:
        letters = {swara.letter for swara in (*raga.arohana, *raga.avarohana)}
    return _Scale("".join(letter for letter in LETTERS if letter in letters or letter == "S"))


def _steps(text: str) -> _Steps:
    return [step_of(letter, len(upper)) if letter else None for letter, upper in re.findall(r"([A-S])('?)|,", text)]


def _top(steps: _Steps) -> int:
    return max(step or 0 for step in steps)


def _sarali(up: _Scale, down: _Scale) -> Iterator[list[str]]:
    def run(row: str, scale: _Scale) -> _Steps:
        """A run to the top stops at the top of a shorter scale, and holds for the beats left over."""
        steps = _steps(row)
        limit = len(scale) - (7 - _top(steps)) if _top(steps) > 5 else 5
        return [step if step is None or step <= limit else None for step in steps]

    for text in tables.SARALI_MIRRORED:
        halves = ((up, False), (down, True))
        yield [note for scale, back in halves for row in text.split("/") for note in scale.spell(run(row, scale), back)]
    yield from (_phrases(text, up, down) for text in tables.SARALI_PLAIN)


def _phrases(text: str, up: _Scale, down: _Scale, mirrored: bool = False) -> list[str]:
    """Fit each group of four to a scale by keeping its shape about the Sa in it, or else about the middle."""
    notes: list[str] = []
    for row in text.split("/"):
        steps = [7 - step if mirrored and step is not None else step for step in _steps(row)]
        if steps in (list(range(8)), list(range(7, -1, -1))):
            scale = down if steps[0] else up
            notes += scale.spell([*range(len(scale) + 1), *[None] * (7 - len(scale))], mirrored=bool(steps[0]))
            continue
        for group in (steps[:4], steps[4:]):
            sounded = [step for step in group if step is not None]
            scale = up if sounded[-1] > sounded[0] else down
            middle = sum(letter in "SRGM" for letter in scale.letters)
            shift = 0 if min(sounded) <= 0 else len(scale) - 7 if max(sounded) >= 7 else middle - 4
            notes += scale.spell([step if step is None else step + shift for step in group])
    return notes


def _climb(text: str, up: _Scale, down: _Scale) -> list[str]:
    steps = _steps(text)
    return [
        note
        for scale, back in ((up, False), (down, True))
        for start in range(max(len(scale) - _top(steps), 0) + 1)
        for note in scale.spell([step if step is None else step + start for step in steps], back)
    ]


def _janta(up: _Scale, down: _Scale) -> Iterator[list[str]]:
    halves = (_phrases(row, up, down) for row in (tables.UP, tables.DOWN))
    yield [note for half in halves for note in half for _ in range(2)]
    yield from (_climb(text, up, down) for text in tables.JANTA)


def _sthayi(up: _Scale, down: _Scale, mirrored: bool) -> Iterator[list[str]]:
    for reach in range(len(tables.STHAYI_REACHES) + 1):
        rows = (tables.STHAYI_OPENING, *reversed(tables.STHAYI_REACHES[:reach]), tables.STHAYI_CLOSE)
        yield _phrases("/".join(rows), up, down, mirrored)


def _steady_notes(up: _Scale, down: _Scale) -> Iterator[list[str]]:
    """A raga that has no Pa holds its Ma."""
    middle = next((letter for letter in "PM" if letter in up.letters + down.letters), "S")
    yield ["S", middle, "S'", middle, "S"]


def _held(notes: list[str], tala: Tala) -> Iterator[str]:
    """Each for an aavartham, less a beat to breathe in."""
    for note in notes:
        yield from _aavarthams([note, *[","] * (tala.beats - 2), "-"][: tala.beats], tala)


_VARISAIS: dict[str, Callable[[_Scale, _Scale], Iterator[list[str]]]] = {
    "sarali": _sarali,
    "janta": _janta,
    "hold": _steady_notes,
    "akaram": lambda up, down: islice(_sarali(up, down), len(tables.SARALI_MIRRORED)),
    "dhatu": lambda up, down: (_climb(text, up, down) for text in tables.DHATU),
    "melsthayi": lambda up, down: _sthayi(up, down, False),
    "mandra": lambda up, down: _sthayi(up, down, True),
}


def _alankarams(
    up: _Scale, down: _Scale, wanted: Tala | None, everything: bool
) -> Iterator[tuple[str, Tala, list[str]]]:
    chosen = [
        (family, jati)
        for family, (_, usual) in FAMILIES.items()
        for jati in JATIS
        if (suladi(family, jati).angas == wanted.angas if wanted else everything or jati == usual)
    ]
    if wanted and not chosen:
        raise AavarthamError(f"there is no alankaram in {wanted.name}: they are in the 35 suladi talas")
    for family, jati in chosen:
        parts = zip(tables.ALANKARAMS[family].split(), FAMILIES[family][0], strict=True)
        pattern = "".join(tables.LAGHUS[part].get(jati, part) if anga == "I" else part for part, anga in parts)
        yield f"{JATIS[jati]} {family}", wanted or suladi(family, jati), _climb(pattern, up, down)


def _aavarthams(notes: list[str], tala: Tala, vowel: str = "") -> Iterator[str]:
    """A note to a beat. The last is held to the end of its aavartham, and a vowel lasts for all of one."""
    notes = notes + [","] * (-len(notes) % tala.beats)
    for first in range(0, len(notes), tala.beats):
        angas = (notes[first + start :][: anga.beats] for start, anga in zip(tala.anga_starts, tala.angas, strict=True))
        yield " | ".join(" ".join(f"{note:2}" for note in anga) for anga in angas) + " ||"
        if vowel:
            yield (
                "sahitya = "
                + " | ".join(" ".join("-" * anga.beats) for anga in tala.angas).replace("-", vowel, 1)
                + " ||"
            )


_SOLKATTU = {2: "ta`ka", 3: "ta`ki`ta", 4: "ta`ka`di`mi", 5: "ta`ka`ta`ki`ta", 6: "ta`ki`ta`ta`ki`ta"}
_SOLKATTU |= {7: "ta`ki`ta`ta`ka`di`mi", 8: "ta`ka`di`mi`ta`ka`ju`nu", 9: "ta`ka`di`mi`ta`ka`ta`ki`ta"}
GATIS = (1, *_SOLKATTU)


def tala_text(tala: Tala, gati: int) -> str:
    """One aavartham with no melody, in which the gati is spoken as konnakkol."""
    line = " ".join([f"{_SOLKATTU[gati]}:{gati}" if gati > 1 else "-:1"] * tala.counts)
    head = f'---\ntitle: "Tala and tanpura"\nraga: "Mayamalavagowla"\ntala: "{spelling(tala)}"\ngati: {gati}\n---\n'
    role = "konnakkol = " if gati > 1 else ""
    return f"{head}\n{role}{line}\n"


def scale_text(raga: Raga) -> str:
    """The arohana and avarohana, each with its last note held."""
    halves = (" ".join(f"{swara}:1" for swara in scale) + " ,:1" for scale in (raga.arohana, raga.avarohana))
    return f'---\ntitle: "{raga.name}"\nraga: "{raga.mela}"\ntala: "+"\ntempo: 100\ntype: "{KIND}"\n---\n' + "\n".join(
        halves
    )
