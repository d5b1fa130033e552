"""A week's small events, entered in the real window by what it shows and nothing else."""

from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog

from core.model.roster import Pause
from core.model.solving import SolverSettings
from core.rostering.changes import changes_between
from core.rostering.checks import broken_rules
from tests.newcomer import PATIENCE, Newcomer
from tests.rostered_team import rostered_team

TUE, WED, THU = 1, 2, 3
ONE, TWO, THREE, _, FIVE, SIX = (f"Sample 00{n}" for n in range(1, 7))


@pytest.fixture
def user(window, qtbot, few_weeks):
    window.showNormal()
    window.resize(1366, 768)
    return Newcomer(window, qtbot)


def with_plan(user, plan):
    user.window.opener.open_blank()
    user.window.document.reset(replace(plan, settings=SolverSettings(scenarios=40, gap_percent=5)))
    user.window.workspace.show_page("Roster")
    return user.window.document


def pauses(plan, name, day, kind):
    shift = plan.roster.line(name).on(day)
    return [(shift.start + b.offset, b.minutes) for b in shift.pauses if b.kind is kind]


def test_a_meeting_a_dentist_a_sick_day_and_a_swap_outlast_a_build_a_save_and_a_print(
    user, qtbot, tmp_path, monkeypatch
):
    document = with_plan(user, rostered_team(8))
    assert all(word in user.page.status.text() for word in ("meeting 10-11", "dentist", "sick"))

    user.click(ONE, TUE)
    user.click(THREE, TUE, Qt.KeyboardModifier.ShiftModifier)
    user.ask("Meeting", lambda dialog: dialog.accept())  # a team meeting at ten, for those three
    user.click(TWO, WED)
    user.type("dentist 11-13")
    user.click(FIVE, THU)
    user.type("sick")
    qtbot.waitUntil(lambda: any(b.isVisible() for b in user.page.prompts.buttons), timeout=PATIENCE)
    user.press("Use it")
    before = document.plan.roster
    user.click(SIX, 0)
    user.ask("Swap", lambda dialog: user.press("Swap", dialog))
    swap = changes_between(before, document.plan.roster)
    by_hand = changes_between(rostered_team(8).roster, document.plan.roster)
    assert (len(swap), swap[0].before.span) == (2, swap[1].after.span)

    user.build()
    assert changes_between(before, document.plan.roster) != swap  # it did change the others
    name = str(tmp_path / "week.xlsx")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (name, ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([name], ""))
    user.press("Save")
    saved = document.plan
    user.window.opener.close_plan()
    user.window.start_page.open_button.click()
    plan = document.plan
    assert plan == saved
    assert plan is not saved

    assert [pauses(plan, name, TUE, Pause.ACTIVITY) for name in (ONE, TWO, THREE)] == [
        [(600, 60)]
    ] * 3
    away = pauses(plan, TWO, WED, Pause.ABSENCE)
    assert (away[0][0], sum(away[-1])) == (660, 780)
    assert (plan.days_away(FIVE), plan.roster.line(FIVE).on(THU)) == ({THU}, None)
    for change in by_hand:
        now = plan.roster.line(change.name).on(change.day)
        assert (now and now.span) == (change.after and change.after.span)
    assert broken_rules(plan) == ()

    printed = user.printed(tmp_path / "week.pdf")
    assert "Team meeting" in printed
    assert "Away" in printed
    assert [word for word in ("dentist", "sick") if word in printed.lower()] == []


def test_an_offices_two_files_lead_to_a_printed_roster_that_keeps_every_contract(
    shared, user, importing, questions, tmp_path
):
    user.window.opener.open_paths(
        [shared / "teams" / f for f in ("office.csv", "office-calls.csv")]
    )
    user.build()
    plan = user.window.document.plan
    assert (len(plan.team), broken_rules(plan), questions.asked) == (28, (), [])
    assert all(plan.owed(x.name).minutes.holds(x.contract_minutes) for x in plan.roster.lines)
    assert all(shift.pauses for shift in plan.roster.shifts() if shift.minutes > 6 * 60)
    printed = user.printed(tmp_path / "office.pdf")
    assert [person.name for person in plan.team if person.name not in printed] == []


def test_their_own_roster_is_compared_printed_and_replaced_in_three_clicks(user, qtbot, tmp_path):
    document = with_plan(user, lopsided())
    user.window.opener.roster_opened.emit()
    qtbot.waitUntil(user.page.prompts.isVisible, timeout=PATIENCE)
    own, pdf = document.score, tmp_path / "comparison.pdf"

    def print_and_adopt(dialog):
        QTimer.singleShot(0, lambda: QApplication.activeModalWidget().save_pdf(pdf))
        user.press("Print", dialog)
        user.press("Use CallRoster's", dialog)

    user.ask("See what CallRoster gets", print_and_adopt)
    qtbot.waitUntil(lambda: document.score is not None, timeout=PATIENCE)
    assert document.plan.studies[0].values("confidence") == [
        own.confidence,
        document.score.confidence,
    ]
    assert document.score.mean_tsf > own.mean_tsf
    assert document.score.paid_hours == own.paid_hours
    assert "same people and hours" in " ".join(PdfReader(pdf).pages[0].extract_text().split())


def test_a_few_changes_are_listed_marked_and_refusable_and_do_not_cap_the_next_build(
    user, monkeypatch
):
    monkeypatch.setattr("ui.pages.roster.dialogs.improve_dialog._LIMITS", (2, 5))
    document = with_plan(user, lopsided())
    own, seen = document.plan.roster, []

    def take_the_fewest(dialog):
        seen.extend(step.score.mean_tsf for step in dialog.steps)
        dialog.table.setCurrentItem(dialog.table.topLevelItem(1))
        user.press("Make these changes", dialog)

    user.ask("Improve", take_the_fewest)
    assert seen[1] > seen[0]
    changes = changes_between(own, document.plan.roster)
    assert 0 < len(changes) == user.page.side.changes.list.count() <= 5
    rows = user.page.grid.sheet.shown
    marked = [(row.line.name, day) for row in rows for day in range(7) if row.has_changed(day)]
    assert marked == [(change.name, change.day) for change in changes]
    user.press("Refuse")
    refused = changes[0]
    user.build()
    rebuilt = [(change.name, change.day) for change in changes_between(own, document.plan.roster)]
    assert (refused.name, refused.day) not in rebuilt
    assert len(rebuilt) > len(changes)


def test_f5_lifts_a_saved_limit_and_says_how_far_it_moved_a_published_roster(user, questions):
    questions.answers = ["Build again"]
    document = with_plan(user, lopsided())
    user.press("Publish")
    capped = replace(document.plan.settings, max_changes=1)
    document.edit("As the command line saved it", replace(document.plan, settings=capped))
    user.build()
    days = len(changes_between(document.plan.published[0], document.plan.roster))
    assert days > 1
    assert f"differs from the published roster on {days} days" in user.page.prompts.message.text()


def lopsided():
    """Everyone starts at eight, so nobody is left by five."""
    plan = rostered_team(6)
    lines = (
        replace(line, shifts=tuple(replace(shift, start=480) for shift in line.shifts))
        for line in plan.roster.lines
    )
    return replace(plan, roster=replace(plan.roster, lines=tuple(lines)))
