"""A button that starts a long job and then stops it, with a progress bar while it runs."""

from collections.abc import Callable

from PySide6.QtWidgets import QProgressBar, QWidget

from ui.kit.widgets import button, row
from ui.state.worker import Job, Worker

_STEPS = 100


class JobButton(QWidget):
    """`make_job` is called at each start, for a job that reports its share done from 0 to 1."""

    def __init__(self, text: str, make_job: Callable[[], Job]) -> None:
        super().__init__()
        self._text, self._make_job = text, make_job
        self.worker = Worker(self)
        self.button = button(text, self._start_or_stop)
        self.progress = QProgressBar(maximum=_STEPS, textVisible=False)
        self.progress.hide()
        self.progress.setAccessibleName(f"{text}: progress")
        self.progress.setFixedSize(20 * self.fontMetrics().averageCharWidth(), 8)
        layout = row(self.button, self.progress)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.worker.busy_changed.connect(self._show_busy)
        self.worker.progressed.connect(self._show_progress)

    def _start_or_stop(self) -> None:
        if self.worker.busy:
            self.worker.stop()
        else:
            self.worker.start(self._make_job())

    def _show_busy(self, busy: bool) -> None:
        self.button.setText("Stop" if busy else self._text)
        self.progress.setValue(0)
        self.progress.setVisible(busy)

    def _show_progress(self, share: float) -> None:
        self.progress.setValue(round(_STEPS * share))
