from dataclasses import replace

import pytest
from PySide6.QtWidgets import QFileDialog, QWidget

from core.files.workbook import write_plan
from tests.plans import staffed_office
from ui.kit import widgets
from ui.saving.session import FileSession
from ui.state.document import Document


class User:
    """Gives the replies that a test lines up. A reply may be a function that acts, then replies."""

    def __init__(self):
        self.replies, self.asked = [], []

    def will(self, *replies):
        self.replies += replies

    def reply(self, question):
        self.asked.append(question)
        assert self.replies, f"Not expected: {question}"
        reply = self.replies.pop(0)
        return reply() if callable(reply) else reply

    def answer(self, _parent, question, detail, answers, _icon=None):
        answer = self.reply(f"{question} {detail}")
        assert answer in answers
        return answer


@pytest.fixture
def user(monkeypatch):
    user = User()
    monkeypatch.setattr(widgets, "ask", user.answer)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *a: (str(user.reply(a[2])), ""))
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *a: str(user.reply(a[1])))
    yield user
    assert user.replies == []


class Desk(QWidget):
    """The least that a session needs of a window."""

    def __init__(self):
        super().__init__()
        self.document = Document(parent=self)
        self.session = FileSession(self.document, self)

    def retitle(self, title):
        self.document.edit("Retitle", replace(self.document.plan, title=title))

    def shut_down(self):
        self.session.shut_down()
        self.document.close()


@pytest.fixture
def new_desk(qapp, user):
    desks = []
    yield lambda: desks.append(Desk()) or desks[-1]
    for desk in desks:
        desk.shut_down()
        desk.deleteLater()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.xlsx"


@pytest.fixture
def desk(new_desk, path):
    """With a saved plan open. It has no roster, so that no test waits for a score."""
    desk = new_desk()
    desk.document.reset(replace(staffed_office(3), roster=None))
    write_plan(desk.document.plan, path)
    desk.session.opened(path)
    return desk
