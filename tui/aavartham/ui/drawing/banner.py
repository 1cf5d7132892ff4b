"""The top of the screen: what the song is, how it is being played, and where the cursor is."""

from collections.abc import Iterator

from aavartham.layout.glyphs import Look, room_for
from aavartham.practice.loops import numbers_of
from aavartham.session.session import Session
from aavartham.ui.drawing.pieces import Piece, Pieces, run, shortened

_WIDE = 70


def banner_rows(session: Session, look: Look, width: int) -> list[Pieces]:
    signature = session.song.signature_at(session.cursor)
    title = look.text(session.song.title)
    if session.document.is_dirty:
        title += "*"
    about = look.text(f" · {signature.raga.name} · {signature.tala.label}")
    # The song's name comes first. Options that have no room beside it take the scale's place.
    shown, spilt = list(_options(session)), list[str]()
    while len(shown) > 2 and room_for(title + about + " · ".join(shown)) + 4 > width and width >= _WIDE:
        spilt.insert(0, shown.pop())
    top = _ends(title, about, " · ".join(shown), width)
    bottom = _ends(
        "", " · ".join(spilt) or look.scale(signature.raga), look.text(" · ".join(_position(session, width))), width
    )
    return [top, bottom]


def _options(session: Session) -> Iterator[str]:
    """The tempo and the sruti, and whatever else is not as usual."""
    practice, sound = session.practice, session.sound
    if session.teacher:
        yield "teacher" if practice.rate == 1 else f"teacher {practice.rate:.0%}"
    share = practice.tempo / session.written.tempo
    yield f"{session.tempo:.0f} bpm" + (f" ({share:.0%})" if abs(share - 1) > 0.005 and not session.teacher else "")
    yield f"sruti {sound.sruti}"
    if practice.speed != "1" and not session.is_editing:
        yield f"speed {practice.speed}" if practice.speed.isdigit() else practice.speed
    if practice.form != "sung":
        yield "class" if practice.form == "class" else "as written"
    if practice.loop:
        yield f"loop {practice.loop}"
    if practice.loop and practice.breath:
        yield "pause"
    if practice.silence:
        yield "tala test"
    if practice.count_in:
        yield "count-in"
    if session.song.has_inferred_octaves:
        yield "octaves inferred"
    if practice.ramp_step:
        yield "ramp"
    if practice.echo:
        yield "call & response"
    if sound.mridangam:
        yield "mridangam"
    for part in ("melody", "drone", "tala"):
        if not sound.levels[part]:
            yield f"{part} off"


def _position(session: Session, width: int) -> Iterator[str]:
    song = session.song
    name = song.heading_at(session.cursor).name
    if section := shortened(name[:1].upper() + name[1:], width // 4):
        yield section
    number = f"{song.aavartham_at(session.cursor).index + 1} of {len(song.aavarthams)}"
    kind = "phrase" if song.aavartham_at(session.cursor).tala.is_free else "aavartham"
    yield f"{kind} {number}" if width >= _WIDE else number
    if song.aavartham_at(session.cursor).index in session.unrecorded:
        yield "° not recorded"
    if session.loop:
        yield f"loop {numbers_of(song, session.loop)}"


def _ends(title: str, rest: str, right: str, width: int) -> Pieces:
    """Text at both ends of a row. The right is kept whole, and the title keeps a share of what is left."""
    right = shortened(right, width * 2 // 3)
    room = width - room_for(right) - 4
    title = shortened(title, max(room - room_for(rest), room // 2, min(room, 14)))
    rest = shortened(rest, room - room_for(title)) if room - room_for(title) > 5 else ""
    return (*run(1, (title, "title"), (rest, "plain")), Piece(width - room_for(right) - 1, right, "plain"))
