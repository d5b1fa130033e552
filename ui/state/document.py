"""The centre on screen, its chosen week, its undo stack and that week's score."""

from collections import deque
from datetime import date

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.analysis.scoring import Score, Scorer
from core.model.by_queue import for_queue
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from ui.state.worker import Worker

_QUICK_INTERVALS = 40  # about what a moved shift touches; more would make the window pause
_MILLISECONDS_BEFORE_CHECK = 400  # a run of edits is checked once
_SCORES_KEPT = 4  # each holds all its possible weeks


class Document(QObject):
    """Pages show `plan`, the week of `monday`, when `changed` fires, and `score` on `scored`.

    `score` is None whenever it would not describe `plan`: with no roster, and for the moment that
    a large change takes to work out. `previous_score` is the one before the last change. With
    several queues a small edit is scored at once, and again when it has been played call by call.
    """

    changed = Signal()  # by an edit, or to another week
    scored = Signal()
    scored_ahead = Signal(object)
    queue_chosen = Signal()
    refused = Signal(str)  # an edit that suits its week, but not the others

    def __init__(self, plan: Plan | Centre | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.centre = _centre_of(plan or Plan(Forecast.blank()))
        self.monday = self.centre.current()
        self.plan = self.centre.week(self.monday)
        self.queue: str | None = None  # the one that pages show; None for all, or the only one
        self.score: Score | None = None
        self.previous_score: Score | None = None
        self._scorer = Scorer()  # the worker's alone while that is busy
        self._last_scored: Score | None = None
        self._left: deque[tuple[Plan, Score]] = deque(maxlen=_SCORES_KEPT)  # for another week
        self._last_series: object = None
        self._scoring = Worker(self)
        self._scoring.succeeded.connect(self._take_score)
        self._checker = Scorer()  # a second, so that edits need not wait for a check
        self._checking, self._is_building = Worker(self), False
        self._checking.succeeded.connect(self._take_check)
        self._pause = QTimer(self, interval=_MILLISECONDS_BEFORE_CHECK, singleShot=True)
        self._pause.timeout.connect(self._check)
        self.scored.connect(self._check_soon)
        self._checking.failed.connect(self._check_soon)  # it was stopped
        self._show(self.centre, self.monday)

    @property
    def has_weeks(self) -> bool:
        """More than one."""
        return len(self.centre.weeks) > 1

    @property
    def queue_plan(self) -> Plan:
        """The chosen queue alone, with no team or roster; or else `plan`."""
        return for_queue(self.plan, self.queue) if self.queue else self.plan

    @property
    def queue_score(self) -> Score | None:
        return self.score.queues.get(self.queue) if self.score and self.queue else self.score

    def choose_queue(self, name: str | None) -> None:
        """None, or a name that the plan does not have, chooses all."""
        queue = self.plan.rules.queue(name) if name else None
        if (name := queue.name if queue else None) != self.queue:
            self.queue = name
            self.queue_chosen.emit()

    def edit(self, description: str, plan: Plan, series: object = None) -> None:
        """Make `plan` the chosen week, as one step that Undo calls `description`.

        Edits in a row with the same `series` are one step, as the rosters of one build are.
        """
        if plan == self.plan:
            return
        own = (week.monday for week in self.centre.weeks if week.identity == plan.identity)
        monday = self.monday if plan.identity == self.plan.identity else next(own, self.monday)
        try:
            centre = with_week(self.centre, monday, plan)
            _keep_as_given(centre, plan)
        except InputError as error:
            self.changed.emit()
            self.refused.emit(str(error))
            return
        self.show_week(monday)  # another, where it was left while the edit was worked out
        if centre != self.centre:
            self.undo_stack.push(_Edit(self, description, centre, plan.forecast.monday, series))

    def edit_centre(
        self, description: str, centre: Centre, monday: date | None = None, series: object = None
    ) -> None:
        """As `edit`, for all the weeks. It shows that of `monday`, or else stays where it is."""
        if centre != self.centre:
            self.undo_stack.push(_Edit(self, description, centre, monday or self.monday, series))
        elif monday:
            self.show_week(monday)

    def show_week(self, monday: date | None) -> None:
        if monday != self.monday:
            self._show(self.centre, monday)

    def score_ahead(self, plan: Plan) -> bool:
        """Score a plan out of sight, so that once `rehearsed` it can appear with its figures.

        False, and nothing is done, while another plan is being scored.
        """
        if self._scoring.busy:
            return False
        self._score_in_background(plan)
        return True

    def set_building(self, is_building: bool) -> None:
        """A build's passing rosters are not checked: that would take its cores."""
        self._is_building = is_building
        self._check_soon()

    def reset(self, plan: Plan | Centre) -> None:
        """Start again from what was opened, in its current week, with nothing to undo."""
        self.undo_stack.clear()
        self.score = self.previous_score = None
        self._left.clear()
        centre = _centre_of(plan)
        self._show(centre, centre.current())

    def close(self) -> None:
        self._pause.stop()
        self._checking.shut_down()
        self._scoring.shut_down()

    def _show(self, centre: Centre, monday: date | None, series: object = None) -> None:
        if monday not in centre.mondays:
            near = monday or date.min
            monday = min(centre.mondays, key=lambda each: abs((each or near) - near))
        plan, known = centre.week(monday), None
        if monday != self.monday and len(centre.weeks) > 1:
            known = next((score for then, score in self._left if is_alike(then, plan)), None)
            if self.score and all(self.score is not score for _, score in self._left):
                self._left.append((self.plan, self.score))
            self.previous_score = None
        elif series is None or series is not self._last_series:
            self.previous_score = (self.score or self.previous_score) if self.plan.roster else None
        self.centre, self.monday, self.plan = centre, monday, plan
        self.score, self._last_series = known, series
        self._rescore(_QUICK_INTERVALS if series is None else 0)  # a known one too: edits come next
        self.choose_queue(self.queue)  # it may be gone
        self.changed.emit()
        self.scored.emit()

    def _rescore(self, quick_intervals: int) -> None:
        """One job at a time: a burst of edits then costs two scorings, not one each."""
        plan, last = self.plan, self._last_scored
        if plan.roster is None or self._scoring.busy:
            return
        ready = self._scorer.is_ready_for(plan)
        if (
            last
            and ready
            and sum(plan.roster.on_duty(plan.grid) != last.on_duty) <= quick_intervals
        ):
            self.score = self._last_scored = self._scorer.score(plan, check=False)
        else:
            self._score_in_background(plan)

    def _score_in_background(self, plan: Plan) -> None:
        scorer, check = self._scorer, False if self._is_building else None
        self._scoring.start(lambda _progress, stop: (plan, scorer.score(plan, stop, check)))

    def _check_soon(self) -> None:
        self._checking.stop()
        if self.score and not self.score.is_checked:
            self._pause.start()

    def _check(self) -> None:
        plan, checker = self.plan, self._checker
        if self.score and not (self.score.is_checked or self._checking.busy or self._is_building):
            self._checking.start(lambda _progress, stop: (plan, checker.score(plan, stop, True)))

    def _take_check(self, result: tuple[Plan, Score]) -> None:
        """The two scorers change places, so that the next edit starts from what was found."""
        if result[0] is not self.plan or self._scoring.busy:
            self._check_soon()
            return
        self._scorer, self._checker = self._checker, self._scorer
        self.score = self._last_scored = result[1]
        self.scored.emit()

    def _take_score(self, result: tuple[Plan, Score]) -> None:
        plan, self._last_scored = result
        if self.score is None:
            if plan is self.plan:
                self.score = self._last_scored
            else:
                self._rescore(0)
            self.scored.emit()
        elif plan.forecast.monday != self.monday:
            self._rescore(0)
        self.scored_ahead.emit(plan)


def is_alike(one: Plan, other: Plan) -> bool:
    """Also in what the other weeks mean for them, which == leaves out."""
    return (one, one.known_edges, one.other_weeks) == (other, other.known_edges, other.other_weeks)


def _centre_of(plan: Plan | Centre) -> Centre:
    if isinstance(plan, Centre):
        return plan
    centre = Centre.of(plan)
    _keep_as_given(centre, plan)
    return centre


def _keep_as_given(centre: Centre, plan: Plan) -> None:
    """Whoever made the plan can then tell it by `is`, and what it has worked out is kept."""
    if is_alike(centre.week(plan.forecast.monday), plan):
        centre.plans[plan.forecast.monday] = plan


class _Edit(QUndoCommand):
    def __init__(
        self, document: Document, text: str, centre: Centre, monday: date | None, series: object
    ) -> None:
        super().__init__(text)
        self._document, self._series = document, series
        self._before, self._after = (document.centre, document.monday), (centre, monday)

    def redo(self) -> None:
        self._document._show(*self._after, self._series)

    def undo(self) -> None:
        self._document._show(*self._before)

    def id(self) -> int:
        return -1 if self._series is None else 1  # Qt offers to merge only equal ids above -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._series is not self._series:
            return False
        self._after = other._after
        return True
