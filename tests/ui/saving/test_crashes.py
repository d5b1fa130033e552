import faulthandler
import logging
import sys
import threading

import pytest
from PySide6.QtCore import QTimer

from core.files.workbook import load_plan
from core.model.errors import InputError
from ui.window import crashes

pytestmark = pytest.mark.qt_no_exception_capture


@pytest.fixture
def install(monkeypatch, qapp):
    """Everything that it hooks is put back afterwards."""
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    monkeypatch.setattr(logging.getLogger(), "handlers", [])
    files = []
    monkeypatch.setattr(faulthandler, "enable", files.append)
    yield crashes.install
    for file in files:
        file.close()


def bug():
    raise KeyError("<b>no such line")


def test_a_bug_is_logged_and_the_plan_is_saved_from_its_dialog(
    install, desk, user, data_folder, tmp_path, qtbot
):
    install()
    desk.retitle("Unsaved")
    user.will("Save As…", tmp_path / "rescued.xlsx")
    QTimer.singleShot(0, bug)
    qtbot.waitUntil(lambda: not desk.session.modified, timeout=30_000)
    log = data_folder / "callroster.log"
    assert f"KeyError: '<b>no such line'\n\nThe details are in {log}" in user.asked[0]
    assert "in bug\n" in log.read_text("utf-8")
    assert load_plan(tmp_path / "rescued.xlsx").title == "Unsaved"


def test_a_bug_on_another_thread_is_shown_on_the_windows(install, user, qtbot):
    shown_on = []
    install()
    user.will(lambda: shown_on.append(threading.current_thread()) or "Carry on")
    threading.Thread(target=bug).start()
    qtbot.waitUntil(lambda: shown_on == [threading.main_thread()])


def test_a_bug_that_keeps_coming_is_shown_once(install, user, qtbot):
    install()
    user.will("Carry on")
    for _ in range(5):
        QTimer.singleShot(0, bug)
        qtbot.wait(10)
    assert len(user.asked) == 1


def test_an_error_written_for_the_user_is_shown_as_it_is(install, user, qtbot):
    install()
    user.will("OK")
    sys.excepthook(InputError, InputError("Add a shift type."), None)
    qtbot.waitUntil(lambda: user.asked == ["Add a shift type. "])


def test_the_dialog_comes_even_where_no_log_can_be_written(install, user, data_folder, qtbot):
    data_folder.write_text("a file where the folder should be")
    install()
    user.will("Carry on")
    QTimer.singleShot(0, bug)
    qtbot.waitUntil(lambda: bool(user.asked))
    assert "The details" not in user.asked[0]


def test_a_large_log_is_set_aside(install, data_folder):
    data_folder.mkdir()
    (data_folder / "callroster.log").write_bytes(bytes(2_000_000))
    install()
    sizes = {path.name: path.stat().st_size for path in data_folder.iterdir()}
    assert sizes == {"callroster.log": 0, "callroster.old.log": 2_000_000}
