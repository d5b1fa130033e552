import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog

from ui.pages.roster.page import RosterPage
from ui.state.document import Document


@pytest.fixture
def page(qtbot, few_weeks, british, plan):
    document = Document(plan)
    page = RosterPage(document)
    qtbot.addWidget(page)
    page.resize(1230, 590)
    with qtbot.waitActive(page):
        page.show()
    page.grid.setFocus()
    yield page
    page.shut_down()
    document.close()


@pytest.fixture
def type_in(page, qtbot):
    def type_in(place, text, last=None):
        page.grid.setFocus()
        page.grid.select(place, last)
        for key in [*text, Qt.Key.Key_Return]:
            qtbot.keyClick(QApplication.focusWidget(), key)

    return type_in


@pytest.fixture
def in_dialog(monkeypatch, qtbot):
    """What the user does in the next dialog, once it has its answer."""

    def in_dialog(act):
        def run(dialog):
            dialog.show()
            if hasattr(dialog, "worker"):
                qtbot.waitUntil(lambda: not dialog.worker.busy, timeout=120_000)
            act(dialog)
            if dialog.isVisible():
                dialog.reject()
            return dialog.result()

        monkeypatch.setattr(QDialog, "exec", run)

    return in_dialog
