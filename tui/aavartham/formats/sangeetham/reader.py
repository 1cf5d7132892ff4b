"""sangeetham text to a song. This pass runs the command stack and gathers parallel roles into groups."""

import re
from dataclasses import replace
from fractions import Fraction

from aavartham.formats.reading import header, limits
from aavartham.formats.reading.builder import Builder
from aavartham.formats.reading.decode import lines_of, straighten
from aavartham.formats.sangeetham import roles
from aavartham.formats.sangeetham.role_durations import Group, State, lay_out
from aavartham.formats.sangeetham.roles import SAHITYA, SWARAS, RoleLine, Word
from aavartham.formats.sangeetham.scanner import Token, command_of, scan
from aavartham.model.names import stem
from aavartham.model.song import ZERO, Place, Song
from aavartham.model.tala import Tala
from aavartham.model.talas import find_tala

_FIELD = re.compile(r"#\s*([A-Za-z]{3,12})\s*[-:]\s*(.+)")
_NUMBER = re.compile(r"-?[0-9]{1,4}(/[1-9][0-9]{0,3})?")


def read(text: str) -> Song:
    text = straighten("\n".join(lines_of(text)))
    music = re.sub(r"(?m)^ *\[S[ha].*|#.*|\\\w+\{[^{}\n]*\}", "", text)
    limits.check_units(sum(map(music.count, "SRGMPDNsrgmpdn,;_")))
    return _Reader().read(text)


class _Reader:
    def __init__(self) -> None:
        self.builder = Builder()
        self.report = self.builder.report
        self.stack, self.groups = [State()], [Group(State())]
        self.line, self.line_state = RoleLine(), State()
        self.fields: dict[str, tuple[str, Place]] = {}
        self.defined: dict[str, dict[str, str]] = {}
        self.next = Group(State())
        """Gathers what applies to the next group."""
        self.parted = self.blank = True

    def read(self, text: str) -> Song:
        readers = {
            "word": self._word, "bar": self._bar, "role": self._role, "section": self._section, "close": self._close,
            "pop": self._pop, "remark": self._remark, "command": self._command, "end": self._end,
        }  # fmt: skip
        for token in scan(text, self.report):
            readers[token.kind](token)
            self.blank = token.kind == "end"
        lay_out(self.builder, [group for group in self.groups if group.lines], self.fields)
        return self.builder.finish()

    def _push(self, state: State, place: Place) -> None:
        self.stack.append(state)
        limits.check(len(self.stack), limits.COMMANDS, "commands open at once", place.line)
        limits.check_nesting(len(state.sections), place.line)

    def _word(self, token: Token) -> None:
        if token.text.strip("."):
            self.line_state = self.line_state if any(self.line.bars) else self.stack[-1]
            self.line.bars[-1].append(Word(token, self.stack[-1].length))
            self.line.last_bar = ""

    def _bar(self, token: Token) -> None:
        self.line.opens_with_bar |= not any(self.line.bars)
        self.line.last_bar = token.text
        if self.line.bars[-1]:
            self.line.bars.append([])

    def _role(self, token: Token) -> None:
        self._end(token)
        self.line.role = roles.role_of_tag(token.text)

    def _section(self, token: Token) -> None:
        self._end(token)
        name, state = token.text[1 : token.text.index("]")], self.stack[-1]
        self._push(replace(state, command="{", sections=(*state.sections, (name, token.place))), token.place)

    def _close(self, token: Token) -> None:
        self._end(token)
        self._pop(token._replace(text="\\-{"))

    def _pop(self, token: Token) -> None:
        name = stem(token.text[2:]) or token.text[2:]
        open_ = [at for at, state in enumerate(self.stack) if at and name in ("", state.command)]
        if open_:
            del self.stack[open_[-1] :]
        else:
            self.report.warn(token.place, "there is nothing open for this to close: skipped")

    def _remark(self, token: Token) -> None:
        if (field := _FIELD.fullmatch(token.text)) and not self.groups[-1].lines:
            key = stem(field[1]) if stem(field[1]) in ("raga", "tala") else field[1].lower()
            self.fields[key] = (field[2].strip(), token.place)
        elif text := token.text.lstrip("\\#").strip():
            self.next.comments.append(text)

    def _command(self, token: Token) -> None:
        written, arguments = command_of(token.text)
        name, state, place, value = stem(written), self.stack[-1], token.place, arguments.get("name", "")
        if name == "tala" and not arguments:  # the specification's own example closes a tala this way
            return self._pop(token._replace(text="\\-tala"))
        state = replace(state, command=name)
        if name == "set":
            self.defined[value] = arguments
        elif name == "tala":
            arguments = self.defined.get(value, {}) | arguments
            state = replace(
                state, tala=self._tala(arguments, place), length=self._length(arguments.get("duration"), place)
            )
        elif name == "duration":
            state = replace(state, length=self._length(value, place))
        elif name == "grace":
            state = replace(state, length=ZERO)
        elif name in ("part", "section"):
            state = replace(state, sections=(*state.sections, (value, place)))
        elif name == "raga":
            mela, up, down = (arguments.get(key, "") for key in ("mela", "arohana", "avarohana"))
            state = replace(
                state, raga=header.resolve_raga(self.report, place, value, header.whole_number(mela), up, down)
            )
        elif name == "tempo":
            state = replace(state, tempo=header.resolve_tempo(self.report, place, value))
        elif name == "eduppu" and _NUMBER.fullmatch(value):
            self.next.eduppu = Fraction(value)
        elif name == "sama":
            self.next.samam_here = True
        else:
            self.report.info(place, f"the command \\{written} is kept, and does nothing here")
            self.next.comments.append(" ".join(token.text.split()))
        return self._push(state, place)

    def _tala(self, arguments: dict[str, str], place: Place) -> Tala:
        """A known name beats the pattern, since the format's own pattern for Adi is a beat short."""
        name, pattern = arguments.get("name", ""), arguments.get("pattern", "")
        groups = "|".join("+" + "2" * (part.count(",") - 1) for part in pattern.split("|") if "," in part)
        return (
            find_tala(name)
            or find_tala(f"{groups}|".replace("+2|", "+0|"))
            or header.resolve_tala(self.report, place, name)
        )

    def _length(self, text: str | None, place: Place) -> Fraction | None:
        if text is not None and not header.whole_number(text):
            self.report.warn(place, f"a duration is a number of notes to a beat, not “{text[:20]}”")
        return Fraction(1, notes) if (notes := header.whole_number(text or "")) else None

    def _end(self, token: Token) -> None:
        line, self.line = self.line, RoleLine()
        if not any(line.bars):
            self.parted |= self.blank and token.kind == "end"
            return
        group = self.groups[-1]
        under_swaras = not self.parted and SWARAS in group.lines and SAHITYA not in group.lines
        role = line.role or roles.guess_role(line, under_swaras)
        if self.parted or role in group.lines or group.state.sections != self.line_state.sections:
            group, self.next = self.next, Group(State())
            self.groups.append(group)
        if role != SAHITYA or not group.lines:
            group.state = self.line_state
        group.lines[role], self.parted = line, False
