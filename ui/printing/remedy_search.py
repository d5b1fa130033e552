"""Works out what would lift a team that falls short, while its summary is in the preview."""

from collections.abc import Callable

from PySide6.QtWidgets import QLabel

from core.analysis.remedies import Remedy, remedies
from core.analysis.scoring import Score
from core.model.plan import Plan
from ui.printing.summary_words import calls_for_remedies
from ui.state.worker import Worker


class RemedySearch(QLabel):
    """It shows only while it works. Until it is done, the summary has an estimate."""

    def __init__(self, plan: Plan, score: Score | None, on_found: Callable[[], None]) -> None:
        super().__init__("Pricing the remedies…")
        self.setProperty("role", "muted")
        self.hide()
        self.found: list[Remedy] = []
        self._plan, self._on_found = plan, on_found
        self._is_due = score is not None and calls_for_remedies(plan, score)
        self._worker = Worker(self)
        self._worker.busy_changed.connect(self.setVisible)
        self._worker.succeeded.connect(self._take)

    def start(self) -> None:
        """Once only, however often it is asked."""
        if self._is_due:
            self._is_due, plan = False, self._plan
            self._worker.start(lambda _, stop: remedies(plan, stop=stop))

    def abandon(self) -> None:
        self._worker.abandon()

    def shut_down(self) -> None:
        self._worker.shut_down()

    def _take(self, found: list[Remedy]) -> None:
        self.found = found
        self._on_found()
