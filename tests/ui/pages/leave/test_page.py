from dataclasses import replace
from datetime import timedelta

import pytest

from core.model.leave import Status
from core.model.rescue import RescueTerms
from tests.plans import MONDAY, forecast
from tests.rostered_team import rostered_team
from ui.pages.leave.page import LeavePage
from ui.saving.payroll import PayrollDialog
from ui.state.document import Document

pytestmark = pytest.mark.usefixtures("british", "few_weeks")

NO_CHANGES = RescueTerms(most_extra_minutes=0, most_weekly_minutes=0, may_move_shifts=False)
TEAM = replace(rostered_team(12), forecast=forecast(37, monday=MONDAY), rescue=NO_CHANGES)
TEAM = replace(TEAM, rules=replace(TEAM.rules, min_level_percent=0, min_agents=0))


@pytest.fixture
def page(qtbot, monkeypatch):
    """With one week in place of the year, and no search for other dates."""
    for module in ("year", "page"):
        monkeypatch.setattr(f"ui.pages.leave.{module}.WEEKS", 1)
    monkeypatch.setattr("core.analysis.leave.verdicts._MOST_TRIED", 0)
    page = LeavePage(Document(TEAM))
    qtbot.addWidget(page)
    page.show()
    page.settle = lambda: qtbot.waitUntil(lambda: not page.busy, timeout=60_000)
    yield page
    page.shut_down()
    page.document.close()


def ask(page, who, when):
    page.who.setCurrentText(who)
    page.when.setText(when)
    page.add_button.click()
    page.settle()


def answers(page):
    return [page.list.cells.cell(row, 2).text for row in range(len(page.requests))]


def test_approving_one_request_updates_the_others_and_the_allowance(page):
    ask(page, "sample 002", "2-6 Mar")
    ask(page, "Sample 001", "Mon-Fri")
    room = page.year.room.cells.cell(0, 2).number
    assert answers(page) == ["Yes", "Yes"]
    page.card.buttons[0].click()
    page.settle()
    assert answers(page) == ["No", "Approved"]
    assert page.document.plan.roster.line("Sample 001").shifts == ()
    assert [page.year.people.cells.cell(row, 2).text for row in (0, 1)] == ["Leave", "Asked"]
    assert page.year.room.cells.cell(0, 2).number < room
    page.document.undo_stack.undo()
    assert page.document.plan.roster == TEAM.roster


def test_days_typed_side_by_side_are_one_request_and_a_stranger_is_refused(page):
    page.year.people.select((2, 1), (2, 3))
    page.year.people.enter("holiday")
    [request] = page.document.plan.leave_book.requests
    assert (request.first, request.last) == (MONDAY + timedelta(1), MONDAY + timedelta(3))
    ask(page, "Nobody", "3 Mar")
    assert 'called "Nobody"' in page.banner.message.text()


def test_files_bring_in_requests_once_and_balances(page, tmp_path):
    (requests := tmp_path / "asked.csv").write_text(
        "Name,From,To,Status\nSample 001,2026-03-03,2026-03-04,Pending\n"
    )
    (staff := tmp_path / "staff.csv").write_text(
        "Name,Hours,Entitlement,Holiday remaining\nSample 001,40,25,11\nSample 002,40,lots,3\n"
    )
    for path in (requests, requests, staff):
        page.open(path)
    assert "C3" in page.banner.message.text()
    assert len(page.requests) == 1
    page.decide(Status.APPROVED)
    page.settle()
    assert page.year.people.cells.headings[:2] == ["Sample 001 (9 left)", "Sample 002 (3 left)"]


def test_the_payroll_dialog_follows_its_dates(page, qtbot):
    dialog = PayrollDialog(page, page.document.centre, MONDAY)
    dialog.choose(MONDAY + timedelta(1), MONDAY + timedelta(1))
    qtbot.waitUntil(dialog.go.isEnabled)
    assert dialog.total.text() == "£720.00 for 12 people"
    dialog.reject()
