"""The plan on screen, its undo stack and its score. Every change goes through `Document.edit`."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.analysis.scoring import Score, Scorer
from core.model.forecast import Forecast
from core.model.plan import Plan
from ui.state.worker import Worker

_QUICK_INTERVALS = 40  # about what a moved shift touches; more would make the window pause


class Document(QObject):
    """Pages show `plan` when `changed` fires, and `score` when `scored` does.

    `score` is None whenever it would not describe `plan`: with no roster, and for the moment that
    a large change takes to work out. `previous_score` is the one before the last change.
    """

    changed = Signal()
    scored = Signal()
    scored_ahead = Signal(object)

    def __init__(self, plan: Plan | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.plan = plan or Plan(Forecast.blank())
        self.score: Score | None = None
        self.previous_score: Score | None = None
        self._scorer = Scorer()  # the worker's alone while that is busy
        self._last_scored: Score | None = None
        self._last_series: object = None
        self._scoring = Worker(self)
        self._scoring.succeeded.connect(self._take_score)
        self._show(self.plan)

    def edit(self, description: str, plan: Plan, series: object = None) -> None:
        """Make `plan` the document, as one step that Undo calls `description`.

        Edits in a row with the same `series` are one step, as the rosters of one build are.
        """
        if plan != self.plan:
            self.undo_stack.push(_Edit(self, description, plan, series))

    def score_ahead(self, plan: Plan) -> bool:
        """Score a plan out of sight, so that once `rehearsed` it can appear with its figures.

        False, and nothing is done, while another plan is being scored.
        """
        if self._scoring.busy:
            return False
        self._score_in_background(plan)
        return True

    def reset(self, plan: Plan) -> None:
        """Start again from a plan that was opened, with nothing to undo."""
        self.undo_stack.clear()
        self.score = self.previous_score = None
        self._show(plan)

    def close(self) -> None:
        self._scoring.shut_down()

    def _show(self, plan: Plan, series: object = None) -> None:
        if series is None or series is not self._last_series:
            self.previous_score = (self.score or self.previous_score) if self.plan.roster else None
        self.plan, self.score, self._last_series = plan, None, series
        self._rescore(_QUICK_INTERVALS if series is None else 0)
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
            self.score = self._last_scored = self._scorer.score(plan)
        else:
            self._score_in_background(plan)

    def _score_in_background(self, plan: Plan) -> None:
        self._scoring.start(lambda _progress, stop: (plan, self._scorer.score(plan, stop)))

    def _take_score(self, result: tuple[Plan, Score]) -> None:
        plan, self._last_scored = result
        if self.score is None:
            if plan is self.plan:
                self.score = self._last_scored
            else:
                self._rescore(0)
            self.scored.emit()
        self.scored_ahead.emit(plan)


class _Edit(QUndoCommand):
    def __init__(self, document: Document, description: str, plan: Plan, series: object) -> None:
        super().__init__(description)
        self._document, self._before, self._after = document, document.plan, plan
        self._series = series

    def redo(self) -> None:
        self._document._show(self._after, self._series)

    def undo(self) -> None:
        self._document._show(self._before)

    def id(self) -> int:
        return -1 if self._series is None else 1  # Qt offers to merge only equal ids above -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._series is not self._series:
            return False
        self._after = other._after
        return True
