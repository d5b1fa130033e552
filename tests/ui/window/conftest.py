import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QTimer
from PySide6.QtWidgets import QApplication

from ui.importing.frame import PreviewDialog
from ui.kit import theme, widgets
from ui.window.main_window import MainWindow


class Questions:
    """Stands in for the user at message boxes: gives the answers queued, and keeps the text."""

    def __init__(self):
        self.answers, self.asked = [], []

    def __call__(self, _parent, question, detail, answers, _icon=None):
        self.asked.append(f"{question} {detail}")
        answer = self.answers.pop(0) if self.answers else answers[-1]
        assert answer in answers
        return answer


@pytest.fixture
def questions(monkeypatch):
    monkeypatch.setattr(widgets, "ask", Questions())
    return widgets.ask


@pytest.fixture
def importing(qapp):
    """The user presses Import in any preview, which does nothing until the file has been read."""

    def press():
        if isinstance(dialog := QApplication.activeModalWidget(), PreviewDialog):
            dialog.import_button.click()

    timer = QTimer(interval=50)
    timer.timeout.connect(press)
    timer.start()
    yield
    timer.stop()


@pytest.fixture
def window(qtbot, questions, british):
    window = MainWindow()
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield window
    window.document.undo_stack.setClean()
    window.close()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def themed(qapp):
    palette = qapp.palette()
    theme.follow_system(qapp)
    yield
    qapp.setStyleSheet("")
    qapp.setPalette(palette)
