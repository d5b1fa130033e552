"""A forecast, a staff list and a roster, however they are brought in."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QPushButton

from core.files.recognising import FileKind
from core.model.break_table import ORDINARY_BREAKS
from core.model.week import DAYS

NAMES = [f"Sample {letter}" for letter in "ABCDEF"]
CALLS = [
    "Day,Time,Calls",
    *(f"{d},{h}:00,{44 - 5 * abs(h - 14)}" for d in DAYS[:5] for h in range(8, 18)),
]
STAFF = ["Name,Hours a week", *(f"{name},30" for name in NAMES)]
ROSTER = [
    ",".join(["Name", *DAYS]),
    *(",".join([n, *["08:00-14:00"] * 5, "OFF", "OFF"]) for n in NAMES),
]

pytestmark = pytest.mark.usefixtures("importing", "few_weeks")


@pytest.fixture
def files(tmp_path):
    """Their names give nothing away."""
    paths = [tmp_path / f"{number}.csv" for number in range(3)]
    for path, rows in zip(paths, [CALLS, STAFF, ROSTER], strict=True):
        path.write_text("\n".join(rows), encoding="utf-8")
    return paths


def press(page, text):
    next(b for b in page.findChildren(QPushButton) if b.text() == text and b.isVisible()).click()


def test_three_files_dropped_in_any_order_are_told_apart_without_a_question(
    window, files, questions, qtbot
):
    dragged = QMimeData()
    dragged.setUrls([QUrl.fromLocalFile(path) for path in reversed(files)])
    how = (
        Qt.DropAction.CopyAction,
        dragged,
        Qt.MouseButton.LeftButton,
        Qt.KeyboardModifier.NoModifier,
    )
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(50, 200), *how))
    with qtbot.waitSignal(window.opener.roster_opened, timeout=60_000):
        QApplication.sendEvent(window, QDropEvent(QPointF(50, 200), *how))
    plan, page = window.document.plan, window.workspace.pages["Roster"]
    assert [plan.terms(name).weekly_minutes.low for name in NAMES] == [1800] * 6
    assert (len(list(plan.roster.shifts())), questions.asked) == (30, [])
    qtbot.waitUntil(page.prompts.isVisible, timeout=60_000)
    assert "Your roster's chance is under 1%. It is weakest on" in page.prompts.message.text()


def test_a_roster_opened_first_asks_for_its_forecast(window, files, questions, monkeypatch):
    window.opener.open_path(files[2])
    assert "2.csv is a roster" in questions.asked[0]
    assert window.start_page.isVisible()
    questions.answers = ["Choose the forecast…"]
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(files[0]), ""))
    window.opener.open_path(files[2])
    assert [line.name for line in window.document.plan.roster.lines] == NAMES


def test_a_roster_is_pasted_on_the_empty_page_and_again_over_the_grid(window, files, questions):
    window.opener.open_path(files[0])
    window.workspace.show_page("Roster")
    page, text = window.workspace.pages["Roster"], "\n".join(ROSTER).replace(",", "\t")
    press(page, "Paste it")
    assert "holds no cells" in questions.asked[0]
    QApplication.clipboard().setText(text)
    press(page, "Paste it")
    assert {shift.start for shift in window.document.plan.roster.shifts()} == {480}
    QApplication.clipboard().setText(text.replace("08:00-14:00", "10:00-16:00"))
    page.grid.select((2, 3))
    questions.answers = ["Overwrite them"]
    page.grid.paste()
    assert "would overwrite 30 shifts" in questions.asked[-1]
    assert {shift.start for shift in window.document.plan.roster.shifts()} == {600}


def test_a_plan_made_in_the_window_has_ordinary_breaks(window, files):
    for make in (window.opener.open_blank, lambda: window.opener.open_path(files[0])):
        window.opener.close_plan()
        make()
        assert window.document.plan.rules.break_table == ORDINARY_BREAKS


def test_what_the_user_says_a_file_is_holds_for_the_next_of_its_shape(window, files, tmp_path):
    window.opener.open_path(files[0])
    paths = [tmp_path / name for name in ("a.csv", "b.csv")]
    for path, name in zip(paths, ("Ann", "Bo"), strict=True):
        path.write_text(f"Name,Mon,Tue,Wed\n{name},9-17,9-17,off\n", encoding="utf-8")
    window.opener.open_as(paths[0], FileKind.STAFF)
    window.document.undo_stack.undo()
    window.opener.open_path(paths[1])
    plan = window.document.plan
    assert ([person.name for person in plan.team], plan.roster) == (["Bo"], None)
