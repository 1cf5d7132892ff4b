"""The ways in which sheets are written. A sheet's style is one meaning for each aspect, and a new way is a new row."""

from enum import Enum, auto
from typing import NamedTuple

from aavartham.formats.sheet.signs import Trait as T


class Effect(Enum):
    """What a trait does to its swara. For a mark, that is the swara before it, unless it is said to be the next."""

    LONG = auto()
    HALF = auto()
    HOLD = auto()
    LONG_HOLD = auto()
    PHRASE = auto()
    UP = auto()
    DOWN = auto()
    OUTER = auto()
    """Up or down, whichever the melody makes likelier."""
    NEXT_UP = auto()
    NEXT_DOWN = auto()
    HIGHER = auto()
    LOWER = auto()
    SHUDDHA = auto()
    VIKRIT = auto()
    """Komal, or tivra for Ma."""
    AS_NUMBERED = auto()
    AMONG_TWELVE = auto()
    AS_LENGTH = auto()
    TIMES = auto()
    DIVIDED = auto()
    FOREIGN = auto()
    NEXT_FOREIGN = auto()
    TOGETHER = auto()
    """The next swara is struck with it, and is not the melody."""
    KAMPITA = auto()
    JAARU = auto()
    WORD_IS_A_UNIT = auto()
    GROUP_IS_A_UNIT = auto()


E = Effect
Effects = dict[T, Effect]


class Meaning(NamedTuple):
    key: str
    words: str
    effects: Effects
    cost: float = 0.0
    """How unlikely it is before the lines are looked at. One line that does not add up costs about 3."""


class Aspect(NamedTuple):
    key: str
    label: str
    meanings: tuple[Meaning, ...]

    @property
    def traits(self) -> set[T]:
        return {trait for meaning in self.meanings for trait in meaning.effects} - {T.SMALL}


def _stops(after: Effect, between: Effect, before: Effect) -> Effects:
    return {T.STOP_AFTER: after, T.STOP_BETWEEN: between, T.STOP_BEFORE: before}


def _ticks(after: Effect, between: Effect) -> Effects:
    return {T.TICK_AFTER: after, T.TICK_BETWEEN: between, T.TICK_BEFORE: E.NEXT_DOWN}


CAPITAL = Aspect("capital", "A capital means", (
    Meaning("nothing", "nothing", {}),
    Meaning("long", "twice as long", {T.CAPITAL: E.LONG}, 0.5),
    Meaning("upper", "the upper octave", {T.CAPITAL: E.UP, T.LATE_CAPITAL: E.DOWN}, 1),
    Meaning("middle", "the middle octave, and small the lower", {T.SMALL: E.DOWN}, 1.5),
    Meaning("outer", "the upper or the lower octave", {T.CAPITAL: E.OUTER}, 2),
    Meaning("inner", "the middle octave, and small any other", {T.SMALL: E.OUTER}, 2),
    Meaning("higher", "the higher variant: m is M1", {T.CAPITAL: E.HIGHER, T.SMALL: E.LOWER}, 1.5),
    Meaning("shuddha", "shuddha, and small komal or tivra", {T.CAPITAL: E.SHUDDHA, T.SMALL: E.VIKRIT}, 2),
))  # fmt: skip
DASH = Aspect("dash", "A dash alone is", (
    Meaning("phrase", "a phrase break", {T.DASH: E.PHRASE}, 0.2),
    Meaning("hold", "a hold", {T.DASH: E.HOLD}),
))  # fmt: skip
COMMA = Aspect("comma", "A comma is", (
    Meaning("hold", "a hold", {T.COMMA_AFTER: E.HOLD, T.COMMA: E.HOLD}),
    Meaning("nothing", "a hold, but on a swara only a separator", {T.COMMA: E.HOLD}, 3.2),
    Meaning("groups", "only a separator", {}, 3.3),
    Meaning("lower", "a hold, but on a swara the lower octave", {T.COMMA_AFTER: E.DOWN, T.COMMA: E.HOLD}, 5),
))  # fmt: skip
ASPECTS = (
    CAPITAL,
    DASH,
    Aspect("vowel", "A long vowel means", (
        Meaning("long", "twice as long", {T.LONG_VOWEL: E.LONG}),
        Meaning("nothing", "nothing", {}, 1.5),
    )),
    Aspect("joined-dash", "A dash on a swara is", (
        Meaning("phrase", "a phrase break", {T.DASH_AFTER: E.PHRASE}),
        Meaning("hold", "a hold", {T.DASH_AFTER: E.HOLD}, 1.5),
        Meaning("lower", "the lower octave", {T.DASH_AFTER: E.DOWN}, 1.5),
    )),
    Aspect("stop", "A stop on a swara is", (
        Meaning("lower", "the lower octave", _stops(E.DOWN, E.DOWN, E.NEXT_DOWN)),
        Meaning("sides", "upper after it, and lower before", _stops(E.UP, E.UP, E.NEXT_DOWN), 0.5),
        Meaning("before", "lower before it, and upper at the end", _stops(E.UP, E.NEXT_DOWN, E.NEXT_DOWN), 1.5),
        Meaning("reversed", "upper before it, and lower after", _stops(E.DOWN, E.DOWN, E.NEXT_UP), 2),
        Meaning("hold", "a hold", _stops(E.HOLD, E.HOLD, E.HOLD), 1.5),
        Meaning("nothing", "nothing", {}, 3),
    )),
    Aspect("lone-stop", "A stop alone is", (
        Meaning("hold", "a hold", {T.STOP: E.HOLD}),
        Meaning("nothing", "nothing", {}, 1),
    )),
    Aspect("tilde", "A tilde alone is", (
        Meaning("shake", "a kampita", {T.TILDE_ALONE: E.KAMPITA}),
        Meaning("hold", "a hold", {T.TILDE_ALONE: E.HOLD}, 1),
    )),
    Aspect("underscore", "A _ before a swara is", (
        Meaning("lower", "the lower octave", {T.UNDERSCORE_BEFORE: E.NEXT_DOWN}),
        Meaning("hold", "a hold", {T.UNDERSCORE_BEFORE: E.HOLD}, 0.5),
    )),
    Aspect("joined-underscore", "A _ between swaras is", (
        Meaning("hold", "a hold", {T.UNDERSCORE_BETWEEN: E.HOLD}),
        Meaning("lower", "the lower octave, for the second", {T.UNDERSCORE_BETWEEN: E.NEXT_DOWN}, 1.5),
    )),
    Aspect("caret", "A ^ between swaras is", (
        Meaning("first", "the upper octave, for the first", {T.CARET_BETWEEN: E.UP}),
        Meaning("second", "the upper octave, for the second", {T.CARET_BETWEEN: E.NEXT_UP}, 1),
    )),
    Aspect("slash-number", "A slash and a number is", (
        Meaning("times", "so many units", {T.SLASH_NUMBER: E.TIMES}),
        Meaning("part", "that part of a unit", {T.SLASH_NUMBER: E.DIVIDED}),
    )),
    COMMA,
    Aspect("tick", "A tick after a swara is", (
        Meaning("upper", "the upper octave", _ticks(E.UP, E.UP)),
        Meaning("lower", "the lower octave", _ticks(E.DOWN, E.DOWN), 12),
        Meaning("tivra", "tivra", _ticks(E.HIGHER, E.HIGHER), 12),
    )),
    Aspect("backtick", "A backtick is", (
        Meaning("lower", "the lower octave", {T.BACKTICK: E.DOWN}),
        Meaning("upper", "the upper octave", {T.BACKTICK: E.UP}, 6),
    )),
    Aspect("star", "A star is", (
        Meaning("foreign", "a foreign swara", {T.STAR: E.FOREIGN}),
        Meaning("upper", "the upper octave", {T.STAR: E.UP}, 1),
        Meaning("lower", "the lower octave", {T.STAR: E.DOWN}, 3),
    )),
    Aspect("star-before", "A star before a swara is", (
        Meaning("entry", "where the words come in", {T.STAR_BEFORE: E.PHRASE}),
        Meaning("foreign", "a foreign swara", {T.STAR_BEFORE: E.NEXT_FOREIGN}, 0.5),
        Meaning("lower", "the lower octave", {T.STAR_BEFORE: E.NEXT_DOWN}, 2),
        Meaning("upper", "the upper octave", {T.STAR_BEFORE: E.NEXT_UP}, 3),
    )),
    Aspect("slash", "A slash between swaras is", (
        Meaning("slide", "a slide", {T.SLASH_BETWEEN: E.JAARU}),
        Meaning("together", "two struck together, of which the first is played", {T.SLASH_BETWEEN: E.TOGETHER}, 1),
    )),
    Aspect("bold", "Bold type means", (
        Meaning("nothing", "nothing", {}),
        Meaning("upper", "the upper octave", {T.BOLD: E.UP}, 2),
        Meaning("outer", "the upper or the lower octave", {T.BOLD: E.OUTER}, 3),
    )),
    Aspect("underline", "An underline means", (
        Meaning("half", "half as long", {T.UNDERLINE: E.HALF}),
        Meaning("komal", "komal", {T.UNDERLINE: E.LOWER}, 4),
        Meaning("lower", "the lower octave", {T.UNDERLINE: E.DOWN}, 4),
        Meaning("nothing", "nothing", {}, 4),
    )),
    Aspect("overline", "A line above means", (
        Meaning("nothing", "nothing", {}),
        Meaning("half", "half as long", {T.OVERLINE: E.HALF}, 1),
    )),
    Aspect("brackets", "Brackets mean", (
        Meaning("half", "half as long", {T.BRACKETED: E.HALF}),
        Meaning("nothing", "nothing", {}, 1),
    )),
    Aspect("number", "A number is", (
        Meaning("sixteen", "the variant", {T.NUMBERED: E.AS_NUMBERED}),
        Meaning("twelve", "the variant, with G1 and N1 the flat ones", {T.NUMBERED: E.AMONG_TWELVE}, 1),
        Meaning("length", "the swara's length", {T.NUMBERED: E.AS_LENGTH}, 5),
    )),
    Aspect("spaces", "One unit is", (
        Meaning("sign", "each sign", {}),
        Meaning("word", "all that is written together", {T.SPACED: E.WORD_IS_A_UNIT}, 3),
        Meaning("group", "all between two wide gaps", {T.SPACED: E.GROUP_IS_A_UNIT}, 8),
    )),
)  # fmt: skip
_ALWAYS: Effects = {
    T.HOLD: E.HOLD, T.SEMICOLON: E.LONG_HOLD, T.PLUS: E.UP, T.SHAKE: E.KAMPITA, T.SLIDE: E.JAARU, T.SHARP: E.HIGHER,
    T.DOWN_ARROW: E.DOWN, T.CARET_BEFORE: E.NEXT_UP, T.TIMES: E.TIMES,
}  # fmt: skip


_USUAL = tuple(aspect.meanings[0].key for aspect in ASPECTS)


class Style(NamedTuple):
    """For each of the aspects, in their order, the key of its meaning."""

    keys: tuple[str, ...] = _USUAL

    def meaning(self, aspect: Aspect) -> Meaning:
        key = self.keys[ASPECTS.index(aspect)]
        return next(meaning for meaning in aspect.meanings if meaning.key == key)

    def but(self, aspect: Aspect, meaning: Meaning) -> "Style":
        return Style(
            tuple(meaning.key if each is aspect else key for each, key in zip(ASPECTS, self.keys, strict=True))
        )

    @property
    def cost(self) -> float:
        """How unlikely it is before the lines are looked at."""
        return sum(self.meaning(aspect).cost for aspect in ASPECTS)

    @property
    def effects(self) -> Effects:
        return _ALWAYS | {trait: effect for aspect in ASPECTS for trait, effect in self.meaning(aspect).effects.items()}
