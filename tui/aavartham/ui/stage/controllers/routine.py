"""Shows today's practice, lets the student change it, and plays it through."""

from functools import partial

from aavartham.model.errors import AavarthamError
from aavartham.practice.lessons import FIRST_RAGA, LESSONS
from aavartham.practice.options import Practice
from aavartham.session import generated
from aavartham.session.routine import Planned
from aavartham.session.session import Session
from aavartham.storage.routines import Item
from aavartham.ui.dialogs.picker import Picker, raga_picker
from aavartham.ui.host import Action, Host
from aavartham.ui.stage.controllers.base import Controller
from aavartham.ui.stage.messages import Messages

_ROUNDS = 4  # of a single aavartham or a hard spot


class Today(Controller):
    def __init__(self, host: Host, messages: Messages) -> None:
        super().__init__(host, messages)
        self._list: list[Planned] = []
        self._at = 0
        self._under_way: Session | None = None
        self._before: Practice | None = None
        """How the song was being practised, while only a part of it is played."""

    @property
    def _is_under_way(self) -> bool:
        """Opening any other song ends it."""
        return self._under_way is self.session

    def progress(self) -> list[str]:
        return [f"Today {self._at + 1} of {len(self._list)}"] if self._is_under_way else []

    def play_through(self) -> None:
        """Or, once it is under way, go on to the next."""
        if self._is_under_way:
            self._play(self._at + 1)
            return
        self.studio.save()
        self._list = self.studio.routine.today()
        if not self._list:
            raise AavarthamError("Today's practice is empty. Press O to add to it.")
        self._play(0)

    def keep_up(self) -> None:
        if self._is_under_way and self.session.transport.has_run_out:
            self.session.transport.has_run_out = False
            self.host.later(self.play_through)

    def _play(self, at: int) -> None:
        if self._is_under_way and self._before:
            self.session.set_practice(self._before)
        self._under_way, troubles = None, []
        for index, planned in enumerate(self._list[at:], at):
            try:
                document = self.studio.routine.document_of(planned.item)
            except AavarthamError as error:
                troubles.append(f"Skipped: {error}")
            else:
                self.host.open(document, partial(self._begin, index, " ".join(troubles)))
                return
        self.session.transport.pause()
        self.say(" ".join([*troubles, "That is today's practice done."]), "good")

    def _begin(self, at: int, trouble: str) -> None:
        session, planned = self.session, self._list[at]
        self._at, self._under_way = at, session
        session.transport.pause()
        session.practise(loop="", passage=None, rounds=0)
        start = session.written.aavarthams[0].start
        self._before = session.practice if planned.item.aavartham or planned.item.spot else None
        if 0 < planned.item.aavartham <= len(session.written.aavarthams):
            session.set_loop("aavartham", session.written.aavarthams[planned.item.aavartham - 1].start)
            session.practise(rounds=_ROUNDS)
        elif spot := next((each for each in session.hard_spots if each.name == planned.item.spot), None):
            session.practise_hard_spot(spot)
            session.practise(rounds=_ROUNDS)
        session.transport.seek(session.loop.start if session.loop else start)
        session.toggle_play()
        self.host.find_speaker()
        self.say(trouble or f"{planned.name}. Press P for the next.", "fault" if trouble else "plain")

    def show(self) -> None:
        self.studio.save()
        rows: list[tuple[Action, str, str]] = [(self._start_afresh, "Play it through", "or press P in any song")]
        for number, planned in enumerate(self.studio.routine.today(), 1):
            rows.append((partial(self._change, planned), f"{number}. {planned.name}", planned.why))
        if (
            self.studio.has_song
            and (document := self.session.document).key
            and not document.key.startswith(generated.TALA_ALONE)
        ):
            whole = Item(document.key, document.song.title)
            here = whole._replace(aavartham=self.session.written.aavartham_at(self.session.written_cursor).index + 1)
            rows.append((partial(self._add, whole), "Add this song", whole.title))
            rows.append((partial(self._add, here), "Add this aavartham", f"number {here.aavartham}, {_ROUNDS} times"))
            for spot in self.session.hard_spots:
                rows.append((partial(self._add, whole._replace(spot=spot.name)), "Add this hard spot", spot.name))
        rows.append((self._add_lesson, "Add a lesson", ""))
        self.host.ask(Picker("Today's practice", rows, is_wide=True), lambda act: act())

    def _start_afresh(self) -> None:
        self._under_way = None
        self.play_through()

    def _change(self, planned: Planned) -> None:
        routine, item = self.studio.routine, planned.item
        rows: list[tuple[Action, str, str]] = [(partial(routine.add, item), "Keep it in my list", "")]
        if not planned.why:
            rows = [
                (partial(routine.move, item, -1), "Move it up", ""),
                (partial(routine.move, item, 1), "Move it down", ""),
            ]
        rows.append((partial(routine.drop, planned), "Not today" if planned.why else "Take it off the list", ""))
        self.host.ask(Picker(planned.name, rows), self._do_and_show)

    def _do_and_show(self, act: Action) -> None:
        act()
        self.show()

    def _add(self, item: Item) -> None:
        self._do_and_show(partial(self.studio.routine.add, item))

    def _add_lesson(self) -> None:
        def with_raga(name: str, raga: str) -> None:
            self._add(Item(generated.lesson_key(name, raga), f"{LESSONS[name]} in {raga}"))

        def with_name(name: str) -> None:
            self.host.ask(raga_picker(self.host.look, FIRST_RAGA), partial(with_raga, name))

        self.host.ask(Picker("Lesson", [(name, title, "") for name, title in LESSONS.items()]), with_name)
