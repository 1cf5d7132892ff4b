"""Finds a tala from its name, however spelt, or builds it from a pattern of gestures or angas."""

import re
from dataclasses import replace
from functools import cache

from aavartham.model.names import fold, sound
from aavartham.model.tala import (
    ANUDRUTAM,
    DRUTAM,
    FINGERS,
    GURU,
    KAKAPADAM,
    PLUTAM,
    Anga,
    Kriya,
    Tala,
    anga_of,
    free_rhythm,
    laghu,
)

MAX_BEATS = 256
JATIS = {3: "Tisra", 4: "Chatusra", 5: "Khanda", 7: "Misra", 9: "Sankeerna"}
# Each family's angas, and the jati meant when none is named.
FAMILIES = {
    "Dhruva": ("IOII", 4), "Matya": ("IOI", 4), "Rupaka": ("OI", 4), "Jhampa": ("IUO", 7),
    "Triputa": ("IOO", 3), "Ata": ("IIOO", 5), "Eka": ("I", 4),
}  # fmt: skip
_GROUPED = {
    "Tisra Chapu": "+|+.", "Khanda Chapu": "+.|++.", "Misra Chapu": "00.|+.|+.", "Sankeerna Chapu": "+.+.|+.++.",
    "Viloma Chapu": "+.|+.|00.", "Rupakam (3 beats)": "+|+0",
}  # fmt: skip
_HINDUSTANI = {
    "Teentaal": "+234|+234|0234|+234", "Tilwada": "+234|+234|0234|+234", "Ektaal": "+2|02|+2|02|+2|+2",
    "Chautaal": "+2|02|+2|02|+2|+2", "Jhaptaal": "+2|+23|02|+23", "Rupak": "023|+2|+2", "Dadra": "+23|023",
    "Keherwa": "+234|0234", "Dhamar": "+2345|+2|023|+234", "Jhoomra": "+23|+234|023|+234",
    "Deepchandi": "+23|+234|023|+234", "Sooltaal": "+2|02|+2|+2|02", "Tivra": "+23|+2|+2",
    "Ada Chautaal": "+2|+2|02|+2|02|+2|02",
}  # fmt: skip
_OTHER_SPELLINGS = {
    "Tisra": "trisra tishra tryasra thryashra", "Chatusra": "chaturasra chatursra chathurashra sathusra chatustra",
    "Khanda": "ganda", "Misra": "", "Sankeerna": "sankirana samkirna", "Dhruva": "duruva dhuruva thuruva", "Matya": "matiya madya mattya",
    "Rupaka": "", "Jhampa": "jampe jhumpa", "Triputa": "tiruputa tripuda tiripuda triput", "Ata": "ada", "Eka": "yeka",
    "Adi": "aathi", "Deshadi": "madhyadi", "Chapu": "chap saapu", "Viloma": "",
    "Teentaal": "trital teentala teenatala", "Jhaptaal": "jhaptala jhapatala", "Ektaal": "ektala", "Keherwa": "kaharva kaharwa kehrwa", "Chautaal": "chartal",
}  # fmt: skip
_ANGAS = {"O": DRUTAM, "U": ANUDRUTAM, "8": GURU, "^8": PLUTAM, "+": KAKAPADAM}
_ANGAS |= {anga.name.upper(): anga for anga in _ANGAS.values()}
_SIGNS = {"+": Kriya.CLAP, "0": Kriya.WAVE, ".": Kriya.REST}
_KALAI = re.compile(r"\b(\d|one|two|four|oru|rendu|irandu|naalu|single|double)[\s-]*kal(?:ai|a|e)\b")
_KALAI_WORDS = {"two": 2, "rendu": 2, "irandu": 2, "double": 2, "four": 4, "naalu": 4, "2": 2, "4": 4}
_WORD = r"[^\s\d,.;:()\[\]{}/_-]+"
_FILLERS = {sound(word) for word in ("tala", "taal", "jati", "in")}
_NO_TALA = re.compile(
    r"(?i)\W*(?:free(?:[ -]?(?:rhythm|time|tempo|form|style))?|none|nil|n/a|no th?aa?lam?|ad lib\w*)\W*(?:(?<=[(,;] |.[(,;]).*)?"
)
_GATI = re.compile(r"([^\W\d]+)[\s-]+(?:gath?i|nadai?|nade)\b")


def suladi(family: str, jati: int) -> Tala:
    angas = tuple(laghu(jati) if sign == "I" else _ANGAS[sign] for sign in FAMILIES[family][0])
    special = {("Triputa", 4): "Adi", ("Rupaka", 4): "Rupakam"}
    return Tala(special.get((family, jati), f"{JATIS[jati]} {family}"), angas)


ADI = suladi("Triputa", 4)


@cache
def named_talas() -> dict[str, Tala]:
    talas = [ADI, *(suladi(family, jati) for family in FAMILIES for jati in JATIS), replace(ADI, name="Deshadi")]
    for name, pattern in (_GROUPED | _HINDUSTANI).items():
        groups = (_kriyas(group) for group in pattern.split("|"))
        talas.append(Tala(name, tuple(anga_of(k) if "Rupakam" in name else Anga("", k) for k in groups)))
    return {tala.name: tala for tala in talas}


def tala_of(angas: tuple[Anga, ...]) -> Tala:
    """The tala with these angas, under its usual name if it has one."""
    shape = [anga.kriyas for anga in angas]
    known = (tala for tala in named_talas().values() if [anga.kriyas for anga in tala.angas] == shape)
    return next(known, None) or Tala(_pattern(angas), angas)


def spelling(tala: Tala) -> str:
    """Text from which `find_tala` gives this tala's gestures back."""
    if tala.is_free:
        return "free"
    if find_tala(tala.label) == tala:
        return tala.label
    return replace(tala, name=_pattern(tala.angas)).label


def find_tala(text: str) -> Tala | None:
    """Read `Khanda Jathi Ata`, `Adi (2 kalai)`, `+234+0+0`, `D3DUDU`, `I4 O O` or `free`."""
    text = text.strip()[:1000]
    if _NO_TALA.fullmatch(text):
        return free_rhythm()
    kalai = _KALAI.search(text.lower())
    rest = text[: kalai.start()] + text[kalai.end() :] if kalai else text
    tala = _from_pattern(rest.strip(" (),")) or _from_name(_GATI.sub("", rest.lower()))
    if tala is None or tala.beats > MAX_BEATS:
        return None
    return replace(tala, kalai=_KALAI_WORDS.get(kalai[1], 1)) if kalai else tala


def is_only_a_tala(text: str) -> bool:
    """Whether every word is part of a tala's name, so that it cannot be a title or lyrics that has such a word in it."""
    if _vocabulary().get(sound(text)) in _HINDUSTANI:
        return True
    words = re.findall(_WORD, _GATI.sub("", _KALAI.sub("", text.lower())))
    return bool(words) and all(_words(word) or sound(word) in _FILLERS for word in words) and bool(find_tala(text))


def is_hindustani(text: str) -> bool:
    tala = find_tala(text)
    return tala is not None and tala.name in _HINDUSTANI


def find_gati(text: str) -> int | None:
    """The gati in `3`, `tisra` or `Adi (tisra gati)`."""
    text = text.strip().lower()
    if re.fullmatch(r"[0-9]{1,2}", text):
        return int(text) or None
    phrase = _GATI.search(text)
    word = _vocabulary().get(sound(phrase[1] if phrase else text))
    return next((units for units, name in JATIS.items() if name == word), None)


@cache
def _vocabulary() -> dict[str, str]:
    spellings = dict.fromkeys(_HINDUSTANI, "") | _OTHER_SPELLINGS
    return {sound(word): name for name, others in spellings.items() for word in (name, *others.split())}


def _from_name(text: str) -> Tala | None:
    talas, vocabulary = named_talas(), _vocabulary()
    for attempt in (text, re.sub(r"\s+ta+la?$", "", text), re.split(r"[(,\d]", text)[0]):
        if (whole := vocabulary.get(sound(attempt))) in _HINDUSTANI:
            return talas[whole]
    # What comes before a bracket is the name. The bracket may add a jati, or only offer an alternative.
    head = re.split(r"[(\[{/]", text.lstrip("([{"), maxsplit=1)[0]
    words, all_words = _words(head), _words(text)
    jatis = set(JATIS.values())
    if set(words) <= jatis or set(all_words[len(words) :]) <= jatis:
        words = all_words
    jati = next((beats for word in words for beats, name in JATIS.items() if word == name), None)
    kind = next((word for word in words if word not in jatis), None)
    if kind == "Rupaka" and ("Chapu" in words or re.search(r"\b(3|three)[\s-]*(beat|count|aksha)|short|modern", text)):
        return talas["Rupakam (3 beats)"]
    if kind in FAMILIES:
        return suladi(kind, jati or FAMILIES[kind][1])
    if kind in ("Chapu", "Viloma"):
        return talas.get(f"{'Viloma' if 'Viloma' in words else JATIS[jati or 7]} Chapu")
    return talas.get(kind or "")


def _words(text: str) -> list[str]:
    """The tala words in a text, also where they are run together, as in `misrachapu` and `aditalam`."""
    vocabulary, found = _vocabulary(), []
    for word in re.findall(_WORD, text):
        key = re.sub(r"(?<=..)tala?$", "", sound(re.sub("(?<=.)jati", "", fold(word))))
        cuts = ([key[:cut], key[cut:]] for cut in range(3, len(key) - 2))
        parts = next((parts for parts in ([key], *cuts) if all(part in vocabulary for part in parts)), [])
        found += [vocabulary[part] for part in parts]
    return found


def _from_pattern(text: str) -> Tala | None:
    words = text.upper().replace("|", " ").split()
    if any(word not in ("+", "8") for word in words) and all(w in _ANGAS or re.fullmatch("I[3-9]", w) for w in words):
        return tala_of(tuple(_ANGAS.get(word) or laghu(int(word[1])) for word in words))
    if re.fullmatch(r"D[DU1-9 ]*", text):
        text = "".join({"D": "+", "U": "0", " ": ""}.get(s, "2" * int(s) if s.isdigit() else "") for s in text)
    if not re.fullmatch(r"[+0.][+0-9.| ]*", text):
        return None
    text = text.replace(" ", "")
    if text == "+230+00":  # the VNA specification's way of writing Misra Chapu
        return Tala("Misra Chapu", tuple(Anga("", _kriyas(group)) for group in ("+23", "0+", "00")))
    groups = text.split("|") if "|" in text else re.findall(r"^[^+]+\+(?=\+)|\+?[^+]+|\+", text)
    return tala_of(tuple(anga_of(_kriyas(group)) for group in groups if group))


def _kriyas(group: str) -> tuple[Kriya, ...]:
    kriyas, fingers = [], 0
    for sign in group:
        kriyas.append(_SIGNS.get(sign, FINGERS[fingers % 5]))
        fingers = 0 if sign in _SIGNS else fingers + 1
    return tuple(kriyas)


def _pattern(angas: tuple[Anga, ...]) -> str:
    if any(anga in (GURU, PLUTAM, KAKAPADAM) for anga in angas):
        return " ".join(anga.name if anga.beats > 7 and anga.name != "laghu" else anga.symbol for anga in angas)
    signs = {kriya: sign for sign, kriya in _SIGNS.items()}
    groups = ["".join(signs.get(k, str(min(n, 9))) for n, k in enumerate(anga.kriyas, 1)) for anga in angas]
    return "|".join(groups) if len(groups) > 1 else f"{groups[0]}|"
