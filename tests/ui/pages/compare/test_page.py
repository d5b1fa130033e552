from dataclasses import replace
from threading import Event

import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QGuiApplication

from core.analysis.studies.basis import STALE
from core.analysis.studies.looser import LooserContracts
from core.analysis.studies.trials import with_rules
from core.files.workbook import load_plan, save_plan
from core.model.study import Chart, Column, Study, Unit
from tests.small_desks import small_desk, with_settings
from ui.pages.compare.card import ANALYSTS, CHART
from ui.pages.compare.page import ComparePage
from ui.printing.dialog import PrintDialog
from ui.printing.options import Printout
from ui.state.document import Document


@pytest.fixture
def page(qtbot):
    page = ComparePage(Document(with_settings(small_desk(), gap_percent=8)))
    qtbot.addWidget(page)
    page.show()
    yield page
    page.shut_down()
    page.document.close()


@pytest.fixture
def held(monkeypatch):
    """A study that does its first trial, and then waits to be let go or stopped."""
    let_go = Event()

    def slowly(work, tasks, stop):
        for index, task in enumerate(tasks):
            while index and not stop() and not let_go.wait(0.01):
                pass
            if not stop():
                yield index, work(task)

    monkeypatch.setattr("core.analysis.studies.question.as_they_finish", slowly)
    return let_go


def start_tradeoff(page):
    form = page.choose("tradeoff")
    form.entries["Penalties a point"].setText("0; 100")
    form.entries["Builds"].setText("1")
    page.ask_button.click()


def finish(qtbot, page):
    qtbot.waitUntil(lambda: not page.worker.busy, timeout=120_000)


def test_give_me_90_is_worked_out_in_the_pool_and_adopted_with_one_click(qtbot, page):
    before = page.document.plan
    page.form.entries["Also show, %"].clear()
    assert page.ask_button.text() == "Give me 90%"
    page.ask_button.click()
    finish(qtbot, page)
    assert "a chance of 90% of meeting 80/20" in page.answer.text()

    page.table.offer(0).click()
    qtbot.waitUntil(lambda: page.document.score is not None, timeout=30_000)
    assert page.document.score.confidence >= 0.9
    assert page.table.offer(0).text() == "In use"
    assert not page.warning.isVisible()
    for _ in range(2):
        page.document.undo_stack.undo()
    assert page.document.plan == before


def test_rows_appear_as_they_are_done_and_stop_keeps_them(qtbot, page, held):
    start_tradeoff(page)
    qtbot.waitUntil(page.table.isVisible, timeout=60_000)
    assert (page.table.rowCount(), page.doing.text()) == (1, "1 of 2 done")
    assert page.ask_button.text() == "Stop"
    page.ask_button.click()
    finish(qtbot, page)
    (study,) = page.document.plan.studies
    assert len(study.rows) == 1
    assert page.answer.text().startswith("Stopped after 1 of 2")


def test_an_edit_during_a_study_is_kept_and_marks_it_until_undone(qtbot, page, held):
    before = page.document.plan
    start_tradeoff(page)
    page.document.edit("Wage", with_rules(before, wage=12))
    held.set()
    finish(qtbot, page)
    assert page.document.plan.rules.wage == 12
    assert page.warning.text() == STALE
    assert page.table.offer(0) is None
    page.document.edit("Wage", replace(page.document.plan, rules=before.rules))
    assert not page.warning.isVisible()
    assert page.table.offer(0).isEnabled()


def test_a_row_can_be_adopted_before_the_rest_are_done(qtbot, page, held):
    start_tradeoff(page)
    qtbot.waitUntil(page.table.isVisible, timeout=60_000)
    page.table.offer(0).click()
    held.set()
    finish(qtbot, page)
    assert page.document.plan.rules.penalty_per_point == 0
    assert not page.warning.isVisible()
    assert [page.table.offer(row).text() for row in (0, 1)] == ["In use", "Adopt"]


def test_a_study_never_lands_in_the_next_plan(qtbot, page, held):
    start_tradeoff(page)
    page.forget()
    page.document.reset(small_desk(peak=20))
    page.shut_down()
    qtbot.wait(20)
    assert page.document.plan.studies == ()
    assert not page.table.isVisible()


@pytest.mark.usefixtures("in_this_process")
def test_a_reopened_study_shows_and_can_be_adopted_once_worked_out_again(qtbot, page, tmp_path):
    start_tradeoff(page)
    finish(qtbot, page)
    save_plan(page.document.plan, tmp_path / "plan.xlsx")
    page.forget()
    page.document.reset(load_plan(tmp_path / "plan.xlsx"))
    assert (page.table.rowCount(), page.table.offer(1)) == (2, None)
    assert "Work it out again" in page.explanation.text()

    page.ask_button.click()
    finish(qtbot, page)
    page.table.setCurrentCell(1, 1)
    qtbot.keyClick(page.table, Qt.Key.Key_Return)
    assert page.document.plan.rules.penalty_per_point == 100
    assert page.document.plan.roster


@pytest.mark.parametrize(
    ("key", "entry", "text", "complaint"),
    [
        ("chance", "Chance wanted, %", "lots", 'Chance wanted, %: "lots" is not a number'),
        ("bounds", "Builds", "1", "it must be from 2 to 50"),
        ("what-if", "People sick", "2", "Build one first"),
    ],
)
def test_a_question_that_cannot_be_asked_is_explained(qtbot, page, key, entry, text, complaint):
    field = page.choose(key).entries[entry]
    field.setText(text)
    qtbot.keyClick(field, Qt.Key.Key_Return)
    finish(qtbot, page)
    assert complaint in page.warning.text()


@pytest.fixture
def shown(page):
    columns = Column("name", "<b>Name", Unit.TEXT), Column("heads", "<i>People", Unit.NUMBER)
    rows = ("<b>x", 3.0), ("y", "typed over")
    study = Study("shifts", "Which?", "<b>This", columns, rows, Chart("name", ("heads",)))
    page.document.edit("Study", replace(page.document.plan, studies=(study,)))
    page.choose("shifts")
    return page


def test_text_from_a_workbook_stays_text_and_the_table_can_be_copied(qtbot, shown):
    assert "&lt;i&gt;People" in shown.chart.key.text()
    qtbot.keyClick(shown.table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().text() == "<b>Name\t<i>People\n<b>x\t3\ny\ttyped over\n"
    QGuiApplication.clipboard().clear()


def test_print_opens_with_the_comparisons_alone_and_remove_can_be_undone(shown, monkeypatch):
    ticked = []
    monkeypatch.setattr(
        PrintDialog,
        "exec",
        lambda self: ticked.extend(p for p, b in self.boxes.items() if b.isChecked()),
    )
    shown.print_button.click()
    assert ticked == [Printout.STUDIES]
    shown.remove_button.click()
    assert not shown.table.isVisible()
    shown.document.undo_stack.undo()
    assert shown.table.isVisible()


def test_every_question_stays_in_sight_when_a_theme_makes_them_taller(qapp, page):
    page.setStyleSheet("QListWidget::item { padding: 9px; }")
    qapp.processEvents()
    questions = page.questions
    last = questions.visualItemRect(
        questions.item(max(n for n in range(questions.count()) if not questions.isRowHidden(n)))
    )
    assert questions.viewport().rect().contains(last)


def wide_study():
    """With every column that the question can have, as a file gives them back: with no tips."""
    columns = tuple(Column(c.key, c.heading, c.unit) for c in LooserContracts.columns)
    rows = tuple((f"Option {n}", 0.995, *[12.0] * (len(columns) - 2)) for n in range(9))
    return Study("shifts", "Which?", "A long answer. " * 40, columns, rows, LooserContracts.chart)


def headings(table):
    items = map(table.horizontalHeaderItem, range(1, table.columnCount()))
    return [item.text().replace("\n", " ") for item in items]


@pytest.mark.parametrize(("letters", "lines", "has_list"), [(105, 22, False), (170, 45, True)])
def test_a_wide_table_and_its_chart_fit_the_page(qapp, page, letters, lines, has_list):
    font = page.fontMetrics()
    size = QSize(letters * font.horizontalAdvance("0"), lines * font.height())
    page.document.edit("Study", replace(page.document.plan, studies=(wide_study(),)))
    page.choose("shifts")
    for _ in range(2):
        page.resize(size)
        qapp.processEvents()
    assert page.size() == size
    assert page.table.horizontalScrollBar().maximum() == 0
    assert page.card.rect().contains(page.table.geometry())
    assert (page.questions.isVisible(), page.chart.isVisible()) == (has_list, has_list)
    page.card.views.choose(CHART)
    assert page.chart.isVisible()


def test_a_study_saved_by_version_1_shows_in_todays_words(page):
    old = ("Method", "Total cost", "Chance of passing", "Excess capacity")
    keys = ("method", "expected_cost", "confidence", "excess")
    columns = tuple(map(Column, keys, old, (Unit.TEXT, Unit.MONEY, Unit.SHARE, Unit.MONEY)))
    study = Study("savings", "Which?", "This.", columns, (("CallRoster", 9.0, 0.999, 3.0),))
    page.document.edit("Study", replace(page.document.plan, studies=(study,)))
    page.choose("savings")
    assert headings(page.table) == ["Method", "Expected cost", "Chance"]
    assert page.table.item(0, 3).text() == "over 99%"
    page.card.views.choose(ANALYSTS)
    assert headings(page.table) == ["Method", "Excess capacity"]
