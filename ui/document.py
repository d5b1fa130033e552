"""The plan on screen, its undo stack and its score. Every change goes through `Document.edit`."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.analysis.scoring import Score, Scorer
from core.model.forecast import Forecast
from core.model.plan import Plan
from ui.worker import Worker


class Document(QObject):
    """Pages show `plan` when `changed` fires, and `score` when `scored` does.

    `score` is None whenever it would not describe `plan`: with no roster, and for the moment that
    new possible weeks take to work out. `previous_score` is the one before the last change.
    """

    changed = Signal()
    scored = Signal()

    def __init__(self, plan: Plan | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.plan = plan or Plan(Forecast.blank())
        self.score: Score | None = None
        self.previous_score: Score | None = None
        self._scorer = Scorer()
        self._scoring = Worker(self)
        self._scoring.succeeded.connect(self._take_score)
        self._show(self.plan)

    def edit(self, description: str, plan: Plan) -> None:
        """Make `plan` the document, as one step that Undo calls `description`."""
        if plan != self.plan:
            self.undo_stack.push(_Edit(self, description, plan))

    def reset(self, plan: Plan) -> None:
        """Start again from a plan that was opened, with nothing to undo."""
        self.undo_stack.clear()
        self.score = self.previous_score = None
        self._show(plan)

    def close(self) -> None:
        self._scoring.shut_down()

    def _show(self, plan: Plan) -> None:
        self.plan, self.previous_score, self.score = plan, self.score or self.previous_score, None
        self._scoring.abandon()
        if plan.roster and self._scorer.is_ready_for(plan):
            self.score = self._scorer.score(plan)
        elif plan.roster:
            scorer = Scorer()
            self._scoring.start(lambda _progress, _stop: (scorer, scorer.score(plan)))
        self.changed.emit()
        self.scored.emit()

    def _take_score(self, result: tuple[Scorer, Score]) -> None:
        self._scorer, self.score = result
        self.scored.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, description: str, plan: Plan) -> None:
        super().__init__(description)
        self._document, self._before, self._after = document, document.plan, plan

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document._show(self._before)
