from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from core.model.agreement import Agreement, Period, Standing
from tests.finished_weeks import finished
from tests.plans import forecast, staffed_office
from ui.pages.live.limits import LimitsDialog
from ui.pages.live.page import LivePage
from ui.pages.live.ringing import NO, YES
from ui.state.document import Document

pytestmark = pytest.mark.usefixtures("british", "few_weeks")

OFFICE = replace(staffed_office(12), forecast=forecast(51), team=staffed_office(16).team)
BUSY = "1,780 calls at 79% up to Wed 12:00"


@pytest.fixture
def page(qtbot):
    page = LivePage(Document(OFFICE))
    qtbot.addWidget(page)
    page.show()

    def settle():
        parts = page.entry, page.today, page.outlook, page.rescue, page.review
        qtbot.wait(1)
        qtbot.waitUntil(
            lambda: page.document.score is not None and not any(part.busy for part in parts),
            timeout=30_000,
        )

    page.settle = settle
    yield page
    page.shut_down()
    page.document.close()


def typed(page, text):
    page.entry.sentence.setText(text)
    page.entry.sentence.returnPressed.emit()
    page.settle()


def tick(page, row, column):
    model = page.rescue.table.model()
    model.setData(model.index(row, column), Qt.CheckState.Checked, Qt.ItemDataRole.CheckStateRole)
    page.settle()


def test_a_sentence_gives_the_figures_and_the_reason(page):
    page.switch.choose(1)
    typed(page, BUSY)
    assert page.figures.so_far.text() == "79.0%"
    assert 80 < float(page.figures.needed.text().rstrip("%")) < 84
    assert f"to {page.figures.chance.text()}" in page.outlook.why.text()


def test_a_refused_report_is_explained_and_changes_nothing(page):
    typed(page, "1,780 calls at 170% up to Wed 12:00")
    assert "170%" in page.entry.banner.message.text()
    assert page.document.plan is OFFICE


def test_a_doubt_is_settled_by_a_button(page):
    QGuiApplication.clipboard().setText("Day\tCalls\tSL\nMon\t700\t80\nTue\t700\t80\nWed\t150\t90")
    page.entry.paste_button.click()
    page.settle()
    page.entry.banner.buttons[0].click()
    page.settle()
    assert page.document.plan.actuals.now == 2 * 1440


def test_reload_reads_the_same_file_again(page, tmp_path):
    (path := tmp_path / "so far.csv").write_text("Day,Calls,SL\nMon,700,80")
    page.entry.open(path)
    page.settle()
    path.write_text("Day,Calls,SL\nMon,700,80\nTue,700,70")
    page.entry.reload_button.click()
    page.settle()
    assert page.figures.so_far.text() == "75.0%"


def test_a_yes_changes_the_roster_and_a_no_plans_again(page):
    typed(page, BUSY)
    page.rescue_button.click()
    page.settle()
    first, second = page.rescue.round.found.asks[:2]
    tick(page, 0, YES)
    change = first.changes[-1]
    assert page.document.plan.roster.line(change.name).on(change.day) == change.after
    tick(page, 1, NO)
    assert page.rescue.round.rows[:2] == [(first, True), (second, False)]
    assert all(ask.names != second.names for ask in page.rescue.round.found.asks)
    page.rescue.all_button.click()
    page.settle()
    assert page.document.score.confidence >= 0.9
    for _ in range(3):
        page.document.undo_stack.undo()
    assert page.document.plan.roster == OFFICE.roster
    assert page.rescue.round.rows[0] == (first, None)


def test_answers_survive_a_newer_report(page):
    typed(page, BUSY)
    page.rescue_button.click()
    page.settle()
    tick(page, 0, YES)
    tick(page, 1, NO)
    answered = page.rescue.round.rows[:2]
    typed(page, "1,860 calls at 78% up to Wed 12:30")
    assert page.rescue.round.base is page.document.plan
    assert page.rescue.round.rows[:2] == answered
    assert page.rescue.round.found.reached


def test_it_opens_on_the_day_and_a_second_sickness_adds_to_the_first_ones_cover(page):
    typed(page, "1,400 calls at 81% up to Wed 12:00")
    today, lists = page.today, []
    assert (today.isVisible(), today.days.index, today.out.text()) == (True, 2, "Nobody is out.")
    today.days.choose(3)
    for name in ("Sample 001", "Sample 004"):
        today.report_sick(name)
        page.settle()
        lists.append({ask.changes for ask in today.cover.round.found.asks})
    assert today.out.text() == "Out: Sample 001 (sick), Sample 004 (sick)."
    assert set() < lists[0] < lists[1]
    assert [today.table.cells.cell(0, column).text for column in (0, 2)] == ["08:00", "2.0"]
    chance = today.cover.round.found.chance
    today.cover.all_button.click()
    page.settle()
    assert page.document.score.confidence == pytest.approx(chance, abs=0.011)


def test_a_finished_week_has_a_result_and_no_rescue(page):
    page.document.edit("Actuals", finished(OFFICE, calls=1.2, present=0.9))
    page.settle()
    assert page.figures.so_far.text() == f"Missed: {page.document.score.mean_tsf:.1%}"
    assert (page.review.isVisible(), page.rescue_button.isVisible()) == (True, False)
    [lesson] = page.review.lessons
    lesson.click()
    assert page.document.plan.rules.shrinkage_percent == 10


def test_a_list_is_withdrawn_when_a_newer_report_makes_it_needless(page):
    typed(page, BUSY)
    page.rescue_button.click()
    page.settle()
    typed(page, "1,400 calls at 92% up to Wed 12:00")
    assert page.rescue.table.model().rowCount() == 0
    assert page.rescue_button.text() == "Who can be spared?"


def test_the_limits_go_into_the_plan(page, qtbot):
    dialog = LimitsDialog(page, page.document)
    dialog.show()
    dialog.fields[0].entry.selectAll()
    qtbot.keyClicks(dialog.fields[0].entry, "1.5")
    qtbot.keyClick(dialog.fields[0].entry, Qt.Key.Key_Return)
    dialog.people.item(2).setCheckState(Qt.CheckState.Unchecked)
    terms = page.document.plan.rescue
    assert (terms.notice_minutes, terms.unwilling) == (90, {"Sample 003"})
    assert dialog.isVisible()


def test_a_longer_periods_service_level_is_named_as_the_periods(page):
    agreement = Agreement(Period.WEEKS, 4, 2, so_far=Standing(8000, 70))
    page.document.edit("Period", replace(OFFICE, agreement=agreement))
    typed(page, BUSY)
    assert page.figures.so_far.text() == "71.6%"
    assert page.figures.captions[0].text() == "in the period to Wed 12:00"
