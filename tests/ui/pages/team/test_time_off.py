from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.model.hours import Span
from core.model.roster import Pause
from core.model.time_off import Absence, AbsenceKind, Activity
from tests.plans import staffed_office
from ui.pages.team.meeting_dialog import MeetingDialog


@pytest.fixture
def page(open_page):
    return open_page(staffed_office(4))


def add_absence(page, who, kind, when):
    panel = page.absences
    page.show_tab(panel)
    panel.who.setEditText(who)
    panel.kind.setEditText(kind)
    panel.when.setText(when)
    panel.add()
    return page.document.plan


def pauses(page, name, kind):
    shifts = page.document.plan.roster.line(name).shifts
    return [(s.day, s.start + b.offset) for s in shifts for b in s.pauses if b.kind is kind]


def test_a_sick_day_takes_the_shift_and_hours_away_lie_within_one(page):
    assert not add_absence(page, "sample 001", "sick", "Tue").roster.line("Sample 001").on(1)
    add_absence(page, "Sample 002", "Appointment", "Thu 11-13")
    assert pauses(page, "Sample 002", Pause.ABSENCE) == [(3, 660)]
    page.absences.grid.write("Edit", {(1, 2): "Fri 14-15"})
    assert pauses(page, "Sample 002", Pause.ABSENCE) == [(4, 840)]
    page.absences.grid.select((1, 0))
    page.absences.grid.remove_rows()
    assert pauses(page, "Sample 002", Pause.ABSENCE) == []


def test_dates_wait_for_their_week_under_a_kind_that_the_user_names(page):
    plan = add_absence(page, "Sample 001", "Jury", "9/3 to 13/3")
    assert plan.team[0].absences == (
        Absence("Jury", first=date(2026, 3, 9), last=date(2026, 3, 13)),
    )
    assert (len(plan.roster.lines[0].shifts), page.absences.grid.cells.cell(0, 3).text) == (
        5,
        "later",
    )
    kinds = page.absences.kinds
    kinds.write("Edit", {(4, 0): "Jury service", (4, 1): "no"})
    assert page.document.plan.rules.absence_kinds[4] == AbsenceKind("Jury service", paid=False)
    assert page.document.plan.team[0].absences[0].kind == "Jury service"
    kinds.select((4, 0))
    kinds.remove_rows()
    assert "Sample 001 is away for Jury service" in kinds.callout.text()


def test_a_new_kind_for_a_sick_day_keeps_the_hours_that_it_counts_for(page):
    add_absence(page, "Sample 001", "Sick", "Tue")
    page.absences.grid.write("Edit", {(0, 1): "Unpaid leave"})
    [absence] = page.document.plan.team[0].absences
    assert (absence.kind, absence.counts_minutes) == ("Unpaid leave", 480)


@pytest.mark.parametrize(
    ("who", "when", "reason"),
    [("Zed", "Tue", '"Zed" is not in the team'), ("Sample 001", "soon", '"soon" is not a day')],
)
def test_a_bad_absence_is_explained_and_stays_to_be_mended(page, who, when, reason):
    add_absence(page, who, "Leave", when)
    assert page.absences.hint.text().startswith(reason)
    assert (page.absences.when.text(), page.document.undo_stack.count()) == (when, 0)


def test_rows_of_absences_can_be_pasted(page):
    page.show_tab(page.absences)
    QApplication.clipboard().setText("Sample 001\tLeave\tMon\nSample 003\t\t2026-03-04\n")
    page.absences.grid.paste()
    assert [page.document.plan.days_away(f"Sample 00{n}") for n in (1, 3)] == [{0}, {2}]


@pytest.fixture
def answer(monkeypatch):
    """Fills in the meeting's dialog, and presses OK."""

    def answer(fill):
        def run(dialog):
            fill(dialog)
            dialog.accept()
            problems.append(dialog.problem.text())
            return dialog.result()

        problems = []
        monkeypatch.setattr(MeetingDialog, "exec", run)
        return problems

    return answer


def test_a_teams_meeting_is_laid_into_their_shifts(page, answer):
    def fill(dialog):
        dialog.hours.setText("2-3")
        dialog.who.item(0).setCheckState(Qt.CheckState.Checked)

    answer(fill)
    page.add_meeting(day=2)
    meeting = Activity("Team meeting", 60, frozenset({2}), Span(840, 900), teams=("Team A",))
    assert page.document.plan.activities == (meeting,)
    assert [pauses(page, f"Sample 00{n}", Pause.ACTIVITY) for n in (1, 2)] == [[(2, 840)], []]
    answer(lambda dialog: None)
    page.edit_meeting(meeting)
    assert page.document.plan.activities == (meeting,)


def test_one_to_ones_get_a_time_each_within_the_opening_hours(page, answer):
    def fill(dialog):
        dialog.placed.click()
        dialog.at_once.setText("1")

    answer(fill)
    page.add_meeting()
    times = {
        t for person in page.document.plan.team for t in pauses(page, person.name, Pause.ACTIVITY)
    }
    page.show_tab(page.meetings)
    assert (len(times), page.meetings.grid.cells.cell(0, 4).text) == (4, "4 sessions, 4 people")


def test_a_meeting_that_does_not_fit_its_window_is_refused(page, answer):
    def fill(dialog):
        dialog.placed.click()
        dialog.minutes.setText("900")

    problems = answer(fill)
    page.add_meeting()
    assert "do not fit in 08:00–18:00" in problems[0]
    assert page.document.plan.activities == ()
