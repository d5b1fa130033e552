"""A dialog that opens at once, and fills when its job in the background is done."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QProgressBar, QPushButton, QVBoxLayout, QWidget

from core.model.errors import CallRosterError
from ui.kit import formats
from ui.kit.widgets import button, label, row, set_role
from ui.state.worker import Job, Worker


class JobDialog(QDialog):
    """Closing it stops the job. It is never larger than the window that it belongs to."""

    def __init__(self, parent: QWidget, title: str, size: tuple[int, int]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.message, self.body, self.worker = label(wrap=True), QVBoxLayout(), Worker(self)
        self._bar = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._bar.setAccessibleName("Working")
        self._bar.setFixedSize(120, 8)
        self._buttons, self._waiting = row(self._bar, None), list[QPushButton]()
        layout = QVBoxLayout(self)
        layout.addWidget(self.message)
        layout.addLayout(self.body, 1)
        layout.addLayout(self._buttons)
        self.body.addStretch(0)
        self.resize(QSize(*size).boundedTo(parent.window().size() - QSize(20, 20)))
        self.worker.busy_changed.connect(self._bar.setVisible)
        self.worker.succeeded.connect(self._take_result)
        self.worker.failed.connect(self._show_failure)
        self.finished.connect(self.worker.shut_down)

    def add_button(
        self, text: str, pressed: Callable[[], object], waits: bool = True
    ) -> QPushButton:
        """One that `waits` is off until there is a result."""
        added = button(text, pressed)
        added.setAutoDefault(False)
        added.setEnabled(not waits)
        self._waiting += [added] * waits
        self._buttons.addWidget(added)
        return added

    def start(self, doing: str, job: Job) -> None:
        self.message.setText(doing)
        self.worker.start(job)

    def show_result(self, result: Any) -> None:
        raise NotImplementedError

    def _take_result(self, result: object) -> None:
        for waiting in self._waiting:
            waiting.setEnabled(True)
        self.show_result(result)

    def _show_failure(self, error: CallRosterError) -> None:
        self.message.setText(formats.clocked(str(error)))
        set_role(self.message, "warning")
