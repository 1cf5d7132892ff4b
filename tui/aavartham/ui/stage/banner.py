"""The top of the screen: what the song is, how it is being played, and where the cursor is."""

from fractions import Fraction

from aavartham.layout.glyphs import Look, room_for
from aavartham.session.session import Session
from aavartham.ui.canvas import Canvas, Piece, Pieces, run, shortened

_TICK = Fraction(1, 10**6)


class Banner(Canvas):
    def draw(self, session: Session, look: Look) -> None:
        song, sound, width = session.song, session.sound, self.room.width
        setting, aavartham = song.setting_at(session.cursor), song.aavartham_at(session.cursor)
        state = [f"{session.tempo:.0f} bpm", f"sruti {sound.sruti}"]
        practice = session.practice
        state += [f"speed {practice.speed}" if practice.speed.isdigit() else practice.speed] * (practice.speed != "1")
        state += [f"loop {practice.loop}"] * bool(practice.loop) + ["count-in"] * practice.count_in
        state += (
            ["octaves inferred"] * song.has_inferred_octaves
            + ["ramp"] * bool(practice.ramp_step)
            + ["call & response"] * practice.echo
        )
        state += ["mridangam"] * bool(sound.mridangam)
        state += [f"{part} off" for part in ("melody", "drone", "tala") if not getattr(sound, part)]
        section = song.heading_at(session.cursor).name
        number = f"{aavartham.index + 1} of {len(song.aavarthams)}"
        place = [
            shortened(section[:1].upper() + section[1:], width // 4),
            f"aavartham {number}" if width >= 70 else number,
        ]
        if session.loop:
            ends = dict.fromkeys(
                song.aavartham_at(time).index + 1 for time in (session.loop.start, session.loop.end - _TICK)
            )
            place.append("loop " + "–".join(map(str, ends)))
        about = f" · {setting.raga.name} · {setting.tala.label}"
        self.show(
            [
                _ends(
                    look.text(song.title) + "*" * session.document.is_dirty, look.text(about), " · ".join(state), width
                ),
                _ends("", look.scale(setting.raga), look.text(" · ".join(filter(None, place))), width),
            ]
        )


def _ends(title: str, rest: str, right: str, width: int) -> Pieces:
    """Text at both ends of a row. The right is kept whole, and the title keeps a share of what is left."""
    right = shortened(right, width * 2 // 3)
    room = width - room_for(right) - 4
    title = shortened(title, max(room - room_for(rest), room // 2, min(room, 14)))
    rest = shortened(rest, room - room_for(title)) if room - room_for(title) > 5 else ""
    return (*run(1, (title, "title"), (rest, "plain")), Piece(width - room_for(right) - 1, right, "plain"))
