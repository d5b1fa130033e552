"""Balances, verdicts and allowances, worked out in the background and kept while they hold."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from core.analysis.leave.allowances import allowances
from core.analysis.leave.balances import Balance, balances
from core.analysis.leave.drafts import Drafts
from core.analysis.leave.verdicts import Answer, Verdict, judge, with_nearest
from core.model.errors import Cancelled, InputError
from core.model.jobs import StopCheck
from core.model.leave import Request
from core.schedule.centre import Centre
from ui.state.worker import Worker

_Task = tuple[str, Any]  # what to find, and of which year, request or Monday
_BALANCES, _VERDICT, _NEAREST, _ROOM = "balances", "verdict", "nearest", "room"


class Findings(QObject):
    found = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._basis: Centre | None = None
        self._known: dict[_Task, Any] = {}
        self._old: dict[_Task, Any] = {}  # shown until they have been worked out again
        self._tasks: list[_Task] = []
        self._drafts, self.worker = Drafts(), Worker(self)
        self.worker.progressed.connect(self._take)

    def ask(
        self, centre: Centre, year: int, requests: Sequence[Request], mondays: Sequence[date]
    ) -> None:
        """In that order. Each request is taken alone, so the others make no difference."""
        basis = _with_requests(centre, ())
        is_same = basis == self._basis
        if not is_same:
            is_its = self._basis and self._basis.weeks[0].identity == centre.weeks[0].identity
            kept = (self._old | self._known).items() if is_its else ()
            self._old = {task: each for task, each in kept if task[0] in (_BALANCES, _ROOM)}
            self._basis, self._known = basis, {}
        tasks: list[_Task] = [(_BALANCES, year), *((_VERDICT, each) for each in requests)]
        tasks += [*((_NEAREST, each) for each in requests), *((_ROOM, m) for m in mondays)]
        if requests:  # the one on show goes before all the others
            tasks.insert(2, (_NEAREST, requests[0]))
        tasks = [task for task in dict.fromkeys(tasks) if self._is_due(task)]
        is_under_way = (
            is_same and self.worker.busy and tasks == [*filter(self._is_due, self._tasks)]
        )
        if tasks and not is_under_way:
            self._tasks = tasks
            self.worker.start(partial(_work, basis, self._drafts, tasks, dict(self._known)))
        elif not tasks:
            self.worker.abandon()

    def balances(self, year: int) -> dict[str, Balance]:
        return self._known.get((_BALANCES, year)) or self._old.get((_BALANCES, year), {})

    def verdict(self, request: Request) -> Verdict | str | None:
        """A text says why there can be none."""
        return self._known.get((_NEAREST, request)) or self._known.get((_VERDICT, request))

    def is_searching(self, request: Request) -> bool:
        """For dates that would do instead."""
        return self._is_due((_NEAREST, request))

    def room(self, monday: date) -> tuple[tuple[int | None, ...] | str | None, bool]:
        """Its allowances, and whether they are up to date."""
        task = _ROOM, monday
        return self._known.get(task) or self._old.get(task), task in self._known

    def _is_due(self, task: _Task) -> bool:
        if task[0] == _NEAREST and (verdict := self._known.get((_VERDICT, task[1]))):
            return task not in self._known and getattr(verdict, "answer", "") is Answer.NO
        return task not in self._known

    def _take(self, news: tuple[_Task, Any]) -> None:
        self._known[news[0]] = news[1]
        self.found.emit()


def approved(centre: Centre, request: Request, verdict: Verdict) -> Centre:
    """The verdict's centre, with the other requests that have come and gone meanwhile."""
    others = tuple(each for each in centre.common.leave_book.requests if each != request)
    return _with_requests(verdict.centre, others)


def _with_requests(centre: Centre, requests: tuple[Request, ...]) -> Centre:
    book = replace(centre.common.leave_book, requests=requests)
    return replace(centre, common=replace(centre.common, leave_book=book))


def _work(
    centre: Centre,
    drafts: Drafts,
    tasks: list[_Task],
    known: dict[_Task, Any],
    tell: Callable[[tuple[_Task, Any]], None],
    stop: StopCheck,
) -> None:
    for task in tasks:
        if stop():
            raise Cancelled
        what, of = task
        try:
            if what == _BALANCES:
                known[task] = balances(centre, of)
            elif what == _VERDICT:
                known[task] = judge(centre, of, drafts, stop)
            elif what == _ROOM:
                known[task] = allowances(centre, of, drafts, stop)
            elif isinstance(verdict := known[_VERDICT, of], Verdict):
                known[task] = with_nearest(verdict, centre, of, drafts, stop)
        except InputError as error:
            known[task] = {_BALANCES: {}, _NEAREST: None}.get(what, str(error))
        tell((task, known.get(task)))
