import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import shiboken6
from PySide6.QtWidgets import QWidget

from core.files.workbook import load_plan
from tests.edited_workbooks import type_in
from ui.saving import autosave, recovery
from ui.saving.session import FileSession
from ui.state.document import Document

EDIT_AND_WAIT = """
import sys
from dataclasses import replace
from pathlib import Path
from PySide6.QtWidgets import QApplication, QWidget
from core.files.workbook import load_plan
from ui.state.document import Document
from ui.saving import autosave
from ui.saving import session

autosave.DELAY_SECONDS, path = 0, Path(sys.argv[1])
app, window = QApplication(), QWidget()
document = Document(load_plan(path))
session.FileSession(document, window).opened(path)
document.edit("Retitle", replace(document.plan, title="Unsaved"))
app.exec()
"""


@pytest.fixture(autouse=True)
def no_delay(monkeypatch):
    monkeypatch.setattr(autosave, "DELAY_SECONDS", 0)


@pytest.fixture
def copies(data_folder):
    return lambda: list(data_folder.glob("recovery/*.xlsx"))


@pytest.fixture
def left_unsaved(desk):
    desk.retitle("Unsaved")
    desk.shut_down()


def test_work_is_offered_back_once_its_process_is_killed(desk, new_desk, user, path, copies, qtbot):
    command = [sys.executable, "-c", EDIT_AND_WAIT, path]
    with subprocess.Popen(command, cwd=Path(__file__).parents[3]) as other:
        try:
            qtbot.waitUntil(lambda: bool(copies()), timeout=60_000)
            assert not desk.session.offer_recovery()
        finally:
            other.kill()
    after = new_desk()
    user.will("Recover")
    assert after.session.offer_recovery()
    assert 'changes to "plan.xlsx"' in user.asked[0]
    assert (after.document.plan.title, after.session.modified) == ("Unsaved", True)
    assert len(copies()) == 1
    assert after.session.save()
    assert load_plan(path).title == "Unsaved"
    qtbot.waitUntil(lambda: not copies())


@pytest.mark.parametrize("ending", ["save", "undo", "give up"])
def test_no_copy_outlives_the_changes_that_it_holds(desk, user, copies, qtbot, ending):
    desk.retitle("Unsaved")
    qtbot.waitUntil(lambda: bool(copies()), timeout=30_000)
    if ending == "undo":
        desk.document.undo_stack.undo()
    else:
        user.will("Save" if ending == "save" else "Don't save")
        assert desk.session.confirm_discard()
    desk.shut_down()
    assert copies() == []


def test_the_copy_outlives_a_window_that_is_destroyed_without_being_closed(user, copies, qtbot):
    document = Document(parent=(window := QWidget()))
    session = FileSession(document, window)
    document.edit("Retitle", replace(document.plan, title="Unsaved"))
    qtbot.waitUntil(lambda: bool(copies()), timeout=30_000)
    shiboken6.delete(window)
    session.autosave._thread.shutdown()
    assert len(copies()) == 1


def test_changes_made_after_giving_up_are_kept_again(desk, user, copies):
    desk.retitle("Given up")
    user.will("Don't save")
    desk.session.confirm_discard()
    desk.retitle("Wanted")
    desk.shut_down()
    assert [load_plan(copy).title for copy in copies()] == ["Wanted"]


@pytest.mark.usefixtures("left_unsaved")
def test_later_keeps_the_copy_and_discard_removes_it(new_desk, user, data_folder):
    user.will("Later", "Discard")
    assert not any(new_desk().session.offer_recovery() for _ in range(3))
    assert list(data_folder.glob("recovery/*")) == []


@pytest.mark.usefixtures("left_unsaved")
def test_recovered_work_does_not_replace_a_file_changed_since_the_crash(new_desk, user, path):
    type_in(path, "Rules", "Title", None, "Theirs")
    after = new_desk()
    user.will("Recover", "Cancel")
    assert after.session.offer_recovery()
    assert not after.session.save()
    assert load_plan(path).title == "Theirs"


@pytest.mark.usefixtures("left_unsaved")
def test_a_damaged_copy_is_explained_and_kept(new_desk, user, copies):
    copies()[0].write_bytes(b"PK\x03\x04")
    user.will("Recover", "OK")
    assert not new_desk().session.offer_recovery()
    assert "could not be recovered" in user.asked[1]
    assert len(copies()) == 1


def test_a_large_plan_is_written_by_another_process(desk, copies, monkeypatch):
    monkeypatch.setattr(recovery, "_QUICK_CELLS", 0)
    monkeypatch.setattr("core.files.workbook.saving.Book", None)  # this process cannot write one
    desk.retitle("Unsaved")
    desk.shut_down()
    assert [load_plan(copy) for copy in copies()] == [desk.document.plan]


def test_a_long_write_is_ended_without_a_warning_once_it_is_not_wanted(
    desk, monkeypatch, qtbot, caplog
):
    monkeypatch.setattr(recovery, "_QUICK_CELLS", 0)
    desk.retitle("Unsaved")
    qtbot.waitUntil(lambda: desk.session.autosave._copy._writer is not None, timeout=30_000)
    writer = desk.session.autosave._copy._writer
    desk.document.undo_stack.undo()
    desk.shut_down()
    assert writer.exitcode < 0
    assert caplog.records == []


def test_the_user_is_told_once_that_autosave_does_not_work(desk, user, data_folder, qtbot, caplog):
    data_folder.write_text("a file where the folder should be")
    user.will("OK")
    desk.retitle("First")
    qtbot.waitUntil(lambda: bool(user.asked))
    desk.retitle("Second")
    qtbot.waitUntil(lambda: len(caplog.records) >= 2)
    qtbot.wait(20)
    assert ["cannot be autosaved" in question for question in user.asked] == [True]
