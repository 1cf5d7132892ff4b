"""The `key: value` records that both forms share."""

from collections.abc import Iterable

from aavartham.formats.reading import header
from aavartham.formats.reading.builder import Builder
from aavartham.formats.writing.setting_out import raga_fields
from aavartham.model.names import fold, stem
from aavartham.model.song import Place, Signature, Song
from aavartham.model.swara import Swara
from aavartham.model.talas import spelling

Records = dict[str, tuple[str, Place]]

_KEYS = {"rag": "raga", "raga": "raga", "tal": "tala", "tala": "tala", "otl": "title", "com": "composer"}
_FORMS = (
    "varna",
    "kriti",
    "krti",
    "kirtana",
    "gita",
    "svarajati",
    "tillana",
    "pallavi",
    "carana",
    "stayi",
    "antara",
    "gat",
    "bandis",
)
_LAYAS = {"vilamb": 40.0, "cauka": 40.0, "mady": 60.0, "drut": 120.0, "drt": 120.0, "durit": 120.0}


def key_of(name: str) -> str:
    return _KEYS.get(stem(name)) or _KEYS.get(name.strip().lower()) or name.strip().lower()


def is_form(key: str) -> bool:
    """A record such as `varnam: Jalajaakshi` gives the form and the name at once."""
    return stem(key) in (*_FORMS, "anupallavi")


def apply_records(builder: Builder, records: Records, used: Iterable[Swara]) -> None:
    """Take up the records that open a file, or those that change something later in it."""
    report, records = builder.report, dict(records)

    def take(key: str) -> tuple[str, Place]:
        return records.pop(key, ("", Place()))

    if "raga" in records or "mela" in records:
        (name, place), mela = take("raga"), header.whole_number(take("mela")[0])
        up, down = take("arohana")[0], take("avarohana")[0]
        builder.raga = (
            header.resolve_raga(report, place, name, mela, up, down)
            if up
            else header.raga_from_notes(report, place, name, mela, used)
        )
    if "tala" in records:
        text, place = take("tala")
        builder.tala = header.resolve_tala(report, place, text)
    if "tempo" in records:
        text, place = take("tempo")
        laya = next((tempo for word, tempo in _LAYAS.items() if word in fold(text)), None)
        builder.tempo = laya or header.resolve_tempo(report, place, text)
    if "sruti" in records:
        text, place = take("sruti")
        builder.sruti = header.resolve_sruti(report, place, text)
    if "section" in records:
        text, place = take("section")
        builder.section(text, place, moves_time=False)
    builder.title, builder.composer = take("title")[0] or builder.title, take("composer")[0] or builder.composer
    builder.kind, builder.language = take("form")[0] or builder.kind, take("language")[0] or builder.language
    for key, (value, place) in records.items():
        if is_form(key) and not builder.title:
            builder.kind, builder.title = key, value
        elif is_form(key):
            builder.section(key, place, moves_time=False)
        else:
            builder.details[key] = value


def opening_records(song: Song, title: str, composer: str) -> dict[str, str]:
    records = {title: song.title, composer: song.composer, "form": song.kind, "language": song.language}
    records |= {
        key: value
        for key, value in song.details
        if key.isascii() and key.isalnum() and key_of(key) not in _KEYS.values()
    }
    records |= {"sruti": str(song.sruti or ""), **setting_records(song.signatures[0], None)}
    return {key: value for key, value in records.items() if value}


def setting_records(signature: Signature, before: Signature | None) -> dict[str, str]:
    records: dict[str, str] = {}
    if not before or signature.raga != before.raga:
        records |= {key.replace("raga", "raag"): value for key, value in raga_fields(signature.raga).items()}
    if not before or signature.tala != before.tala:
        records["taal"] = spelling(signature.tala)
    if not before or signature.tempo != before.tempo:
        records["tempo"] = f"{signature.tempo:.6g}"
    return records
