"""Building in the real window, with the real CBC."""

import subprocess
from dataclasses import replace

import psutil
import pytest
from PySide6.QtCore import Qt

from core.model.hours import Span, WeeklyHours
from core.model.roster import Roster
from core.model.rules import Rules
from core.model.solving import SolverSettings, Stopped
from core.model.team import Person
from core.rostering.defaults import new_plan
from tests.plans import forecast
from ui.kit.form import Field, with_value
from ui.kit.outcome import nearness

PATIENCE = 90_000
SMALL = new_plan(forecast(interval_minutes=60), title="Small")
SMALL = replace(SMALL, settings=SolverSettings(scenarios=100, gap_percent=5))
# No roster of whole people meets the bound here, so this build takes all the legs it may.
SLOW = new_plan(forecast(hours=WeeklyHours()), Rules(confidence_percent=None))
SLOW = replace(SLOW, settings=SolverSettings(thorough=True, gap_percent=0, time_limit_seconds=600))


def open_plan(window, plan):
    window.opener.open_blank()
    window.document.reset(plan)


def build(window, qtbot):
    with qtbot.waitSignal(window.builder.finished, timeout=PATIENCE):
        qtbot.keyClick(window, Qt.Key.Key_F5)
    qtbot.waitUntil(lambda: window.document.score is not None, timeout=PATIENCE)


@pytest.fixture
def building(window, qtbot):
    """The window in the middle of a long build, with its first roster on screen."""
    open_plan(window, SLOW)
    window.build()
    qtbot.waitUntil(lambda: window.document.plan.roster is not None, timeout=PATIENCE)
    assert window.builder.busy
    return window


def test_f5_builds_a_roster_as_one_step_with_its_figures_and_bounds(window, qtbot):
    open_plan(window, SMALL)
    build(window, qtbot)
    plan, workspace = window.document.plan, window.workspace
    hours = sum(shift.minutes for shift in plan.roster.shifts()) / 60
    figures = [figure.value.text() for figure in workspace.headline.figures]
    assert figures[2:] == [f"£{10 * hours:,.0f}", str(len(plan.roster.lines))]
    assert workspace.page_name == "Roster"

    workspace.show_page("Risk")
    panel = workspace.pages["Risk"].build_panel
    workspace.pages["Risk"].tabs.setCurrentIndex(2)
    assert panel.bounds_plot.upper.yData[-1] == plan.report.bounds.upper
    assert panel.bounds_plot.lower.yData[-1] == plan.report.bounds.lower
    assert panel.gap_plot.curve.yData[-1] == plan.report.bounds.gap
    assert plan.report.stopped.reason in panel.outcome.text()

    assert workspace.headline.detail.text() == nearness(plan, plan.report.bounds) != ""
    window.document.edit("Wage", with_value(plan, "rules.wage", 12))
    assert workspace.headline.status.text() == "Changed since it was built"
    window.document.undo_stack.undo()

    qtbot.keyClick(window, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert window.document.plan == SMALL
    assert not workspace.headline.figures[0].isVisible()


def test_f5_takes_in_a_number_that_is_still_being_typed(window, qtbot):
    open_plan(window, SMALL)
    window.workspace.show_page("Rules")
    wage = next(field for field in window.findChildren(Field) if field.path == "rules.wage")
    window.workspace.rules.setCurrentIndex(
        next(
            n
            for n in range(window.workspace.rules.count())
            if window.workspace.rules.widget(n).isAncestorOf(wage)
        )
    )
    wage.entry.setFocus()
    qtbot.keyClicks(wage.entry, "0")
    qtbot.keyClick(wage.entry, Qt.Key.Key_F5)
    assert window.builder.busy
    assert window.document.plan.rules.wage == 100


def test_stop_keeps_the_best_roster_and_says_why_it_stopped(building, qtbot):
    with qtbot.waitSignal(building.builder.finished, timeout=PATIENCE):
        building.commands.build_button.click()
    assert building.document.plan.report.stopped is Stopped.USER
    assert building.document.plan.roster.lines
    assert building.document.undo_stack.count() == 1
    assert "you pressed Stop" in building.workspace.banner.message.text()


def test_a_change_to_the_rules_in_mid_build_is_kept_and_built_for(building, qtbot):
    document = building.document
    changed = with_value(document.plan, "rules.min_agents", 5)
    with qtbot.waitSignal(building.builder.finished, timeout=PATIENCE):
        document.edit("More at night", replace(changed, settings=SMALL.settings))
    assert document.plan.rules.min_agents == 5
    assert document.plan.roster.on_shift(document.plan.grid).min() >= 5


def test_a_change_to_the_roster_in_mid_build_is_kept_and_ends_the_build(building, qtbot):
    document = building.document
    by_hand = Roster(document.plan.roster.lines[1:])
    document.edit("Remove a line", replace(document.plan, roster=by_hand))
    building.builder.shut_down()  # waits, so that anything still on its way has been sent
    qtbot.waitUntil(lambda: document.score is not None, timeout=PATIENCE)
    assert document.plan.roster == by_hand
    assert "your change to the roster is kept" in building.workspace.banner.message.text()


def test_a_new_name_in_mid_build_is_kept_and_the_build_goes_on(building, qtbot):
    with qtbot.assertNotEmitted(building.builder.started):
        building.document.edit("Rename", replace(building.document.plan, title="Renamed"))
    with qtbot.waitSignal(building.builder.finished, timeout=PATIENCE):
        building.builder.stop()
    assert building.document.plan.title == "Renamed"


def test_a_plan_opened_in_mid_build_gets_nothing_from_that_build(building, questions):
    questions.answers = ["Don't save"]
    building.opener.open_blank()
    assert not building.builder.busy
    assert (building.document.plan.roster, building.builder.trace) == (None, [])


def test_closing_in_mid_build_leaves_no_cbc_running(window, questions, qtbot, monkeypatch):
    started, start = [], subprocess.Popen

    def start_and_hold(*arguments, **options):
        """So that CBC cannot end by itself."""
        process = start(*arguments, **options)
        psutil.Process(process.pid).suspend()
        started.append(process)
        return process

    monkeypatch.setattr(subprocess, "Popen", start_and_hold)
    open_plan(window, SLOW)
    window.build()
    qtbot.waitUntil(lambda: bool(started), timeout=PATIENCE)
    questions.answers = ["Don't save"] * (not window.document.undo_stack.isClean())
    assert window.close()
    assert "cbc" in started[0].args[0]
    assert not any(psutil.pid_exists(process.pid) for process in started)


def test_where_no_roster_is_possible_a_button_mends_the_rule_and_builds(window, qtbot):
    hours = WeeklyHours((Span(9 * 60, 18 * 60),) * 5 + (None, None))  # the calls start at 08:00
    open_plan(window, with_value(SMALL, "rules.opening_hours", hours))
    with qtbot.waitSignal(window.builder.failed, timeout=PATIENCE) as failure:
        window.build()
    banner, mends = window.workspace.banner, failure.args[0].mends
    assert "08:00" in banner.message.text()
    assert [offer.text() for offer in banner.buttons] == [mend.label for mend in mends]
    with qtbot.waitSignal(window.builder.finished, timeout=PATIENCE):
        banner.buttons[0].click()
    assert window.document.plan.rules == mends[0].plan.rules


def test_a_team_that_is_too_small_is_told_so_and_offered_hires(window, qtbot):
    open_plan(window, replace(SMALL, team=(Person("Ann"), Person("Bo"))))
    window.workspace.show_page("Risk")  # where a build leaves the user
    build(window, qtbot)
    banner = window.workspace.banner
    assert banner.message.text().startswith("This team falls short.")
    qtbot.waitUntil(lambda: not window.workspace.shortfall.busy, timeout=PATIENCE)
    assert not banner.buttons[0].hasFocus()  # the user may be typing elsewhere
    assert banner.buttons[0].text().startswith("Hire ")
    window.workspace.show_page("Team")
    assert not banner.isVisible()
    window.workspace.show_page("Roster")
    assert banner.isVisible()
    banner.buttons[0].click()
    qtbot.waitUntil(lambda: window.document.score is not None, timeout=PATIENCE)
    assert window.document.score.confidence > 0.85
    assert not banner.isVisible()


def test_mends_are_withdrawn_once_the_plan_has_changed(window, qtbot):
    hours = WeeklyHours((Span(9 * 60, 18 * 60),) * 5 + (None, None))
    open_plan(window, with_value(SMALL, "rules.opening_hours", hours))
    with qtbot.waitSignal(window.builder.failed, timeout=PATIENCE):
        window.build()
    window.document.edit("Wage", with_value(window.document.plan, "rules.wage", 12))
    assert not window.workspace.banner.isVisible()
